"""The catalog: every program, command and help topic that the console offers.

A *program* asks questions one by one, as the report's four programs did in 1978. A *command* takes
its input as options on one line, in the shell or at the console's READY prompt.

The console knows nothing of the report, flight lists or LIVE, and learns of them only from here. To
add a command, declare its `COMMAND` in a module and list that module in `COMMANDS`. A module is
imported when its command is first used, which keeps start-up short.
"""

from collections.abc import Iterator

from .console.help_topics import CONSOLE
from .console.registry import Catalog, CatalogEntry, Subject
from .flights.help_topics import FILES, SCHEDULES
from .report import help_topics as report
from .report.current_data import CurrentData

# The purposes of the commands, which are their headings in `asp --help`.
_REPORT = "Order aircraft that all wait now"
_FLIGHTS = "Schedule flights with arrival times"
_STUDY = "Understand a result"
_MATRICES = "Make a time matrix"
_RUNS = "Record, play and check runs"
_PROMPT = "Use the READY prompt"
PURPOSES = (_REPORT, _FLIGHTS, _STUDY, _MATRICES, _RUNS, _PROMPT)

# A program's position here is its number at READY.
PROGRAMS = {
    "SINGLE": CatalogEntry("one runway, any order (Chapter 4)", module="report.programs"),
    "CPS": CatalogEntry(
        "one runway, each aircraft near its place in the queue (Chapter 5)",
        module="report.programs",
    ),
    "DUAL": CatalogEntry("two runways (Chapter 6)", module="report.programs"),
    "GROUP": CatalogEntry(
        "one runway, each category landing as a group (Appendix D)", module="report.programs"
    ),
    "LIVE": CatalogEntry(
        "flights arrive one by one, and you can step in (Chapter 7)",
        module="live.program.dialogue",
    ),
}


def _ready_only(
    summary: str, purpose: str = _PROMPT, module: str = "console.commands"
) -> CatalogEntry:
    """Return the listing of a command that exists at READY but not in the shell."""
    return CatalogEntry(summary, purpose, module, in_shell=False)


COMMANDS = {
    "call": _ready_only("start a program; its name or number alone does the same"),
    "data": _ready_only("show or change the current data", module="report.commands.data"),
    "classic": _ready_only("switch between tables and the lines of 1978"),
    "solve": CatalogEntry(
        "find the optimal sequence, without the dialogue", _REPORT, "combined.solve"
    ),
    "evaluate": CatalogEntry(
        "measure an order or a schedule of your own against the optimum",
        _REPORT,
        "combined.evaluate",
    ),
    "tour": CatalogEntry(
        "find a travelling salesman's shortest round trip", _REPORT, "report.commands.tour"
    ),
    "read": CatalogEntry(
        "show how a flight list is understood, or save a clean copy",
        _FLIGHTS,
        "flights.commands.read",
    ),
    "schedule": CatalogEntry(
        "schedule a flight list with arrival times and deadlines",
        _FLIGHTS,
        "flights.commands.schedule",
    ),
    "simulate": CatalogEntry(
        "replan as flights become known, and compare with hindsight",
        _FLIGHTS,
        "live.simulate_command",
    ),
    "capacity": CatalogEntry(
        "find how many flights an hour the runways can handle",
        _FLIGHTS,
        "flights.commands.capacity",
    ),
    "generate": CatalogEntry(
        "make a synthetic flight list, the same for the same seed",
        _FLIGHTS,
        "flights.commands.generate",
    ),
    "explain": CatalogEntry(
        "show how the recursion chooses each landing", _STUDY, "report.commands.study_commands"
    ),
    "compare": CatalogEntry(
        "compare the report's heuristics with the optimum", _STUDY, "report.commands.study_commands"
    ),
    "sweep": CatalogEntry(
        "chart the gain as MPS grows, or as a flight list's rule changes",
        _STUDY,
        "combined.sweep",
    ),
    "pareto": CatalogEntry(
        "list the best trade-offs between last landing time and delay",
        _STUDY,
        "report.commands.study_commands",
    ),
    "analyze": CatalogEntry(
        "explain whether and in what order categories cluster",
        _STUDY,
        "report.commands.study_commands",
    ),
    "derive": CatalogEntry(
        "make a time matrix from speeds and distances, or show a preset",
        _MATRICES,
        "report.commands.derive",
    ),
    "listcat": _ready_only("list the bundled transcripts", _RUNS, "console.transcripts.commands"),
    "exec": _ready_only("play a transcript", _RUNS, "console.transcripts.commands"),
    "record": _ready_only(
        "write the run to a transcript from here on", _RUNS, "console.transcripts.commands"
    ),
    "replay": CatalogEntry(
        "run transcripts again, to show or check them", _RUNS, "console.transcripts.replay"
    ),
    "verify": CatalogEntry(
        "check the report's tables and figures against our results", _RUNS, "report.verify"
    ),
    "help": _ready_only("explain a command, a column or a code"),
    "logoff": _ready_only("leave; so do QUIT, EXIT and Ctrl-D"),
}


# The headings of a long help. An option that is not named here is listed before them all.
OPTION_GROUPS = {
    "Separation and objective": ("matrix", "passengers", "objective", "start", "neighbours"),
    "Limits on order and delay": ("mps", "overtake", "max-delay"),
    "Runways and routes": (
        "runways",
        "closed",
        "stagger",
        "rate",
        "departure-rate",
        "route-spacing",
    ),
    "Reading the flight list": (
        "columns",
        "where",
        "same",
        "values",
        "operation",
        "times",
        "sheet",
        "unknown",
    ),
    "Output": ("format", "output", "plot", "classic", "record"),
}


def _subjects() -> Iterator[Subject]:
    """Yield the topics as HELP TOPICS lists them. LIVE's are slow to import, so they come last."""
    yield "The programs", report.PROGRAMS
    yield "Their questions", report.QUESTIONS
    yield "Their results", report.COLUMNS | report.RESULTS
    yield "The console", CONSOLE
    yield "The studies", report.STUDIES
    yield "Schedules", SCHEDULES
    yield "Files", FILES
    from .live.program.help_topics import topics

    yield "LIVE", topics()


CATALOG = Catalog(
    programs=PROGRAMS,
    commands=COMMANDS,
    purposes=PURPOSES,
    programs_heading="Answer the questions of the four programs of 1978, or of LIVE",
    welcome=(
        "Type 1, then press RETURN at each question to solve the report's Table E.1.",
        "EXEC E1 plays a run from 1978. SCHEDULE EXAMPLE lands a flight list.",
        "CLASSIC ON shows results in the lines of 1978, and CLASSIC OFF as tables.",
        "HELP lists the commands. LOGOFF leaves.",
    ),
    description="Finds the order in which waiting aircraft should land.",
    title="ASP Console: in what order should waiting aircraft land?",
    ready_help_footer=(
        "HELP COMMANDS gives a line on each, and HELP SOLVE more on one.",
        "HELP COLUMNS and HELP KEYS explain the screen. HELP TOPICS lists every topic.",
    ),
    shell_help_footer=(
        "asp COMMAND --help explains a command, and asp help WORD a term such as MPS.",
        "Exit status: 0 done, 1 a difference or no schedule, 2 an error.",
    ),
    ready_note_by_option={
        "sequence": "What you leave out is taken from the current data, which DATA shows."
    },
    advice_by_mistaken_word={
        "RESUME": "RESUME answers the first question of LIVE. Type LIVE first."
    },
    option_groups=OPTION_GROUPS,
    subjects=_subjects,
    columns=report.COLUMNS,
    new_data=CurrentData,
)
