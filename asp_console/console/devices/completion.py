"""Tab completion of commands, their operands and options, presets and file names."""

from collections.abc import Callable, Iterable

from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document

from ...formats.catalog import bundled_transcripts
from ..help.pages import topic_names
from ..programs import PROGRAMS
from ..registry import all_commands, find_command
from .device import Question


class QuestionCompleter(Completer):
    def __init__(self, question: Callable[[], Question]) -> None:
        self._question = question

    def get_completions(
        self, document: Document, complete_event: CompleteEvent
    ) -> Iterable[Completion]:
        *before, word = document.text_before_cursor.lstrip().split(" ")
        question, before = self._question(), [earlier for earlier in before if earlier]
        if question.topic:
            choices = list(question.completions(before)) if question.completions else []
            files = question.files
        else:
            choices, files = _after([earlier.lower() for earlier in before], word)
        for choice in choices:
            if choice.lower().startswith(word.lower()):
                yield Completion(choice, -len(word))
        if files:
            yield from PathCompleter(expanduser=True).get_completions(
                Document(word), complete_event
            )


def _after(before: list[str], word: str) -> tuple[list[str], bool]:
    """The words that may come next at READY, and whether a file's name may."""
    if not before:
        return [*PROGRAMS, *(c.name.upper() for c in all_commands().values() if c.at_ready)], False
    command = find_command(before[0])
    if command is None:
        return [], False
    for option in command.options:
        if option.value and before[-1] == f"--{option.name}":
            return list(option.choices), option.files
    if word.startswith("-") or before[1:] or not command.operand:
        return [
            f"--{o.name}" for o in command.options if o.repeats or f"--{o.name}" not in before
        ], False
    if command.name == "help":
        return [topic.upper() for topic in topic_names()], False
    bundled = list(bundled_transcripts()) if command.name == "exec" else []
    return [*bundled, *command.operand.choices], command.operand.files
