"""The four programs of the report's Appendix E: ask, echo, then solve until a code is given."""

from collections.abc import Callable

from ..common.api.arguments import mps_of
from ..common.errors import InputError, counted, quote
from ..common.parsing.numbers import split_words
from ..common.parsing.typed_lists import TypedReader
from ..common.views.blocks import Text, grid, spaced
from ..console.device import Choices, Question
from ..console.framework import Command, Request, Result
from ..console.session import GoBack, Session, session_of
from .current_data import data_of
from .matrix_question import MatrixQuestion
from .order_solutions import order_solution
from .plan import Plan
from .problem import Objective, Problem
from .solver import free_optimum, solve_problem
from .views.listings import data_echo, queue_echo
from .views.plans import grouping_blocks, plan_blocks

# A program's questions in turn. One with a name can be returned to; the codes count those from -1.
Steps = dict[Callable[[], None], str]

_FIRST_TABLE_SIZE = 5


class Program:
    # The report's table, and the answers that give its first result.
    listing: str
    answers: tuple[str, ...]

    def __init__(self, session: Session) -> None:
        self.session = session
        self.data = data_of(session)
        self.table_size = _FIRST_TABLE_SIZE
        names = [*filter(None, self.steps().values()), "end"]
        self.codes = {f"-{code}": name for code, name in enumerate(names, 1)}

    def steps(self) -> Steps:
        return {
            self.ask_matrix: "matrix",
            self.ask_passengers: "passengers",
            self.ask_objective: "",
        }

    def last_question(self) -> Question:
        raise NotImplementedError

    def solve(self, line: str) -> None:
        """For an answer to the last question that is no code."""
        raise NotImplementedError

    @classmethod
    def call(cls, request: Request) -> Result:
        session = session_of(request)
        session.hint("END leaves this program, and BACK returns to the question before.")
        session.hint(
            f"For the report's Table {cls.listing}, give these answers, one at each question:"
        )
        session.hint(f"  {' | '.join(cls.answers)}")
        cls(session).converse()
        return Result()

    def converse(self) -> None:
        steps, names = zip(*self.steps().items(), strict=True)
        place = 0
        while place >= 0:
            try:
                if place < len(steps):
                    steps[place]()
                    place += 1
                elif (name := self._ask_last()) == "end":
                    return
                elif name:
                    place = names.index(name)
            except GoBack:
                place -= 1

    def _ask_last(self) -> str:
        """The name of the code that is given; empty once the answer's problem is solved."""

        def take(line: str) -> str:
            word, *_ = split_words(line) or [""]
            if not word.startswith("-"):
                self.solve(line)
            elif word not in self.codes:
                meanings = ", ".join(f"{code} for {name}" for code, name in self.codes.items())
                raise InputError(f"There is no code {quote(word)}. Use {meanings}.")
            return self.codes.get(word, "")

        codes = ", ".join(map(spaced, self.codes.items()))
        question = self.last_question()._replace(codes=codes, choices=self.categories)
        return self.session.ask(question, take)

    def categories(self, before: list[str], word: str) -> Choices:
        return self.data.matrix.names, False

    @property
    def reader(self) -> TypedReader:
        return TypedReader(self.data.matrix, policy=self.session.journal.assumed.reading)

    def ask_matrix(self) -> None:
        MatrixQuestion(self.session).ask()

    def ask_passengers(self) -> None:
        data = self.data
        default = spaced(data.suggested_passengers())
        wants = (
            f"Passengers on one aircraft of each category: {counted(data.matrix.size, 'number')}, "
            f"e.g. {default}."
        )
        question = Question("ENTER NOS. OF PASSENGERS", wants, "passengers", default)
        passengers = self.session.ask(question, self.reader.passengers)
        # The example's passengers, if merely accepted, go when its matrix goes.
        if self.session.exchange.text or not data.has_example_matrix:
            data.passengers = passengers

    def ask_objective(self) -> None:
        question = Question(
            "OBJECTIVE=? 1 FOR PURE TSP, 2 FOR WEIGHTED TSP",
            "What to minimise: 1 the time of the last landing, 2 the total passenger delay.",
            "objective",
            str(self.data.objective.value),
        )
        self.data.objective = self.session.ask(question, Objective.named)

    def echo(self) -> None:
        data = self.data
        self.session.show(data_echo(data.matrix, data.suggested_passengers(), data.objective))

    def take_start(self, line: str, aircraft: str) -> None:
        """`aircraft` names the step that asks for them, as this line may hold them by mistake."""
        if len(self.reader.category_words(line)) > 1:
            code = next(code for code, name in self.codes.items() if name == aircraft)
            raise InputError(
                "This question wants one answer: the category that has just landed, or 0 for none. "
                f"To change the {aircraft}, type {code}."
            )
        self.data.starts = self.reader.starts(line)

    def best_plan(self, problem: Problem, table_size: int = 0) -> Plan:
        """Solve the problem, and note its solution for marking."""
        plan = solve_problem(problem, table_size)
        self.session.journal.solutions.append(order_solution(problem, plan.value))
        return plan

    def solve_from_table(self, problem: Problem, *, rest_before: bool = False) -> None:
        size = max(self.table_size, *problem.planes)
        with self.session.working():
            self.session.show(*plan_blocks(self.best_plan(problem, size), rest_before=rest_before))
        self.table_size = size


