"""The devices for a person at a terminal.

`Teletype` reads plain lines. `Terminal` uses prompt-toolkit to add history, Tab completion, a
toolbar, and the pasting of several answers at once.
"""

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
from ..common.views.progress_line import progress_line
from ..common.views.screen import Screen, wants_plain
from ..recording.transcript import ATTENTION, INTERRUPTED, Entry, input_text, is_input
from .device import Device, Exchange, Question, state_folder
from .pager import page

# Rows kept free below the last screenful, for the next prompt and its toolbar.
_PROMPT_ROWS = 4
# Columns taken by the prompt, the cursor and the brackets around a default.
_DEFAULT_MARGIN = 5
_TOOLBAR_MARGIN = 2
_NARROWEST_TEXT = 10
_STYLE = {"prompt": "ansigreen bold", "default": "ansibrightblack", "toolbar": "reverse"}


class Teletype(Device):
    """A terminal with plain line input, which is all that TERM=dumb allows."""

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
    """A terminal with line editing, history, completion and a toolbar."""

    def __init__(self, classic: bool) -> None:
        super().__init__(classic)
        self._question = Question("", "", "")
        # The pasted lines that are still to be read, and the unfinished line after them.
        self._pasted: deque[str] = deque()
        self._unfinished = ""
        # The menu marks the selected choice by colour alone, so it is of no use without colour.
        complete_style = (
            CompleteStyle.READLINE_LIKE if wants_plain() else CompleteStyle.MULTI_COLUMN
        )
        self._prompt: PromptSession[str] = PromptSession(
            [("class:prompt", "> ")],
            history=_open_history(),
            enable_history_search=True,
            enable_suspend=True,
            completer=self,
            complete_while_typing=False,
            complete_style=complete_style,
            reserve_space_for_menu=4,
            key_bindings=self._key_bindings(),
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
        typed = self._unfinished
        self._unfinished = ""
        room = max(self._width() - _DEFAULT_MARGIN, _NARROWEST_TEXT)
        default = textwrap.shorten(question.shown_default, room, placeholder=" ...")
        placeholder = FormattedText([("class:default", f"[{default}]" if default else "")])
        return Entry(self._prompt.prompt(default=typed, placeholder=placeholder))

    def write(self, exchange: Exchange) -> None:
        if exchange.text and exchange.text.endswith((ATTENTION, INTERRUPTED)):
            self._pasted.clear()
            self._unfinished = ""
        # A pause would hold up the rest of a paste.
        if self._pasted:
            exchange.is_paged = False
        super().write(exchange)

    def _width(self) -> int:
        return self._prompt.output.get_size().columns

    def _toolbar(self) -> str:
        """Return the toolbar: what the question asks for, then as many keys and codes as fit."""
        question = self._question
        width = max(self._width() - _TOOLBAR_MARGIN, _NARROWEST_TEXT)
        keys = ["Tab completes", "Up, Ctrl-R history", "Ctrl-D leaves"]
        if question.codes:
            keys = [f"Codes: {question.codes}", "? explains", "BACK", "END"]
        elif question.topic:
            keys = ["RETURN takes [default]"] if question.shown_default else []
            keys += ["? explains", "BACK goes back", "END leaves"]
        while len(keys) > 1 and len(" | ".join(keys)) > width:
            # Keep the item that says how to leave. It is the first with codes, and else the last.
            del keys[-1 if question.codes else 0]
        lines = [question.description, " | ".join(keys)]
        return "\n".join(f" {part}" for line in lines for part in textwrap.wrap(line, width))

    def _key_bindings(self) -> KeyBindings:
        """Return the key bindings that handle pasted text."""
        keys = KeyBindings()

        @keys.add(Keys.BracketedPaste)
        def paste(event: KeyPressEvent) -> None:
            """Submit the first pasted line, and queue the others for the next questions."""
            *lines, rest = split_lines(event.data)
            # A pasted transcript contains output too, so keep only its input.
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
        """Yield the words and file names that complete the word before the cursor."""
        *before, word = document.text_before_cursor.lstrip().split(" ")
        choices, files = self._question.choices(list(filter(None, before)), word)
        for choice in choices:
            if choice.lower().startswith(word.lower()):
                yield Completion(choice, -len(word))
        if files:
            yield from PathCompleter(expanduser=True).get_completions(Document(word), event)


class _ForgivingHistory(FileHistory):
    """An input history that keeps working if its file cannot be read or written."""

    def load_history_strings(self) -> Iterable[str]:
        try:
            return list(super().load_history_strings())
        except OSError:
            return []

    def store_string(self, string: str) -> None:
        with suppress(OSError, UnicodeError):
            super().store_string(string)


def _open_history() -> History:
    """Return the history of earlier runs, or one in memory if there is no folder for it."""
    try:
        return _ForgivingHistory(str(state_folder() / "history"))
    except OSError:
        return InMemoryHistory()
