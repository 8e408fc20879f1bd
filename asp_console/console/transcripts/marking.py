"""Marks a submission: each problem that the key solves is a question, worth one mark."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from ...common.errors import InputError, quote
from ...common.units import plain_number
from ...recording.solutions import Input, Solution
from ...recording.transcript import Entry
from .checking import Check

_MOST_DIFFERENCES = 3
# In characters. Of a longer list, only the first entry that differs is shown.
_LONGEST_LIST = 45


class Work(NamedTuple):
    """A solution with the input that gave it. It `holds` if its recorded output replays."""

    solution: Solution
    entry: Entry
    holds: bool

    @property
    def place(self) -> str:
        typed = quote(self.entry.text.strip()) if self.entry.text.strip() else "RETURN"
        return f"{typed} on line {self.entry.line}"

    @property
    def value(self) -> int | float | str:
        value = self.solution.value
        return value if isinstance(value, str) else plain_number(Fraction(value))


class Mark(NamedTuple):
    """The outcome of one question.

    `line` is that of the answer or of the nearest attempt, and `reason` says why a mark is missed.
    """

    is_scored: bool
    line: int | None = None
    reason: str = ""


def questions_of(key: Check, path: Path) -> list[Work]:
    """Return the problems that a key solves, each once. Raises InputError if there is none."""
    questions: list[Work] = []
    for work in _work_in(key):
        is_repeat = any(_is_same_problem(work.solution, each.solution) for each in questions)
        if not (is_repeat or work.solution.is_by_product):
            questions.append(work)
    if not questions:
        raise InputError(
            f"The key {quote(path)} solves no problem, so there is nothing to mark. Record one "
            "that does, as with SINGLE, SOLVE or SCHEDULE. LIVE and EXEC set no questions."
        )
    return questions


def marks_of(submission: Check, questions: Sequence[Work]) -> list[Mark]:
    """Return a mark for each question, in the key's order."""
    attempts = list(_work_in(submission))
    answers = [next((a for a in attempts if _scores(a, each)), None) for each in questions]
    # An input that has answered one question was hardly meant for another.
    used = {answer.entry.line for answer in answers if answer}
    return [
        Mark(True, answer.entry.line) if answer else _missed(question, attempts, used)
        for question, answer in zip(questions, answers, strict=True)
    ]


def _work_in(check: Check) -> Iterator[Work]:
    for entry, exchange, holds in check.replayed:
        for solution in exchange.journal.solutions:
            yield Work(solution, entry, holds)


def _is_same_problem(one: Solution, other: Solution) -> bool:
    return one.kind == other.kind and one.inputs == other.inputs


def _scores(attempt: Work, question: Work) -> bool:
    if not (attempt.holds and _is_same_problem(attempt.solution, question.solution)):
        return False
    value, wanted = attempt.solution.value, question.solution.value
    if isinstance(value, str) or isinstance(wanted, str):
        return value == wanted
    # A submission can beat a key whose search was stopped by its time limit.
    return value <= wanted


def _missed(question: Work, attempts: Sequence[Work], used: set[int]) -> Mark:
    wanted = question.solution

    def distance(attempt: Work) -> tuple[bool, bool, int]:
        names = _differing_inputs(attempt.solution, wanted)
        return bool(names), attempt.entry.line in used, len(names)

    # Of equally near attempts, the last is the student's final word.
    alike = [each for each in reversed(attempts) if each.solution.kind == wanted.kind]
    if not alike:
        return Mark(False, reason=f"There is no attempt at any {wanted.kind}.")
    nearest = min(alike, key=distance)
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
    texts = _text(given), _text(wanted)
    are_long = max(map(len, texts)) > _LONGEST_LIST
    if not (are_long and isinstance(given, tuple) and isinstance(wanted, tuple)):
        return f"{name} {texts[0]}, where the key has {texts[1]}"
    for number, (own, right) in enumerate(zip(given, wanted, strict=False), 1):
        if own != right:
            return f"{own} as entry {number} of the {name}, where the key has {right}"
    return f"{len(given)} entries in the {name}, where the key has {len(wanted)}"


def _text(value: Input | None) -> str:
    if not isinstance(value, tuple):
        return "none" if value is None else str(value)
    entries = list(map(str, value))
    return (" / " if any(" " in entry for entry in entries) else " ").join(entries)
