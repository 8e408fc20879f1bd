"""Shows or changes the current data."""

from ...commands.framework import options
from ...commands.framework.declaration import Command
from ...commands.framework.request import Request, Result
from ...formats.matrix import preset_name
from ...views import classic
from ...views.blocks import Text, spaced
from ..session import session_of


def run(request: Request) -> Result:
    session = session_of(request)
    session.data = request.data()
    problem = session.data.problem()
    matrix = problem.matrix
    lines = classic.data_lines(matrix, problem.passengers, problem.objective)
    if matrix.names:
        preset = preset_name(matrix)
        lines.append(f"CATEGORIES : {', '.join(matrix.names)}" + f" ({preset})" * bool(preset))
    lines.append(f"START= {spaced(problem.starts)} PLANES= {spaced(problem.planes)}")
    if problem.queue:
        lines.append(classic.queue_line(matrix, problem.queue, problem.mps))
    return Result(list(map(Text, lines)))


COMMAND = Command(
    "data",
    run,
    "show or change the current data",
    "The current data are the last answers to the programs' questions. They are the defaults "
    "of those questions, and of the options of every command at READY.",
    options.PROBLEM,
    example="--matrix recat-eu --planes 1,2,2,6,2,1",
    in_shell=False,
)
