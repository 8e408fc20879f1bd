"""The four programs of the report's Appendix E."""

from collections.abc import Sequence
from dataclasses import replace

from ...api.sequencing import free_optimum, optimal_plan
from ...views.blocks import Text, grid, spaced
from ...views.listings import queue_echo
from ...views.plans import grouping_blocks, plan_blocks
from ..devices.device import Question
from ..session import Session
from . import questions
from .dialogue import OPENING, Dialogue, Step


class Single(Dialogue):
    """One runway, any order (Chapter 4, Table E.1)."""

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
        wants = f"{zeroth}, then how many of each wait, e.g. {default}."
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
            f"To solve, type the category that has just landed, such as {example}, or 0 for none. "
            "RETURN alone only shows help here."
        )

    def identify(self, line: str) -> None:
        if not line:
            self._explain_codes()
            return
        self.data.starts = self.one_start(line)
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

    runways = 2

    def last_question(self) -> Question:
        size = self.data.matrix.size
        return self._planes_question(
            f"ENTER 0TH LAND. CAT. FOR RUNWAYS 1 AND 2 & {size} NOS. OF PLANES "
            f"(MAX={self.table_size}) FORMAT({size + 2}I3) TO TERMINATE TYPE -1 OR -2 OR -3",
            "Category just landed on each runway (0: none)",
        )


class Group(Dialogue):
    """One runway, each category landing as a group (Appendix D, Table E.4)."""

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
        self.data.starts = self.one_start(line)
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
