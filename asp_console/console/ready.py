"""The READY prompt: opens on a device or a transcript, and runs the command on each line."""

import shlex
from collections.abc import Callable, Iterable
from functools import partial

from ..common.api.options import CLASSIC
from ..common.errors import InputError, quote, suggestion
from ..common.views.blocks import Verbatim
from ..recording.journal import Playback
from ..recording.transcript import HEADER, Entry, Recorder, bundled_transcript
from .device import Device, Exchange, Pipe, Question, Script, has_terminal, is_capable_terminal
from .dispatch import result_lines, run_command, yields_data
from .framework import (
    DONE,
    ERROR,
    Arguments,
    Command,
    Option,
    Request,
    Result,
    parse_arguments,
    split_command_line,
)
from .framework.request import SessionData
from .help import banner, next_words
from .registry import catalog, load
from .session import LOGOFF_WORDS, AttentionError, ReplayedInterruptError, Session

READY = "READY"
_OTHER_NAMES = {"?": "help", **dict.fromkeys(LOGOFF_WORDS, "logoff")}
_OWN_OPTIONS = CLASSIC, Option("record", "FILE", "write the run to a new transcript", files=True)


def console_command(program: str = "") -> Command:
    """The shell's command that opens the console, at READY or in a program."""
    if not program:
        return Command("asp", partial(_open, ""), options=_OWN_OPTIONS)
    command = load(program)
    return command._replace(
        name=program.lower(), run=partial(_open, program), options=command.options + _OWN_OPTIONS
    )


def _open(program: str, request: Request) -> Result:
    session = Session(_device(request.has("classic")))
    is_terminal = session.device.is_terminal
    session.typed_ahead += filter(None, [program, _first_answer(request.arguments)])
    if is_terminal and not program:
        session.show(*banner())
    if name := request.option("record", str):
        begun = start_recording(session, name)
        if is_terminal:
            session.warn(begun)
    _converse(session)
    session.record_with(None)
    if session.has_lost_a_recording:
        return Result(status=ERROR)
    # At a terminal the person has seen that an answer was refused.
    return Result(status=DONE if is_terminal else session.last_status)


def _device(classic: bool) -> Device:
    if not has_terminal():
        return Pipe()
    from .terminal import Teletype, Terminal

    return Terminal(classic) if is_capable_terminal() else Teletype(classic=True)


def _first_answer(arguments: Arguments) -> str:
    """The arguments that are not the console's own, as they would be typed."""
    words = list(arguments.operands)
    for name, last in arguments.options.items():
        if all(name != option.name for option in _OWN_OPTIONS):
            for value in arguments.repeated.get(name, [last]):
                words += [f"--{name}", value] if value else [f"--{name}"]
    return shlex.join(words)


def start_recording(session: Session, name: str) -> str:
    """Returns a remark that says so."""
    session.record_with(Recorder(name, [HEADER, *opening_lines(session.data)]))
    return f"Recording to {name}. RECORD OFF stops."


def opening_lines(data: SessionData) -> list[str]:
    """Those of a transcript that begins with these answers."""
    return rerun(map(Entry, data.restoring_input()))


def play(
    entries: Iterable[Entry], playback: Playback, show: Callable[[Exchange], object]
) -> Session:
    """Runs a transcript's input in a session of its own."""
    session = Session(Script(entries, show), playback)
    _converse(session)
    return session


def exchanges_of(entries: Iterable[Entry], playback: Playback) -> list[Exchange]:
    """The opening, then one exchange for each input that was read."""
    exchanges: list[Exchange] = []
    play(entries, playback, exchanges.append)
    return exchanges


def rerun(entries: Iterable[Entry]) -> list[str]:
    """The transcript that this input gives, without facts."""
    return [line for exchange in exchanges_of(entries, Playback()) for line in exchange.lines()]


def _converse(session: Session) -> None:
    """Runs until LOGOFF or the end of input."""
    programs = ", ".join(f"{number} {name}" for number, name in enumerate(catalog().programs, 1))
    wants = f"A program ({programs}) or a command, e.g. HELP."
    ready = Question(READY, wants, "", choices=next_words)
    interrupted = False
    while True:
        try:
            if interrupted:
                session.abandon_exchange()
                interrupted = False
            line = session.read(ready)
            with session.refusals():
                _obey(session, line)
        except AttentionError:
            pass
        except ReplayedInterruptError:
            interrupted = True
        except KeyboardInterrupt:
            if not session.device.is_terminal:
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
    if words[0].upper() in catalog().program_words:
        words.insert(0, "call")
    if "--help" in words or words[1:] == ["?"]:
        words = ["help", words[0]]
    command = _named(session, _OTHER_NAMES.get(words[0].upper(), words[0]))
    if command.name not in ("help", "logoff"):
        session.last_status = DONE
    if ">" in words:
        raise InputError("READY has no >. Write --output FILE, with a name in .csv or .json.")
    words = [word.removeprefix("--") for word in words] if command.name == "help" else words
    request = session.request(parse_arguments(command, words[1:]))
    if not yields_data(command):
        result = command.run(request)
        session.show(*result.blocks)
        session.last_status = max(session.last_status, result.status)
        return
    with session.working():
        result, form, saved = run_command(command, request)
        is_table = form in (None, "table")
        session.show(*result.blocks if is_table else [Verbatim(result_lines(result, form))])
    for note in result.postscript:
        session.notify(note)
    for warn in saved.warnings:
        session.warn(warn)
    if saved.failed:
        session.last_status = ERROR


def _named(session: Session, name: str) -> Command:
    if name.lower() in catalog().commands:
        return load(name.lower())
    if bundled_transcript(name):
        raise InputError(f"{quote(name)} is a transcript. EXEC {name.upper()} plays it.")
    if warn := catalog().misplaced_words.get(name.upper()):
        session.warn(warn)
    nearest = suggestion(name, catalog().ready_words)
    raise InputError(f"There is no command {quote(name)}.{nearest} HELP lists the commands.")
