"""Leaves, as the end of input does."""

from ...commands.framework.declaration import Command
from ...commands.framework.request import Request
from ...commands.framework.result import Result


def run(request: Request) -> Result:
    raise EOFError


COMMAND = Command(
    "logoff",
    run,
    "leave; so do QUIT, EXIT and Ctrl-D",
    in_shell=False,
)
