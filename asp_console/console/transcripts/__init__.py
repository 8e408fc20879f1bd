"""RECORD makes a transcript, EXEC plays one in this run, and replay shows, checks or updates."""

import os
import sys
import time
from pathlib import Path

from ...api import options
from ...commands.framework import DONE, ERROR, FAILED, Command, Option, Request, Result
from ...formats.text import Notify, ascii_only, printable, user_path
from ...model.errors import InputError
from ...recording.journal import Playback
from ...recording.transcript import Transcript, bundled_transcript, bundled_transcripts, inner_facts
from ...views.blocks import Remark, Text, grid
from ..device import has_terminal
from ..ready import READY, exchanges_of, start_recording
from ..session import session_of
from ..shell import say
from . import checking, updating
from .playing import narrated, show

_MODES = ("check", "step", "update", "inputs")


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
    return Result([Remark(message)])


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
    prompts = [place for place, block in enumerate(blocks) if block == Text(READY.prompt, "bold")]
    ends_at_ready = exchanges[-1].blocks[-1:] == [Text(READY.prompt, "bold")]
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
        assumed = transcript.assumed.with_yardstick_of(assumed)
    return transcript, around._replace(folder=folder, assumed=assumed, depth=around.depth + 1)


def replay(request: Request) -> Result:
    _check_options(request)
    if not request.current:
        return Result(status=_replay_each(request, print, _say_in_turn))
    # At READY the verdict is a remark: it is about files that no recording of this run holds.
    if request.journal.is_replay:
        return Result([Remark("REPLAY is skipped: a replay checks no other transcript.")])
    session = session_of(request)
    with session.working():
        status = _replay_each(request, session.remark, session.remark)
    session.page_output()
    return Result(status=status)


def _say_in_turn(message: str) -> None:
    sys.stdout.flush()
    say(message)


def _check_options(request: Request) -> None:
    if request.current and not request.has("check"):
        raise InputError("asp replay runs in the shell. Here, EXEC plays a transcript.")
    modes = list(filter(request.has, _MODES))
    if len(modes) > 1:
        raise InputError(f"--{modes[0]} and --{modes[1]} do not go together. Give one of them.")
    for name in filter(request.has, ("strict", "against")):
        if not request.has("check"):
            raise InputError(f"--{name} is for a check. Add --check.")
    if not request.operand:
        raise InputError("There is nothing to replay. Name a transcript, such as E1.")
    if request.has("step") and not has_terminal():
        raise InputError("--step waits for keys, so it needs a terminal. Leave it out in a pipe.")


def _replay_each(request: Request, write: Notify, warn: Notify) -> int:
    status = DONE
    for name in request.arguments.operands:
        try:
            status = max(status, _replay(_locate(name, request), request, write, warn))
        except InputError as cause:
            warn(str(cause))
            status = ERROR
    return status


def _locate(name: str, request: Request) -> Path:
    path = user_path(name)
    request.journal.ledger.note_read(path)
    return path if os.path.lexists(path) else bundled_transcript(name) or path


def _replay(path: Path, request: Request, write: Notify, warn_of_any: Notify) -> int:
    def warn(message: str) -> None:
        warn_of_any(f"{path}: {message}")

    lines: list[str] = []
    has_passed = True
    if request.has("check"):
        found = checking.check(path, request.journal.ledger, warn, strict=request.has("strict"))
        lines, has_passed = [*found.differences, f"{path}: {found.summary}"], found.has_passed
    elif request.has("update"):
        lines = updating.update(path, warn)
    elif request.has("inputs"):
        write("\n".join(map(printable, updating.inputs(path))))
    else:
        show(path, warn, classic=request.has("classic"), step=request.has("step"))
    for line in lines:
        write(ascii_only(line))
    return DONE if has_passed else FAILED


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
    Command(
        "replay",
        replay,
        "With --check the exit status is 0 if all are the same, 1 if one differs, 2 on an error. "
        "READY has only --check.",
        (
            Option("check", "", "compare the run with the transcript, and print a unified diff"),
            Option("strict", "", "solve everything afresh; take nothing on the recording's word"),
            Option("against", "KEY", "also compare with this transcript", files=True),
            Option("step", "", "wait for a key before each input; b goes back"),
            Option("inputs", "", "print the comments and the input, without the answers"),
            Option("update", "", "rewrite your own transcript with today's output and format"),
            options.CLASSIC,
        ),
        Option("transcript", "FILE...", "transcripts, or bundled names such as E1", files=True),
        "--check E1 E2 E3 E4",
    ),
)
