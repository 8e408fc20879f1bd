"""Marks a student's transcript (the *submission*) against a teacher's (the *key*).

Each problem that the key solves is a *question*, worth one mark. Each problem that the submission
solves is an *attempt*. An attempt earns the mark if it states the same problem, its recorded output
replays, and its value is at least as good as the key's. It does not matter which command it used.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from ...common.errors import InputError, quote
from ...common.units import plain_number
from ...recording.solutions import Input, Solution
from ...recording.transcript import Entry
from .checking import Check

# A reason for a missed mark spells out this many differences, and only names the others.
_MOST_DIFFERENCES = 3
# For a list of more characters than this, only the first entry that differs is shown.
_LONGEST_LIST = 45


class SolvedProblem(NamedTuple):
    """A solution, the input that gave it, and whether its recorded output replays (`holds`)."""

    solution: Solution
    entry: Entry
    holds: bool

    @property
    def place(self) -> str:
        """The input and its line number, for a message."""
        typed = quote(self.entry.text.strip()) if self.entry.text.strip() else "RETURN"
        return f"{typed} on line {self.entry.line}"

    @property
    def value(self) -> int | float | str:
        """The solution's value, as a plain number or text."""
        value = self.solution.value
        return value if isinstance(value, str) else plain_number(Fraction(value))


class Mark(NamedTuple):
    """The result of one question.

    Attributes:
        is_scored: Whether the submission earned the mark.
        line: The line of the correct answer or, failing that, of the nearest attempt.
        reason: Why the mark was missed.
    """

    is_scored: bool
    line: int | None = None
    reason: str = ""


def questions_of(key: Check, path: Path) -> list[SolvedProblem]:
    """Return the problems that a key solves, each once. Raises InputError if there is none."""
    questions: list[SolvedProblem] = []
    for solved in _solved_problems(key):
        is_repeat = any(
            _is_same_problem(solved.solution, earlier.solution) for earlier in questions
        )
        if not (is_repeat or solved.solution.is_by_product):
            questions.append(solved)
    if not questions:
        raise InputError(
            f"The key {quote(path)} solves no problem, so there is nothing to mark. Record one "
            "that does, as with SINGLE, SOLVE or SCHEDULE. LIVE and EXEC set no questions."
        )
    return questions


def marks_of(submission: Check, questions: Sequence[SolvedProblem]) -> list[Mark]:
    """Return a mark for each question, in the key's order."""
    attempts = list(_solved_problems(submission))
    answers = [_answer_to(question, attempts) for question in questions]
    # An input that has answered one question was probably not meant for another.
    used_lines = {answer.entry.line for answer in answers if answer}
    return [
        Mark(True, answer.entry.line) if answer else _missed_mark(question, attempts, used_lines)
        for question, answer in zip(questions, answers, strict=True)
    ]


def _solved_problems(check: Check) -> Iterator[SolvedProblem]:
    """Yield every problem that a checked transcript solves, in order."""
    for entry, exchange, holds in check.replayed:
        for solution in exchange.journal.solutions:
            yield SolvedProblem(solution, entry, holds)


def _is_same_problem(one: Solution, other: Solution) -> bool:
    return one.kind == other.kind and one.inputs == other.inputs


def _answer_to(question: SolvedProblem, attempts: Sequence[SolvedProblem]) -> SolvedProblem | None:
    """Return the first attempt that earns the question's mark, if there is one."""
    return next((attempt for attempt in attempts if _earns_mark(attempt, question)), None)


def _earns_mark(attempt: SolvedProblem, question: SolvedProblem) -> bool:
    """Return whether an attempt replays, states the question's problem and is good enough."""
    if not (attempt.holds and _is_same_problem(attempt.solution, question.solution)):
        return False
    value = attempt.solution.value
    wanted = question.solution.value
    if isinstance(value, str) or isinstance(wanted, str):
        return value == wanted
    # A submission can beat a key whose search was stopped by its time limit.
    return value <= wanted


def _missed_mark(
    question: SolvedProblem, attempts: Sequence[SolvedProblem], used_lines: set[int]
) -> Mark:
    """Return a missed mark, with a reason that says how the nearest attempt is wrong."""
    wanted = question.solution

    def distance(attempt: SolvedProblem) -> tuple[bool, bool, int]:
        names = _differing_inputs(attempt.solution, wanted)
        return bool(names), attempt.entry.line in used_lines, len(names)

    # The order is reversed so that the latest of equally near attempts is chosen.
    same_kind = [attempt for attempt in reversed(attempts) if attempt.solution.kind == wanted.kind]
    if not same_kind:
        return Mark(False, reason=f"There is no attempt at any {wanted.kind}.")
    nearest = min(same_kind, key=distance)
    if names := _differing_inputs(nearest.solution, wanted):
        faults = [
            _difference(name, nearest.solution.inputs.get(name), wanted.inputs.get(name))
            for name in names[:_MOST_DIFFERENCES]
        ]
        if others := names[_MOST_DIFFERENCES:]:
            faults.append(f"other differences in {', '.join(others)}")
        fault = f"has {'; '.join(faults)}"
    elif nearest.holds:
        fault = f"has the value {nearest.value}, where the key has {question.value}"
    else:
        fault = "states the right problem, but its recorded result does not replay"
    return Mark(False, nearest.entry.line, f"The nearest attempt, {nearest.place}, {fault}.")


def _differing_inputs(one: Solution, other: Solution) -> list[str]:
    """Name the inputs that differ.

    An input that only one problem has, such as the queue under MPS, follows from another
    difference. It is named only if there is no other.
    """
    names = [
        name
        for name in {**other.inputs, **one.inputs}
        if one.inputs.get(name) != other.inputs.get(name)
    ]
    return [name for name in names if name in one.inputs and name in other.inputs] or names


def _difference(name: str, given: Input | None, wanted: Input | None) -> str:
    """Describe how one input of an attempt differs from the key's."""
    given_text = _text(given)
    wanted_text = _text(wanted)
    are_long = max(len(given_text), len(wanted_text)) > _LONGEST_LIST
    if not (are_long and isinstance(given, tuple) and isinstance(wanted, tuple)):
        return f"{name} {given_text}, where the key has {wanted_text}"
    for number, (own, right) in enumerate(zip(given, wanted, strict=False), 1):
        if own != right:
            return f"{own} as entry {number} of the {name}, where the key has {right}"
    return f"{len(given)} entries in the {name}, where the key has {len(wanted)}"


def _text(value: Input | None) -> str:
    if not isinstance(value, tuple):
        return "none" if value is None else str(value)
    entries = list(map(str, value))
    separator = " / " if any(" " in entry for entry in entries) else " "
    return separator.join(entries)
