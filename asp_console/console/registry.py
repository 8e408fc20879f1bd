"""The programs and the commands. Each is imported on first use, to keep start-up short.

So this has all that is needed to list them, and nothing else in the console imports them.
"""

from importlib import import_module
from types import ModuleType
from typing import NamedTuple

from ..commands.framework import Command

# What the user wants to do. These are the headings of --help, in order.
PURPOSES = _REPORT, _FLIGHTS, _STUDY, _MATRICES, _RUNS, _PROMPT = (
    "Order aircraft that all wait now",
    "Schedule flights with arrival times",
    "Understand a result",
    "Make a time matrix",
    "Record, play and check runs",
    "Use the READY prompt",
)


class Listed(NamedTuple):
    """A `module` with a dot in front is the console's own. The others are in `commands/`."""

    module: str
    summary: str
    purpose: str = ""
    in_shell: bool = True


# A program's place here is its number at READY.
PROGRAMS = {
    "SINGLE": Listed(".programs", "one runway, any order (Chapter 4)"),
    "CPS": Listed(".programs", "one runway, each aircraft near its place in the queue (Chapter 5)"),
    "DUAL": Listed(".programs", "two runways (Chapter 6)"),
    "GROUP": Listed(".programs", "one runway, each category landing as a group (Appendix D)"),
    "LIVE": Listed(".live", "flights arrive one by one, and you can step in (Chapter 7)"),
}
PROGRAM_WORDS = {word: name for n, name in enumerate(PROGRAMS, 1) for word in (str(n), name)}


def _at_ready(summary: str, module: str = ".commands", purpose: str = _PROMPT) -> Listed:
    return Listed(module, summary, purpose, in_shell=False)


COMMANDS = {
    "call": _at_ready("start a program; its name or number alone does the same"),
    "data": _at_ready("show or change the current data"),
    "classic": _at_ready("switch between tables and the lines of 1978"),
    "solve": Listed("solve", "find the optimal sequence, without the dialogue", _REPORT),
    "evaluate": Listed(
        "evaluate", "measure an order or a schedule of your own against the optimum", _REPORT
    ),
    "tour": Listed("solve", "find a travelling salesman's shortest round trip", _REPORT),
    "schedule": Listed(
        "schedule", "schedule a flight list with arrival times and deadlines", _FLIGHTS
    ),
    "simulate": Listed(
        "simulate", "replan a flight list as flights become known, against hindsight", _FLIGHTS
    ),
    "generate": Listed(
        "generate", "make a synthetic flight list, the same for the same seed", _FLIGHTS
    ),
    "explain": Listed("studies", "show how the recursion chooses each landing", _STUDY),
    "compare": Listed("studies", "set the report's heuristics beside the optimum", _STUDY),
    "sweep": Listed(
        "sweep", "chart the gain as MPS grows, or as a flight list's rule changes", _STUDY
    ),
    "pareto": Listed("studies", "list every best trade between last landing and delay", _STUDY),
    "analyze": Listed("studies", "explain whether and in what order categories cluster", _STUDY),
    "derive": Listed(
        "derive", "make a time matrix from speeds and distances, or show a preset", _MATRICES
    ),
    "listcat": _at_ready("list the bundled transcripts", ".transcripts", _RUNS),
    "exec": _at_ready("play a transcript", ".transcripts", _RUNS),
    "record": _at_ready("write the run to a transcript from here on", ".transcripts", _RUNS),
    "replay": Listed(".transcripts", "run transcripts again, to show or check them", _RUNS),
    "verify": Listed(
        ".transcripts.verify", "check the report's tables and figures against our results", _RUNS
    ),
    "help": _at_ready("explain a command, a column or a code"),
    "logoff": _at_ready("leave; so do QUIT, EXIT and Ctrl-D"),
}
LISTED = PROGRAMS | COMMANDS
READY_WORDS = [name.upper() for name in LISTED]


def module_of(name: str) -> ModuleType:
    module = LISTED[name].module
    return import_module(module if module[0] == "." else f"..commands.{module}", __package__)


def load(name: str) -> Command:
    module = module_of(name)
    commands: tuple[Command, ...] = getattr(module, "COMMANDS", ()) or (module.COMMAND,)
    return next(command for command in commands if command.name == name)


def all_commands() -> dict[str, Command]:
    return {name: load(name) for name in COMMANDS}
