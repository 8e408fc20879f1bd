"""The command DATA, which shows and changes the current data.

The current data are the problem that a session remembers: the last answers to the four programs'
questions. They are the defaults of later questions and commands.
"""

from ...common.api import options
from ...common.parsing.matrices import preset_name
from ...common.views.blocks import Block, ClassicOrModern, Text, spaced
from ...console.framework import Command, Request, Result
from ...console.session import session_of
from ..views.listings import data_echo, queue_echo
from .given_problem import given_data


def run(request: Request) -> Result:
    """Apply the options to the session's current data, and show the outcome."""
    session = session_of(request)
    data = given_data(request, sheet=request.option("sheet", str))
    session.data = data
    problem = data.problem(with_suggestions=request.journal.release_rules.commands_take_suggestions)
    matrix = problem.matrix
    blocks: list[Block] = [data_echo(matrix, problem.passengers, problem.objective)]
    if matrix.names:
        preset = preset_name(matrix)
        source = f" ({preset})" if preset else ""
        blocks.append(Text(f"CATEGORIES : {', '.join(matrix.names)}{source}"))
    planes = f"PLANES= {spaced(problem.planes)}"
    start_names = spaced(matrix.name(start) if start else 0 for start in problem.starts)
    blocks.append(
        ClassicOrModern(
            [f"START= {spaced(problem.starts)} {planes}"], [Text(f"START= {start_names} {planes}")]
        )
    )
    if problem.queue:
        blocks.append(queue_echo(matrix, problem.queue, problem.mps))
    return Result(blocks)


COMMAND = Command(
    "data",
    run,
    "The current data are the last answers to the programs' questions. They are the defaults "
    "of those questions, and of the options of every command at READY. At first they are the "
    "report's example, whose values are dropped when you give another matrix.",
    options.PROBLEM,
    example="--matrix recat-eu --planes 1,2,2,6,2,1",
)
