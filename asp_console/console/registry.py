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
    """Its module is in `commands/`, and bears its name unless another is given.

    One with a dot in front is the console's own.
    """

    summary: str
    purpose: str = ""
    module: str = ""
    in_shell: bool = True


# A program's place here is its number at READY.
PROGRAMS = {
    "SINGLE": Listed("one runway, any order (Chapter 4)", module=".programs"),
    "CPS": Listed(
        "one runway, each aircraft near its place in the queue (Chapter 5)", module=".programs"
    ),
    "DUAL": Listed("two runways (Chapter 6)", module=".programs"),
    "GROUP": Listed(
        "one runway, each category landing as a group (Appendix D)", module=".programs"
    ),
    "LIVE": Listed("flights arrive one by one, and you can step in (Chapter 7)", module=".live"),
}
PROGRAM_WORDS = {word: name for n, name in enumerate(PROGRAMS, 1) for word in (str(n), name)}


def _at_ready(summary: str, purpose: str = _PROMPT, module: str = ".commands") -> Listed:
    return Listed(summary, purpose, module, in_shell=False)


COMMANDS = {
    "call": _at_ready("start a program; its name or number alone does the same"),
    "data": _at_ready("show or change the current data"),
    "classic": _at_ready("switch between tables and the lines of 1978"),
    "solve": Listed("find the optimal sequence, without the dialogue", _REPORT),
    "evaluate": Listed("measure an order or a schedule of your own against the optimum", _REPORT),
    "tour": Listed("find a travelling salesman's shortest round trip", _REPORT, "solve"),
    "schedule": Listed("schedule a flight list with arrival times and deadlines", _FLIGHTS),
    "simulate": Listed("replan a flight list as flights become known, against hindsight", _FLIGHTS),
    "generate": Listed("make a synthetic flight list, the same for the same seed", _FLIGHTS),
    "explain": Listed("show how the recursion chooses each landing", _STUDY, "studies"),
    "compare": Listed("set the report's heuristics beside the optimum", _STUDY, "studies"),
    "sweep": Listed("chart the gain as MPS grows, or as a flight list's rule changes", _STUDY),
    "pareto": Listed("list every best trade between last landing and delay", _STUDY, "studies"),
    "analyze": Listed("explain whether and in what order categories cluster", _STUDY, "studies"),
    "derive": Listed("make a time matrix from speeds and distances, or show a preset", _MATRICES),
    "listcat": _at_ready("list the bundled transcripts", _RUNS, ".transcripts"),
    "exec": _at_ready("play a transcript", _RUNS, ".transcripts"),
    "record": _at_ready("write the run to a transcript from here on", _RUNS, ".transcripts"),
    "replay": Listed("run transcripts again, to show or check them", _RUNS, ".transcripts.replay"),
    "verify": Listed(
        "check the report's tables and figures against our results", _RUNS, ".transcripts.verify"
    ),
    "help": _at_ready("explain a command, a column or a code"),
    "logoff": _at_ready("leave; so do QUIT, EXIT and Ctrl-D"),
}
LISTED = PROGRAMS | COMMANDS
READY_WORDS = [name.upper() for name in LISTED]


def module_of(name: str) -> ModuleType:
    module = LISTED[name].module or name
    return import_module(module if module[0] == "." else f"..commands.{module}", __package__)


def load(name: str) -> Command:
    module = module_of(name)
    commands: tuple[Command, ...] = getattr(module, "COMMANDS", ()) or (module.COMMAND,)
    return next(command for command in commands if command.name == name)


def all_commands() -> dict[str, Command]:
    return {name: load(name) for name in COMMANDS}
