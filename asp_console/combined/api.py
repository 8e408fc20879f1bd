"""The Python function `solve`."""

from ..common.api.arguments import takes
from ..common.api.sources import Caller
from ..report.api.problem_arguments import Solving
from ..report.plan import Plan
from .solver import optimal_plan


@takes(Solving)
def solve(given: Solving, caller: Caller) -> Plan:
    """The optimal plan or, if `grouped`, the best that lands each category as one group.

    `matrix` is rows of seconds, a preset's name or a file's path. Give `planes`, how many of each
    category wait, or `sequence`, their queue. `start` is the category just landed, per runway.
    What `equivalent_groups` returns stands for the matrix, the passengers and the planes at once.
    """
    return optimal_plan(given.problem(caller))
