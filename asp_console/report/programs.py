"""The dialogues of the report's four programs (Appendix E): SINGLE, CPS, DUAL and GROUP.

Each program asks its opening questions, echoes the data, and then repeats its *last question*. An
answer to the last question is either a problem to solve or a negative *code*, which returns to an
earlier question or ends the program. The prompts in capitals are those of 1978, and must not
change. The algorithms behind the programs are stated in `dp.py`.
"""

from collections.abc import Callable

from ..common.api.arguments import mps_of
from ..common.errors import InputError, counted, quote
from ..common.parsing.numbers import split_words
from ..common.parsing.typed_lists import TypedReader
from ..common.views.blocks import Text, grid, spaced
from ..console.device import Choices, Question
from ..console.framework import ERROR, Command, Request, Result
from ..console.session import GoBack, Session, session_of
from .current_data import data_of
from .matrix_question import MatrixQuestion
from .order_solutions import order_solution
from .plan import Plan
from .problem import Objective, Problem
from .solver import solve_problem, unconstrained_optimum
from .views.listings import data_echo, queue_echo
from .views.plans import grouping_blocks, plan_blocks

# A program's opening questions in order: the method that asks each, and the question's name. The
# codes -1, -2, ... return to the questions that have a name. A question named "" has no code.
Steps = dict[Callable[[], None], str]

# The aircraft per category that the table of values covers at first, as in the report's runs.
_FIRST_TABLE_SIZE = 5


class Program:
    """The dialogue that the four programs share. A subclass supplies the last question.

    Attributes:
        listing: The table of Appendix E that shows a run of the program.
        answers: The answers that give the first result of that table.
        data: The session's current data, where the answers are stored.
        table_size: The aircraft per category that the table of values covers. It grows on demand.
        codes: For each negative code, the name of its question, or "end".
        settled_errors: How many of the session's errors leave no problem unsolved, because they
            came before the program or its latest result, or were only mistyped codes.
    """

    listing: str
    answers: tuple[str, ...]

    def __init__(self, session: Session) -> None:
        self.session = session
        self.data = data_of(session)
        self.table_size = _FIRST_TABLE_SIZE
        names = [name for name in self.steps().values() if name]
        self.codes = {f"-{number}": name for number, name in enumerate([*names, "end"], 1)}
        self.settled_errors = session.error_count

    def steps(self) -> Steps:
        """Return the opening questions."""
        return {
            self.ask_matrix: "matrix",
            self.ask_passengers: "passengers",
            self.ask_objective: "",
        }

    def last_question(self) -> Question:
        """Return the question that is repeated after each result."""
        raise NotImplementedError

    def solve(self, line: str) -> None:
        """Solve the problem that an answer to the last question gives, and show the result."""
        raise NotImplementedError

    @classmethod
    def call(cls, request: Request) -> Result:
        """Run the program, as the CALL command does."""
        session = session_of(request)
        session.hint("END leaves this program, and BACK returns to the question before.")
        session.hint(
            f"For the report's Table {cls.listing}, give these answers, one at each question:"
        )
        session.hint(f"  {' | '.join(cls.answers)}")
        program = cls(session)
        try:
            program.converse()
        finally:
            # A code is a valid answer, but it does not solve a problem that was refused.
            if session.error_count > program.settled_errors:
                session.last_status = ERROR
        return Result()

    def converse(self) -> None:
        """Ask the questions in turn, following codes and BACK, until the program ends."""
        steps = list(self.steps())
        names = list(self.steps().values())
        current = 0
        # BACK at the first question leaves the program.
        while current >= 0:
            try:
                if current < len(steps):
                    steps[current]()
                    current += 1
                    continue
                destination = self._ask_last_question()
                if destination == "end":
                    return
                if destination:
                    current = names.index(destination)
            except GoBack:
                current -= 1

    def _ask_last_question(self) -> str:
        """Ask the last question once. Return the name of a code, or "" after solving a problem."""

        def read_answer(line: str) -> str:
            words = split_words(line)
            first_word = words[0] if words else ""
            if not first_word.startswith("-"):
                self.solve(line)
                return ""
            if first_word not in self.codes:
                if len(words) == 1:
                    self.settled_errors += 1
                meanings = ", ".join(f"{code} for {name}" for code, name in self.codes.items())
                raise InputError(f"There is no code {quote(first_word)}. Use {meanings}.")
            return self.codes[first_word]

        codes = ", ".join(map(spaced, self.codes.items()))
        question = self.last_question()._replace(codes=codes, choices=self.category_choices)
        return self.session.ask(question, read_answer)

    def category_choices(self, before: list[str], word: str) -> Choices:
        """Return the completions for an answer: the categories' names, and no file names."""
        return self.data.matrix.names, False

    @property
    def reader(self) -> TypedReader:
        """The parser for lists of numbers and categories that go with the current matrix."""
        return TypedReader(self.data.matrix, policy=self.session.journal.release_rules.reading)

    def ask_matrix(self) -> None:
        MatrixQuestion(self.session).ask()

    def ask_passengers(self) -> None:
        data = self.data
        default = spaced(data.suggested_passengers())
        description = (
            f"Passengers on one aircraft of each category: {counted(data.matrix.size, 'number')}, "
            f"e.g. {default}."
        )
        question = Question("ENTER NOS. OF PASSENGERS", description, "passengers", default)
        passengers = self.session.ask(question, self.reader.passengers)
        # RETURN on the example's passengers is not stored, so they do not outlast its matrix.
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
        """Show the matrix, the passengers and the objective."""
        data = self.data
        self.session.show(data_echo(data.matrix, data.suggested_passengers(), data.objective))

    def read_start(self, line: str, aircraft: str) -> None:
        """Store the zeroth landing that a line gives.

        Users sometimes type the waiting aircraft here by mistake. `aircraft` is the name of the
        question for those, so that the error can give its code.
        """
        if len(self.reader.category_words(line)) > 1:
            code = next(code for code, name in self.codes.items() if name == aircraft)
            raise InputError(
                "This question wants one answer: the category that has just landed, or 0 for none. "
                f"To change the {aircraft}, type {code}."
            )
        self.data.starts = self.reader.starts(line)

    def best_plan(self, problem: Problem, table_size: int = 0) -> Plan:
        """Solve the problem, and record its solution for marking."""
        plan = solve_problem(problem, table_size)
        self.session.journal.solutions.append(order_solution(problem, plan.value))
        self.settled_errors = self.session.error_count
        return plan

    def solve_from_table(self, problem: Problem, *, rest_before: bool = False) -> None:
        """Solve a problem with the table that all questions share, and show the plan."""
        size = max(self.table_size, *problem.planes)
        with self.session.working():
            plan = self.best_plan(problem, size)
            self.session.show(*plan_blocks(plan, rest_before=rest_before))
        self.table_size = size


