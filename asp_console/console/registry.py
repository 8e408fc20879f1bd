"""The programs and the commands. Each is imported on first use, to keep start-up short.

So this has all that is needed to list them, and nothing else in the console imports them.
"""

from importlib import import_module
from types import ModuleType
from typing import NamedTuple

from .framework import Command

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
    "SINGLE": Listed("one runway, any order (Chapter 4)", module="..report.programs"),
    "CPS": Listed(
        "one runway, each aircraft near its place in the queue (Chapter 5)",
        module="..report.programs",
    ),
    "DUAL": Listed("two runways (Chapter 6)", module="..report.programs"),
    "GROUP": Listed(
        "one runway, each category landing as a group (Appendix D)", module="..report.programs"
    ),
    "LIVE": Listed(
        "flights arrive one by one, and you can step in (Chapter 7)",
        module="..live.program.dialogue",
    ),
}
PROGRAM_WORDS = {word: name for n, name in enumerate(PROGRAMS, 1) for word in (str(n), name)}


def _at_ready(summary: str, purpose: str = _PROMPT, module: str = ".commands") -> Listed:
    return Listed(summary, purpose, module, in_shell=False)


COMMANDS = {
    "call": _at_ready("start a program; its name or number alone does the same"),
    "data": _at_ready("show or change the current data"),
    "classic": _at_ready("switch between tables and the lines of 1978"),
    "solve": Listed("find the optimal sequence, without the dialogue", _REPORT, "..combined.solve"),
    "evaluate": Listed(
        "measure an order or a schedule of your own against the optimum",
        _REPORT,
        "..combined.evaluate",
    ),
    "tour": Listed(
        "find a travelling salesman's shortest round trip", _REPORT, "..report.commands.tour"
    ),
    "schedule": Listed(
        "schedule a flight list with arrival times and deadlines",
        _FLIGHTS,
        "..flights.commands.schedule",
    ),
    "simulate": Listed(
        "replan a flight list as flights become known, against hindsight",
        _FLIGHTS,
        "..live.simulate_command",
    ),
    "generate": Listed(
        "make a synthetic flight list, the same for the same seed",
        _FLIGHTS,
        "..flights.commands.generate",
    ),
    "explain": Listed(
        "show how the recursion chooses each landing", _STUDY, "..report.commands.study_commands"
    ),
    "compare": Listed(
        "set the report's heuristics beside the optimum", _STUDY, "..report.commands.study_commands"
    ),
    "sweep": Listed(
        "chart the gain as MPS grows, or as a flight list's rule changes",
        _STUDY,
        "..combined.sweep",
    ),
    "pareto": Listed(
        "list every best trade between last landing and delay",
        _STUDY,
        "..report.commands.study_commands",
    ),
    "analyze": Listed(
        "explain whether and in what order categories cluster",
        _STUDY,
        "..report.commands.study_commands",
    ),
    "derive": Listed(
        "make a time matrix from speeds and distances, or show a preset",
        _MATRICES,
        "..report.commands.derive",
    ),
    "listcat": _at_ready("list the bundled transcripts", _RUNS, ".transcripts"),
    "exec": _at_ready("play a transcript", _RUNS, ".transcripts"),
    "record": _at_ready("write the run to a transcript from here on", _RUNS, ".transcripts"),
    "replay": Listed("run transcripts again, to show or check them", _RUNS, ".transcripts.replay"),
    "verify": Listed(
        "check the report's tables and figures against our results", _RUNS, "..report.verify"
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
