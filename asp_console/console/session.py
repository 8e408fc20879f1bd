"""A run of the console: asks, shows, and keeps the answers and the recording.

Output is held until the next question, so an exchange is shown and recorded whole or, when its
work is interrupted, not at all. That is what lets an interrupted run replay exactly.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar

from ..commands.framework.current import CurrentData
from ..commands.framework.request import Request
from ..formats.text import printable
from ..model.errors import OUT_OF_MEMORY, InputError
from ..recording.journal import Journal
from ..recording.transcript import ATTENTION, INTERRUPTED
from ..views.blocks import Block, Hint, Remark, Text, error, notice, notice_as_remark
from .devices.device import Device, Exchange, Question
from .transcripts.recorder import Recorder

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
    def __init__(self, device: Device) -> None:
        self.device = device
        self.data = CurrentData()
        # By program: a run that it has left, and can resume.
        self.kept: dict[str, object] = {}
        self.journal = Journal(playback=device.playback)
        self._recorder: Recorder | None = None
        self._text: str | None = None
        self._blocks: list[Block] = []
        self._is_recorded = False
        self._interrupt_due = False
        self._default = ""
        self._is_paged = False

    def show(self, *blocks: Block) -> None:
        self._blocks += blocks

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

    def _doubt(self, message: str) -> None:
        if self.device.warn:
            self.device.warn(message)
        else:
            self.remark(message)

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
                if word not in ("?", "HELP"):
                    return parse(line or question.default)
                from .help.pages import question_help, topic_help

                self.show(*(topic_help(rest) if rest else question_help(question)))
            question = question._replace(prompt=question.again or question.prompt)

    @property
    def took_default(self) -> bool:
        """Whether the last answer was RETURN alone."""
        return not self._text

    def read(self, question: Question) -> str:
        self._check_interrupt()
        if question.prompt:
            self.show(Text(question.prompt, "bold"))
        exchange = self._close_exchange()
        try:
            self.device.write(exchange)
            entry = self.device.read(question)
        except KeyboardInterrupt:
            if not self.device.has_attention_key:
                raise
            self._text = ATTENTION
            raise AttentionError from None
        text = printable(entry.text.rstrip())
        self._interrupt_due = text.endswith(INTERRUPTED)
        self._text = text.removesuffix(INTERRUPTED).rstrip()
        self._default = "" if text else question.shown_default
        self.journal = Journal(entry, self.device.playback, remark=self.remark, doubt=self._doubt)
        if text == ATTENTION:
            raise AttentionError
        return self._text

    @contextmanager
    def refusals(self) -> Iterator[None]:
        """Shows bad input as one message, and carries on."""
        try:
            yield
        except InputError as cause:
            if (
                self.journal.has_refused_a_file
                and not self.journal.assumed.keeps_notes_on_refused_files
            ):
                # A replay will have no copy of that file, and so could not repeat its notices.
                self._blocks = list(map(notice_as_remark, self._blocks))
            self.show(error(cause))
        except MemoryError:
            self.show(error(OUT_OF_MEMORY))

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
            self._text, self._blocks = ATTENTION, []
        elif self._text != ATTENTION:
            self._text = self._text.removesuffix(INTERRUPTED) + INTERRUPTED
            self._blocks = [Text("INTERRUPTED. YOUR ANSWERS ARE KEPT.", "yellow")]

    @property
    def recording(self) -> str | None:
        return self._recorder.name if self._recorder else None

    def record_with(self, recorder: Recorder | None) -> None:
        """Takes effect after this exchange, which belongs to neither recording."""
        if self._recorder:
            self._recorder.close()
        if recorder:
            # A replay could not resume what its recording does not hold.
            self.kept.clear()
        self._recorder, self._is_recorded = recorder, False

    def finish(self) -> None:
        exchange = self._close_exchange()
        if exchange.text is not None or exchange.blocks:
            self.device.write(exchange)
        self.record_with(None)

    def _close_exchange(self) -> Exchange:
        exchange = Exchange(
            self._text, self._blocks, self.journal.facts, self._default, self._is_paged
        )
        if self._recorder and self._is_recorded:
            try:
                self._recorder.write(exchange.lines(facts=True))
            except InputError as cause:
                self._recorder = None
                self._blocks.insert(-1, Remark(f"The recording has stopped. {cause}"))
        self._text, self._blocks, self._is_recorded = None, [], True
        self._default, self._is_paged = "", False
        self.journal = Journal(playback=self.device.playback)
        return exchange


@dataclass
class ReadyRequest(Request):
    session: Session = field(kw_only=True)


def session_of(request: Request) -> Session:
    """For the commands that exist only at READY."""
    assert isinstance(request, ReadyRequest)
    return request.session
