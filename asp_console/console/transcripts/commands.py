"""LISTCAT lists the bundled transcripts, RECORD makes one, and EXEC plays one in this run."""

import time

from ...common.errors import InputError
from ...common.files.text import user_path
from ...common.views.blocks import Text, WarningLine, grid
from ...recording.journal import Playback
from ...recording.transcript import Transcript, bundled_transcript, bundled_transcripts, inner_facts
from ..framework import Command, Option, Request, Result
from ..ready import READY, exchanges_of, start_recording
from ..session import session_of
from .playing import narrated


def listcat(request: Request) -> Result:
    rows = [(name, Transcript.read(path).title) for name, path in bundled_transcripts().items()]
    return Result([grid([], rows, "lw"), Text("EXEC plays one, as in EXEC E1.")])


def record(request: Request) -> Result:
    """All that this says is a remark, so a replay matches without writing anything."""
    session, name = session_of(request), request.operand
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
        message, session.has_lost_a_recording = f"ERROR: {cause}", True
    return Result([WarningLine(message)])


def execute(request: Request) -> Result:
    session, journal = session_of(request), request.journal
    transcript, playback = _open(request)
    entries = list(transcript.entries)
    # What the transcript took from outside, and does not hold itself, belongs in this recording.
    for fact in journal.recorded("step"):
        if isinstance(step := fact["step"], int) and 0 <= step < len(entries):
            entries[step] = entries[step]._replace(facts=inner_facts(fact))
    with session.working():
        exchanges = exchanges_of(entries, playback)
    for step, (entry, exchange) in enumerate(zip(transcript.entries, exchanges[1:], strict=False)):
        if (facts := exchange.journal.facts) and facts != entry.facts:
            journal.facts.append({"step": step, "facts": facts})
    pairs = zip(exchanges, transcript.comments, strict=False)
    blocks = [block for each, comments in pairs for block in narrated(each, ">>", comments)]
    # The prompts at its two ends would double this run's own.
    prompts = [place for place, block in enumerate(blocks) if block == Text(READY, "bold")]
    ends_at_ready = exchanges[-1].blocks[-1:] == [Text(READY, "bold")]
    doubled = {prompts[0], prompts[-1]} if ends_at_ready else {prompts[0]}
    session.page_output()
    return Result([block for place, block in enumerate(blocks) if place not in doubled])


def _open(request: Request) -> tuple[Transcript, Playback]:
    name, outer = request.operand, session_of(request).playback
    around = outer or Playback(ledger=request.journal.ledger)
    folder, path = around.folder, bundled_transcript(name)
    if path and not request.journal.recorded("file"):
        transcript = Transcript.read(path)
    elif not name:
        raise InputError("EXEC needs a transcript. Give a name from LISTCAT, or a file.")
    elif around.depth:
        # The bundled transcripts play no others, so nothing can recurse.
        raise InputError("A transcript under EXEC can play only bundled ones. Play it by itself.")
    else:
        transcript = request.journal.load_transcript(name, request.notify)
        # A recorded copy may bear any name, which must not open that name's folder to it.
        own = folder / user_path(name).parent
        if outer is None or outer.may_read(own):
            folder = own
    assumed = around.assumed
    if transcript.format:
        assumed = transcript.assumed.with_baseline_of(assumed)
    return transcript, around._replace(folder=folder, assumed=assumed, depth=around.depth + 1)


_BUNDLED = tuple(bundled_transcripts())

COMMANDS = (
    Command("listcat", listcat),
    Command(
        "exec",
        execute,
        "The transcript runs on data of its own, so yours stay as they are. Its input is shown "
        "after '>> '. A terminal pauses at each screenful.",
        operand=Option("transcript", "NAME|FILE", "a name from LISTCAT, or a file", _BUNDLED, True),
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
