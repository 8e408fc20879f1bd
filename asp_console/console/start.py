"""Opens the console on whichever device is there: at READY, or in one of the programs."""

import shlex
import sys
from functools import partial

from ..commands.framework import options
from ..commands.framework.declaration import Command
from ..commands.framework.request import Arguments, Request
from ..commands.framework.result import DONE, ERROR, Result
from ..formats.setting import Option
from ..recording.recorder import Recorder
from ..recording.transcript import HEADER
from ..views.blocks import Remark
from .dialogue.device import Device, Pipe, is_capable_terminal
from .dialogue.session import Session
from .programs import PROGRAMS as PROGRAMS
from .ready import converse, new_session

_OPTIONS = (
    options.CLASSIC,
    Option("record", "FILE", "write the run to a new transcript", files=True),
)


def command_for(program: str | None) -> Command:
    if program is None:
        return Command("asp", partial(_run, None), "open the READY prompt", options=_OPTIONS)
    name = program.upper()
    command = Command(name.lower(), partial(_run, name), PROGRAMS[name], options=_OPTIONS)
    if name != "LIVE":
        return command
    from ..api.simulation import LiveSettings
    from ..commands.framework.flight_options import FLIGHTS

    start = FLIGHTS._replace(
        help="a flight list, example, none, a run that SAVE wrote, or RESUME for your last run"
    )
    return command._replace(options=(*LiveSettings.options(), *_OPTIONS), operand=start)


def _run(program: str | None, request: Request) -> Result:
    session = new_session(_device(request.has("classic")))
    if name := request.arguments.options.get("record"):
        start_recording(session, name)
    session.typed_ahead += filter(None, [program, _first_answer(request.arguments)])
    is_terminal = session.device.has_attention_key
    if is_terminal:
        from .help import banner

        session.show(*([] if program else banner()))
        if session.recording:
            session.show(Remark(f"Recording to {session.recording}. RECORD OFF stops."))
    converse(session)
    session.record_with(None)
    if session.has_lost_a_recording:
        return Result(status=ERROR)
    # At a terminal the person has seen that an answer was refused.
    return Result(status=DONE if is_terminal else session.last_status)


def _first_answer(arguments: Arguments) -> str:
    """The arguments that are not the console's own, as they would be typed."""
    words = list(arguments.operands)
    for name, last in arguments.options.items():
        if all(name != option.name for option in _OPTIONS):
            for value in arguments.repeated.get(name, [last]):
                words += [f"--{name}", value] if value else [f"--{name}"]
    return shlex.join(words)


def _device(classic: bool) -> Device:
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        return Pipe()
    if not is_capable_terminal():
        from .dialogue.terminal import Teletype

        return Teletype(classic=True)
    from .dialogue.terminal import Terminal
    from .help import next_words

    return Terminal(classic, next_words)


def start_recording(session: Session, name: str) -> None:
    session.record_with(Recorder(name, [HEADER, *session.guide.opening(session.data)]))
