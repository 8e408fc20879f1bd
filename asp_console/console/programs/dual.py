"""DUAL: two runways (Chapter 6, Table E.3)."""

from ..devices.device import Question
from ..session import Session
from .single import Single


class Dual(Single):
    runways = 2

    def last_question(self) -> Question:
        size = self.data.matrix.size
        return self._planes_question(
            f"ENTER 0TH LAND. CAT. FOR RUNWAYS 1 AND 2 & {size} NOS. OF PLANES "
            f"(MAX={self.table_size}) FORMAT({size + 2}I3) TO TERMINATE TYPE -1 OR -2 OR -3",
            "Category just landed on each runway (0: none)",
        )


def run(session: Session) -> None:
    Dual(session).run()
