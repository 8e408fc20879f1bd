"""Builds the help: HELP at READY, `?` at a question, `--help`, and Tab completion.

The texts come from the commands' declarations and from the catalog's topics. Help is returned as
*blocks* (lines and tables), which any device can show.
"""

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


def _topic_text(name: str) -> list[Block]:
    """Return the text of the topic with this name or alias, or an empty list."""
    for _, topics in catalog().subjects():
        for key, text in topics.items():
            if name in key.split("|"):
                return list(map(Text, text.splitlines()))
    return []


def topic_names() -> list[str]:
    """Return every word that HELP explains, in capitals and without aliases."""
    topic_words = (name for _, topics in catalog().subjects() for name in _names_of(topics))
    names = [*catalog().commands, *topic_words, "columns", "commands", "topics"]
    return list(dict.fromkeys(map(str.upper, names)))


def _names_of(topics: dict[str, str]) -> list[str]:
    """Return the main name of each topic, in capitals."""
    return [key.partition("|")[0].upper() for key in topics]


def next_words(before: list[str], word: str) -> Choices:
    """Return the Tab completions at READY for `word`, which follows the words `before`."""
    if not before:
        return catalog().ready_words, False
    name, *arguments = map(str.lower, before)
    if name == "help" and not arguments:
        return topic_names(), False
    if name in catalog().commands:
        return next_arguments(load(name), arguments, word)
    return (), False


def next_arguments(command: Command, before: list[str], word: str) -> Choices:
    """Return the Tab completions for an argument of a command: options, or their values."""
    given = [earlier.lower() for earlier in before]
    for option in command.options:
        if option.value and given[-1:] == [f"--{option.name}"]:
            return option.choices, option.files
    if command.operand and not (given or word.startswith("-")):
        return command.operand.choices, command.operand.files
    flags = {f"--{option.name}": option for option in command.options}
    return [flag for flag in flags if flags[flag].repeats or flag not in given], False


def _definition_list(rows: Iterable[tuple[str, str]]) -> Grid:
    """Return an indented table of names and their explanations."""
    return grid([], ((f"  {name}", meaning) for name, meaning in rows), "lw")


def _program_list() -> Grid:
    return _definition_list(
        (f"{number} {name}", catalog().programs[name].summary)
        for number, name in enumerate(catalog().programs, 1)
    )


def _command_list() -> Grid:
    return _definition_list(
        (name.upper(), listed.summary) for name, listed in catalog().commands.items()
    )


def _commands_for(purpose: str) -> list[str]:
    return [name for name, listed in catalog().commands.items() if listed.purpose == purpose]


def banner() -> list[Block]:
    """Return the lines that greet the user when the console opens on a terminal."""
    return [
        Text(catalog().title, "bold cyan"),
        _program_list(),
        *map(Text, catalog().welcome),
    ]


def overview() -> list[Block]:
    """Return the text of HELP without a topic.

    A line for each command would not fit on a screen, so a screen gets only the commands' names.
    """
    by_purpose = _definition_list(
        (purpose, spaced(_commands_for(purpose)).upper()) for purpose in catalog().purposes
    )
    return [
        _program_list(),
        ClassicOrModern(plain_lines(_command_list()), [by_purpose]),
        *map(Text, catalog().ready_help_footer),
    ]


def shell_overview(console: Command) -> list[Block]:
    """Return the text of `asp --help`. `console` is the command that opens READY."""
    groups = {catalog().programs_heading: list(catalog().programs)}
    for purpose in catalog().purposes:
        names = [name for name in _commands_for(purpose) if catalog().commands[name].in_shell]
        if names:
            groups[purpose] = names
    width = max(len(name) for names in groups.values() for name in names)
    blocks: list[Block] = [
        heading("usage: asp [PROGRAM] [--classic] [--record FILE]"),
        heading("       asp COMMAND [options]"),
        Text(catalog().description),
        Text("Alone, asp opens the READY prompt."),
        _definition_list([*_option_rows(console), ("--version", "print the version")]),
    ]
    for title, names in groups.items():
        rows = _definition_list((name.lower().ljust(width), _summary(name)) for name in names)
        blocks += [Text(""), heading(f"{title}:"), rows]
    return [*blocks, Text(""), *map(Text, catalog().shell_help_footer)]


def _summary(name: str) -> str:
    return (catalog().commands.get(name) or catalog().programs[name.upper()]).summary


def _option_rows(command: Command) -> list[tuple[str, str]]:
    """Return the usage and the explanation of the operand and of each listed option."""
    listed = command.short_help.options if command.short_help else command.options
    rows = [(f"--{option.name} {option.value}", option.help) for option in listed]
    if command.operand and command.operand not in command.options:
        rows.insert(0, (command.operand.value, command.operand.help))
    return rows


def _option_blocks(command: Command) -> list[Block]:
    """Return a command's options as one list, or under headings if there are many."""
    rows = _option_rows(command)
    if len(rows) <= _MOST_OPTIONS_WITHOUT_HEADINGS:
        return [_definition_list(rows)]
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
    blocks: list[Block] = [_definition_list(groups.pop(""))]
    for title, group in groups.items():
        if group:
            blocks += [Text(""), heading(f"{title}:"), _definition_list(group)]
    return [*blocks, Text("")]


def command_help(command: Command, *, in_shell: bool) -> list[Block]:
    """Return the help of one command, spelled for the shell or for READY."""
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
        input_kind = command.short_help.applies_to
        blocks.append(Text(f"With a {input_kind}, it also takes the options in {other_help}."))
    if not in_shell and catalog().commands[command.name].in_shell:
        notes = catalog().ready_note_by_option
        blocks += [Text(notes[option.name]) for option in command.options if option.name in notes]
    if command.example:
        blocks.append(Text(f"example: {name} {command.example}"))
    return blocks


def topic_help(topic: str) -> list[Block]:
    """Return the text of HELP for a topic. Raise InputError if the topic is unknown.

    A phrase copied from the screen is explained by the first of its words that has help.
    """
    phrase = " ".join(topic.lower().split()).removeprefix("call ")
    for term in (phrase, *phrase.split()):
        if blocks := _explanation(term.removeprefix("--").strip("=.:,'*") or term):
            return blocks
    nearest = suggestion(phrase, topic_names())
    raise InputError(f"There is no help on {quote(topic)}.{nearest} HELP TOPICS lists them all.")


def _explanation(term: str) -> list[Block]:
    """Return the help on a command, topic or option, or an empty list if there is none."""
    if term in catalog().commands:
        return command_help(load(term), in_shell=False)
    if term == "columns":
        return list(map(Text, catalog().columns.values()))
    if term == "commands":
        return [_command_list()]
    if term == "topics":
        rows = [(name, spaced(_names_of(topics))) for name, topics in catalog().subjects()]
        return [grid([], rows, "lw"), Text("HELP COMMANDS lists the commands.")]
    if text := _topic_text(term):
        return text
    for command in all_commands().values():
        for option in command.options:
            if option.name == term:
                return [Text(f"--{term} of {command.name.upper()}: {option.help}.")]
    return []


def question_help(question: Question) -> list[Block]:
    """Return the text that `?` shows at a program's question."""
    lines = []
    if question.codes:
        lines.append(f"Or type a code to return to a question or to end: {question.codes}.")
    if question.shown_default:
        lines.append(f"RETURN takes {question.shown_default}.")
    return [
        *(block for topic in question.topic.split() for block in _topic_text(topic)),
        *map(Text, lines),
        Text("BACK goes back. END or Ctrl-C returns to READY and keeps your answers."),
    ]
