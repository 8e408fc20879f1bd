"""What the programs of Appendix E share: ask, echo, then solve until a code is given."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...api.sequencing import KeptTable, optimal_plan
from ...formats import numbers
from ...model.errors import InputError, quote
from ...model.problem import Problem
from ...views.listings import data_echo
from ...views.plans import plan_blocks
from ..devices.device import Question
from ..session import GoBack, Session
from . import questions
from .matrix_question import ask_matrix

_FIRST_TABLE_SIZE = 5


class Step(NamedTuple):
    """A step with a name can be returned to; the codes count those steps from -1."""

    run: Callable[[Session], None]
    name: str = ""
    asks: bool = True


OPENING = (Step(ask_matrix, "matrix"), Step(questions.ask_passengers, "passengers"))


class Dialogue:
    def __init__(self, session: Session) -> None:
        self.session, self.data = session, session.data
        self.table_size = _FIRST_TABLE_SIZE
        self._kept = KeptTable()

    def steps(self) -> Sequence[Step]:
        return [*OPENING, Step(questions.ask_objective), Step(self.echo, asks=False)]

    def last_question(self) -> Question:
        raise NotImplementedError

    def identify(self, line: str) -> None:
        raise NotImplementedError

    def run(self) -> None:
        self.session.hint("END leaves this program, and BACK returns to the question before.")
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

    def one_start(self, line: str) -> tuple[int, ...]:
        starts = questions.typed_reader(self.session).starts(line)
        if len(starts) > 1:
            raise InputError(
                f"Expected 1 number but found {len(starts)}. Give the zeroth category."
            )
        return starts

    def solve_from_table(self, problem: Problem, *, rest_before: bool = False) -> None:
        size = max(self.table_size, *problem.planes)
        with self.session.working():
            blocks = plan_blocks(optimal_plan(problem, self._kept, size), rest_before=rest_before)
        self.table_size = size
        self.session.show(*blocks)
