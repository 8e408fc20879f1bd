"""What a command is given."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple, TypeVar

from ...common.api.arguments import ONE_PASSENGER_EACH, mps_of, typed_list
from ...common.api.setting import Declared, blaming
from ...common.api.sources import Caller, load_matrix
from ...common.errors import InputError, quote
from ...common.files.text import Notify
from ...common.matrix import runway_starts
from ...common.parsing.matrices import triangle_notice
from ...common.parsing.numbers import whole_number
from ...common.separation import PRESETS
from ...common.views.blocks import spaced
from ...recording.journal import Journal
from ...report.current_data import CurrentData
from ...report.problem import Objective, Problem

T = TypeVar("T")


class Arguments(NamedTuple):
    """`repeated` has every value of the options that may be given more than once."""

    options: dict[str, str]
    operands: list[str]
    repeated: dict[str, list[str]]


@dataclass
class Request:
    """`current` is READY's data; the shell has none.

    A notice is part of the output. A remark is about the run, and no recording holds it.
    """

    arguments: Arguments
    journal: Journal
    notify: Notify
    remark: Notify
    current: CurrentData | None = None

    @property
    def caller(self) -> Caller:
        return self.journal.caller(self.notify)

    @property
    def operand(self) -> str:
        return " ".join(self.arguments.operands)

    def has(self, name: str) -> bool:
        return name in self.arguments.options

    def option(self, name: str, parse: Callable[[str], T]) -> T | None:
        if not self.has(name):
            return None
        with blaming(name):
            return parse(self.arguments.options[name])

    def keywords(self, kind: type[Declared]) -> dict[str, Any]:
        """The options given, as the keywords of the class that declares them."""
        texts = self.arguments.options | self.arguments.repeated
        given = (option for option in kind.options() if self.has(option.name))
        return {each.keyword: texts[each.name] if each.value else True for each in given}

    def runways(self) -> int | None:
        return self.option("runways", lambda text: whole_number(text, "Runways"))

    def data(self, *, warn_of_triangle: bool = True, sheet: str | None = None) -> CurrentData:
        """A copy of the current data, with the options laid over it. `sheet` is the matrix's."""
        matrix = self.option("matrix", lambda text: load_matrix(text, self.caller, sheet))
        if sheet is not None and not matrix:
            raise InputError("--sheet picks the sheet of a workbook. Name that with --matrix.")
        if self.current:
            data = replace(self.current)
        elif matrix:
            data = CurrentData(matrix, mps=None, starts=(0,))
        else:
            raise InputError(
                "There is no time matrix. Give --matrix with rows ('96 181; 72 80'), a file, "
                f"or one of {', '.join(PRESETS)}."
            )
        is_new = matrix and not (self.current and self.current.matrix == matrix)
        data.set_matrix(matrix or data.matrix)
        self.journal.note_names(data.matrix.names)
        for name, text in self.arguments.options.items():
            listed = partial(typed_list, name, text, data.matrix, self.caller)
            match name:
                case "passengers":
                    data.passengers = listed()
                case "objective":
                    data.objective = self.option(name, Objective.named) or data.objective
                case "start":
                    data.starts = runway_starts(listed(), None)
                case "planes":
                    data.set_planes(listed())
                case "sequence":
                    data.set_queue(listed())
                case "mps":
                    data.set_mps(self.option(name, mps_of))
        if is_new and warn_of_triangle and (warning := triangle_notice(data.matrix)):
            self.notify(warning)
        return data

    def problem(
        self, *, needs_queue: bool = False, needs_aircraft: bool = True, one_runway: bool = True
    ) -> Problem:
        """The report's problem: the options, completed from the current data."""
        # ANALYZE, which alone does without aircraft, reports the triangle inequality itself.
        data = self.data(warn_of_triangle=needs_aircraft, sheet=self.option("sheet", str))
        if self.has("planes") and (self.has("sequence") or self.has("mps")):
            raise InputError("--planes has no order. For a queue or MPS give --sequence alone.")
        if not (self.current or self.has("planes") or self.has("sequence")):
            if needs_aircraft:
                ways = "" if needs_queue else "--planes, as in 1,5,5, or "
                raise InputError(f"There are no aircraft. Give {ways}--sequence, as in 1,1,3,2.")
            data.set_planes((0,) * data.matrix.size)
        recalls_queue = not data.by_queue and (needs_queue or self.has("mps"))
        if recalls_queue:
            data.by_queue = True
        grouped = self.has("grouped")
        if grouped and not self.has("mps"):
            data.set_mps(None)
        problem = data.problem(with_suggestions=self.journal.assumed.commands_take_suggestions)
        self.journal.matrix = problem.matrix
        if recalls_queue:
            self.notify(
                f"Numbers of planes have no order, so this takes the queue "
                f"{quote(spaced(problem.queue or ()))} from start {problem.starts[0]}. "
                "Give --sequence for another."
            )
        if not (data.passengers or data.matrix.usual_passengers):
            self.remark(ONE_PASSENGER_EACH)
        starts, runways = problem.starts, 1 if one_runway else self.runways()
        # The current data may have starts for another number of runways than is asked for.
        if not self.has("start") and (grouped or runways not in (None, len(starts))):
            starts = starts[:1]
        return replace(problem, starts=runway_starts(starts, runways), grouped=grouped)
