"""CPS: constrained position shifting on one runway (Chapter 5, Table E.2)."""

from collections.abc import Sequence

from ...solvers.sequencing.solve import solve_problem
from ...views.blocks import grid
from ...views.echo import queue_echo
from ...views.plans import plan_blocks
from ..devices.device import Question
from ..session import Session
from . import questions
from .dialogue import OPENING, Dialogue, Step


class Cps(Dialogue):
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
            self.session.show(*plan_blocks(solve_problem(self.data.problem())))

    def _explain_codes(self) -> None:
        size = self.data.matrix.size
        rows = [("L0", f"THE CATEGORY THAT HAS JUST LANDED, 1 TO {size}, OR 0 FOR NONE")]
        for code, name in self.codes().items():
            rows.append((code, "END THE PROGRAM" if name == "end" else f"NEW {name.upper()}"))
        self.session.show(grid([], rows, "lw"))
        self.session.hint(self._wants())


def run(session: Session) -> None:
    Cps(session).run()
