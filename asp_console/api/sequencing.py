"""The report's problem, in which all aircraft wait at time 0, and its studies, for Python.

The arguments are the options of the command with the same name, and each may be its option's text.
A category is its number from 1 or its name. Bad input, and a problem past the limits, raise
InputError.
"""

import os
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from typing import Any

from ..analysis import studies
from ..analysis.recursion import Recursion
from ..analysis.structure import structure_facts
from ..formats.matrix import triangle_notice
from ..model.equivalence import EquivalentAircraft, EquivalentGroups, level_groups, merge_string
from ..model.errors import InputError, quote
from ..model.matrix import Matrix
from ..model.plan import Plan
from ..model.problem import Loads, Objective, Problem, count_planes
from ..solvers.sequencing.solve import solve_problem
from ..views.recursion import recursion_data
from .arguments import (
    ONE_PASSENGER_EACH,
    Category,
    PerCategory,
    Starts,
    Variation,
    categories_of,
    counts_of,
    flag_of,
    mps_of,
    mps_values,
    passengers_of,
    planes_of,
    starts_of,
    takes,
    typed_list,
)
from .sources import Caller, MatrixSource, Rows, load_matrix, ordered, warned

# Categories, their text, or a file of them.
Queue = Iterable[Category] | os.PathLike[str]
_OWN_AIRCRAFT = (
    "What equivalent_groups returns has its own aircraft and passengers. "
    "Leave out passengers, planes and sequence."
)


@dataclass
class _Waiting:
    """What every function takes. Each class below it adds the keywords of some."""

    matrix: MatrixSource | EquivalentGroups
    passengers: PerCategory | str | None = None
    _: KW_ONLY
    sheet: str | None = None
    start: Starts = 0

    def problem(self, caller: Caller, *, warn_of_triangle: bool = True) -> Problem:
        given = {"runways": 1, "objective": "tpd", **vars(self)}
        source, loads = _real_source(self.matrix, self.passengers)
        if not isinstance(self.sheet, str | None):
            raise InputError(f"The sheet's name must be text, not {quote(self.sheet)}.")
        matrix = load_matrix(source, caller, self.sheet)
        for name in ("passengers", "planes", "start", "sequence"):
            if isinstance(text := given.get(name), str | os.PathLike):
                given[name] = typed_list(name, os.fsdecode(text), matrix, caller)
        planes, queue = _aircraft(matrix, given.get("planes"), given.get("sequence"), loads)
        if warn_of_triangle and (notice := triangle_notice(matrix)):
            caller.notify(notice)
        if self.passengers is None and not (matrix.usual_passengers or loads):
            caller.notify(ONE_PASSENGER_EACH)
        return Problem(
            matrix,
            passengers_of(matrix, given["passengers"]),
            Objective.named(given["objective"]),
            planes,
            starts_of(matrix, given["start"], given["runways"]),
            queue,
            mps_of(given.get("mps")),
            flag_of(given.get("grouped"), "Grouped"),
            loads,
        )


@dataclass(kw_only=True)
class _Counted(_Waiting):
    planes: PerCategory | str | None = None
    sequence: Queue | None = None


@dataclass(kw_only=True)
class _Shifting(_Counted):
    mps: int | None = None


@dataclass(kw_only=True)
class _Minimising(_Shifting):
    objective: str | int = "tpd"


@dataclass(kw_only=True)
class _Solving(_Minimising):
    runways: int | None = None
    grouped: bool = False


@dataclass(kw_only=True)
class _Explaining(_Minimising):
    grouped: bool = False
    all: bool = False


@dataclass(kw_only=True)
class _Evaluating(_Waiting):
    sequence: Queue
    objective: str | int = "tpd"


@dataclass(kw_only=True)
class _Sweeping(_Waiting):
    sequence: Queue
    mps: int | None = None
    vary: Variation | None = None


def _aircraft(
    matrix: Matrix, planes: Any, sequence: Any, loads: Loads | None
) -> tuple[tuple[int, ...], tuple[int, ...] | None]:
    """How many of each category wait, and their queue if it is given."""
    if loads:
        sizes = tuple(map(len, loads))
        if sequence is None and (planes is None or planes_of(matrix, planes) == sizes):
            return sizes, None
        raise InputError(_OWN_AIRCRAFT)
    if (planes is None) == (sequence is None):
        raise InputError("Give either planes or sequence, to say which aircraft wait.")
    if sequence is None:
        return planes_of(matrix, planes), None
    queue = categories_of(matrix, sequence)
    return count_planes(matrix, queue), queue


def _real_source(
    matrix: MatrixSource | EquivalentGroups, passengers: object
) -> tuple[MatrixSource, Loads | None]:
    """Equivalent groups are solved from the matrix and the loads that they were made of."""
    if isinstance(matrix, EquivalentGroups):
        if passengers is not None or not matrix.source:
            raise InputError(_OWN_AIRCRAFT)
        return matrix.source
    if _has_fractions(matrix) or _has_fractions(passengers):
        raise InputError(
            "Seconds and passengers must be whole numbers. If these are from equivalent_groups, "
            "give all that it returns: solve(groups, grouped=True)."
        )
    return matrix, None


def _has_fractions(given: object) -> bool:
    if isinstance(given, tuple):
        return any(map(_has_fractions, given))
    return isinstance(given, Fraction) and given.denominator != 1


@takes(_Solving)
def solve(given: _Solving, caller: Caller) -> Plan:
    """The optimal plan or, if `grouped`, the best that lands each category as one group.

    `matrix` is rows of seconds, a preset's name or a file's path. Give `planes`, how many of each
    category wait, or `sequence`, their queue. `start` is the category just landed, per runway.
    What `equivalent_groups` returns stands for the matrix, the passengers and the planes at once.
    """
    return solve_problem(given.problem(caller))


@takes(_Counted)
def analyze(given: _Counted, caller: Caller) -> dict[str, Any]:
    """Appendices A and C, with the keys of the JSON. Without aircraft, of the matrix alone."""
    if given.planes is None and given.sequence is None:
        given.sequence = ()
    return structure_facts(given.problem(caller, warn_of_triangle=False))


@takes(_Shifting)
def pareto(given: _Shifting, caller: Caller) -> studies.Pareto:
    """Every best trade between the last landing time and the passenger delay, on one runway."""
    return studies.pareto_front(given.problem(caller))


@takes(_Minimising)
def compare(given: _Minimising, caller: Caller) -> studies.Comparison:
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
        caller.notify(studies.unsolved_notice(found))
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