class Single(Program):
    """One runway, any order (Chapter 4, Table E.1)."""

    listing, answers = "E.1", ("report-b", "300 150 100", "2", "3 1 5 5")
    runways, zeroth = 1, "Category just landed (0: none)"

    def ask_objective(self) -> None:
        super().ask_objective()
        self.echo()

    def prompt(self, size: int) -> str:
        return f"& {size} NOS. OF PLANES FROM 0 TO {self.table_size},"

    def last_question(self) -> Question:
        data, runways, size = self.data, self.runways, self.data.matrix.size
        return Question(
            f"ENTER 0TH LAND. CAT. {self.prompt(size)} FORMAT({size + runways}I3) "
            "TO TERMINATE TYPE -1 OR -2 OR -3",
            f"{self.zeroth}, then how many of each category wait.",
            "start planes",
            spaced(data.suggested_starts(runways) + data.suggested_planes(runways)),
        )

    def solve(self, line: str) -> None:
        self.data.starts, planes = self.reader.starts_and_planes(line, self.runways)
        self.data.set_planes(planes)
        self.solve_from_table(self.data.problem(), rest_before=True)


class Dual(Single):
    """Two runways (Chapter 6, Table E.3)."""

    listing, answers = "E.3", ("report-b", "300 150 100", "1", "1 1 4 4 4")
    runways, zeroth = 2, "Just landed on each runway (0: none)"

    def prompt(self, size: int) -> str:
        return f"FOR RUNWAYS 1 AND 2 & {size} NOS. OF PLANES (MAX={self.table_size})"


