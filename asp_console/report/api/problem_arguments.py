"""The report's problem, in which all aircraft wait at time 0, for Python.

The arguments are the options of the command with the same name, and each may be its option's text.
A category is its number from 1 or its name. Bad input, and a problem past the limits, raise
InputError.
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

# Categories, their text, or a file of them.
Queue = Iterable[Category] | os.PathLike[str]
_OWN_AIRCRAFT = (
    "What equivalent_groups returns has its own aircraft and passengers. "
    "Leave out passengers, planes and sequence."
)


@dataclass
class Waiting:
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
class Counted(Waiting):
    planes: PerCategory | str | None = None
    sequence: Queue | None = None


@dataclass(kw_only=True)
class Shifting(Counted):
    mps: int | None = None


@dataclass(kw_only=True)
class Minimising(Shifting):
    objective: str | int = "tpd"


@dataclass(kw_only=True)
class Solving(Minimising):
    runways: int | None = None
    grouped: bool = False


def _aircraft(
    matrix: Matrix, planes: Any, sequence: Any, loads: Loads | None
) -> tuple[tuple[int, ...], tuple[int, ...] | None]:
    """Return either how many of each category wait, or their queue."""
    if loads:
        sizes = tuple(map(len, loads))
        if sequence is None and (planes is None or planes_of(matrix, planes) == sizes):
            return sizes, None
        raise InputError(_OWN_AIRCRAFT)
    if (planes is None) == (sequence is None):
        raise InputError("Give either planes or sequence, to say which aircraft wait.")
    if sequence is None:
        return planes_of(matrix, planes), None
    return (), categories_of(matrix, sequence)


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
