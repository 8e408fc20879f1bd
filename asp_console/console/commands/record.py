"""Starts and stops a recording."""

import time

from ...commands.framework.current import CurrentData
from ...commands.framework.declaration import Command, Option, Purpose
from ...commands.framework.request import Request
from ...commands.framework.result import Result
from ...model.errors import InputError
from ...recording.transcript import HEADER, Entry
from ...views.blocks import Remark, spaced
from ..session import Session, session_of
from ..transcripts.playing import rerun
from ..transcripts.recorder import Recorder


def run(request: Request) -> Result:
    """All that this says is a remark, so a replay matches without writing anything."""
    session = session_of(request)
    name = request.operand
    if request.journal.is_replay:
        message = "RECORD is skipped: a replay writes no files."
    elif name.upper() == "OFF":
        message = f"Saved {session.recording}." if session.recording else "Nothing is recording."
        session.record_with(None)
    elif session.recording:
        message = f"Already recording to {session.recording}. RECORD OFF stops that."
    else:
        try:
            start_recording(session, name or time.strftime("asp-%Y%m%d-%H%M%S.txt"))
            message = f"Recording to {session.recording}. RECORD OFF stops."
        except InputError as cause:
            message = f"ERROR: {cause}"
    return Result([Remark(message)])


def start_recording(session: Session, name: str) -> None:
    """A recording begun midway opens with the DATA command that restores the answers."""
    options = spaced(f"--{flag} '{value}'" for flag, value in session.data.as_options().items())
    entries = [] if session.data == CurrentData() else [Entry(f"DATA {options}")]
    session.record_with(Recorder(name, [HEADER, *rerun(entries)]))


COMMAND = Command(
    "record",
    run,
    "write the run to a transcript from here on",
    "An existing file is never overwritten. Without a name, one is made from the date and "
    "time. The files that the run reads are copied into the transcript.",
    operand=Option("file", "FILE|OFF", "a new file, or OFF to stop", ("OFF",), files=True),
    example="lesson.txt",
    in_shell=False,
    purpose=Purpose.TRANSCRIPTS,
)
