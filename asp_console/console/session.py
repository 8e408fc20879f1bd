"""A run of the console: asks, shows, and keeps the answers and the recording.

Output is held until the next question, so an exchange is shown and recorded whole or, when its
work is interrupted, not at all. That is what lets an interrupted run replay exactly.
"""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from ..common.errors import OUT_OF_MEMORY, InputError
from ..common.files.text import printable
from ..common.views.blocks import Block, Hint, Text, WarningLine, error, note, note_as_warning
from ..recording.file_ledger import Ledger
from ..recording.journal import Journal, Playback
from ..recording.transcript import ATTENTION, INTERRUPTED, Entry, Recorder
from .device import Device, Exchange, Question
from .framework import DONE, ERROR, Arguments, Request
from .help import question_help, topic_help
from .registry import catalog

T = TypeVar("T")

LOGOFF_WORDS = ("LOGOFF", "QUIT", "EXIT")


class AttentionError(Exception):
    """The attention key was pressed at a question."""


class ReplayedInterruptError(Exception):
    """The transcript says that this exchange's work was interrupted."""


class EndProgram(Exception):
    """END was typed at a question."""


class GoBack(Exception):
    """BACK was typed at a question."""


class Session:
    """`playback` is None outside a replay. `last_status` is the exit status of the last answer."""

    def __init__(self, device: Device, playback: Playback | None = None) -> None:
        self.device, self.playback = device, playback
        self.last_status, self.has_lost_a_recording = DONE, False
        self.ledger = (playback and playback.ledger) or Ledger()
        # Input that is taken before the device's.
        self.typed_ahead: deque[str] = deque()
        self.data = catalog().new_data()
        # By program: a run that it has left, and can resume.
        self.kept: dict[str, object] = {}
        self.begin_exchange()

    def begin_exchange(self, entry: Entry | None = None, default: str = "") -> None:
        """Without an entry, its input is still to come."""
        journal = Journal(entry, self.playback, warn=self.warn, ledger=self.ledger)
        typed = printable(entry.text.rstrip()) if entry else ""
        text = typed.removesuffix(INTERRUPTED).rstrip() if entry else None
        self.exchange = Exchange(journal, text, "" if typed else default)
        self._interrupt_due, self._is_recorded = typed.endswith(INTERRUPTED), True

    @property
    def journal(self) -> Journal:
        return self.exchange.journal

    def request(self, arguments: Arguments) -> Request:
        request = _ReadyRequest(arguments, self.journal, self.notify, self.warn, self.data)
        request.session = self
        return request

    def show(self, *blocks: Block) -> None:
        self.exchange.blocks += blocks

    def notify(self, message: str) -> None:
        self.show(note(message))

    def warn(self, message: str) -> None:
        self.show(WarningLine(message))

    def hint(self, message: str) -> None:
        """For the person who types, so a replay has none."""
        if self.playback is None:
            self.show(Hint(message))

    def page_output(self) -> None:
        self.exchange.is_paged = True

    def ask(self, question: Question, parse: Callable[[str], T]) -> T:
        """Asks until `parse` accepts the line, or the default in place of an empty one."""
        while True:
            line = self.read(question)
            word, _, rest = line.strip().upper().partition(" ")
            if word in LOGOFF_WORDS:
                raise EOFError
            if word in ("END", "BACK") and not rest and not self.journal.assumed.answers_only:
                raise EndProgram if word == "END" else GoBack
            with self.refusals():
                if word in ("?", "HELP"):
                    self.show(*topic_help(rest) if rest else question_help(question))
                elif not (word.startswith("#") and self.journal.assumed.allows_comments):
                    self.last_status = DONE
                    try:
                        return parse(line or question.default)
                    except InputError:
                        self.refuse_command(line)
                        raise
            question = question.repeated()

    def refuse_command(self, line: str) -> None:
        """For a line at a question that is no answer to it.

        A program's name counts only alone, as Single or Group may begin a row of names.
        """
        word, *others = line.upper().split() or [""]
        if word.lower() in catalog().commands or (word in catalog().programs and not others):
            raise InputError(f"{word} is for the READY prompt. Type END first, to go back there.")

    def read(self, question: Question) -> str:
        while True:
            self._check_interrupt()
            if question.prompt:
                self.show(Text(question.prompt, "bold"))
            exchange = self._close_exchange()
            try:
                self.device.write(exchange)
                entry = self._next_entry(question)
            except KeyboardInterrupt:
                if not self.device.is_terminal:
                    raise
                entry = Entry(ATTENTION)
            self.begin_exchange(entry, question.shown_default)
            if entry.text.rstrip() == ATTENTION:
                raise AttentionError
            if not (refusal := self.journal.repeated_refusal()):
                return self.exchange.text or ""
            self.show(*map(Text, refusal))
            question = question.repeated()

    def _next_entry(self, question: Question) -> Entry:
        if not self.typed_ahead:
            return self.device.read(question)
        line = self.typed_ahead.popleft()
        if self.device.screen:
            self.device.screen.show([Hint(f"> {line}", "green")])
        return Entry(line)

    @contextmanager
    def refusals(self) -> Iterator[None]:
        """Shows bad input as one message, and carries on."""
        try:
            yield
        except (InputError, MemoryError) as cause:
            if self.journal.has_refused_a_file:
                # A replay will have no copy of that file, and so could not repeat its notices.
                self.exchange.blocks = list(map(note_as_warning, self.exchange.blocks))
            self.show(error(cause if isinstance(cause, InputError) else OUT_OF_MEMORY))
            self.last_status = ERROR

    @contextmanager
    def working(self) -> Iterator[None]:
        self._check_interrupt()
        with self.device.waiting():
            yield

    def _check_interrupt(self) -> None:
        if self._interrupt_due:
            raise ReplayedInterruptError

    def abandon_exchange(self) -> None:
        exchange, self._interrupt_due = self.exchange, False
        if exchange.text is None:
            exchange.text, exchange.blocks = ATTENTION, []
        elif exchange.text != ATTENTION:
            exchange.text = exchange.text.removesuffix(INTERRUPTED) + INTERRUPTED
            exchange.blocks = [Text("INTERRUPTED. YOUR ANSWERS ARE KEPT.", "yellow")]

    def record_with(self, recorder: Recorder | None) -> None:
        """Takes effect after this exchange, which belongs to neither recording."""
        last, self.ledger.recorder, self._is_recorded = self.ledger.recorder, recorder, False
        if recorder:
            # A replay could not resume what its recording does not hold.
            self.kept.clear()
        if last:
            last.check_intact()
            last.close()

    def finish(self) -> None:
        exchange = self._close_exchange()
        if exchange.text is not None or exchange.blocks:
            self.device.write(exchange)

    def _close_exchange(self) -> Exchange:
        exchange = self.exchange
        # A transcript under EXEC shares the ledger, but is recorded as EXEC's output.
        recorder = None if self.playback else self.ledger.recorder
        if recorder and self._is_recorded and exchange.text is not None:
            try:
                recorder.add(exchange.entry())
            except InputError as cause:
                self.ledger.recorder, self.has_lost_a_recording = None, True
                exchange.blocks.insert(-1, WarningLine(f"The recording has stopped. {cause}"))
        self.begin_exchange()
        return exchange


class _ReadyRequest(Request):
    session: Session


def session_of(request: Request) -> Session:
    """For the programs, and the commands that exist only at READY."""
    assert isinstance(request, _ReadyRequest)
    return request.session
