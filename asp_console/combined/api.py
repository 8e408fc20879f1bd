"""The public functions `solve` and `evaluate`: the report's problem on one runway or more."""

from ..common.api.arguments import takes
from ..common.api.sources import Caller
from ..report.analysis.evaluation import Evaluation, evaluate_orders
from ..report.api.problem_arguments import EvaluateArguments, SolveArguments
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


@takes(EvaluateArguments)
def evaluate(arguments: EvaluateArguments, caller: Caller) -> Evaluation:
    """Measure a given landing order, or one for each runway, and its gap from the optimum.

    Each aircraft lands as early as its runway allows. On several runways, an aircraft waits for
    another if that keeps `mps`.

    Args:
        matrix: The seconds between landings, with a row for each leading category and a column for
            each follower. Give rows, a NumPy array, a file's path, a preset's name or a `Matrix`.
        passengers: The passengers on one aircraft of each category, as a list or a dict by
            category. The default is the preset's passengers, or else 1.
        sheet: The name of the sheet to read, if `matrix` is a workbook.
        start: The category that has just landed, at time 0, or a list with one for each runway.
            The default, 0, means none.
        sequence: Each aircraft's category in landing order, or the path of a file that lists them.
            For several runways, a list with a list for each, or text such as "1,2,2/3,3,1".
        objective: "tpd" for the total passenger delay, or "llt" for the last landing time.
        planes: How many aircraft of each category the order must land, as a list or a dict.
        queue: The order of arrival, in place of `planes`. The shifts are measured from it.
        mps: The maximum position shift: how many places an aircraft may move from its place in
            `queue`. By default there is no limit.
        runways: The number of runways, which must equal the number of orders.

    Returns:
        An `Evaluation`. Its `broken` lists the shifts that exceed `mps`. Its `optimum` and `gap`
        are None if the problem is too large to solve.

    Raises:
        InputError: If an argument is invalid, or the order omits or adds an aircraft of `planes`
            or `queue`. A shift that is too large is not an error.

    Example:
        >>> from asp_console import evaluate
        >>> result = evaluate("report-b", start=2, sequence=[1] + [2] * 5 + [3] * 5)  # Figure 4.7a.
        >>> result.tpd, result.optimum, result.gap
        (766350, 758550, 7800)
        >>> evaluate("report-b", sequence="2211", queue="1212", mps=1).broken[0].shift
        2
    """
    problem, orders = arguments.problem_and_orders(caller)
    return evaluate_orders(problem, orders, optimal_plan)
