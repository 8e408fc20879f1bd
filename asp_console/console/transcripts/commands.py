"""READY's commands for transcripts: LISTCAT lists them, RECORD makes one, EXEC plays one."""

import time

from ...common.errors import InputError
from ...common.files.text import user_path
from ...common.views.blocks import Block, Text, WarningLine, grid
from ...recording.journal import Playback
from ...recording.transcript import (
    NESTED_INPUT,
    Transcript,
    bundled_transcript,
    bundled_transcripts,
    inner_facts,
)
from ..device import Exchange
from ..framework import Command, Option, Request, Result
from ..ready import READY, exchanges_of, start_recording
from ..session import session_of
from .playing import narrated


def listcat(request: Request) -> Result:
    """List the bundled transcripts with their titles."""
    rows = [(name, Transcript.read(path).title) for name, path in bundled_transcripts().items()]
    return Result([grid([], rows, "lw"), Text("EXEC plays one, as in EXEC E1.")])


def record(request: Request) -> Result:
    """Start or stop recording the session.

    The replies are warnings, which are not recorded. A replay can therefore skip RECORD, and its
    output still matches.
    """
    session = session_of(request)
    name = request.operand
    running = session.ledger.recorder
    try:
        if request.journal.is_replay:
            message = "RECORD is skipped: a replay writes no files."
        elif name.upper() == "OFF":
            session.record_with(None)
            message = f"Saved {running.name}." if running else "Nothing is recording."
        elif running:
            message = f"Already recording to {running.name}. RECORD OFF stops that."
        else:
            message = start_recording(session, name or time.strftime("asp-%Y%m%d-%H%M%S.txt"))
    except InputError as cause:
        message = f"ERROR: {cause}"
        session.has_lost_a_recording = True
    return Result([WarningLine(message)])


def execute(request: Request) -> Result:
    """Play a transcript in a session of its own, and return its exchanges as EXEC's output.

    The played transcript may need facts that it does not hold, such as the text of a file. They
    are stored with this EXEC, as {"step": the input's index, "facts": its facts}.
    """
    session = session_of(request)
    journal = request.journal
    transcript, playback = _open_transcript(request)
    entries = list(transcript.entries)
    for fact in journal.recorded("step"):
        step = fact["step"]
        if isinstance(step, int) and 0 <= step < len(entries):
            entries[step] = entries[step]._replace(facts=inner_facts(fact))
    with session.working():
        exchanges = exchanges_of(entries, playback)
    for step, (entry, exchange) in enumerate(zip(transcript.entries, exchanges[1:], strict=False)):
        facts = exchange.journal.facts
        if facts and facts != entry.facts:
            journal.facts.append({"step": step, "facts": facts})
    session.page_output()
    return Result(_played_blocks(transcript, exchanges))


def _played_blocks(transcript: Transcript, exchanges: list[Exchange]) -> list[Block]:
    """Return the input, output and comments of a played transcript.

    Its first and last READY are left out, because the outer session prints its own.
    """
    blocks: list[Block] = []
    for exchange, comments in zip(exchanges, transcript.comments, strict=False):
        blocks += narrated(exchange, NESTED_INPUT, comments)
    prompt = Text(READY, "bold")
    prompt_positions = [position for position, block in enumerate(blocks) if block == prompt]
    left_out = {prompt_positions[0]}
    if exchanges[-1].blocks[-1:] == [prompt]:
        left_out.add(prompt_positions[-1])
    return [block for position, block in enumerate(blocks) if position not in left_out]


def _open_transcript(request: Request) -> tuple[Transcript, Playback]:
    """Read the transcript that EXEC names, and return it with the settings for playing it."""
    name = request.operand
    outer_replay = session_of(request).playback
    playback = outer_replay or Playback(ledger=request.journal.ledger)
    folder = playback.folder
    bundled_path = bundled_transcript(name)
    if bundled_path and not request.journal.recorded("file"):
        transcript = Transcript.read(bundled_path)
    elif not name:
        raise InputError("EXEC needs a transcript. Give a name from LISTCAT, or a file.")
    elif playback.depth:
        # The bundled transcripts play no others, so this rules out endless recursion.
        raise InputError("A transcript under EXEC can play only bundled ones. Play it by itself.")
    else:
        transcript = request.journal.load_transcript(name, request.notify)
        # A recorded copy can have any path as its name, which must not give access to that folder.
        named_folder = folder / user_path(name).parent
        if outer_replay is None or outer_replay.may_read(named_folder):
            folder = named_folder
    release_rules = playback.release_rules
    if transcript.format:
        release_rules = transcript.release_rules.with_baseline_of(release_rules)
    return transcript, playback._replace(
        folder=folder, release_rules=release_rules, depth=playback.depth + 1
    )


_BUNDLED = tuple(bundled_transcripts())

COMMANDS = (
    Command("listcat", listcat),
    Command(
        "exec",
        execute,
        "The transcript runs on data of its own, so your data do not change. Its input is shown "
        "after '>> '. A terminal pauses at each screenful.",
        operand=Option(
            "transcript", "NAME|FILE", "a name from LISTCAT, or a file", _BUNDLED, files=True
        ),
        example="E1",
    ),
    Command(
        "record",
        record,
        "An existing file is never overwritten. Without a name, one is made from the date and "
        "time. The files that the run reads are copied into the transcript.",
        operand=Option("file", "FILE|OFF", "a new file, or OFF to stop", ("OFF",), files=True),
        example="lesson.txt",
    ),
)
