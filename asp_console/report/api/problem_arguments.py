"""Turn the arguments of the public Python functions into the report's `Problem`.

Each class here lists the arguments of one or more functions, and extends the class above it. The
docstring of `solve` describes them all. An argument has the name of the command's option, and may
be that option's text. Invalid arguments raise InputError.
"""

import os
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, replace
from fractions import Fraction
from itertools import chain
from typing import Any

from ...common.api.arguments import (
    ONE_PASSENGER_EACH,
    Category,
    PerCategory,
    Starts,
    categories_of,
    count_of,
    flag_of,
    mps_of,
    passengers_of,
    planes_of,
    starts_of,
    typed_list,
    typed_orders,
)
from ...common.api.sources import Caller, MatrixSource, load_matrix, ordered
from ...common.errors import InputError, quote
from ...common.limits import is_iterable
from ...common.matrix import Matrix, runway_starts
from ...common.parsing.matrices import triangle_note
from ..analysis.equivalence import EquivalentGroups
from ..analysis.evaluation import check_runway_count
from ..analysis.interleaving import Orders
from ..problem import Loads, Objective, Problem, count_planes

# A queue of aircraft: a list of categories, that list as text, or the path of a file.
Queue = Iterable[Category] | os.PathLike[str]
_GROUPS_HAVE_OWN_AIRCRAFT = (
    "The result of equivalent_groups has its own aircraft and passengers. "
    "Leave out passengers, planes and sequence."
)


@dataclass
class ProblemArguments:
    """The arguments that every function on the report's problem takes."""

    matrix: MatrixSource | EquivalentGroups
    passengers: PerCategory | str | None = None
    _: KW_ONLY
    sheet: str | None = None
    start: Starts = 0

    def problem(self, caller: Caller, *, warn_of_triangle: bool = True) -> Problem:
        """Check the arguments, read any files that they name, and build the problem."""
        # The fields depend on the subclass, so they are looked up by name, with defaults.
        given = {"runways": 1, "objective": "tpd", **vars(self)}
        source, loads = _matrix_and_loads(self.matrix, self.passengers)
        if not isinstance(self.sheet, str | None):
            raise InputError(f"The sheet's name must be text, not {quote(self.sheet)}.")
        matrix = load_matrix(source, caller, self.sheet)
        for name in ("passengers", "planes", "start", "sequence"):
            given[name] = _parsed(name, given.get(name), matrix, caller)
        planes, queue = _planes_or_queue(matrix, given.get("planes"), given.get("sequence"), loads)
        if warn_of_triangle and (note := triangle_note(matrix)):
            caller.notify(note)
        if self.passengers is None and not (matrix.usual_passengers or loads):
            caller.notify(ONE_PASSENGER_EACH)
        return Problem.of(
            matrix,
            passengers=passengers_of(matrix, given["passengers"]),
            objective=Objective.named(given["objective"]),
            planes=planes,
            queue=queue,
            starts=starts_of(matrix, given["start"], given["runways"]),
            mps=mps_of(given.get("mps")),
            grouped=flag_of(given.get("grouped"), "Grouped"),
            loads=loads,
        )


@dataclass(kw_only=True)
class FleetArguments(ProblemArguments):
    """Arguments that also say which aircraft wait. `analyze` takes these."""

    planes: PerCategory | str | None = None
    sequence: Queue | None = None


@dataclass(kw_only=True)
class ShiftArguments(FleetArguments):
    """Arguments that also limit position shifts. `pareto` takes these."""

    mps: int | None = None


@dataclass(kw_only=True)
class ObjectiveArguments(ShiftArguments):
    """Arguments that also choose the objective. `compare` takes these."""

    objective: str | int = "tpd"


@dataclass(kw_only=True)
class SolveArguments(ObjectiveArguments):
    """The arguments of `solve`."""

    runways: int | None = None
    grouped: bool = False


