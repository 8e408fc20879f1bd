"""A run of the console: asks, shows, and keeps the answers and the recording.

Output is held until the next question, so an exchange is shown and recorded whole or, when its
work is interrupted, not at all. That is what lets an interrupted run replay exactly.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Protocol, TypeVar

from ...commands.framework.current import CurrentData
from ...commands.framework.request import Request
from ...commands.framework.result import DONE, ERROR
from ...formats.text import printable
from ...model.errors import OUT_OF_MEMORY, InputError
from ...recording.journal import Journal, Playback
from ...recording.recorder import Ledger, Recorder
from ...recording.transcript import ATTENTION, INTERRUPTED, Entry
from ...views.blocks import Block, Hint, Remark, Text, error, notice, notice_as_remark
from .device import Device, Exchange, Question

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


class Guide(Protocol):
    """What READY can do, lent to the programs below it."""

    def explain(self, topic: str, question: Question) -> list[Block]: ...

    def is_command(self, line: str) -> bool: ...

    def play(
        self, entries: Iterable[Entry], show: Callable[[Exchange], object], playback: Playback
    ) -> "Session":
        """Runs a transcript's input in a session of its own."""

    def opening(self, data: CurrentData) -> list[str]:
        """The first lines of a transcript that begins with these answers."""


class Session:
    """`last_status` is the exit status of the last answer alone."""

    def __init__(self, device: Device, guide: Guide) -> None:
        self.device, self.guide = device, guide
        self.last_status, self.has_lost_a_recording = DONE, False
        self.ledger = device.playback.ledger if device.playback else Ledger()
        # Input that is taken before the device's.
        self.typed_ahead: deque[str] = deque()
        self.data = CurrentData()
        # By program: a run that it has left, and can resume.
        self.kept: dict[str, object] = {}
        self.journal = self._journal()
        self._text: str | None = None
        # The output of this exchange so far.
        self.blocks: list[Block] = []
        self._is_recorded = False
        self._interrupt_due = False
        self._default = ""
        self._is_paged = False

    def show(self, *blocks: Block) -> None:
        self.blocks += blocks

    def notify(self, message: str) -> None:
        self.show(notice(message))

    def remark(self, message: str) -> None:
        self.show(Remark(message))

    def hint(self, message: str) -> None:
        """For the person who types, so a replay has none."""
        if self.device.playback is None:
            self.show(Hint(message))

    def page_output(self) -> None:
        """A terminal will pause at each screenful of this exchange."""
        self._is_paged = True

    def _journal(self, entry: Entry | None = None) -> Journal:
        return Journal(entry, self.device.playback, remark=self.remark, ledger=self.ledger)

    def ask(self, question: Question, parse: Callable[[str], T]) -> T:
        """Asks until `parse` accepts the line, or the default in place of an empty one."""
        while True:
            line = self.read(question)
            word, _, rest = line.strip().upper().partition(" ")
            if word in LOGOFF_WORDS:
                raise EOFError
            if word in ("END", "BACK") and not rest and not self.journal.assumed.answers_only:
                raise EndProgram if word == "END" else GoBack
            if word in ("?", "HELP"):
                with self.refusals():
                    self.show(*self.guide.explain(rest, question))
            elif not (word.startswith("#") and self.journal.assumed.knows_ready_lines):
                self.last_status = DONE
                with self.refusals():
                    try:
                        return parse(line or question.default)
                    except InputError:
                        self.refuse_command(line)
                        raise
            question = question._replace(prompt=question.again or question.prompt)

    def refuse_command(self, line: str) -> None:
        """For a line at a question that is no answer to it."""
        if self.journal.assumed.knows_ready_lines and self.guide.is_command(line):
            word = line.split()[0].upper()
            raise InputError(f"{word} is for the READY prompt. Type END first, to go back there.")

    @property
    def took_default(self) -> bool:
        """Whether the last answer was RETURN alone."""
        return not self._text

    def read(self, question: Question) -> str:
        line = self._read(question)
        while refusal := self.journal.repeated_refusal():
            self.show(*map(Text, refusal))
            line = self._read(question._replace(prompt=question.again or question.prompt))
        return line

    def _read(self, question: Question) -> str:
        self._check_interrupt()
        if question.prompt:
            self.show(Text(question.prompt, "bold"))
        exchange = self._close_exchange()
        try:
            self.device.write(exchange)
            entry = self._next_entry(question)
        except KeyboardInterrupt:
            if not self.device.has_attention_key:
                raise
            self._text = ATTENTION
            raise AttentionError from None
        text = printable(entry.text.rstrip())
        self._interrupt_due = text.endswith(INTERRUPTED)
        self._text = text.removesuffix(INTERRUPTED).rstrip()
        self._default = "" if text else question.shown_default
        self.journal = self._journal(entry)
        if text == ATTENTION:
            raise AttentionError
        return self._text

    def _next_entry(self, question: Question) -> Entry:
        if not self.typed_ahead:
            return self.device.read(question)
        line = self.typed_ahead.popleft()
        self.device.write(Exchange(None, [Hint(f"> {line}", "green")]))
        return Entry(line)

    @contextmanager
    def refusals(self) -> Iterator[None]:
        """Shows bad input as one message, and carries on."""
        try:
            yield
        except (InputError, MemoryError) as cause:
            journal = self.journal
            if journal.has_refused_a_file and not journal.assumed.keeps_notes_on_refused_files:
                # A replay will have no copy of that file, and so could not repeat its notices.
                self.blocks = list(map(notice_as_remark, self.blocks))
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
        self._interrupt_due = False
        if self._text is None:
            self._text, self.blocks = ATTENTION, []
        elif self._text != ATTENTION:
            self._text = self._text.removesuffix(INTERRUPTED) + INTERRUPTED
            self.blocks = [Text("INTERRUPTED. YOUR ANSWERS ARE KEPT.", "yellow")]

    @property
    def recording(self) -> str | None:
        return self.ledger.recorder.name if self.ledger.recorder else None

    def record_with(self, recorder: Recorder | None) -> None:
        """Takes effect after this exchange, which belongs to neither recording."""
        last, self.ledger.recorder, self._is_recorded = self.ledger.recorder, recorder, False
        if recorder:
            # A replay could not resume what its recording does not hold.
            self.kept.clear()
        if last:
            last.confirm()
            last.close()

    def finish(self) -> None:
        exchange = self._close_exchange()
        if exchange.text is not None or exchange.blocks:
            self.device.write(exchange)

    def _close_exchange(self) -> Exchange:
        exchange = Exchange(
            self._text,
            self.blocks,
            self.journal.facts,
            self._default,
            self._is_paged,
            self.journal.categories,
        )
        # A transcript under EXEC shares the ledger, but is recorded as EXEC's output.
        recorder = None if self.device.playback else self.ledger.recorder
        if recorder and self._is_recorded and self._text is not None:
            try:
                recorder.add(exchange.entry())
            except InputError as cause:
                self.ledger.recorder, self.has_lost_a_recording = None, True
                self.blocks.insert(-1, Remark(f"The recording has stopped. {cause}"))
        self._text, self.blocks, self._is_recorded = None, [], True
        self._default, self._is_paged = "", False
        self.journal = self._journal()
        return exchange


@dataclass
class ReadyRequest(Request):
    session: Session = field(kw_only=True)


def session_of(request: Request) -> Session:
    """For the commands that exist only at READY."""
    assert isinstance(request, ReadyRequest)
    return request.session
