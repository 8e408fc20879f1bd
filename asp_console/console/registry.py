"""Holds the catalog of programs and commands, and imports each of them on first use.

`cli` installs the catalog at start-up, so the console never imports a product area by name.
"""

from collections.abc import Callable, Iterable, Mapping
from importlib import import_module
from typing import NamedTuple

from .framework import Command
from .framework.request import SessionData

# A heading of HELP TOPICS, and the text of each topic under it.
Subject = tuple[str, dict[str, str]]


class CatalogEntry(NamedTuple):
    """What help needs to list a program or a command without importing it.

    Attributes:
        summary: One line on what it does.
        purpose: The heading under which help lists a command.
        module: The module that declares it as `COMMAND` or in `COMMANDS`, relative to the package.
        in_shell: Whether it also runs as `asp NAME`, and not only at READY.
    """

    summary: str
    purpose: str = ""
    module: str = ""
    in_shell: bool = True


class Catalog(NamedTuple):
    """Everything that the console offers, and the texts that introduce it.

    Attributes:
        programs: The programs by name in capitals. A program's position is its number at READY.
        commands: The commands by name in lower case.
        purposes: The headings under which help lists the commands, in order.
        programs_heading: The heading under which `asp --help` lists the programs.
        title: The first line that the console shows when it opens.
        welcome: The lines below the list of programs when the console opens.
        description: The sentence in `asp --help` that says what the product does.
        ready_help_footer: The closing lines of HELP.
        shell_help_footer: The closing lines of `asp --help`.
        ready_note_by_option: A line that HELP adds for a shell command with that option.
        advice_by_mistaken_word: Words that people type at READY by mistake, each with advice.
        option_groups: The headings of a long help, each with the names of its options.
        subjects: Yields the help topics, grouped by subject.
        columns: The explanations that HELP COLUMNS shows.
        new_data: Creates the data that a new session begins with.
    """

    programs: Mapping[str, CatalogEntry]
    commands: Mapping[str, CatalogEntry]
    purposes: tuple[str, ...]
    programs_heading: str
    title: str
    welcome: tuple[str, ...]
    description: str
    ready_help_footer: tuple[str, ...]
    shell_help_footer: tuple[str, ...]
    ready_note_by_option: Mapping[str, str]
    advice_by_mistaken_word: Mapping[str, str]
    option_groups: Mapping[str, tuple[str, ...]]
    subjects: Callable[[], Iterable[Subject]]
    columns: Mapping[str, str]
    new_data: Callable[[], SessionData]

    @property
    def listed(self) -> dict[str, CatalogEntry]:
        """The programs and the commands together, by name."""
        return {**self.programs, **self.commands}

    @property
    def program_words(self) -> dict[str, str]:
        """A map from the words that start a program (its number and its name) to its name."""
        numbered = enumerate(self.programs, 1)
        return {word: name for number, name in numbered for word in (str(number), name)}

    @property
    def ready_words(self) -> list[str]:
        """The names of all programs and commands, in capitals."""
        return [name.upper() for name in self.listed]


_installed: Catalog | None = None


def install(offered: Catalog) -> None:
    """Give the console its catalog, once, before it runs."""
    global _installed
    _installed = offered


def catalog() -> Catalog:
    """Return the installed catalog."""
    assert _installed is not None, "the console runs only after install()"
    return _installed


def load(name: str) -> Command:
    """Import a program or a command by its name in the catalog."""
    module = import_module(f"..{catalog().listed[name].module}", __package__)
    commands: tuple[Command, ...] = getattr(module, "COMMANDS", ()) or (module.COMMAND,)
    return next(command for command in commands if command.name == name)


def all_commands() -> dict[str, Command]:
    """Import every command, and return them by name."""
    return {name: load(name) for name in catalog().commands}
