"""The public functions that study the report's problem on one runway.

Each function reads its arguments into a `Problem`, and calls the matching analysis. The `takes`
decorator turns the fields of an arguments class into the function's public signature.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ...common.api.arguments import (
    Category,
    Variation,
    categories_of,
    counts_of,
    flag_of,
    mps_values,
    takes,
)
from ...common.api.sources import (
    Caller,
    MatrixSource,
    Rows,
    load_matrix,
    notes_as_warnings,
    ordered,
)
from ..analysis import studies
from ..analysis.clustering import structure_facts
from ..analysis.equivalence import EquivalentAircraft, EquivalentGroups, level_groups, merge_string
from ..analysis.recursion import Recursion
from ..views.explanation import recursion_data
from .problem_arguments import (
    FleetArguments,
    ObjectiveArguments,
    ProblemArguments,
    Queue,
    ShiftArguments,
)


@dataclass(kw_only=True)
class _ExplainArguments(ObjectiveArguments):
    """The arguments of `explain`."""

    runways: int | None = None
    grouped: bool = False
    all: bool = False


@dataclass(kw_only=True)
class _SweepArguments(ProblemArguments):
    """The arguments of `sweep`."""

    sequence: Queue
    mps: int | None = None
    vary: Variation | None = None


@takes(FleetArguments)
def analyze(arguments: FleetArguments, caller: Caller) -> dict[str, Any]:
    """Analyze whether aircraft of one category should land together (Appendices A and C).

    The analysis concerns the total passenger delay on one runway. Without `planes` or `sequence`,
    it covers only the matrix and the passengers.

    Args:
        matrix: The seconds between landings, with a row for each leading category and a column for
            each follower. Give rows, a NumPy array, a file's path, a preset's name or a `Matrix`.
        passengers: The passengers on one aircraft of each category, as a list or a dict by
            category. The default is the preset's passengers, or else 1.
        sheet: The name of the sheet to read, if `matrix` is a workbook.
        start: The category that has just landed, at time 0. The default, 0, means none.
        planes: How many aircraft of each category wait, as a list or a dict by category.
        sequence: The queue: each aircraft's category in order of arrival, or the path of a file
            that lists them. Give either `planes` or `sequence`.

    Returns:
        A dict with the keys of the command's JSON. `categories` has each category's density
        (passengers landed per second). `unreasonable_pairs` and `unreasonable_triples` list where
        splitting a group saves time, and `triangle_violations` where the triangle inequality fails.
        If aircraft wait, it also has `group_order_gains`, `density_order`, `best_group_order`,
        `tipping_point`, `optimal_order` and `split`. The last four are None where there is no such
        thing, or the problem is too large.

    Raises:
        InputError: If an argument is invalid.

    Example:
        >>> from asp_console import analyze
        >>> analyze("report-b")["unreasonable_triples"]  # Appendix C.
        [{'categories': (2, 1, 3), 'excess': 10}]
    """
    if arguments.planes is None and arguments.sequence is None:
        arguments.sequence = ()
    return structure_facts(arguments.problem(caller, warn_of_triangle=False))


@takes(ShiftArguments)
def pareto(arguments: ShiftArguments, caller: Caller) -> studies.Pareto:
    """Find the Pareto front of last landing time against total passenger delay, on one runway.

    Args:
        matrix: The seconds between landings, with a row for each leading category and a column for
            each follower. Give rows, a NumPy array, a file's path, a preset's name or a `Matrix`.
        passengers: The passengers on one aircraft of each category, as a list or a dict by
            category. The default is the preset's passengers, or else 1.
        sheet: The name of the sheet to read, if `matrix` is a workbook.
        start: The category that has just landed, at time 0. The default, 0, means none.
        planes: How many aircraft of each category wait, as a list or a dict by category.
        sequence: The queue: each aircraft's category in order of arrival, or the path of a file
            that lists them. Give either `planes` or `sequence`.
        mps: The maximum position shift: how many places an aircraft may move from its place in
            `sequence`. By default there is no limit.

    Returns:
        A `Pareto`, with one landing order for each Pareto-optimal pair of values.

    Raises:
        InputError: If an argument is invalid, or the problem is too large to solve.

    Example:
        >>> from asp_console import pareto
        >>> front = pareto("report-b", start=2, sequence="113223212133212", mps=5).front
        >>> front[0].llt, front[-1].tpd  # The optima of the report's Cases 5.2 and 5.3.
        (1400, 1883250)
    """
    return studies.pareto_front(arguments.problem(caller))


@takes(ObjectiveArguments)
def compare(arguments: ObjectiveArguments, caller: Caller) -> studies.Comparison:
    """Compare the report's heuristics with the optimum, on one runway.

    Steepest descent and grouping always run. First come, first served needs `sequence`, and Dear's
    tail re-optimization needs `mps` as well.

    Args:
        matrix: The seconds between landings, with a row for each leading category and a column for
            each follower. Give rows, a NumPy array, a file's path, a preset's name or a `Matrix`.
        passengers: The passengers on one aircraft of each category, as a list or a dict by
            category. The default is the preset's passengers, or else 1.
        sheet: The name of the sheet to read, if `matrix` is a workbook.
        start: The category that has just landed, at time 0. The default, 0, means none.
        planes: How many aircraft of each category wait, as a list or a dict by category.
        sequence: The queue: each aircraft's category in order of arrival, or the path of a file
            that lists them. Give either `planes` or `sequence`.
        mps: The maximum position shift: how many places an aircraft may move from its place in
            `sequence`. By default there is no limit.
        objective: "tpd" for the total passenger delay, or "llt" for the last landing time.

    Returns:
        A `Comparison`, with each method's landing order and its gap from the optimum.

    Raises:
        InputError: If an argument is invalid, or the problem is too large to solve.

    Example:
        >>> from asp_console import compare
        >>> methods = compare("report-b", start=2, planes=[1, 5, 5]).methods
        >>> methods[0].method, methods[0].tpd  # Section 7.4.
        ('steepest_descent', 766350)
        >>> methods[-1].method, methods[-1].tpd
        ('optimum', 758550)
    """
    return studies.compare_methods(arguments.problem(caller))


@takes(_ExplainArguments)
def explain(arguments: _ExplainArguments, caller: Caller) -> dict[str, Any]:
    """Show how the dynamic program, recursion (4.1), chooses each landing.

    Args:
        matrix: The seconds between landings, with a row for each leading category and a column for
            each follower. Give rows, a NumPy array, a file's path, a preset's name or a `Matrix`.
            With `grouped`, the result of `equivalent_groups` may replace the matrix, the passengers
            and the planes.
        passengers: The passengers on one aircraft of each category, as a list or a dict by
            category. The default is the preset's passengers, or else 1.
        sheet: The name of the sheet to read, if `matrix` is a workbook.
        start: The category that has just landed, at time 0. The default, 0, means none. A list
            gives one for each runway.
        planes: How many aircraft of each category wait, as a list or a dict by category.
        sequence: The queue: each aircraft's category in order of arrival, or the path of a file
            that lists them. Give either `planes` or `sequence`.
        mps: The maximum position shift: how many places an aircraft may move from its place in
            `sequence`. By default there is no limit.
        objective: "tpd" for the total passenger delay, or "llt" for the last landing time.
        runways: The number of runways: 1, or 2 without `mps`. The default is one for each start.
        grouped: Whether each category must land as one unbroken group.
        all: Whether to add the whole table of states.

    Returns:
        A dict with the keys of the command's JSON: `objective`, `value`, `sequence`, and `stages`,
        which has the candidates for each landing and those that MPS has `ruled_out`. On two
        runways, `partitions` has the table of section 6.1, and `runways` has each runway's
        `sequence` and `stages`. `states` counts `all` states and the `feasible` ones, and `orders`
        the distinct landing orders. `all` adds `table`, and `grouped` adds `groups`.

    Raises:
        InputError: If an argument is invalid, or the problem has too many states to write out.

    Example:
        >>> from asp_console import explain
        >>> result = explain([[80, 120], [80, 90]], start=2, planes=[1, 1], objective="llt")
        >>> result["value"], result["sequence"]  # V(2,1,1) in section 6.1: 90 + 80.
        (170, [2, 1])
        >>> result = explain([[80, 120], [80, 90]], start=[1, 2], planes=[2, 1], objective="llt")
        >>> [partition["value"] for partition in result["partitions"]]  # The same section.
        [250, 160, 170, 200, 160, 280]
    """
    problem = arguments.problem(caller)
    return recursion_data(Recursion(problem, whole_table=flag_of(arguments.all, "All")))


@takes(_SweepArguments)
def sweep(arguments: _SweepArguments, caller: Caller) -> studies.Sweep:
    """Solve a queue for both objectives at each maximum position shift (MPS), on one runway.

    MPS is how many places an aircraft may move from its place in the queue. By default it counts up
    from 0 until neither objective gains any more, as in the report's Figures 5.6 and 5.7.

    Args:
        matrix: The seconds between landings, with a row for each leading category and a column for
            each follower. Give rows, a NumPy array, a file's path, a preset's name or a `Matrix`.
        passengers: The passengers on one aircraft of each category, as a list or a dict by
            category. The default is the preset's passengers, or else 1.
        sheet: The name of the sheet to read, if `matrix` is a workbook.
        start: The category that has just landed, at time 0. The default, 0, means none.
        sequence: The queue: each aircraft's category in order of arrival, or the path of a file
            that lists them.
        mps: The largest MPS to try.
        vary: The exact values to solve, in place of `mps`: `{"mps": range(15)}` or `"mps=0..14"`.
            They are all solved, even after the gains end.

    Returns:
        A `Sweep`, with a point for each objective at each MPS.

    Raises:
        InputError: If an argument is invalid, or the problem is too large at every MPS.

    Example:
        >>> from asp_console import sweep
        >>> point = sweep("report-b", start=2, sequence="113223212133212").curve("tpd")[5]
        >>> point.mps, point.tpd, point.tpd_gain  # The report's Case 5.3.
        (5, 1883250, 20)
    """
    problem = arguments.problem(caller)
    result = studies.sweep_mps(problem, mps_values(arguments.vary, problem.mps))
    if arguments.vary is not None and result.unsolved:
        caller.notify(studies.unsolved_note(result))
    return result


def equivalent_aircraft(
    matrix: MatrixSource, sequence: Iterable[Category], passengers: Iterable[int]
) -> EquivalentAircraft:
    """Replace consecutive landings with one equivalent aircraft (Appendix D).

    The replacement changes neither the last landing time nor the total passenger delay of any order
    that contains these landings.

    Args:
        matrix: The seconds between landings, with a row for each leading category and a column for
            each follower. Give rows, a NumPy array, a file's path, a preset's name or a `Matrix`.
        sequence: The category of each landing, in order.
        passengers: The passengers of each landing, in the same order.

    Returns:
        An `EquivalentAircraft`, with its separations from every category as exact fractions.

    Raises:
        InputError: If an argument is invalid, or `sequence` and `passengers` differ in length.

    Example:
        >>> from asp_console import equivalent_aircraft
        >>> merged = equivalent_aircraft("report-b", [1, 1], [300, 100])  # They land 96 s apart.
        >>> merged.passengers, float(merged.lead), float(merged.tail)
        (400, 24.0, 72.0)
    """
    with notes_as_warnings() as notify:
        separations = load_matrix(matrix, Caller(notify))
    categories = categories_of(separations, sequence)
    return merge_string(separations, categories, counts_of(passengers, "passengers"))


def equivalent_groups(matrix: MatrixSource, passengers: Rows) -> EquivalentGroups:
    """Replace groups of unequally loaded aircraft with equivalent, equally loaded groups.

    A group is all the aircraft of one category, landing in a row (Appendix D). To find the best
    order of the groups, call `solve(groups, grouped=True)`.

    Args:
        matrix: The seconds between landings, with a row for each leading category and a column for
            each follower. Give rows, a NumPy array, a file's path, a preset's name or a `Matrix`.
        passengers: For each category, a list of the passengers on each aircraft, in landing order.

    Returns:
        An `EquivalentGroups`, with the mean passengers and the adjusted matrix as exact fractions.

    Raises:
        InputError: If an argument is invalid, or a category has no aircraft.

    Example:
        >>> from asp_console import equivalent_groups
        >>> groups = equivalent_groups("report-b", [[300, 100], [150], [100]])
        >>> [float(mean) for mean in groups.passengers]
        [200.0, 150.0, 100.0]
    """
    loads = [counts_of(group, "passengers") for group in ordered(passengers, "groups")]
    with notes_as_warnings() as notify:
        return level_groups(load_matrix(matrix, Caller(notify)), loads)
