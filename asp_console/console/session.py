"""One interactive run of the console: it asks questions, shows output and records both.

A run is a series of *exchanges*. Each is one input with all the output up to the next question.
Output is held back until that question is asked, so an exchange is shown and recorded in full or,
if Ctrl-C interrupts its computation, not at all. An interrupted run therefore replays exactly.

Besides results and errors, a session shows three kinds of message:

- A *note* says how the input was understood, and is recorded.
- A *warning* is about this particular run, and is not recorded.
- A *hint* is a tip that only a terminal shows.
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
    """Ctrl-C (the attention key of 1978) was pressed at a question."""


class ReplayedInterruptError(Exception):
    """The transcript says that this exchange's work was interrupted."""


class EndProgram(Exception):
    """END was typed at a question."""


class GoBack(Exception):
    """BACK was typed at a question."""


class Session:
    """The state of one interactive run, and the means by which programs talk to the user.

    Attributes:
        device: Supplies the input and shows the output.
        playback: The settings of the replay, or None in an ordinary run.
        last_status: The exit status of the latest answer or command.
        error_count: How many errors have been shown.
        has_lost_a_recording: Whether a recording failed to start or had to stop.
        ledger: The files that the run has used, and its recorder.
        typed_ahead: Lines that are taken as input before the device is asked.
        data: The answers so far, which are the defaults of later questions and commands.
        kept: By program name, a run that the user has left and can resume.
        exchange: The exchange in progress.
    """

    def __init__(self, device: Device, playback: Playback | None = None) -> None:
        self.device = device
        self.playback = playback
        self.last_status = DONE
        self.error_count = 0
        self.has_lost_a_recording = False
        self.ledger = (playback and playback.ledger) or Ledger()
        self.typed_ahead: deque[str] = deque()
        self.data = catalog().new_data()
        self.kept: dict[str, object] = {}
        self.begin_exchange()

    def begin_exchange(self, entry: Entry | None = None, default: str = "") -> None:
        """Start a new exchange for this input, or for output that precedes any input.

        `default` is the answer that an empty input stands for.
        """
        journal = Journal(entry, self.playback, warn=self.warn, ledger=self.ledger)
        typed = printable(entry.text.rstrip()) if entry else ""
        text = typed.removesuffix(INTERRUPTED).rstrip() if entry else None
        self.exchange = Exchange(journal, text, "" if typed else default)
        # A transcript marks an interrupted input, and its replay is interrupted too.
        self._interrupt_due = typed.endswith(INTERRUPTED)
        self._is_recorded = True

    @property
    def journal(self) -> Journal:
        """The journal of the current input, which collects the facts that a replay needs."""
        return self.exchange.journal

    def request(self, arguments: Arguments) -> Request:
        """Return the request for a command that is run in this session."""
        request = _ReadyRequest(arguments, self.journal, self.notify, self.warn, self.data)
        request.session = self
        return request

    def show(self, *blocks: Block) -> None:
        """Add output to the current exchange. It appears when the next question is asked."""
        self.exchange.blocks += blocks

    def notify(self, message: str) -> None:
        """Show a note, which is recorded."""
        self.show(note(message))

    def warn(self, message: str) -> None:
        """Show a warning, which is not recorded."""
        self.show(WarningLine(message))

    def hint(self, message: str) -> None:
        """Show a tip to a person at a terminal. A replay shows none."""
        if self.playback is None:
            self.show(Hint(message))

    def page_output(self) -> None:
        """Make a terminal pause after each screenful of the current exchange."""
        self.exchange.is_paged = True

    def ask(self, question: Question, parse: Callable[[str], T]) -> T:
        """Ask a question until `parse` accepts the answer, and return the parsed answer.

        An empty line stands for the question's default. HELP, `?` and comments are handled here.

        Raises:
            EndProgram: If the user types END.
            GoBack: If the user types BACK.
            AttentionError: If the user presses Ctrl-C.
            EOFError: If the user logs off, or the input ends.
        """
        while True:
            line = self.read(question)
            word, _, rest = line.strip().upper().partition(" ")
            if word in LOGOFF_WORDS:
                raise EOFError
            if word in ("END", "BACK") and not rest and not self.journal.release_rules.answers_only:
                raise EndProgram if word == "END" else GoBack
            with self.showing_errors():
                is_comment = word.startswith("#") and self.journal.release_rules.allows_comments
                if word in ("?", "HELP"):
                    explanation = topic_help(rest) if rest else question_help(question)
                    self.show(*explanation)
                elif not is_comment:
                    self.last_status = DONE
                    try:
                        return parse(line or question.default)
                    except InputError:
                        self.refuse_command(line)
                        raise
            question = question.repeated()

    def refuse_command(self, line: str) -> None:
        """Raise InputError if an invalid answer looks like a command meant for READY.

        A program's name counts only if it stands alone, because "Single" or "Group" may begin a row
        of category names.
        """
        word, *others = line.upper().split() or [""]
        if word.lower() in catalog().commands or (word in catalog().programs and not others):
            raise InputError(f"{word} is for the READY prompt. Type END first, to go back there.")

    def read(self, question: Question) -> str:
        """Finish the current exchange with the question's prompt, and return the next input."""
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
            refusal = self.journal.repeated_refusal()
            if not refusal:
                return self.exchange.text or ""
            self.show(*map(Text, refusal))
            question = question.repeated()

    def _next_entry(self, question: Question) -> Entry:
        """Return the next line that was typed ahead, or else the device's next input."""
        if not self.typed_ahead:
            return self.device.read(question)
        line = self.typed_ahead.popleft()
        if self.device.screen:
            self.device.screen.show([Hint(f"> {line}", "green")])
        return Entry(line)

    @contextmanager
    def showing_errors(self) -> Iterator[None]:
        """Catch bad input or a lack of memory, show it as one error message, and carry on."""
        try:
            yield
        except (InputError, MemoryError) as cause:
            if self.journal.has_refused_a_file:
                # A replay will have no copy of that file, and so could not repeat its notes.
                self.exchange.blocks = list(map(note_as_warning, self.exchange.blocks))
            self.show(error(cause if isinstance(cause, InputError) else OUT_OF_MEMORY))
            self.last_status = ERROR
            self.error_count += 1

    @contextmanager
    def working(self) -> Iterator[None]:
        """Enclose a computation that may take long. A terminal shows its progress."""
        self._check_interrupt()
        with self.device.waiting():
            yield

    def _check_interrupt(self) -> None:
        """Interrupt a replay if the recorded run was interrupted during this exchange."""
        if self._interrupt_due:
            raise ReplayedInterruptError

    def abandon_exchange(self) -> None:
        """Discard the output of an interrupted exchange, and mark its input as interrupted."""
        self._interrupt_due = False
        exchange = self.exchange
        if exchange.text is None:
            exchange.text = ATTENTION
            exchange.blocks = []
        elif exchange.text != ATTENTION:
            exchange.text = exchange.text.removesuffix(INTERRUPTED) + INTERRUPTED
            exchange.blocks = [Text("INTERRUPTED. YOUR ANSWERS ARE KEPT.", "yellow")]

    def record_with(self, recorder: Recorder | None) -> None:
        """Close any running recording, and record with `recorder` (or not at all) from now on.

        The current exchange belongs to neither recording.
        """
        previous = self.ledger.recorder
        self.ledger.recorder = recorder
        self._is_recorded = False
        if recorder:
            # A replay could not resume a program that was started before the recording.
            self.kept.clear()
        if previous:
            previous.check_intact()
            previous.close()

    def finish(self) -> None:
        """Show and record the last exchange of the run."""
        exchange = self._close_exchange()
        if exchange.text is not None or exchange.blocks:
            self.device.write(exchange)

    def _close_exchange(self) -> Exchange:
        """Record the current exchange and return it. Later output goes to a new exchange."""
        exchange = self.exchange
        # A transcript under EXEC shares the ledger, but is recorded as EXEC's output.
        recorder = None if self.playback else self.ledger.recorder
        if recorder and self._is_recorded and exchange.text is not None:
            try:
                recorder.add(exchange.entry())
            except InputError as cause:
                self.ledger.recorder = None
                self.has_lost_a_recording = True
                # The last block is the next prompt, which must stay last.
                exchange.blocks.insert(-1, WarningLine(f"The recording has stopped. {cause}"))
        self.begin_exchange()
        return exchange


class _ReadyRequest(Request):
    """A request that was made at READY, and so has a session."""

    session: Session


def session_of(request: Request) -> Session:
    """Return the session of a request. Only programs and READY's own commands may call this."""
    assert isinstance(request, _ReadyRequest)
    return request.session