@dataclass(kw_only=True)
class EvaluateArguments(ProblemArguments):
    """The arguments of `evaluate`. Here `sequence` is the landing order, and not the queue."""

    sequence: Queue | Iterable[Iterable[Category]]
    objective: str | int = "tpd"
    planes: PerCategory | str | None = None
    queue: Queue | None = None
    mps: int | None = None
    runways: int | None = None

    def problem_and_orders(self, caller: Caller) -> tuple[Problem, Orders]:
        """Check the arguments, and return the problem and each runway's landing order."""
        if self.planes is not None and self.queue is not None:
            raise InputError("Both planes and queue say which aircraft wait. Give one of them.")
        # The orders can be read only with the matrix, so first build a problem without aircraft.
        empty = SolveArguments(
            self.matrix,
            self.passengers,
            sheet=self.sheet,
            start=self.start,
            objective=self.objective,
            sequence=(),
        ).problem(caller)
        matrix = empty.matrix
        orders = _orders_of(matrix, self.sequence, caller)
        runways = None if self.runways is None else count_of(self.runways, "Runways")
        check_runway_count(orders, empty.starts, runways)

        queue = None
        if self.queue is not None:
            queue = categories_of(matrix, _parsed("queue", self.queue, matrix, caller))
        mps = mps_of(self.mps)
        if mps is not None and queue is None:
            raise InputError("MPS needs an order of arrival. Give it as queue.")
        if self.planes is None:
            planes = count_planes(matrix, list(chain(*orders)) if queue is None else queue)
        else:
            planes = planes_of(matrix, _parsed("planes", self.planes, matrix, caller))
        starts = runway_starts(empty.starts, len(orders))
        return replace(empty, planes=planes, queue=queue, mps=mps, starts=starts), orders


def _parsed(name: str, given: Any, matrix: Matrix, caller: Caller) -> Any:
    """Return the list that an option's text or a path gives. Any other value is unchanged."""
    is_text = isinstance(given, str | os.PathLike)
    return typed_list(name, os.fsdecode(given), matrix, caller) if is_text else given


def _orders_of(matrix: Matrix, sequence: Any, caller: Caller) -> Orders:
    """Return each runway's landing order, from text, a file, one list, or a list of lists."""
    if isinstance(sequence, str):
        return typed_orders(sequence, matrix, caller)
    items = ordered(_parsed("sequence", sequence, matrix, caller), "categories")
    are_lists = all(is_iterable(item) and not isinstance(item, str) for item in items)
    has_several = are_lists and len(items) > 1
    return [categories_of(matrix, order) for order in (items if has_several else [items])]


def _planes_or_queue(
    matrix: Matrix, planes: Any, sequence: Any, loads: Loads | None
) -> tuple[tuple[int, ...], tuple[int, ...] | None]:
    """Return the waiting aircraft, either as (counts by category, None) or as ((), queue)."""
    if loads:
        sizes = tuple(map(len, loads))
        if sequence is None and (planes is None or planes_of(matrix, planes) == sizes):
            return sizes, None
        raise InputError(_GROUPS_HAVE_OWN_AIRCRAFT)
    if (planes is None) == (sequence is None):
        raise InputError("Give either planes or sequence, to say which aircraft wait.")
    if sequence is None:
        return planes_of(matrix, planes), None
    return (), categories_of(matrix, sequence)


def _matrix_and_loads(
    matrix: MatrixSource | EquivalentGroups, passengers: object
) -> tuple[MatrixSource, Loads | None]:
    """Return the matrix to solve with, and each aircraft's passengers if they are known.

    Equivalent groups are solved from the real matrix and passengers that they were made from, so
    that the plan has the real aircraft's times.
    """
    if isinstance(matrix, EquivalentGroups):
        if passengers is not None or not matrix.source:
            raise InputError(_GROUPS_HAVE_OWN_AIRCRAFT)
        return matrix.source
    if _has_fractions(matrix) or _has_fractions(passengers):
        raise InputError(
            "Seconds and passengers must be whole numbers. If these are from equivalent_groups, "
            "pass its whole result: solve(groups, grouped=True)."
        )
    return matrix, None


def _has_fractions(given: object) -> bool:
    """Return whether a value, or nested tuples of values, holds a Fraction that is not whole."""
    if isinstance(given, tuple):
        return any(map(_has_fractions, given))
    return isinstance(given, Fraction) and given.denominator != 1
