"""The READY prompt's own commands: CALL, CLASSIC, HELP and LOGOFF."""

from contextlib import suppress
from importlib import import_module

from ..common.errors import InputError, quote, suggestion
from ..common.views.blocks import WarningLine
from .framework import Command, Option, Request, Result
from .help import overview, topic_help
from .registry import catalog, load
from .session import EndProgram, GoBack, session_of


def _call(request: Request) -> Result:
    """Run the program that the request names, until it ends or the user leaves it."""
    session = session_of(request)
    name = request.operand
    if name.upper() not in catalog().program_words:
        cause = f"There is no program {quote(name)}." if name else "CALL needs a program."
        raise InputError(
            f"{cause}{suggestion(name, catalog().programs)} Use {', '.join(catalog().programs)}."
        )
    with session.working():
        # Every program needs NumPy, which loads faster here than deep in a chain of imports. There,
        # Python would repeatedly allocate and free a block of memory for its call stack.
        import_module("numpy")
        program = load(catalog().program_words[name.upper()])
    with suppress(EndProgram, GoBack):
        program.run(request)
    return Result()


def _classic(request: Request) -> Result:
    """Switch the screen between modern tables and the lines that the programs printed in 1978.

    The replies are warnings, which are not recorded, so a recording replays alike on any device.
    """
    screen = session_of(request).device.screen
    word = request.operand.upper()
    if word not in ("", "ON", "OFF"):
        raise InputError(f"CLASSIC takes ON or OFF, not {quote(request.operand)}.")
    if screen is None:
        return Result([WarningLine("CLASSIC has no effect in a pipe or a replay.")])
    screen.classic = word == "ON" if word else not screen.classic
    if screen.classic:
        return Result(
            [WarningLine("The lines of 1978 are on. CLASSIC OFF brings the tables back.")]
        )
    return Result([WarningLine("Tables and pictures are on. CLASSIC ON shows the lines of 1978.")])


def _help(request: Request) -> Result:
    session_of(request).page_output()
    return Result(topic_help(request.operand) if request.operand else overview())


def _logoff(request: Request) -> Result:
    """End the session, as the end of input does."""
    raise EOFError


_PROGRAM = Option("program", "PROGRAM", ", ".join(catalog().programs), tuple(catalog().programs))
_STATE = Option(
    "state", "ON|OFF", "ON for the lines of 1978; alone, CLASSIC switches over", ("ON", "OFF")
)
_TOPIC = Option("topic", "TOPIC", "what to explain; HELP TOPICS lists them")

COMMANDS = (
    Command("call", _call, operand=_PROGRAM, example="SINGLE"),
    Command("classic", _classic, operand=_STATE),
    Command("help", _help, operand=_TOPIC, example="REST"),
    Command("logoff", _logoff),
)