class Cps(Program):
    """Constrained position shifting on one runway (Chapter 5, Table E.2)."""

    listing, answers = "E.2", ("report-b", "300 150 100", "2", "113223212133212", "5", "2")

    def steps(self) -> Steps:
        own: Steps = {self.ask_objective: "objective", self.ask_queue: "queue", self.ask_mps: "MPS"}
        return super().steps() | own

    def ask_queue(self) -> None:
        question = Question(
            "ENTER INITIAL SEQUENCE OF CATEGORIES",
            "The queue: each aircraft's category, in order of arrival, e.g. 1 1 3 2.",
            "sequence",
            spaced(self.data.suggested_queue()),
            choices=self.categories,
        )
        self.data.set_queue(self.session.ask(question, self.reader.sequence))

    def ask_mps(self) -> None:
        data = self.data
        question = Question(
            "ENTER MAXIMUM POSITION SHIFTING (MPS) FORMAT(I2)",
            "How many places an aircraft may move from its place in the queue, e.g. 3.",
            "mps",
            str(data.mps).lower(),
        )
        mps = self.session.ask(question, mps_of)
        # The example's MPS, if merely accepted, goes when the example goes.
        if self.session.exchange.text or not data.has_example_queue:
            data.set_mps(mps)
        self.echo()
        self.session.show(queue_echo(data.matrix, data.suggested_queue(), data.mps))

    def last_question(self) -> Question:
        example = min(2, self.data.matrix.size)
        return Question(
            "ENTER L0 OR -1,-2,-3,-4,-5,-6. FOR HELP HIT RETURN",
            f"To solve, type the category that has just landed, such as {example}, or 0 for none.",
            "start",
        )

    def solve(self, line: str) -> None:
        if not line:
            self._explain_codes()
            return
        self.take_start(line, "queue")
        with self.session.working():
            self.session.show(*plan_blocks(self.best_plan(self.data.problem())))

    def _explain_codes(self) -> None:
        size = self.data.matrix.size
        rows = [("L0", f"THE CATEGORY THAT HAS JUST LANDED, 1 TO {size}, OR 0 FOR NONE")]
        for code, name in self.codes.items():
            rows.append((code, "END THE PROGRAM" if name == "end" else f"NEW {name.upper()}"))
        self.session.show(grid([], rows, "lw"))
        self.session.hint(self.last_question().wants)


class Group(Program):
    """One runway, each category landing as a group (Appendix D, Table E.4)."""

    listing, answers = "E.4", ("report-a", "110 110 130", "2", "1", "5 5 5", "3")
    grouped = False

    def steps(self) -> Steps:
        return super().steps() | {self.ask_grouping: "", self.ask_planes: "planes"}

    def ask_grouping(self) -> None:
        def parse(line: str) -> bool:
            if line.strip() not in ("", "0", "1"):
                raise InputError("That is neither answer. Type 1 for grouping, or RETURN for none.")
            return line.strip() == "1"

        wants = "1 lands each category as one group. RETURN finds the best order, grouped or not."
        question = Question("TYPE 1 FOR A PRIORI GROUPING, ELSE RETURN", wants, "group")
        self.grouped = self.session.ask(question, parse)
        self.echo()
        self.session.show(Text(f"GROUPING= {1 if self.grouped else 0}"))

    def ask_planes(self) -> None:
        default, most = spaced(self.data.suggested_planes()), self.table_size
        question = Question(
            f"ENTER NOS. OF PLANES FOR {self.data.matrix.size} CATEGORIES, MAX={most} EACH",
            f"How many aircraft of each category wait, e.g. {default}. More than {most} is fine.",
            "planes",
            default,
        )
        planes = self.session.ask(question, self.reader.planes)
        self.data.set_planes(planes)
        self.table_size = max(most, *planes)

    def last_question(self) -> Question:
        default = spaced(self.data.suggested_starts())
        return Question(
            f"ENTER 0TH LAND.CAT FORMAT({self.data.matrix.size + 1}I3) "
            "OR TYPE -1 OR -2 OR -3 OR -4",
            f"The category that has just landed (0 for none), e.g. {default}.",
            "start",
            default,
        )

    def solve(self, line: str) -> None:
        self.take_start(line, "planes")
        problem = self.data.problem(grouped=self.grouped)
        if not self.grouped:
            self.solve_from_table(problem)
            self.session.hint(
                "Groups were not enforced, because the grouping question was answered with RETURN "
                "or 0. To enforce them, type BACK twice and answer 1."
            )
            return
        with self.session.working():
            plan = self.best_plan(problem)
            self.session.show(*plan_blocks(plan), *grouping_blocks(plan, free_optimum(problem)))


COMMANDS = tuple(Command(each.__name__.upper(), each.call) for each in (Single, Cps, Dual, Group))
