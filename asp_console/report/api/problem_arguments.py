"""Turn the arguments of the public Python functions into the report's `Problem`.

Each class here lists the arguments of one or more functions, and extends the class above it. The
docstring of `solve` describes them all. An argument has the name of the command's option, and may
be that option's text. Invalid arguments raise InputError.
"""

import os
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from typing import Any

from ...common.api.arguments import (
    ONE_PASSENGER_EACH,
    Category,
    PerCategory,
    Starts,
    categories_of,
    flag_of,
    mps_of,
    passengers_of,
    planes_of,
    starts_of,
    typed_list,
)
from ...common.api.sources import Caller, MatrixSource, load_matrix
from ...common.errors import InputError, quote
from ...common.matrix import Matrix
from ...common.parsing.matrices import triangle_note
from ..analysis.equivalence import EquivalentGroups
from ..problem import Loads, Objective, Problem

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
            text = given.get(name)
            if isinstance(text, str | os.PathLike):
                given[name] = typed_list(name, os.fsdecode(text), matrix, caller)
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
