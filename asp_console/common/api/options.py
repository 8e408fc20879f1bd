"""The command-line options that several commands share.

The options that only apply to flight lists are declared in `flights.api.settings`.
"""

from ..separation import PRESETS
from .setting import Option

MATRIX = Option(
    "matrix",
    "MATRIX",
    f"seconds between landings: rows separated by ';', a file, or {', '.join(PRESETS)}",
    tuple(PRESETS),
    files=True,
)
MATRIX_SHEET = Option("sheet", "NAME", "the sheet that holds the matrix, if the file is a workbook")
PASSENGERS = Option(
    "passengers", "P,...", "passengers per aircraft of each category (the preset's, or else 1)"
)
OBJECTIVE = Option(
    "objective",
    "llt|tpd",
    "minimise the last landing time (1) or the total passenger delay (2, the default)",
    ("llt", "tpd"),
)
START = Option("start", "C,...", "the category that has just landed, per runway (0: none)")
PLANES = Option("planes", "K,...", "the number of waiting aircraft of each category")
SEQUENCE = Option(
    "sequence",
    "C,...",
    "each aircraft's category, in order of arrival; or a file of them, or - for standard input",
    files=True,
)
MPS = Option("mps", "N", "maximum position shift: the most places an aircraft may move, or none")
RUNWAYS = Option("runways", "N", "the number of runways (one per start, or else 1)")
GROUPED = Option("grouped", "", "land each category as one group")
TRACE = Option("trace", "", "put the table of stages into CSV, JSON and workbooks")
FORMAT = Option(
    "format",
    "FORMAT",
    "table (on a terminal), classic (in a pipe), json or csv",
    ("table", "classic", "json", "csv"),
)
PLOT = Option("plot", "FILE", "also draw the result in an .svg, .png or .pdf file", files=True)
CLASSIC = Option("classic", "", "show the 1978 lines in place of tables and pictures")

# The options of every command whose result can be exported.
OUTPUT = (
    FORMAT,
    Option("output", "FILE", "also write the result to a .csv, .xlsx or .json file", files=True),
)
# The arguments for the queue of the report's Chapter 5, which the help uses in examples.
CHAPTER_5 = "--matrix report-b --start 2 --sequence 113223212133212"
# The options that state the report's problem.
PROBLEM = (MATRIX, MATRIX_SHEET, PASSENGERS, OBJECTIVE, START, PLANES, SEQUENCE, MPS)
