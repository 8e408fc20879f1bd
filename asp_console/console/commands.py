"""The small commands of the READY prompt."""

from contextlib import suppress
from importlib import import_module

from ..common.api import options
from ..common.errors import InputError, quote, suggestion
from ..common.parsing.matrices import preset_name
from ..common.views.blocks import Block, ClassicOrModern, Remark, Text, spaced
from ..report.views.listings import data_echo, queue_echo
from .framework import Command, Option, Request, Result
from .help import overview, topic_help
from .registry import PROGRAM_WORDS, PROGRAMS, load
from .session import EndProgram, GoBack, session_of


def _call(request: Request) -> Result:
    session, name = session_of(request), request.operand
    if name.upper() not in PROGRAM_WORDS:
        cause = f"There is no program {quote(name)}." if name else "CALL needs a program."
        raise InputError(f"{cause}{suggestion(name, PROGRAMS)} Use {', '.join(PROGRAMS)}.")
    with session.working():
        # Every program needs NumPy. Imported at the end of a long chain of imports, it loads more
        # slowly: Python's stack then crosses into a new block of memory, and back, over and over.
        import_module("numpy")
        program = load(PROGRAM_WORDS[name.upper()])
    with suppress(EndProgram, GoBack):
        program.run(request)
    return Result()


def _data(request: Request) -> Result:
    session = session_of(request)
    session.data = request.data(sheet=request.option("sheet", str))
    problem = session.data.problem(
        with_suggestions=request.journal.assumed.commands_take_suggestions
    )
    matrix = problem.matrix
    blocks: list[Block] = [data_echo(matrix, problem.passengers, problem.objective)]
    if matrix.names:
        preset = preset_name(matrix)
        source = f" ({preset})" if preset else ""
        blocks.append(Text(f"CATEGORIES : {', '.join(matrix.names)}{source}"))
    planes = f"PLANES= {spaced(problem.planes)}"
    names = spaced(matrix.name(start) if start else 0 for start in problem.starts)
    blocks.append(
        ClassicOrModern(
            [f"START= {spaced(problem.starts)} {planes}"], [Text(f"START= {names} {planes}")]
        )
    )
    if problem.queue:
        blocks.append(queue_echo(matrix, problem.queue, problem.mps))
    return Result(blocks)


def _classic(request: Request) -> Result:
    """All that this says is a remark, so a recording replays on any device."""
    screen, word = session_of(request).device.screen, request.operand.upper()
    if word not in ("", "ON", "OFF"):
        raise InputError(f"CLASSIC takes ON or OFF, not {quote(request.operand)}.")
    if screen is None:
        return Result([Remark("CLASSIC has no effect in a pipe or a replay.")])
    screen.classic = word == "ON" if word else not screen.classic
    if screen.classic:
        return Result([Remark("The lines of 1978 are on. CLASSIC OFF brings the tables back.")])
    return Result([Remark("Tables and pictures are on. CLASSIC ON shows the lines of 1978.")])


def _help(request: Request) -> Result:
    session_of(request).page_output()
    return Result(topic_help(request.operand) if request.operand else overview())


def _logoff(request: Request) -> Result:
    raise EOFError


_PROGRAM = Option("program", "PROGRAM", ", ".join(PROGRAMS), tuple(PROGRAMS))
_STATE = Option(
    "state", "ON|OFF", "ON for the lines of 1978; alone, CLASSIC flips it", ("ON", "OFF")
)
_TOPIC = Option("topic", "TOPIC", "what to explain; HELP TOPICS lists them")

COMMANDS = (
    Command("call", _call, operand=_PROGRAM, example="SINGLE"),
    Command(
        "data",
        _data,
        "The current data are the last answers to the programs' questions. They are the defaults "
        "of those questions, and of the options of every command at READY. At first they are the "
        "report's example, whose values go when you give another matrix.",
        options.PROBLEM,
        example="--matrix recat-eu --planes 1,2,2,6,2,1",
    ),
    Command("classic", _classic, operand=_STATE),
    Command("help", _help, operand=_TOPIC, example="REST"),
    Command("logoff", _logoff),
)
