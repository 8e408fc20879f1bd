"""The READY prompt, and the commands that exist only there."""

import time
from collections.abc import Iterable
from pathlib import Path

from ..commands.data import Data
from ..commands.declaration import parse_arguments, split_command_line
from ..commands.request import Request
from ..formats.catalog import bundled_transcripts
from ..formats.matrix import preset_name
from ..formats.transcript import HEADER, Entry, Transcript
from ..model.errors import InputError, quote, suggestion
from ..views import classic
from ..views.blocks import Block, Remark, Text, grid, spaced
from .device import Exchange, Question
from .recorder import Recorder
from .registry import COMMANDS, PROGRAMS, handler
from .script import Script
from .session import LOGOFF_WORDS, AttentionError, ReplayedInterruptError, Session

READY = Question(
    "READY", "A program (1 SINGLE, 2 CPS, 3 DUAL, 4 GROUP) or a command, e.g. HELP.", ""
)
_PROGRAM_WORDS = {word: name for n, name in enumerate(PROGRAMS, 1) for word in (str(n), name)}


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


def rerun(entries: Iterable[Entry], folder: Path | None = None) -> list[str]:
    """The transcript that this input gives."""
    lines: list[str] = []
    converse(Session(Script(entries, lambda exchange: lines.extend(exchange.lines()), folder)))
    return lines


def _obey(session: Session, line: str) -> None:
    words = split_command_line(line)
    if not words or line.lstrip().startswith("#"):
        return
    if words[0].lower() == "asp" and words[1:]:
        del words[0]
    if words[0].upper() in _PROGRAM_WORDS:
        words.insert(0, "call")
    if "--help" in words or words[1:] == ["?"]:
        words = ["help", words[0]]
    name = {"?": "help", **dict.fromkeys(LOGOFF_WORDS, "logoff")}.get(words[0].upper(), words[0])
    command = COMMANDS.get(name.lower())
    if command is None:
        known = [*PROGRAMS, *(c.name.upper() for c in COMMANDS.values() if c.at_ready)]
        nearest = suggestion(name, known)
        raise InputError(f"There is no command {quote(name)}.{nearest} HELP lists the commands.")
    if not command.at_ready:
        raise InputError(f"asp {command.name} runs in the shell. Here, EXEC plays a transcript.")
    if ">" in words:
        raise InputError("READY cannot send output to a file. Run asp with this line in the shell.")
    words = [word.removeprefix("--") for word in words] if command.name == "help" else words
    arguments = parse_arguments(command, words[1:])
    request = Request(arguments, session.outside, session.notify, session.data)
    if not command.in_shell:
        handler(command)(session, request)
        return
    from .dispatch import chosen_format, result_blocks, run_command

    with session.working():
        session.show(*result_blocks(run_command(command, request), chosen_format(request)))


def _operand(request: Request) -> str:
    return " ".join(request.arguments.operands)


def call(session: Session, request: Request) -> None:
    name = _operand(request)
    if name.upper() not in _PROGRAM_WORDS:
        cause = f"There is no program {quote(name)}." if name else "CALL needs a program."
        raise InputError(f"{cause}{suggestion(name, PROGRAMS)} Use {', '.join(PROGRAMS)}.")
    with session.working():
        from .programs import Cps, Dual, Group, Single
    programs = {"SINGLE": Single, "CPS": Cps, "DUAL": Dual, "GROUP": Group}
    programs[_PROGRAM_WORDS[name.upper()]](session).run()


def explain(session: Session, request: Request) -> None:
    from .help import overview, topic_help

    topic = _operand(request)
    session.show(*(topic_help(topic) if topic else overview()))


def logoff(session: Session, request: Request) -> None:
    raise EOFError


def data(session: Session, request: Request) -> None:
    session.data = request.data()
    problem = session.data.problem()
    matrix = problem.matrix
    lines = classic.data_lines(matrix, problem.passengers, problem.objective)
    if matrix.names:
        preset = preset_name(matrix)
        lines.append(f"CATEGORIES : {', '.join(matrix.names)}" + f" ({preset})" * bool(preset))
    lines.append(f"START= {spaced(problem.starts)} PLANES= {spaced(problem.planes)}")
    if problem.queue:
        lines.append(classic.queue_line(matrix, problem.queue, problem.mps))
    session.show(*map(Text, lines))


def listcat(session: Session, request: Request) -> None:
    rows = [(name, Transcript.read(path).title) for name, path in bundled_transcripts().items()]
    session.show(grid([], rows, "lw"), Text("EXEC plays one, as in EXEC E1."))


def execute(session: Session, request: Request) -> None:
    name, bundled = _operand(request), bundled_transcripts()
    folder = None
    if path := bundled.get(name.upper()):
        transcript = Transcript.read(path)
    elif not name:
        raise InputError("EXEC needs a transcript. Give a name from LISTCAT, or a file.")
    elif session.device.depth:
        # The bundled transcripts play no others, so nothing can recurse.
        raise InputError("A transcript under EXEC can play only bundled ones. Play it by itself.")
    else:
        transcript = session.outside.load(
            name, lambda text: Transcript.parse(text, name), session.notify
        )
        folder = (session.device.folder or Path()) / Path(name).parent

    def show(exchange: Exchange) -> None:
        if exchange.text is not None:
            blocks.append(Text(f">> {exchange.text}", "green"))
        blocks.extend(exchange.blocks)

    blocks: list[Block] = []
    with session.working():
        converse(Session(Script(transcript.entries, show, folder, session.device.depth + 1)))
    # The prompts at its two ends would double this run's own.
    prompt = Text(READY.prompt, "bold")
    session.show(*blocks[1 : -1 if blocks[-1] == prompt else None])


def record(session: Session, request: Request) -> None:
    """All that this says is a remark, so a replay matches without writing anything."""
    name = _operand(request)
    if session.device.is_replay:
        message = "RECORD is skipped: a replay writes no files."
    elif name.upper() == "OFF":
        message = f"Saved {session.recording}." if session.recording else "Nothing is recording."
        session.record_with(None)
    elif session.recording:
        message = f"Already recording to {session.recording}. RECORD OFF stops that."
    else:
        try:
            start_recording(session, name or time.strftime("asp-%Y%m%d-%H%M%S.txt"))
            message = f"Recording to {session.recording}. RECORD OFF stops."
        except InputError as cause:
            message = f"ERROR: {cause}"
    session.show(Remark(message))


def start_recording(session: Session, name: str) -> None:
    """A recording begun midway opens with the DATA command that restores the answers."""
    options = spaced(f"--{flag} '{value}'" for flag, value in session.data.as_options().items())
    entries = [] if session.data == Data() else [Entry(f"DATA {options}")]
    session.record_with(Recorder(name, [HEADER, *rerun(entries)]))
