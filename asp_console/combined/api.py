"""The public function `solve`, for the report's problem on any number of runways."""

from ..common.api.arguments import takes
from ..common.api.sources import Caller
from ..report.api.problem_arguments import SolveArguments
from ..report.plan import Plan
from .solver import optimal_plan


@takes(SolveArguments)
def solve(arguments: SolveArguments, caller: Caller) -> Plan:
    """Find an optimal landing order for aircraft that are all waiting now.

    The method is the report's dynamic program over the number of aircraft left in each category.
    As in the report, only consecutive landings on a runway are separated. A category is given by
    its name or its number from 1. Any argument may also be the text of the command's option.

    Args:
        matrix: The seconds between landings, with a row for each leading category and a column for
            each follower. Give rows, a NumPy array, a file's path, a preset's name or a `Matrix`.
            With `grouped`, the result of `equivalent_groups` replaces `matrix`, `passengers` and
            `planes`.
        passengers: The passengers on one aircraft of each category, as a list or a dict by
            category. The default is the preset's passengers, or else 1.
        sheet: The name of the sheet to read, if `matrix` is a workbook.
        start: The category that has just landed, at time 0, or a list with one for each runway.
            The default, 0, means none.
        planes: How many aircraft of each category wait, as a list or a dict by category.
        sequence: The queue: each aircraft's category in order of arrival, or the path of a file
            that lists them. Give either `planes` or `sequence`.
        mps: The maximum position shift: how many places an aircraft may move from its place in
            `sequence`. By default there is no limit.
        objective: "tpd" for the total passenger delay, or "llt" for the last landing time.
        runways: The number of independent runways. The default is one for each `start`.
        grouped: Whether each category must land as one unbroken group (one runway, no `mps`).

    Returns:
        The optimal `Plan`. With `grouped`, the best plan among those that land whole groups.

    Raises:
        InputError: If an argument is invalid, or the problem is too large to solve.

    Example:
        >>> from asp_console import solve
        >>> plan = solve("report-b", start=2, planes=[1, 5, 5])  # The report's Case 4.7.
        >>> plan.tpd, plan.order
        (758550, (2, 2, 2, 2, 1, 2, 3, 3, 3, 3, 3))
    """
    return optimal_plan(arguments.problem(caller))
