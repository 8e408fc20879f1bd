"""HELP, `?` and --help, made from the declarations and the topics."""

from ..commands.framework.declaration import Command, Purpose
from ..formats.catalog import bundled_transcripts
from ..model.errors import InputError, quote, suggestion
from ..views.blocks import Block, ClassicOrModern, Grid, Text, grid, heading, plain_lines, spaced
from .dialogue.device import Question
from .programs import PROGRAMS
from .registry import all_commands, find_command
from .topics import COLUMNS, SUBJECTS


def subjects() -> dict[str, dict[str, str]]:
    # LIVE is slow to load, and the banner does without it.
    from .programs.live.topics import TOPICS

    return SUBJECTS | {"LIVE": TOPICS}


def _text(name: str) -> list[Block]:
    """Of the topic that goes by this name; empty if there is none."""
    entries = (entry for topics in subjects().values() for entry in topics.items())
    text = next((text for key, text in entries if name in key.split("|")), "")
    return list(map(Text, text.splitlines()))


def topic_names() -> list[str]:
    topics = (name for each in subjects().values() for name in _names_of(each))
    return list(dict.fromkeys([*all_commands(), *topics, "columns", "commands", "topics"]))


def _names_of(topics: dict[str, str]) -> list[str]:
    return [key.partition("|")[0] for key in topics]


def next_words(before: list[str], word: str) -> tuple[list[str], bool]:
    """The words that may come next at READY, and whether a file's name may."""
    if not before:
        return [*PROGRAMS, *map(str.upper, all_commands())], False
    command = find_command(before[0])
    if command is None:
        return [], False
    for option in command.options:
        if option.value and before[-1] == f"--{option.name}":
            return list(option.choices), option.files
    if word.startswith("-") or before[1:] or not command.operand:
        return [
            f"--{o.name}" for o in command.options if o.repeats or f"--{o.name}" not in before
        ], False
    if command.name == "help":
        return [topic.upper() for topic in topic_names()], False
    bundled = list(bundled_transcripts()) if command.name == "exec" else []
    return [*bundled, *command.operand.choices], command.operand.files


def _programs() -> Grid:
    rows = [(f"  {n} {name}", what) for n, (name, what) in enumerate(PROGRAMS.items(), 1)]
    return grid([], rows, "lw")


def banner() -> list[Block]:
    return [
        Text("ASP Console: in what order should waiting aircraft land?", "bold cyan"),
        _programs(),
        Text("Type 1, then press RETURN at each question to solve the report's Table E.1."),
        Text("EXEC E1 plays a run from 1978. SCHEDULE EXAMPLE lands a flight list."),
        Text("CLASSIC ON shows results in the lines of 1978, and CLASSIC OFF as tables."),
        Text("HELP lists the commands. LOGOFF leaves."),
    ]


def overview() -> list[Block]:
    """A line for each command would not fit on a screen, so there they are only named."""
    commands = all_commands().values()
    by_purpose = [
        (f"  {purpose.value}", " ".join(c.name.upper() for c in commands if c.purpose is purpose))
        for purpose in Purpose
    ]
    return [
        _programs(),
        ClassicOrModern(plain_lines(_commands()), [grid([], by_purpose, "lw")]),
        Text("HELP COMMANDS gives a line on each, and HELP SOLVE more on one."),
        Text("HELP COLUMNS and HELP KEYS explain the screen. HELP TOPICS lists every topic."),
    ]


def _commands() -> Grid:
    rows = [(f"  {c.name.upper()}", c.summary) for c in all_commands().values()]
    return grid([], rows, "lw")


def shell_overview(console: Command) -> list[Block]:
    commands = [command for command in all_commands().values() if command.in_shell]
    width = max(len(command.name) for command in commands)
    programs = [(f"  {name.lower():{width}}", what) for name, what in PROGRAMS.items()]
    title = heading("Answer the questions of the four programs of 1978, or of LIVE:")
    groups: list[Block] = [Text(""), title, grid([], programs, "lw")]
    for purpose in Purpose:
        if rows := [(f"  {c.name:{width}}", c.summary) for c in commands if c.purpose is purpose]:
            groups += [Text(""), heading(f"{purpose.value}:"), grid([], rows, "lw")]
    return [
        heading("usage: asp [PROGRAM] [--classic] [--record FILE]"),
        heading("       asp COMMAND [options]"),
        Text("Finds the order in which waiting aircraft should land."),
        Text("Alone, asp opens the READY prompt."),
        _options(console, ("  --version", "print the version")),
        *groups,
        Text(""),
        Text("asp COMMAND --help explains a command, and asp help WORD a term such as MPS."),
        Text("Exit status: 0 done, 1 a difference or no schedule, 2 an error."),
    ]


def _options(command: Command, *more: tuple[str, str]) -> Grid:
    rows = [(f"  --{option.name} {option.value}", option.help) for option in command.options]
    if command.operand and command.operand not in command.options:
        rows.insert(0, (f"  {command.operand.value}", command.operand.help))
    return grid([], [*rows, *more], "lw")


def command_help(command: Command, *, in_shell: bool) -> list[Block]:
    name = f"asp {command.name}" if in_shell else command.name.upper()
    operand = f" {command.operand.value}" if command.operand else ""
    blocks: list[Block] = [
        heading(f"usage: {name}{operand}{' [options]' if command.options else ''}"),
        Text(f"{command.summary[0].upper()}{command.summary[1:]}. {command.details}".strip()),
        _options(command),
    ]
    if not in_shell and command.in_shell and any(o.name == "sequence" for o in command.options):
        blocks.append(Text("What you leave out is taken from the current data, which DATA shows."))
    if command.example:
        blocks.append(Text(f"example: {name} {command.example}"))
    return blocks


def topic_help(topic: str) -> list[Block]:
    """A phrase copied from the screen, such as PURE TSP, is explained by a word of it."""
    phrase = " ".join(topic.lower().split()).removeprefix("call ")
    for term in (phrase, *phrase.split()):
        if blocks := _explanation(term.removeprefix("--").strip("=.:,'*") or term):
            return blocks
    nearest = suggestion(phrase, (known.upper() for known in topic_names()))
    raise InputError(f"There is no help on {quote(topic)}.{nearest} HELP TOPICS lists them all.")


def _explanation(term: str) -> list[Block]:
    if command := find_command(term):
        return command_help(command, in_shell=False)
    if text := _text(term):
        return text
    if term == "columns":
        return list(map(Text, COLUMNS.values()))
    if term == "commands":
        return [_commands()]
    if term == "topics":
        rows = [(name, spaced(_names_of(each)).upper()) for name, each in subjects().items()]
        return [grid([], rows, "lw"), Text("HELP COMMANDS lists the commands.")]
    for command in all_commands().values():
        for option in command.options:
            if option.name == term:
                return [Text(f"--{term} of {command.name.upper()}: {option.help}.")]
    return []


def question_help(question: Question) -> list[Block]:
    lines = []
    if question.codes:
        lines.append(f"Or type a code to return to a question or to end: {question.codes}.")
    if question.shown_default:
        lines.append(f"RETURN takes {question.shown_default}.")
    return [
        *(block for topic in question.topic.split() for block in _text(topic)),
        *map(Text, lines),
        Text("BACK goes back. END or Ctrl-C returns to READY and keeps your answers."),
    ]
