"""GROUP: one runway, each category landing as a group (Appendix D, Table E.4)."""

from collections.abc import Sequence
from dataclasses import replace

from ...solvers.sequencing.solve import free_optimum, solve_problem
from ...views.blocks import Text, spaced
from ...views.plans import grouping_blocks, plan_blocks
from ..devices.device import Question
from ..session import Session
from . import questions
from .dialogue import Dialogue, Step


class Group(Dialogue):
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
            plan = solve_problem(problem)
            loss = grouping_blocks(plan, free_optimum(problem))
            self.session.show(*plan_blocks(plan), *loss)


def run(session: Session) -> None:
    Group(session).run()
