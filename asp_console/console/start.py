"""Opens the console on whichever device is there."""

import sys

from ..commands.framework import options
from ..commands.framework.declaration import Command, Option
from ..commands.framework.request import Request
from ..commands.framework.result import Result
from ..views.blocks import Remark
from .devices.device import Device, is_capable_terminal
from .ready import converse
from .session import Session


def _device(classic: bool) -> Device:
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        from .devices.pipe import Pipe

        return Pipe()
    if not is_capable_terminal():
        from .devices.teletype import Teletype

        return Teletype(classic=True)
    from .devices.terminal import Terminal

    return Terminal(classic)


def run(request: Request) -> Result:
    arguments = request.arguments
    session = Session(_device("classic" in arguments.options))
    if "record" in arguments.options:
        from .commands.record import start_recording

        start_recording(session, arguments.options["record"])
    if session.device.has_attention_key:
        from .help.pages import banner

        session.show(*banner())
        if session.recording:
            session.show(Remark(f"Recording to {session.recording}. RECORD OFF stops."))
    converse(session)
    return Result()


COMMAND = Command(
    "asp",
    run,
    "open the READY prompt",
    options=(
        options.CLASSIC,
        Option("record", "FILE", "write the run to a new transcript", files=True),
    ),
    at_ready=False,
)