class Single(Program):
    """SINGLE: one runway, any order (Chapter 4, Table E.1)."""

    listing = "E.1"
    answers = ("report-b", "300 150 100", "2", "3 1 5 5")
    runways = 1
    start_help = "Category just landed (0: none)"

    def ask_objective(self) -> None:
        super().ask_objective()
        self.echo()

    def prompt(self, size: int) -> str:
        """Return the part of the last prompt in which SINGLE and DUAL differ."""
        return f"& {size} NOS. OF PLANES FROM 0 TO {self.table_size},"

    def last_question(self) -> Question:
        data = self.data
        runways = self.runways
        size = data.matrix.size
        return Question(
            f"ENTER 0TH LAND. CAT. {self.prompt(size)} FORMAT({size + runways}I3) "
            "TO TERMINATE TYPE -1 OR -2 OR -3",
            f"{self.start_help}, then how many of each category wait.",
            "start planes",
            spaced(data.suggested_starts(runways) + data.suggested_planes(runways)),
        )

    def solve(self, line: str) -> None:
        starts, planes = self.reader.starts_and_planes(line, self.runways)
        self.data.starts = starts
        self.data.set_planes(planes)
        self.solve_from_table(self.data.problem(), rest_before=True)


class Dual(Single):
    """DUAL: two runways (Chapter 6, Table E.3)."""

    listing = "E.3"
    answers = ("report-b", "300 150 100", "1", "1 1 4 4 4")
    runways = 2
    start_help = "Just landed on each runway (0: none)"

    def prompt(self, size: int) -> str:
        return f"FOR RUNWAYS 1 AND 2 & {size} NOS. OF PLANES (MAX={self.table_size})"


class Cps(Program):
    """CPS: constrained position shifting on one runway (Chapter 5, Table E.2)."""

    listing = "E.2"
    answers = ("report-b", "300 150 100", "2", "113223212133212", "5", "2")

    def steps(self) -> Steps:
        return {
            **super().steps(),
            self.ask_objective: "objective",
            self.ask_queue: "queue",
            self.ask_mps: "MPS",
        }

    def ask_queue(self) -> None:
        question = Question(
            "ENTER INITIAL SEQUENCE OF CATEGORIES",
            "The queue: each aircraft's category, in order of arrival, e.g. 1 1 3 2.",
            "sequence",
            spaced(self.data.suggested_queue()),
            choices=self.category_choices,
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
        # RETURN on the example's MPS is not stored, so that MPS does not outlast the example.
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
        self.read_start(line, "queue")
        with self.session.working():
            self.session.show(*plan_blocks(self.best_plan(self.data.problem())))

    def _explain_codes(self) -> None:
        """Show the help that the prompt offers with "FOR HELP HIT RETURN"."""
        size = self.data.matrix.size
        rows = [("L0", f"THE CATEGORY THAT HAS JUST LANDED, 1 TO {size}, OR 0 FOR NONE")]
        for code, name in self.codes.items():
            rows.append((code, "END THE PROGRAM" if name == "end" else f"NEW {name.upper()}"))
        self.session.show(grid([], rows, "lw"))
        self.session.hint(self.last_question().description)


class Group(Program):
    """GROUP: one runway, each category landing as a group (Appendix D, Table E.4)."""

    listing = "E.4"
    answers = ("report-a", "110 110 130", "2", "1", "5 5 5", "3")
    grouped = False

    def steps(self) -> Steps:
        return super().steps() | {self.ask_grouping: "", self.ask_planes: "planes"}

    def ask_grouping(self) -> None:
        def parse(line: str) -> bool:
            if line.strip() not in ("", "0", "1"):
                raise InputError(
                    "The answer is not 1 or 0. Type 1 for grouping, or RETURN for none."
                )
            return line.strip() == "1"

        description = (
            "1 lands each category as one group. RETURN finds the best order, grouped or not."
        )
        question = Question("TYPE 1 FOR A PRIORI GROUPING, ELSE RETURN", description, "group")
        self.grouped = self.session.ask(question, parse)
        self.echo()
        self.session.show(Text(f"GROUPING= {1 if self.grouped else 0}"))

    def ask_planes(self) -> None:
        default = spaced(self.data.suggested_planes())
        most = self.table_size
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
        self.read_start(line, "planes")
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
            self.session.show(
                *plan_blocks(plan), *grouping_blocks(plan, unconstrained_optimum(problem))
            )


COMMANDS = tuple(
    Command(program.__name__.upper(), program.call) for program in (Single, Cps, Dual, Group)
)
