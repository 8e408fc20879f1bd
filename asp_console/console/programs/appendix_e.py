"""The four programs of the report's Appendix E: ask, echo, then solve until a code is given."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...api.sequencing import free_optimum, optimal_plan
from ...formats import numbers
from ...model.errors import InputError, quote
from ...model.problem import Problem
from ...views.blocks import Text, grid, spaced
from ...views.listings import data_echo, queue_echo
from ...views.plans import grouping_blocks, plan_blocks
from ..dialogue.device import Question
from ..dialogue.session import GoBack, Session
from . import questions

_FIRST_TABLE_SIZE = 5


class Step(NamedTuple):
    """A step with a name can be returned to; the codes count those steps from -1."""

    run: Callable[[Session], None]
    name: str = ""
    asks: bool = True


OPENING = (Step(questions.ask_matrix, "matrix"), Step(questions.ask_passengers, "passengers"))


class Dialogue:
    # The report's table, and the answers that give its first result.
    listing: str
    answers: tuple[str, ...]

    def __init__(self, session: Session) -> None:
        self.session, self.data = session, session.data
        self.table_size = _FIRST_TABLE_SIZE

    def steps(self) -> Sequence[Step]:
        return [*OPENING, Step(questions.ask_objective), Step(self.echo, asks=False)]

    def last_question(self) -> Question:
        raise NotImplementedError

    def identify(self, line: str) -> None:
        raise NotImplementedError

    def run(self) -> None:
        hint = self.session.hint
        hint("END leaves this program, and BACK returns to the question before.")
        hint(f"For the report's Table {self.listing}, give these answers, one at each question:")
        hint(f"  {' | '.join(self.answers)}")
        steps = self.steps()
        returns = [place for place, step in enumerate(steps) if step.name]
        place = 0
        while True:
            try:
                if place < len(steps):
                    steps[place].run(self.session)
                    place += 1
                elif code := self._ask_last():
                    if code > len(returns):
                        return
                    place = returns[code - 1]
            except GoBack:
                earlier = [n for n in range(place) if steps[n].asks]
                if not earlier:
                    return
                place = earlier[-1]

    def _ask_last(self) -> int:
        codes = ", ".join(f"{code} {name}" for code, name in self.codes().items())
        names = self.data.matrix.names
        question = self.last_question()._replace(codes=codes, completions=lambda _: names)
        return self.session.ask(question, self._take)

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
        session.show(data_echo(data.matrix, data.suggested_passengers(), data.objective))

    def one_start(self, line: str, aircraft: str) -> tuple[int, ...]:
        """`aircraft` names the step that asks for them, as this line may hold them by mistake."""
        reader = questions.typed_reader(self.session)
        if len(reader.category_words(line)) > 1:
            code = next(code for code, name in self.codes().items() if name == aircraft)
            raise InputError(
                "This question wants one answer: the category that has just landed, or 0 for none. "
                f"To change the {aircraft}, type {code}."
            )
        return reader.starts(line)

    def solve_from_table(self, problem: Problem, *, rest_before: bool = False) -> None:
        size = max(self.table_size, *problem.planes)
        with self.session.working():
            blocks = plan_blocks(optimal_plan(problem, size), rest_before=rest_before)
        self.table_size = size
        self.session.show(*blocks)


class Single(Dialogue):
    """One runway, any order (Chapter 4, Table E.1)."""

    listing, answers = "E.1", ("report-b", "300 150 100", "2", "3 1 5 5")
    runways = 1

    def last_question(self) -> Question:
        size = self.data.matrix.size
        return self._planes_question(
            f"ENTER 0TH LAND. CAT. & {size} NOS. OF PLANES FROM 0 TO {self.table_size}, "
            f"FORMAT({size + 1}I3) TO TERMINATE TYPE -1 OR -2 OR -3",
            "Category just landed (0: none)",
        )

    def _planes_question(self, prompt: str, zeroth: str) -> Question:
        data, runways = self.data, self.runways
        default = spaced(data.suggested_starts(runways) + data.suggested_planes(runways))
        wants = f"{zeroth}, then how many of each category wait."
        return Question(prompt, wants, "start planes", default)

    def identify(self, line: str) -> None:
        data = self.data
        data.starts, planes = questions.typed_reader(self.session).starts_and_planes(
            line, self.runways
        )
        data.set_planes(planes)
        self.solve_from_table(data.problem(), rest_before=True)


class Cps(Dialogue):
    """Constrained position shifting on one runway (Chapter 5, Table E.2)."""

    listing, answers = "E.2", ("report-b", "300 150 100", "2", "113223212133212", "5", "2")

    def steps(self) -> Sequence[Step]:
        return [
            *OPENING,
            Step(questions.ask_objective, "objective"),
            Step(questions.ask_queue, "queue"),
            Step(questions.ask_mps, "MPS"),
            Step(self.echo, asks=False),
        ]

    def echo(self, session: Session) -> None:
        super().echo(session)
        data = self.data
        session.show(queue_echo(data.matrix, data.suggested_queue(), data.mps))

    def last_question(self) -> Question:
        return Question(
            "ENTER L0 OR -1,-2,-3,-4,-5,-6. FOR HELP HIT RETURN", self._wants(), "start"
        )

    def _wants(self) -> str:
        example = min(2, self.data.matrix.size)
        return (
            f"To solve, type the category that has just landed, such as {example}, or 0 for none."
        )

    def identify(self, line: str) -> None:
        if not line:
            self._explain_codes()
            return
        self.data.starts = self.one_start(line, "queue")
        with self.session.working():
            self.session.show(*plan_blocks(optimal_plan(self.data.problem())))

    def _explain_codes(self) -> None:
        size = self.data.matrix.size
        rows = [("L0", f"THE CATEGORY THAT HAS JUST LANDED, 1 TO {size}, OR 0 FOR NONE")]
        for code, name in self.codes().items():
            rows.append((code, "END THE PROGRAM" if name == "end" else f"NEW {name.upper()}"))
        self.session.show(grid([], rows, "lw"))
        self.session.hint(self._wants())


class Dual(Single):
    """Two runways (Chapter 6, Table E.3)."""

    listing, answers = "E.3", ("report-b", "300 150 100", "1", "1 1 4 4 4")
    runways = 2

    def last_question(self) -> Question:
        size = self.data.matrix.size
        return self._planes_question(
            f"ENTER 0TH LAND. CAT. FOR RUNWAYS 1 AND 2 & {size} NOS. OF PLANES "
            f"(MAX={self.table_size}) FORMAT({size + 2}I3) TO TERMINATE TYPE -1 OR -2 OR -3",
            "Just landed on each runway (0: none)",
        )


class Group(Dialogue):
    """One runway, each category landing as a group (Appendix D, Table E.4)."""

    listing, answers = "E.4", ("report-a", "110 110 130", "2", "1", "5 5 5", "3")
    grouped = False

    def steps(self) -> Sequence[Step]:
        return [*super().steps()[:-1], Step(self._ask_grouping), Step(self._ask_planes, "planes")]

    def _ask_grouping(self, session: Session) -> None:
        self.grouped = questions.ask_grouping(session)
        self.echo(session)
        session.show(Text(f"GROUPING= {1 if self.grouped else 0}"))

    def _ask_planes(self, session: Session) -> None:
        self.table_size = max(self.table_size, *questions.ask_planes(session, self.table_size))

    def last_question(self) -> Question:
        default = spaced(self.data.suggested_starts())
        return Question(
            f"ENTER 0TH LAND.CAT FORMAT({self.data.matrix.size + 1}I3) "
            "OR TYPE -1 OR -2 OR -3 OR -4",
            f"The category that has just landed (0 for none), e.g. {default}.",
            "start",
            default,
        )

    def identify(self, line: str) -> None:
        self.data.starts = self.one_start(line, "planes")
        problem = replace(self.data.problem(), grouped=self.grouped)
        if not self.grouped:
            self.solve_from_table(problem)
            self.session.hint(
                "Groups were not enforced, because the grouping question was answered with RETURN "
                "or 0. To enforce them, type BACK twice and answer 1."
            )
            return
        with self.session.working():
            plan = optimal_plan(problem)
            loss = grouping_blocks(plan, free_optimum(problem))
            self.session.show(*plan_blocks(plan), *loss)


DIALOGUES = {"SINGLE": Single, "CPS": Cps, "DUAL": Dual, "GROUP": Group}
