"""A modern terminal: history, completion, a toolbar and pasting, through prompt-toolkit."""

import re
import textwrap
from collections import deque

from prompt_toolkit import PromptSession
from prompt_toolkit.filters import Condition, is_done
from prompt_toolkit.formatted_text import FormattedText
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout import ConditionalContainer, FormattedTextControl, HSplit, Layout, Window
from prompt_toolkit.shortcuts import CompleteStyle
from prompt_toolkit.styles import Style

from ...formats.text import split_lines
from ...formats.transcript import ATTENTION, INTERRUPTED, Entry, input_text, is_input
from ...views.blocks import Text
from ...views.screen import wants_plain
from .completion import QuestionCompleter
from .device import Exchange, Question
from .history import open_history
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
            history=open_history(),
            enable_history_search=True,
            enable_suspend=True,
            completer=QuestionCompleter(lambda: self._question),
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
            self._screen.show([Text(f"> {line}")])
            return Entry(line)
        self._question = question
        typed, self._unfinished = self._unfinished, ""
        default, room = question.shown_default, max(self._width() - 5, 10)
        default = default if len(default) <= room else default[: room - 3] + "..."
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
        question = self._question
        keys = "Tab completes | Up, Ctrl-R history | Ctrl-D leaves"
        if question.topic:
            keys = "? explains | BACK goes back | END leaves"
            keys = "RETURN takes [default] | " + keys if question.shown_default else keys
        lines = [question.wants, f"Codes: {question.codes}" if question.codes else "", keys]
        width = max(self._width() - 2, 10)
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
