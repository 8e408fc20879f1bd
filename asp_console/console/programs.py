"""The four programs of Appendix E. Each asks, echoes, then solves until it is given a code."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..formats import numbers
from ..model.errors import InputError, quote
from ..model.problem import Problem
from ..solvers.solve import TableKeeper, free_optimum, solve_problem
from ..views import classic
from ..views.blocks import Text, grid, spaced
from ..views.plans import grouping_blocks, plan_blocks
from . import questions
from .device import Question
from .session import Session

_FIRST_TABLE_SIZE = 5


class Step(NamedTuple):
    """A step with a name can be returned to; the codes count those steps from -1."""

    run: Callable[[Session], None]
    name: str = ""


_OPENING = (Step(questions.ask_matrix, "matrix"), Step(questions.ask_passengers, "passengers"))


class Program:
    def __init__(self, session: Session) -> None:
        self.session, self.data = session, session.data
        self.table_size = _FIRST_TABLE_SIZE
        self._keeper = TableKeeper()

    def steps(self) -> Sequence[Step]:
        return [*_OPENING, Step(questions.ask_objective), Step(self.echo)]

    def last_question(self) -> Question:
        raise NotImplementedError

    def identify(self, line: str) -> None:
        raise NotImplementedError

    def run(self) -> None:
        steps = self.steps()
        returns = [place for place, step in enumerate(steps) if step.name]
        code = 1
        while code <= len(returns):
            for step in steps[returns[code - 1] :]:
                step.run(self.session)
            code = 0
            while not code:
                codes = ", ".join(f"{code} {name}" for code, name in self.codes().items())
                code = self.session.ask(self.last_question()._replace(codes=codes), self._take)

    def codes(self) -> dict[str, str]:
        names = [step.name for step in self.steps() if step.name] + ["end"]
        return {f"-{code}": name for code, name in enumerate(names, 1)}

    def _take(self, line: str) -> int:
        """The size of the code on this line, or 0 once the line's problem is solved."""
        words, codes = numbers.split_words(line), self.codes()
        if not words or not words[0].startswith("-"):
            self.identify(line)
            return 0
        if words[0] not in codes:
            meanings = ", ".join(f"{code} for {name}" for code, name in codes.items())
            raise InputError(f"There is no code {quote(words[0])}. Use {meanings}.")
        return -int(words[0])

    def echo(self, session: Session) -> None:
        data = self.data
        lines = classic.data_lines(data.matrix, data.passengers_or_example(), data.objective)
        session.show(*map(Text, lines))

    def one_start(self, line: str) -> tuple[int, ...]:
        starts = numbers.parse_starts(line, self.data.matrix)
        if len(starts) > 1:
            raise InputError(
                f"Expected 1 number but found {len(starts)}. Give the zeroth category."
            )
        return starts

    def solve_from_table(self, problem: Problem, *, rest_before: bool = False) -> None:
        size = max(self.table_size, *problem.planes)
        with self.session.working():
            blocks = plan_blocks(self._keeper.solve(problem, size), rest_before=rest_before)
        self.table_size = size
        self.session.show(*blocks)


class Single(Program):
    runways = 1

    def last_question(self) -> Question:
        size = self.data.matrix.size
        return self._planes_question(
            f"ENTER 0TH LAND. CAT. & {size} NOS. OF PLANES FROM 0 TO {self.table_size}, "
            f"FORMAT({size + 1}I3) TO TERMINATE TYPE -1 OR -2 OR -3",
            "The category that has just landed (0 for none)",
        )

    def _planes_question(self, prompt: str, zeroth: str) -> Question:
        data, runways = self.data, self.runways
        default = spaced(data.starts_or_example(runways) + data.planes_or_example(runways))
        wants = f"{zeroth}, then how many of each category wait, e.g. {default}."
        return Question(prompt, wants, "start planes", default)

    def identify(self, line: str) -> None:
        data = self.data
        data.starts, planes = numbers.parse_starts_and_planes(line, data.matrix, self.runways)
        data.set_planes(planes)
        self.solve_from_table(data.problem(), rest_before=True)


class Dual(Single):
    runways = 2

    def last_question(self) -> Question:
        size = self.data.matrix.size
        return self._planes_question(
            f"ENTER 0TH LAND. CAT. FOR RUNWAYS 1 AND 2 & {size} NOS. OF PLANES "
            f"(MAX={self.table_size}) FORMAT({size + 2}I3) TO TERMINATE TYPE -1 OR -2 OR -3",
            "The category that has just landed on each runway (0 for none)",
        )


class Cps(Program):
    def steps(self) -> Sequence[Step]:
        return [
            *_OPENING,
            Step(questions.ask_objective, "objective"),
            Step(questions.ask_queue, "queue"),
            Step(questions.ask_mps, "MPS"),
            Step(self.echo),
        ]

    def echo(self, session: Session) -> None:
        super().echo(session)
        data = self.data
        session.show(Text(classic.queue_line(data.matrix, data.queue_or_example(), data.mps)))

    def last_question(self) -> Question:
        example = min(2, self.data.matrix.size)
        wants = f"The category that has just landed (0 for none), e.g. {example}. RETURN explains."
        return Question("ENTER L0 OR -1,-2,-3,-4,-5,-6. FOR HELP HIT RETURN", wants, "start")

    def identify(self, line: str) -> None:
        if not line:
            self._explain_codes()
            return
        self.data.starts = self.one_start(line)
        with self.session.working():
            self.session.show(*plan_blocks(solve_problem(self.data.problem())))

    def _explain_codes(self) -> None:
        size = self.data.matrix.size
        rows = [("L0", f"THE CATEGORY THAT HAS JUST LANDED, 1 TO {size}, OR 0 FOR NONE")]
        for code, name in self.codes().items():
            rows.append((code, "END THE PROGRAM" if name == "end" else f"NEW {name.upper()}"))
        self.session.show(grid([], rows, "lw"))


class Group(Program):
    grouped = False

    def steps(self) -> Sequence[Step]:
        return [*super().steps()[:-1], Step(self._ask_grouping), Step(self._ask_planes, "planes")]

    def _ask_grouping(self, session: Session) -> None:
        self.grouped = questions.ask_grouping(session)
        self.echo(session)
        session.show(Text(f"GROUPING= {self.grouped:d}"))

    def _ask_planes(self, session: Session) -> None:
        self.table_size = max(self.table_size, *questions.ask_planes(session, self.table_size))

    def last_question(self) -> Question:
        default = spaced(self.data.starts_or_example())
        return Question(
            f"ENTER 0TH LAND.CAT FORMAT({self.data.matrix.size + 1}I3) "
            "OR TYPE -1 OR -2 OR -3 OR -4",
            f"The category that has just landed (0 for none), e.g. {default}.",
            "start",
            default,
        )

    def identify(self, line: str) -> None:
        self.data.starts = self.one_start(line)
        problem = replace(self.data.problem(), grouped=self.grouped)
        if not self.grouped:
            self.solve_from_table(problem)
            return
        with self.session.working():
            plan = solve_problem(problem)
            loss = grouping_blocks(plan, free_optimum(problem))
            self.session.show(*plan_blocks(plan), *loss)
