"""A terminal: plain line input, or history, completion, a toolbar and pasting."""

import io
import re
import sys
import textwrap
from collections import deque
from collections.abc import Iterable
from contextlib import AbstractContextManager, suppress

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

from ..common.files.text import split_lines
from ..common.views.blocks import Text
from ..common.views.screen import Screen, wants_plain
from ..common.views.waiting import progress_line
from ..recording.transcript import ATTENTION, INTERRUPTED, Entry, input_text, is_input
from .device import Device, Exchange, Question, state_folder
from .pager import page

# Rows kept free below the last screenful, for the next prompt and its toolbar.
_PROMPT_ROWS = 4
_STYLE = {"prompt": "ansigreen bold", "default": "ansibrightblack", "toolbar": "reverse"}


class Teletype(Device):
    """Plain line input, which is all that TERM=dumb allows."""

    is_terminal = True
    screen: Screen

    def __init__(self, classic: bool) -> None:
        self.screen = Screen(classic)
        if isinstance(sys.stdin, io.TextIOWrapper):
            sys.stdin.reconfigure(errors="backslashreplace")

    def read(self, question: Question) -> Entry:
        default = question.shown_default
        try:
            return Entry(input(f"[{default}] > " if default else "> "))
        except (KeyboardInterrupt, EOFError):
            print()
            raise

    def write(self, exchange: Exchange) -> None:
        if exchange.is_paged:
            # The last block is the next prompt, which is shown even if the rest is skipped.
            page(self.screen, exchange.blocks[:-1], _PROMPT_ROWS)
            self.screen.show(exchange.blocks[-1:])
        else:
            self.screen.show(exchange.blocks)

    def waiting(self) -> AbstractContextManager[None]:
        return progress_line(sys.stdout)


class Terminal(Teletype, Completer):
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
            completer=self,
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
        exchange.is_paged &= not self._pasted
        super().write(exchange)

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

    def get_completions(self, document: Document, event: CompleteEvent) -> Iterable[Completion]:
        *before, word = document.text_before_cursor.lstrip().split(" ")
        choices, files = self._question.choices(list(filter(None, before)), word)
        for choice in choices:
            if choice.lower().startswith(word.lower()):
                yield Completion(choice, -len(word))
        if files:
            yield from PathCompleter(expanduser=True).get_completions(Document(word), event)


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
        return _ForgivingHistory(str(state_folder() / "history"))
    except OSError:
        return InMemoryHistory()
