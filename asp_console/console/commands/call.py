"""Starts one of the programs."""

from contextlib import suppress

from ...commands.framework.declaration import Command, Option
from ...commands.framework.request import Request
from ...commands.framework.result import Result
from ...model.errors import InputError, quote, suggestion
from ..programs import PROGRAM_WORDS, PROGRAMS, load_program
from ..session import EndProgram, GoBack, session_of


def run(request: Request) -> Result:
    session, name = session_of(request), request.operand
    if name.upper() not in PROGRAM_WORDS:
        cause = f"There is no program {quote(name)}." if name else "CALL needs a program."
        raise InputError(f"{cause}{suggestion(name, PROGRAMS)} Use {', '.join(PROGRAMS)}.")
    with session.working():
        program = load_program(PROGRAM_WORDS[name.upper()])
    with suppress(EndProgram, GoBack):
        program(session)
    return Result()


COMMAND = Command(
    "call",
    run,
    "start a program; its name or number alone does the same",
    operand=Option("program", "PROGRAM", ", ".join(PROGRAMS), tuple(PROGRAMS)),
    example="SINGLE",
    in_shell=False,
)
