"""SINGLE: one runway, any order (Chapter 4, Table E.1)."""

from ...views.blocks import spaced
from ..devices.device import Question
from ..session import Session
from . import questions
from .dialogue import Dialogue


class Single(Dialogue):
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


def run(session: Session) -> None:
    Single(session).run()
