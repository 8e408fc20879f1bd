"""HELP, `?`, Tab and --help, made from the declarations and the topics."""

from collections.abc import Iterable

from ..common.errors import InputError, quote, suggestion
from ..common.views.blocks import (
    Block,
    ClassicOrModern,
    Grid,
    Text,
    grid,
    heading,
    plain_lines,
    spaced,
)
from .device import Choices, Question
from .framework import Command
from .registry import all_commands, catalog, load

_MOST_OPTIONS_WITHOUT_HEADINGS = 15


def _text(name: str) -> list[Block]:
    """Of the topic that goes by this name; empty if there is none."""
    entries = (entry for _, topics in catalog().subjects() for entry in topics.items())
    text = next((text for key, text in entries if name in key.split("|")), "")
    return list(map(Text, text.splitlines()))


def topic_names() -> list[str]:
    topics = (name for _, each in catalog().subjects() for name in _names_of(each))
    names = [*catalog().commands, *topics, "columns", "commands", "topics"]
    return list(dict.fromkeys(map(str.upper, names)))


def _names_of(topics: dict[str, str]) -> list[str]:
    return [key.partition("|")[0].upper() for key in topics]


def next_words(before: list[str], word: str) -> Choices:
    """At READY."""
    if not before:
        return catalog().ready_words, False
    name, *arguments = map(str.lower, before)
    if name == "help" and not arguments:
        return topic_names(), False
    return (
        next_arguments(load(name), arguments, word) if name in catalog().commands else ((), False)
    )


def next_arguments(command: Command, before: list[str], word: str) -> Choices:
    given = [each.lower() for each in before]
    for option in command.options:
        if option.value and given[-1:] == [f"--{option.name}"]:
            return option.choices, option.files
    if command.operand and not (given or word.startswith("-")):
        return command.operand.choices, command.operand.files
    flags = {f"--{option.name}": option for option in command.options}
    return [flag for flag in flags if flags[flag].repeats or flag not in given], False


def _list(rows: Iterable[tuple[str, str]]) -> Grid:
    return grid([], ((f"  {name}", meaning) for name, meaning in rows), "lw")


def _programs() -> Grid:
    return _list(
        (f"{n} {name}", catalog().programs[name].summary)
        for n, name in enumerate(catalog().programs, 1)
    )


def _commands() -> Grid:
    return _list((name.upper(), listed.summary) for name, listed in catalog().commands.items())


def _commands_for(purpose: str) -> list[str]:
    return [name for name, listed in catalog().commands.items() if listed.purpose == purpose]


def banner() -> list[Block]:
    return [
        Text("ASP Console: in what order should waiting aircraft land?", "bold cyan"),
        _programs(),
        *map(Text, catalog().welcome),
    ]


def overview() -> list[Block]:
    """A line for each command would not fit on a screen, so there they are only named."""
    by_purpose = _list((each, spaced(_commands_for(each)).upper()) for each in catalog().purposes)
    return [
        _programs(),
        ClassicOrModern(plain_lines(_commands()), [by_purpose]),
        Text("HELP COMMANDS gives a line on each, and HELP SOLVE more on one."),
        Text("HELP COLUMNS and HELP KEYS explain the screen. HELP TOPICS lists every topic."),
    ]


def shell_overview(console: Command) -> list[Block]:
    groups = {catalog().programs_heading: list(catalog().programs)}
    for purpose in catalog().purposes:
        if names := [name for name in _commands_for(purpose) if catalog().commands[name].in_shell]:
            groups[purpose] = names
    width = max(len(name) for names in groups.values() for name in names)
    blocks: list[Block] = [
        heading("usage: asp [PROGRAM] [--classic] [--record FILE]"),
        heading("       asp COMMAND [options]"),
        Text("Finds the order in which waiting aircraft should land."),
        Text("Alone, asp opens the READY prompt."),
        _list([*_options(console), ("--version", "print the version")]),
    ]
    for title, names in groups.items():
        rows = _list((name.lower().ljust(width), _summary(name)) for name in names)
        blocks += [Text(""), heading(f"{title}:"), rows]
    return [
        *blocks,
        Text(""),
        Text("asp COMMAND --help explains a command, and asp help WORD a term such as MPS."),
        Text("Exit status: 0 done, 1 a difference or no schedule, 2 an error."),
    ]


def _summary(name: str) -> str:
    return (catalog().commands.get(name) or catalog().programs[name.upper()]).summary


def _options(command: Command) -> list[tuple[str, str]]:
    listed = command.short_help.options if command.short_help else command.options
    rows = [(f"--{option.name} {option.value}", option.help) for option in listed]
    if command.operand and command.operand not in command.options:
        rows.insert(0, (command.operand.value, command.operand.help))
    return rows


def _option_blocks(command: Command) -> list[Block]:
    """Return a command's options as one list, or under headings if there are many."""
    rows = _options(command)
    if len(rows) <= _MOST_OPTIONS_WITHOUT_HEADINGS:
        return [_list(rows)]
    titles = {
        f"--{name}": title for title, names in catalog().option_groups.items() for name in names
    }
    groups: dict[str, list[tuple[str, str]]] = {"": []}
    groups |= {title: [] for title in catalog().option_groups}
    # One width for all groups keeps their explanations in one column.
    width = max(len(usage) for usage, _ in rows)
    for usage, meaning in rows:
        title = titles.get(usage.split()[0], "")
        groups[title].append((usage.ljust(width), meaning))
    blocks: list[Block] = [_list(groups.pop(""))]
    for title, group in groups.items():
        if group:
            blocks += [Text(""), heading(f"{title}:"), _list(group)]
    return [*blocks, Text("")]


def command_help(command: Command, *, in_shell: bool) -> list[Block]:
    name = f"asp {command.name}" if in_shell else command.name.upper()
    operand = f" {command.operand.value}" if command.operand else ""
    summary = _summary(command.name)
    blocks: list[Block] = [
        heading(f"usage: {name}{operand}{' [options]' if command.options else ''}"),
        Text(f"{summary[0].upper()}{summary[1:]}. {command.details}".strip()),
        *_option_blocks(command),
    ]
    if command.short_help:
        other = command.short_help.other_command
        other_help = f"asp {other} --help" if in_shell else f"HELP {other.upper()}"
        operand = command.short_help.applies_to
        blocks.append(Text(f"With a {operand}, it also takes the options in {other_help}."))
    takes_a_queue = any(option.name == "sequence" for option in command.options)
    if takes_a_queue and not in_shell and catalog().commands[command.name].in_shell:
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
    nearest = suggestion(phrase, topic_names())
    raise InputError(f"There is no help on {quote(topic)}.{nearest} HELP TOPICS lists them all.")


def _explanation(term: str) -> list[Block]:
    if term in catalog().commands:
        return command_help(load(term), in_shell=False)
    if term == "columns":
        return list(map(Text, catalog().columns.values()))
    if term == "commands":
        return [_commands()]
    if term == "topics":
        rows = [(name, spaced(_names_of(each))) for name, each in catalog().subjects()]
        return [grid([], rows, "lw"), Text("HELP COMMANDS lists the commands.")]
    if text := _text(term):
        return text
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
