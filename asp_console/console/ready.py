"""The READY prompt: a loop that reads a line and runs the command or program that it names.

The same loop serves a terminal, a pipe and the replay of a transcript. Only the device differs. An
*exchange* is one input with all the output up to the next question (see `device`).
"""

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
_ALIASES = {"?": "help", **dict.fromkeys(LOGOFF_WORDS, "logoff")}
_RECORD = Option("record", "FILE", "write the run to a new transcript", files=True)
_CONSOLE_OPTIONS = (CLASSIC, _RECORD)


def console_command(program: str = "") -> Command:
    """Return the shell's command that opens the console, at READY or in a program."""
    if not program:
        return Command("asp", partial(_run_console, ""), options=_CONSOLE_OPTIONS)
    command = load(program)
    return command._replace(
        name=program.lower(),
        run=partial(_run_console, program),
        options=command.options + _CONSOLE_OPTIONS,
    )


def _run_console(program: str, request: Request) -> Result:
    """Run an interactive session to its end, starting in `program` if one is named."""
    session = Session(_choose_device(request.has("classic")))
    is_terminal = session.device.is_terminal
    session.typed_ahead += filter(None, [program, _first_answer(request.arguments)])
    if is_terminal and not program:
        session.show(*banner())
    if name := request.option("record", str):
        message = start_recording(session, name)
        if is_terminal:
            session.warn(message)
    _run_prompt(session)
    session.record_with(None)
    if session.has_lost_a_recording:
        return Result(status=ERROR)
    # At a terminal the user has already seen any error, so the exit status does not report it.
    return Result(status=DONE if is_terminal else session.last_status)


def _choose_device(classic: bool) -> Device:
    """Return the most capable device that standard input and output allow."""
    if not has_terminal():
        return Pipe()
    from .terminal import Teletype, Terminal

    return Terminal(classic) if is_capable_terminal() else Teletype(classic=True)


def _first_answer(arguments: Arguments) -> str:
    """Return the shell's arguments for a program as the answer to its first question.

    The console's own options are left out.
    """
    words = list(arguments.operands)
    for name, last_value in arguments.options.items():
        if all(name != option.name for option in _CONSOLE_OPTIONS):
            for value in arguments.repeated.get(name, [last_value]):
                words += [f"--{name}", value] if value else [f"--{name}"]
    return shlex.join(words)


def start_recording(session: Session, name: str) -> str:
    """Start to record the session in a new file, and return a message that says so."""
    session.record_with(Recorder(name, [HEADER, *opening_lines(session.data)]))
    return f"Recording to {name}. RECORD OFF stops."


def opening_lines(data: SessionData) -> list[str]:
    """Return the transcript lines that bring a new session to these data."""
    return rerun(map(Entry, data.restoring_input()))


def play(
    entries: Iterable[Entry], playback: Playback, show: Callable[[Exchange], object]
) -> Session:
    """Run a transcript's input in a new session, and pass each exchange to `show`."""
    session = Session(Script(entries, show), playback)
    _run_prompt(session)
    return session


def exchanges_of(entries: Iterable[Entry], playback: Playback) -> list[Exchange]:
    """Replay the entries. Return the opening exchange, then one for each input that was read."""
    exchanges: list[Exchange] = []
    play(entries, playback, exchanges.append)
    return exchanges


def rerun(entries: Iterable[Entry]) -> list[str]:
    """Run the input, and return the lines of its transcript without the facts."""
    return [line for exchange in exchanges_of(entries, Playback()) for line in exchange.lines()]


def _run_prompt(session: Session) -> None:
    """Read and run lines until LOGOFF or the end of input. Ctrl-C returns to the prompt."""
    programs = ", ".join(f"{number} {name}" for number, name in enumerate(catalog().programs, 1))
    description = f"A program ({programs}) or a command, e.g. HELP."
    ready = Question(READY, description, "", choices=next_words)
    interrupted = False
    while True:
        try:
            if interrupted:
                session.abandon_exchange()
                interrupted = False
            line = session.read(ready)
            with session.showing_errors():
                _run_line(session, line)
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


def _run_line(session: Session, line: str) -> None:
    """Run one line typed at READY, and show its result."""
    words = split_command_line(line)
    if not words or line.lstrip().startswith("#"):
        return
    # A line copied from the shell works here too.
    if words[0].lower() == "asp" and words[1:]:
        del words[0]
    if words[0].upper() in catalog().program_words:
        words.insert(0, "call")
    if "--help" in words or words[1:] == ["?"]:
        words = ["help", words[0]]
    command = _find_command(session, _ALIASES.get(words[0].upper(), words[0]))
    if command.name not in ("help", "logoff"):
        session.last_status = DONE
    if ">" in words:
        raise InputError("READY has no >. Write --output FILE, with a name in .csv or .json.")
    if command.name == "help":
        words = [word.removeprefix("--") for word in words]
    request = session.request(parse_arguments(command, words[1:]))
    if not yields_data(command):
        result = command.run(request)
        session.show(*result.blocks)
        session.last_status = max(session.last_status, result.status)
        return
    with session.working():
        result, form, saved = run_command(command, request)
        is_table = form in (None, "table")
        blocks = result.blocks if is_table else [Verbatim(result_lines(result, form))]
        session.show(*blocks)
    if result.is_paged:
        session.page_output()
    for note in result.postscript:
        session.notify(note)
    for warning in saved.warnings:
        session.warn(warning)
    if saved.failed:
        session.last_status = ERROR


def _find_command(session: Session, name: str) -> Command:
    """Return the command of this name. Raise InputError with advice if there is none."""
    if name.lower() in catalog().commands:
        return load(name.lower())
    if bundled_transcript(name):
        raise InputError(f"{quote(name)} is a transcript. EXEC {name.upper()} plays it.")
    if advice := catalog().advice_by_mistaken_word.get(name.upper()):
        session.warn(advice)
    nearest = suggestion(name, catalog().ready_words)
    raise InputError(f"There is no command {quote(name)}.{nearest} HELP lists the commands.")
