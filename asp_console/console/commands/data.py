"""Shows or changes the current data."""

from ...commands.framework import options
from ...commands.framework.declaration import Command
from ...commands.framework.request import Request
from ...commands.framework.result import Result
from ...formats.matrix import preset_name
from ...views.blocks import Block, ClassicOrModern, Text, spaced
from ...views.listings import data_echo, queue_echo
from ...views.plans import passenger_hints
from ..session import session_of


def run(request: Request) -> Result:
    session = session_of(request)
    session.data = request.data(sheet=request.option("sheet", str))
    problem = session.data.problem(as_released=request.as_released)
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
    return Result([*blocks, *passenger_hints(problem)])


COMMAND = Command(
    "data",
    run,
    "show or change the current data",
    "The current data are the last answers to the programs' questions. They are the defaults "
    "of those questions, and of the options of every command at READY. At first they are the "
    "report's example, whose values go when you give another matrix.",
    options.PROBLEM,
    example="--matrix recat-eu --planes 1,2,2,6,2,1",
    in_shell=False,
)
