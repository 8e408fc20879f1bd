"""Studies of the report's problem, for Python. Their arguments are those of `solve`."""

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
from ...common.api.sources import Caller, MatrixSource, Rows, load_matrix, ordered, warned
from ..analysis import studies
from ..analysis.clustering import structure_facts
from ..analysis.equivalence import EquivalentAircraft, EquivalentGroups, level_groups, merge_string
from ..analysis.recursion import Recursion
from ..views.explanation import recursion_data
from .problem_arguments import Counted, Minimising, Queue, Shifting, Waiting


@dataclass(kw_only=True)
class _Explaining(Minimising):
    grouped: bool = False
    all: bool = False


@dataclass(kw_only=True)
class _Evaluating(Waiting):
    sequence: Queue
    objective: str | int = "tpd"


@dataclass(kw_only=True)
class _Sweeping(Waiting):
    sequence: Queue
    mps: int | None = None
    vary: Variation | None = None


@takes(Counted)
def analyze(given: Counted, caller: Caller) -> dict[str, Any]:
    """Appendices A and C, with the keys of the JSON. Without aircraft, of the matrix alone."""
    if given.planes is None and given.sequence is None:
        given.sequence = ()
    return structure_facts(given.problem(caller, warn_of_triangle=False))


@takes(Shifting)
def pareto(given: Shifting, caller: Caller) -> studies.Pareto:
    """Every best trade between the last landing time and the passenger delay, on one runway."""
    return studies.pareto_front(given.problem(caller))


@takes(Minimising)
def compare(given: Minimising, caller: Caller) -> studies.Comparison:
    """The report's simpler methods beside the optimum, on one runway."""
    return studies.compare_methods(given.problem(caller))


@takes(_Explaining)
def explain(given: _Explaining, caller: Caller) -> dict[str, Any]:
    """The recursion's choice at each stage, with the keys of the JSON. `all` adds its table."""
    problem = given.problem(caller)
    return recursion_data(Recursion(problem, whole_table=flag_of(given.all, "All")))


@takes(_Evaluating)
def evaluate(given: _Evaluating, caller: Caller) -> studies.Evaluation:
    """Lands the aircraft on one runway in the order of `sequence`, and finds the gap."""
    return studies.evaluate_queue(given.problem(caller))


@takes(_Sweeping)
def sweep(given: _Sweeping, caller: Caller) -> studies.Sweep:
    """Both objectives' optima on one runway as MPS grows, until gains end or `mps` is reached.

    `vary={"mps": range(15)}`, or `vary="mps=0..14"`, gives every point asked for instead.
    """
    problem = given.problem(caller)
    found = studies.sweep_mps(problem, mps_values(given.vary, problem.mps))
    if given.vary is not None and found.unsolved:
        caller.notify(studies.unsolved_note(found))
    return found


def equivalent_aircraft(
    matrix: MatrixSource, sequence: Iterable[Category], passengers: Iterable[int]
) -> EquivalentAircraft:
    """Appendix D: a string of landings as one aircraft. `passengers` has a number per landing."""
    with warned() as notify:
        times = load_matrix(matrix, Caller(notify))
    return merge_string(times, categories_of(times, sequence), counts_of(passengers, "passengers"))


def equivalent_groups(matrix: MatrixSource, passengers: Rows) -> EquivalentGroups:
    """Appendix D: `passengers` has, per category, a number per aircraft in landing order.

    `solve(groups, grouped=True)` finds their best order.
    """
    loads = [counts_of(group, "passengers") for group in ordered(passengers, "groups")]
    with warned() as notify:
        return level_groups(load_matrix(matrix, Caller(notify)), loads)
