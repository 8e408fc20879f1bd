"""Opens the console on whichever device is there."""

import os
import sys

from ..commands.declaration import Arguments
from ..views.blocks import Remark
from .device import Device
from .ready import converse, start_recording
from .session import Session


def is_capable_terminal() -> bool:
    return sys.stdout.isatty() and os.environ.get("TERM", "").lower() not in ("dumb", "unknown")


def _device(classic: bool) -> Device:
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        from .pipe import Pipe

        return Pipe()
    if not is_capable_terminal():
        from .teletype import Teletype

        return Teletype(classic=True)
    from .terminal import Terminal

    return Terminal(classic)


def run(arguments: Arguments) -> int:
    session = Session(_device("classic" in arguments.options))
    if "record" in arguments.options:
        start_recording(session, arguments.options["record"])
    if session.device.has_attention_key:
        from .help import banner

        session.show(*banner())
        if session.recording:
            session.show(Remark(f"Recording to {session.recording}. RECORD OFF stops."))
    converse(session)
    return 0
