"""The console's view of the programs and commands: a catalog that it is given at start-up."""

from collections.abc import Callable, Iterable, Mapping
from importlib import import_module
from typing import NamedTuple

from .framework import Command
from .framework.request import SessionData

# A heading of HELP TOPICS, and the text of each topic under it.
Subject = tuple[str, dict[str, str]]


class Listed(NamedTuple):
    """All that is needed to list a program or a command without importing it.

    `module` is named from the top of the package, and declares `COMMAND` or `COMMANDS`.
    """

    summary: str
    purpose: str = ""
    module: str = ""
    in_shell: bool = True


class Catalog(NamedTuple):
    """Everything that the console offers."""

    # A program's place is its number at READY.
    programs: Mapping[str, Listed]
    commands: Mapping[str, Listed]
    # The headings of --help: those of the commands, in order, and that of the programs.
    purposes: tuple[str, ...]
    programs_heading: str
    # The lines below the list of programs when the console opens.
    welcome: tuple[str, ...]
    # Words that people type at READY by mistake, each with a remark on where it belongs.
    misplaced_words: Mapping[str, str]
    # The headings of a long help, each with the names of the options below it.
    option_groups: Mapping[str, tuple[str, ...]]
    subjects: Callable[[], Iterable[Subject]]
    # The text of HELP COLUMNS.
    columns: Mapping[str, str]
    # Makes the data that a new session begins with.
    new_data: Callable[[], SessionData]

    @property
    def listed(self) -> dict[str, Listed]:
        return {**self.programs, **self.commands}

    @property
    def program_words(self) -> dict[str, str]:
        """Each program's name, by its name and by its number."""
        return {word: name for n, name in enumerate(self.programs, 1) for word in (str(n), name)}

    @property
    def ready_words(self) -> list[str]:
        return [name.upper() for name in self.listed]


_installed: Catalog | None = None


def install(offered: Catalog) -> None:
    """Give the console its catalog, once, before it runs."""
    global _installed
    _installed = offered


def catalog() -> Catalog:
    assert _installed is not None, "the console runs only after install()"
    return _installed


def load(name: str) -> Command:
    """Import a program or a command by its name in the catalog."""
    module = import_module(f"..{catalog().listed[name].module}", __package__)
    commands: tuple[Command, ...] = getattr(module, "COMMANDS", ()) or (module.COMMAND,)
    return next(command for command in commands if command.name == name)


def all_commands() -> dict[str, Command]:
    return {name: load(name) for name in catalog().commands}
