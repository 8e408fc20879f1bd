"""The READY prompt: reads a line, finds its command, and runs it."""

from collections.abc import Callable, Iterable

from ..commands.framework.current import CurrentData
from ..commands.framework.declaration import parse_arguments, split_command_line
from ..commands.framework.result import DONE, ERROR
from ..model.errors import InputError, quote, suggestion
from ..recording.journal import Playback
from ..recording.transcript import Entry, bundled_transcript
from ..views.blocks import Block, spaced
from .dialogue.device import Device, Exchange, Question, Script
from .dialogue.session import (
    LOGOFF_WORDS,
    AttentionError,
    Guide,
    ReadyRequest,
    ReplayedInterruptError,
    Session,
)
from .dispatch import chosen_format, result_blocks, run_command, yields_data
from .programs import PROGRAM_WORDS, PROGRAMS
from .registry import all_commands, find_command

_PROGRAM_LIST = ", ".join(f"{number} {name}" for number, name in enumerate(PROGRAMS, 1))
READY = Question("READY", f"A program ({_PROGRAM_LIST}) or a command, e.g. HELP.", "")


class _Guide:
    def explain(self, topic: str, question: Question) -> list[Block]:
        from .help import question_help, topic_help

        return topic_help(topic) if topic else question_help(question)

    def is_command(self, line: str) -> bool:
        """A program's name counts only alone, as Single or Group may begin a row of names."""
        words = line.upper().split()
        return bool(words) and (" ".join(words) in PROGRAMS or find_command(words[0]) is not None)

    def play(
        self, entries: Iterable[Entry], show: Callable[[Exchange], object], playback: Playback
    ) -> Session:
        session = new_session(Script(entries, show, playback))
        converse(session)
        return session

    def opening(self, data: CurrentData) -> list[str]:
        options = spaced(f"--{flag} '{value}'" for flag, value in data.as_options().items())
        entries, lines = [] if data == CurrentData() else [Entry(f"DATA {options}")], []
        self.play(entries, lambda exchange: lines.extend(exchange.lines()), Playback())
        return lines


GUIDE: Guide = _Guide()


def new_session(device: Device) -> Session:
    return Session(device, GUIDE)


def converse(session: Session) -> None:
    """Runs until LOGOFF or the end of input."""
    interrupted = False
    while True:
        try:
            if interrupted:
                session.abandon_exchange()
                interrupted = False
            line = session.read(READY)
            with session.refusals():
                _obey(session, line)
        except AttentionError:
            pass
        except ReplayedInterruptError:
            interrupted = True
        except KeyboardInterrupt:
            if not session.device.has_attention_key:
                raise
            interrupted = True
        except EOFError:
            session.finish()
            return


def _obey(session: Session, line: str) -> None:
    words = split_command_line(line)
    if not words or line.lstrip().startswith("#"):
        return
    if words[0].lower() == "asp" and words[1:]:
        del words[0]
    if words[0].upper() in PROGRAM_WORDS:
        words.insert(0, "call")
    if "--help" in words or words[1:] == ["?"]:
        words = ["help", words[0]]
    name = {"?": "help", **dict.fromkeys(LOGOFF_WORDS, "logoff")}.get(words[0].upper(), words[0])
    command = find_command(name)
    if command is None and bundled_transcript(name):
        raise InputError(f"{quote(name)} is a transcript. EXEC {name.upper()} plays it.")
    if command is None:
        if name.upper() == "RESUME":
            session.remark("RESUME answers the first question of LIVE. Type LIVE first.")
        nearest = suggestion(name, [*PROGRAMS, *map(str.upper, all_commands())])
        raise InputError(f"There is no command {quote(name)}.{nearest} HELP lists the commands.")
    if command.name not in ("help", "logoff"):
        session.last_status = DONE
    if ">" in words:
        raise InputError("READY has no >. Write --output FILE, with a name in .csv or .json.")
    words = [word.removeprefix("--") for word in words] if command.name == "help" else words
    arguments = parse_arguments(command, words[1:])
    request = ReadyRequest(
        arguments, session.journal, session.notify, session.remark, session.data, session=session
    )
    if not yields_data(command):
        result = command.run(request)
        session.show(*result.blocks)
        session.last_status = max(session.last_status, result.status)
        return
    with session.working():
        result, saved = run_command(command, request)
        session.show(*result_blocks(result, chosen_format(request)))
    for notice in result.postscript:
        session.notify(notice)
    for remark in saved.remarks:
        session.remark(remark)
    if saved.failed:
        session.last_status = ERROR
