"""The options that several commands share. Those of a flight list are in `settings`."""

from ..separation import PRESETS
from .setting import Option

MATRIX = Option(
    "matrix",
    "MATRIX",
    f"seconds between landings: rows parted by ';', a file, or {', '.join(PRESETS)}",
    tuple(PRESETS),
    files=True,
)
MATRIX_SHEET = Option("sheet", "NAME", "the sheet that holds the matrix, if that is in a workbook")
PASSENGERS = Option("passengers", "P,...", "per aircraft of each category (the preset's, else 1)")
OBJECTIVE = Option(
    "objective",
    "llt|tpd",
    "minimise the last landing time (1) or the total passenger delay (2, the default)",
    ("llt", "tpd"),
)
START = Option("start", "C,...", "the category that has just landed, per runway (0: none)")
PLANES = Option("planes", "K,...", "how many aircraft of each category wait")
SEQUENCE = Option(
    "sequence",
    "C,...",
    "each aircraft's category, in order of arrival; or a file of them, or - for standard input",
    files=True,
)
MPS = Option("mps", "N", "the most places an aircraft may move in the queue, or none")
RUNWAYS = Option("runways", "N", "how many runways there are (one per start, else 1)")
GROUPED = Option("grouped", "", "land each category as one group")
FORMAT = Option(
    "format",
    "FORMAT",
    "table (on a terminal), classic (in a pipe), json or csv",
    ("table", "classic", "json", "csv"),
)
PLOT = Option("plot", "FILE", "also draw it in an .svg, .png or .pdf file", files=True)
CLASSIC = Option("classic", "", "show the 1978 lines in place of tables and pictures")

# What every command that yields data takes.
OUTPUT = (
    FORMAT,
    Option("output", "FILE", "also write the result to a .csv, .xlsx or .json file", files=True),
)
# The queue of Chapter 5, for examples.
CHAPTER_5 = "--matrix report-b --start 2 --sequence 113223212133212"
PROBLEM = (MATRIX, MATRIX_SHEET, PASSENGERS, OBJECTIVE, START, PLANES, SEQUENCE, MPS)
