"""A modern terminal: history, completion, a toolbar and pasting, through prompt-toolkit."""

import os
import re
import textwrap
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.filters import Condition, is_done
from prompt_toolkit.formatted_text import FormattedText
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout import ConditionalContainer, FormattedTextControl, HSplit, Layout, Window
from prompt_toolkit.shortcuts import CompleteStyle
from prompt_toolkit.styles import Style

from ...formats.catalog import bundled_transcripts
from ...formats.text import split_lines
from ...recording.transcript import ATTENTION, INTERRUPTED, Entry, input_text, is_input
from ...views.blocks import Text
from ...views.screen import wants_plain
from ..help.pages import topic_names
from ..programs import PROGRAMS
from ..registry import all_commands, find_command
from .device import Exchange, Question
from .teletype import Teletype

_STYLE = {"prompt": "ansigreen bold", "default": "ansibrightblack", "toolbar": "reverse"}


class Terminal(Teletype):
    def __init__(self, classic: bool) -> None:
        super().__init__(classic)
        self._question = Question("", "", "")
        # Whole lines of a paste that wait their turn, and the unfinished line after them.
        self._pasted: deque[str] = deque()
        self._unfinished = ""
        self._prompt: PromptSession[str] = PromptSession(
            [("class:prompt", "> ")],
            history=_open_history(),
            enable_history_search=True,
            enable_suspend=True,
            completer=_QuestionCompleter(lambda: self._question),
            complete_while_typing=False,
            # The menu marks its choice by colour alone.
            complete_style=CompleteStyle.READLINE_LIKE
            if wants_plain()
            else CompleteStyle.MULTI_COLUMN,
            reserve_space_for_menu=4,
            key_bindings=self._keys(),
            style=Style.from_dict({} if wants_plain() else _STYLE),
        )
        # The library's own toolbar stays hidden on terminals that do not report the cursor.
        toolbar = Window(
            FormattedTextControl(self._toolbar), dont_extend_height=True, style="class:toolbar"
        )
        layout = self._prompt.layout
        self._prompt.app.layout = Layout(
            HSplit([layout.container, ConditionalContainer(toolbar, ~is_done)]),
            layout.current_window,
        )

    def read(self, question: Question) -> Entry:
        if self._pasted:
            line = self._pasted.popleft()
            self.screen.show([Text(f"> {line}")])
            return Entry(line)
        self._question = question
        typed, self._unfinished = self._unfinished, ""
        default, room = question.shown_default, max(self._width() - 5, 10)
        default = textwrap.shorten(default, room, placeholder=" ...")
        placeholder = FormattedText([("class:default", f"[{default}]" if default else "")])
        return Entry(self._prompt.prompt(default=typed, placeholder=placeholder))

    def write(self, exchange: Exchange) -> None:
        if exchange.text and exchange.text.endswith((ATTENTION, INTERRUPTED)):
            self._pasted.clear()
            self._unfinished = ""
        # A pause would hold up the rest of a paste.
        super().write(exchange._replace(is_paged=False) if self._pasted else exchange)

    def _width(self) -> int:
        return self._prompt.output.get_size().columns

    def _toolbar(self) -> str:
        """What the question wants, then a line of as many codes and keys as fit."""
        question, width = self._question, max(self._width() - 2, 10)
        keys = ["Tab completes", "Up, Ctrl-R history", "Ctrl-D leaves"]
        if question.codes:
            keys = [f"Codes: {question.codes}", "? explains", "BACK", "END"]
        elif question.topic:
            keys = ["RETURN takes [default]"] if question.shown_default else []
            keys += ["? explains", "BACK goes back", "END leaves"]
        while keys[1:] and len(" | ".join(keys)) > width:
            # Whatever is left must say how to get out.
            del keys[-1 if question.codes else 0]
        lines = [question.wants, " | ".join(keys)]
        return "\n".join(f" {part}" for line in lines for part in textwrap.wrap(line, width))

    def _keys(self) -> KeyBindings:
        keys = KeyBindings()

        @keys.add(Keys.BracketedPaste)
        def paste(event: KeyPressEvent) -> None:
            *lines, rest = split_lines(event.data)
            # A pasted transcript holds the output too.
            if any(map(is_input, lines)):
                lines = [input_text(line) for line in lines if is_input(line)]
                rest = input_text(rest) if is_input(rest) else ""
            event.current_buffer.insert_text(lines[0] if lines else rest)
            if lines:
                self._pasted.extend(lines[1:])
                self._unfinished = rest
                event.current_buffer.validate_and_handle()

        @Condition
        def after_a_number() -> bool:
            text = self._prompt.default_buffer.text
            return bool(self._question.topic and re.fullmatch(r"[\d\s.,]*\d", text))

        # Where a terminal does not mark a paste, a spreadsheet's tabs arrive as keys.
        @keys.add("tab", filter=after_a_number)
        def tab(event: KeyPressEvent) -> None:
            event.current_buffer.insert_text("\t")

        return keys


class _QuestionCompleter(Completer):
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


class _ForgivingHistory(FileHistory):
    """A file that cannot be read or written costs only the memory of earlier runs."""

    def load_history_strings(self) -> Iterable[str]:
        try:
            return list(super().load_history_strings())
        except OSError:
            return []

    def store_string(self, string: str) -> None:
        with suppress(OSError, UnicodeError):
            super().store_string(string)


def _open_history() -> History:
    try:
        folder = Path(os.environ.get("XDG_STATE_HOME", ""))
        # The XDG specification has a relative path ignored.
        if not folder.is_absolute():
            folder = Path.home() / ".local/state"
        (folder / "asp-console").mkdir(mode=0o700, parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return InMemoryHistory()
    return _ForgivingHistory(str(folder / "asp-console" / "history"))
