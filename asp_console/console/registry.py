"""Every command, declared once. READY, the shell, completion and HELP all read this."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from ..commands.declaration import Command, Option
from ..model.limits import DEFAULT_TIME_LIMIT
from ..model.separation import PRESETS

PROGRAMS = {
    "SINGLE": "one runway, any order (Chapter 4)",
    "CPS": "one runway, each aircraft near its place in the queue (Chapter 5)",
    "DUAL": "two runways (Chapter 6)",
    "GROUP": "one runway, each category landing as a group (Appendix D)",
}
FORMATS = ("table", "classic", "json", "csv")

_MATRIX = Option(
    "matrix",
    "MATRIX",
    f"seconds between landings: rows parted by ';', a file, or {', '.join(PRESETS)}",
    tuple(PRESETS),
    files=True,
)
_PASSENGERS = Option("passengers", "P,...", "per aircraft of each category (the preset's, else 1)")
_OBJECTIVE = Option(
    "objective",
    "llt|tpd",
    "minimise the last landing time (1) or the total passenger delay (2, the default)",
    ("llt", "tpd"),
)
_START = Option("start", "C,...", "the category that has just landed, per runway (0: none)")
_PLANES = Option("planes", "K,...", "how many aircraft of each category wait")
_SEQUENCE = Option("sequence", "C,...", "each aircraft's category, in order of arrival")
_MPS = Option("mps", "N", "the most places an aircraft may move in the queue, or none")
_RUNWAYS = Option("runways", "N", "how many runways there are (one per start, else 1)")
_FORMAT = Option(
    "format", "FORMAT", "table (on a terminal), classic (in a pipe), json or csv", FORMATS
)
_CLASSIC = Option("classic", "", "show the 1978 lines in place of tables and pictures")
_ORDER = Option("sequence", "C,...", "each aircraft's category, in the order to land them")
_CHAPTER_5 = "--matrix report-b --start 2 --sequence 113223212133212"
_PROBLEM = (_MATRIX, _PASSENGERS, _OBJECTIVE, _START, _PLANES, _SEQUENCE, _MPS)

CONSOLE = Command(
    "asp",
    "console.start:run",
    "open the READY prompt",
    options=(_CLASSIC, Option("record", "FILE", "write the run to a new transcript", files=True)),
)

_DECLARED = (
    Command(
        "call",
        "console.ready:call",
        "start a program; its name or number alone does the same",
        operand=Option("program", "PROGRAM", "SINGLE, CPS, DUAL or GROUP", tuple(PROGRAMS)),
        example="SINGLE",
        in_shell=False,
    ),
    Command(
        "solve",
        "commands.solve:run",
        "find the optimal sequence, without the dialogue",
        "--planes solves as SINGLE does, --sequence with --mps as CPS, two runways as DUAL and "
        "--grouped as GROUP. Only neighbours on a runway are separated, as in the report.",
        (*_PROBLEM, _RUNWAYS, Option("grouped", "", "land each category as one group"), _FORMAT),
        example="--matrix report-b --start 3 --planes 1,5,5",
    ),
    Command(
        "schedule",
        "commands.schedule:run",
        "schedule a flight list with arrival times and deadlines",
        "The list is a CSV file with the columns flight and category, and any of eta, latest and "
        "passengers. Every pair on a runway is separated. At the time limit, or on Ctrl-C, the "
        "best schedule so far is given with its gap. At READY the matrix, passengers and "
        "objective default to the current data.",
        (
            _MATRIX,
            _PASSENGERS,
            _OBJECTIVE,
            _START,
            _MPS,
            _RUNWAYS,
            Option("time-limit", "SECONDS", f"how long to search at most ({DEFAULT_TIME_LIMIT})"),
            _FORMAT,
        ),
        Option(
            "flights", "FILE", "a flight list, or example for a synthetic one", ("example",), True
        ),
        "example --matrix recat-eu --runways 2 --mps 3",
    ),
    Command(
        "evaluate",
        "commands.evaluate:run",
        "trace an order of your own, and measure it against the optimum",
        options=(_MATRIX, _PASSENGERS, _OBJECTIVE, _START, _ORDER, _FORMAT),
        operand=_ORDER,
        example="1,2,2,2,2,2,3,3,3,3,3 --matrix report-b --start 2",
    ),
    Command(
        "compare",
        "commands.compare:run",
        "set the report's heuristics beside the optimum",
        "First come, first served needs --sequence, and Dear's tail re-optimization --mps too. "
        "Steepest descent and grouping know nothing of MPS, and are marked where they break it.",
        (*_PROBLEM, _FORMAT),
        example=f"{_CHAPTER_5} --mps 5",
    ),
    Command(
        "sweep",
        "commands.sweep:run",
        "chart the gain over first come, first served as MPS grows",
        "Figures 5.6 and 5.7 for any queue: both measures under both objectives.",
        (
            _MATRIX,
            _PASSENGERS,
            _START,
            _SEQUENCE,
            Option("mps", "N", "stop at this MPS, if gains have not ended before"),
            _FORMAT,
        ),
        example=_CHAPTER_5,
    ),
    Command(
        "pareto",
        "commands.pareto:run",
        "list every best trade between last landing and delay",
        "No sequence beats one of these in one measure without losing in the other. Of sequences "
        "that are equal in both, the tie rule picks one.",
        (_MATRIX, _PASSENGERS, _START, _PLANES, _SEQUENCE, _MPS, _FORMAT),
        example=f"{_CHAPTER_5} --mps 5",
    ),
    Command(
        "analyze",
        "commands.analyze:run",
        "explain whether and in what order categories cluster",
        "Appendices A and C, which concern total passenger delay on one runway without MPS.",
        (_MATRIX, _PASSENGERS, _START, _PLANES, _SEQUENCE, _FORMAT),
        example="--matrix report-b --start 2 --planes 1,5,5",
    ),
    Command(
        "derive",
        "commands.derive:run",
        "make a time matrix from speeds and distances, or show a preset",
        "Appendix B. Options change a preset's assumptions. Without a preset or --minima the rule "
        "of 1978 holds: 3 miles, but 6 behind a heavy jet and 4 between two. At READY the result "
        "becomes the current matrix; in the shell, --format csv saves it for --matrix.",
        (
            Option("speeds", "KNOTS,...", "each category's approach speed, in any order"),
            Option("minima", "MATRIX", "miles, leader by follower: rows or a file", files=True),
            Option("heavy", "C,...", "the heavy jets under the 1978 rule (the fastest), or none"),
            Option("approach", "MILES", "the length of the common final approach (8)"),
            _FORMAT,
        ),
        Option("preset", "PRESET", ", ".join(PRESETS), tuple(PRESETS)),
        "--speeds 150,135,120 --approach 8",
    ),
    Command(
        "verify",
        "console.verify:run",
        "recompute every figure that the report published",
        "The exit status is 1 if any figure differs, known errata aside.",
        (_FORMAT,),
    ),
    Command(
        "data",
        "console.ready:data",
        "show or change the current data",
        "The current data are the last answers to the programs' questions. They are the defaults "
        "of those questions, and of the options of every command at READY.",
        _PROBLEM,
        example="--matrix recat-eu --planes 1,2,2,6,2,1",
        in_shell=False,
    ),
    Command("listcat", "console.ready:listcat", "list the bundled transcripts", in_shell=False),
    Command(
        "exec",
        "console.ready:execute",
        "play a transcript",
        "The transcript runs on data of its own, so yours stay as they are. Its input is shown "
        "after '>> '.",
        operand=Option("transcript", "NAME|FILE", "a name from LISTCAT, or a file", files=True),
        example="E1",
        in_shell=False,
    ),
    Command(
        "record",
        "console.ready:record",
        "write the run to a transcript from here on",
        "An existing file is never overwritten. Without a name, one is made from the date and "
        "time. The files that the run reads are copied into the transcript.",
        operand=Option("file", "FILE|OFF", "a new file, or OFF to stop", ("OFF",), files=True),
        example="lesson.txt",
        in_shell=False,
    ),
    Command(
        "replay",
        "console.replay:run",
        "feed transcripts through the programs again",
        "With --check the exit status is 0 if all are the same, 1 if one differs, 2 on an error.",
        (
            Option("check", "", "compare the run with the transcript, and print a unified diff"),
            Option("step", "", "wait for a key before each input"),
            Option("update", "", "rewrite your own transcript with today's output"),
            _CLASSIC,
        ),
        Option("transcript", "FILE...", "transcripts, or bundled names such as E1", files=True),
        "--check E1 E2 E3 E4",
        at_ready=False,
    ),
    Command(
        "help",
        "console.ready:explain",
        "explain a command, a column or a code",
        operand=Option("topic", "TOPIC", "what to explain; HELP TOPICS lists them"),
        example="REST",
        in_shell=False,
    ),
    Command("logoff", "console.ready:logoff", "leave; so do QUIT, EXIT and Ctrl-D", in_shell=False),
)
COMMANDS = {command.name: command for command in _DECLARED}


def handler(command: Command) -> Callable[..., Any]:
    module, function = command.handler.split(":")
    found: Callable[..., Any] = getattr(import_module(f"asp_console.{module}"), function)
    return found
