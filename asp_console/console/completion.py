"""Tab completion of commands, their operands and options, presets and file names."""

from collections.abc import Callable, Iterable

from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document

from ..formats.catalog import bundled_transcripts
from ..model.separation import PRESETS
from .device import Question
from .help import TOPIC_NAMES
from .registry import COMMANDS, PROGRAMS


class QuestionCompleter(Completer):
    def __init__(self, question: Callable[[], Question]) -> None:
        self._question = question

    def get_completions(
        self, document: Document, complete_event: CompleteEvent
    ) -> Iterable[Completion]:
        *before, word = document.text_before_cursor.lstrip().split(" ")
        topic = self._question().topic
        if topic:
            choices, files = (list(PRESETS), True) if topic == "matrix" else ([], False)
        else:
            choices, files = _after([earlier.lower() for earlier in before if earlier], word)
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
        return [*PROGRAMS, *(c.name.upper() for c in COMMANDS.values() if c.at_ready)], False
    command = COMMANDS.get(before[0])
    if command is None:
        return [], False
    for option in command.options:
        if option.value and before[-1] == f"--{option.name}":
            return list(option.choices), option.files
    if word.startswith("-") or before[1:] or not command.operand:
        return [f"--{o.name}" for o in command.options if f"--{o.name}" not in before], False
    if command.name == "help":
        return [topic.upper() for topic in TOPIC_NAMES], False
    bundled = list(bundled_transcripts()) if command.name == "exec" else []
    return [*bundled, *command.operand.choices], command.operand.files
