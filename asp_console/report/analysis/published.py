"""The numbers published in the report, each paired with a fresh computation of it.

A "figure" here is a number or a sequence, not a drawing. The published text comes from a scan of
the report. A figure marked * is unpublished: the report only draws it, or omits it, and its value
was worked out independently of this package. The figures of Appendix E are in appendix-e.txt.

LLT is the last landing time, TPD the total passenger delay, and MPS the maximum position shift. A
sequence is written with one digit, the category, for each aircraft.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import Literal, NamedTuple

from ...common.matrix import Matrix
from ...common.separation import PRESETS, Approach, minima_of_1978
from ...common.units import percent_gain
from ..fast.task import Task
from ..fast.value_table import ValueTable
from ..plan import Plan, largest_shift, plan_queue, plan_sequences
from ..problem import Objective, Problem, count_planes
from ..solver import solve_problem
from .clustering import steepest_descent, unreasonable_triples
from .studies import sweep_mps

Status = Literal["same", "erratum", "unpublished", "differs"]
Cause = Literal["misread digit", "slipped row", "tie", "author's slip"]

# In appendix-e.txt, the reason for a correction begins with this if that is its cause.
SLIPPED_A_ROW = "slipped a row; "


class Erratum(NamedTuple):
    """A correction to the scan: the right value, the arithmetic that shows it, and its cause."""

    right: str
    reason: str
    cause: Cause


class Figure(NamedTuple):
    """A figure of the report, together with the value computed for it.

    Attributes:
        source: Where the report has the figure, such as "Case 4.7".
        name: What the figure measures, such as "TPD".
        listed: The text in the scan, or an independently found value followed by *.
        computed: The value that this package computes. A Fraction is compared only to the precision
            of the listed text.
        erratum: The correction, if the scan is known to be wrong.
    """

    source: str
    name: str
    listed: str
    computed: int | str | Fraction
    erratum: Erratum | None = None

    @property
    def published(self) -> str:
        """The text in the scan, which is empty for an unpublished figure."""
        return "" if self.listed.endswith("*") else self.listed

    @property
    def expected(self) -> str:
        """The text that the computed value must match."""
        return self.erratum.right if self.erratum else self.listed.removesuffix("*")

    @property
    def status(self) -> Status:
        """The outcome of the comparison. Only "differs" is a failure."""
        if not self._matches(self.expected):
            return "differs"
        if self.erratum:
            return "erratum"
        return "same" if self.published else "unpublished"

    def _matches(self, text: str) -> bool:
        if not isinstance(self.computed, Fraction):
            return str(self.computed) == text
        # The report rounds some quotients and truncates others.
        last_digit = Fraction(10) ** int(Decimal(text).as_tuple().exponent)
        return -last_digit / 2 <= self.computed - Fraction(text) < last_digit


# The data of the report's examples.
_MATRIX_A = PRESETS["report-a"].matrix
_MATRIX_B = Matrix.of([[96, 181, 228], [72, 80, 117], [72, 80, 90]])
_MATRIX_CASE_4_5 = Matrix.of([[300, 25, 30], [18, 400, 35], [25, 20, 450]])
_PASSENGERS_A = (150, 120, 100)
_PASSENGERS_B = (300, 150, 100)
_QUEUE = (1, 1, 3, 2, 2, 3, 2, 1, 2, 1, 3, 3, 2, 1, 2)
_LLT = Objective.LLT
_TPD = Objective.TPD
_CASE_4_7 = Problem(_MATRIX_B, _PASSENGERS_B, _TPD, (1, 5, 5), (2,))
_CHAPTER_5 = Problem(_MATRIX_B, _PASSENGERS_B, _TPD, (5, 6, 4), (2,), _QUEUE)

# Each case of Chapter 4: its problem, then its LLT, TPD, sequence and (where the report gives it)
# mean delay per passenger.
_CASES_4 = {
    "4.1": (
        Problem(_MATRIX_A, _PASSENGERS_A, _LLT, (5, 5, 5), (2,)),
        "1220 1299000 222223333311111 702",
    ),
    "4.2": (
        Problem(_MATRIX_A, _PASSENGERS_A, _TPD, (5, 5, 5), (2,)),
        "1240 1053500 111112222233333 569",
    ),
    "4.3": (Problem(_MATRIX_A, _PASSENGERS_A, _LLT, (2, 4, 3), (1,)), "770 408300 112222333 378"),
    "4.4": (Problem(_MATRIX_A, _PASSENGERS_A, _TPD, (2, 4, 3), (1,)), "770 408300 112222333 378"),
    "4.5": (
        Problem(_MATRIX_CASE_4_5, _PASSENGERS_A, _TPD, (3, 3, 3), (2,)),
        "214* 117560* 121321323*",
    ),
    "4.6": (Problem(_MATRIX_B, _PASSENGERS_B, _TPD, (2, 5, 5), (2,)), "1146 936750 112222233333"),
    "4.7": (_CASE_4_7, "1050 758550 22221233333"),
    "4.8": (
        Problem(_MATRIX_A, (110, 110, 120), _TPD, (5, 5, 5), (3,)),
        "1240 1087000 111112222233333",
    ),
    "4.9": (
        Problem(_MATRIX_A, (110, 110, 130), _TPD, (5, 5, 5), (3,)),
        "1220* 1121500 333331111122222",
    ),
}
# Two other orders for Case 4.7, with their LLT and TPD.
_FIGURE_4_7 = {"a": ("12222233333", "1050* 766350"), "b": ("22222133333", "1060* 761600")}
# Each case of Chapter 5: its objective and MPS, then its LLT, TPD, sequence and mean delay, the
# percent gains in LLT and TPD, and the widest position shift.
_CASES_5 = {
    "5.1": (_TPD, 0, "1729 2383800 11322321233212 851"),
    "5.2": (_LLT, 5, "1400 2033800 111222233332211* 726 19 14"),
    "5.3": (_TPD, 5, "1528 1883250 211112233221233 673 11 20"),
    "5.4": (_LLT, 14, "1323 2241300 222222333311111* 800 23 5 10"),
    "5.5": (_TPD, 14, "1424 1664900 111112222223333* 595 17 30 9"),
}
# The zeroth landing and the planes for each pair of cases in Chapter 6. The first case of a pair
# minimises LLT, and the second TPD.
_FLEETS_6 = ((1, (4, 4, 4)), (2, (5, 5, 5)), (3, (1, 3, 5)))
# Each case of Chapter 6: runway 1's planes by category; the LLT, TPD, sequence and mean delay of
# runway 1, then of runway 2; and the LLT, TPD and mean delay of both together.
_CASES_6 = {
    "6.1": ("222", "636 418500 122331 380", "636 418500 122331 380", "636 837000 380"),
    "6.2": ("222", "660 333300 112233* 303", "660 333300 112233* 303", "660 666600 303"),
    "6.3": ("205", "645 506700 3333311 460", "664 691200 22222111 418", "664 1197900 436"),
    "6.4": ("053", "697 362100 22222333* 344", "774 541800 1111133* 318", "774 903900 329"),
    "6.5": ("004", "360 90000 3333 225", "402 242100 32221* 284", "402 332100 266"),
    "6.6": ("023", "457 146100 22333* 243", "460 142550 1233* 219", "460 288650 231"),
}
# The optimum at each MPS from 0, which Figures 5.6 and 5.7 only draw.
_SWEEPS = {
    "llt": "1729 1504 1504 1427 1400 1400 1400 1400 1400 1400 1323",
    "tpd": "2383800 2204900 2145100 2028300 1938150 1883250 1833300 1765000 1719000 1664900 "
    "1664900",
}
# The source of each curve, and the MPS beyond which section 5.4 says that it gains nothing.
_SWEEP_ENDS = {"llt": ("Fig. 5.6", "10"), "tpd": ("Fig. 5.7", "9")}
# Section 4.2: the number of states C, and the ratio r by which the classical dynamic program for
# the travelling salesman has more. Commas separate N = 2 to 5 categories, each of k aircraft.
_AIRCRAFT_PER_CATEGORY = (5, 10, 20, 50)
_STATE_COUNTS = (
    "72 242 882 5.2e3, 648 4.0e3 2.8e4 4.0e5, 5.2e3 5.9e4 7.8e5 2.7e7, 3.9e4 8.1e5 2.0e7 1.7e9"
)
_SAVING_RATIOS = (
    "142 8.6e4 5.0e10 2.4e28, 758 8.1e6 2.5e15 5.4e41, "
    "4.0e3 7.5e8 1.2e20 1.2e55, 2.1e4 7.0e10 6.2e24 2.6e68"
)
# The worked example of section 6.1. Each entry is a state (the last category landed, then the
# planes left in each category), its value V and its best next category NEXT.
_EXAMPLE_TABLE = (
    "100 0, 200 0, 101 120 2, 201 90 2, 102 210 2, 202 180 2, 110 80 1, 210 80 1, 111 200 1, "
    "211 170 2, 112 290 2, 212 290 1, 120 160 1, 220 160 1, 121 280 2, 221 250 2, 122 370 1, "
    "222 340 2"
)
# For each choice of runway 1's planes, M: the later of the two runways' last landing times.
_EXAMPLE_PARTITIONS = {(0, 0): 250, (0, 1): 160, (1, 0): 170, (1, 1): 200, (2, 0): 160, (2, 1): 280}
# Corrections by (source, name). Those of Appendix E are in appendix-e.txt.
_ERRATA = {
    ("Case 5.1", "sequence"): Erratum(
        "113223212133212",
        "section 5.4 lists 14 of its 15 aircraft; Table E.2 has them all",
        "misread digit",
    ),
    ("Sec. 6.1", "V(2,1,2)"): Erratum(
        "260", "t(2,2) + V(2,1,1) is 90 + 170 = 260", "author's slip"
    ),
    ("Sec. 6.1", "NEXT(2,1,2)"): Erratum(
        "2", "2 gives 90 + 170 = 260, and 1 gives 80 + 210 = 290", "author's slip"
    ),
    ("Sec. 6.1", "NEXT(1,1,2)"): Erratum("1", "a tie: 80 + 210 = 290, and 120 + 170 = 290", "tie"),
    ("Sec. 6.1", "NEXT(1,2,1)"): Erratum("1", "a tie: 80 + 200 = 280, and 120 + 160 = 280", "tie"),
}
_APPENDIX_E = Path(__file__).with_name("appendix-e.txt")
_CORRECTION = re.compile(r"^! (\S+) (\S+): (.*)", re.MULTILINE)
# A figure in a program's output. The digits in labels such as SUBT1 and RUNWAY 2 do not match.
_PRINTED_FIGURE = re.compile(r"(?<!RUNWAY)[ =](-?[\d.]*\d|END)\b")

# Computed values by name, in the order in which the published ones are listed.
Computed = dict[str, int | str | Fraction]


def _digits(numbers: Sequence[int]) -> str:
    return "".join(map(str, numbers))


def _paired(source: str, published: str, computed: Computed, prefix: str = "") -> Iterator[Figure]:
    """Pair each word of `published` with the next computed value. Extra values are ignored."""
    for text, (name, value) in zip(published.split(), computed.items(), strict=False):
        yield Figure(source, prefix + name, text, value)


def _measures(plan: Plan, runway_index: int = 0) -> Computed:
    """Return the four figures that the report gives for one runway of a plan."""
    runway = plan.runways[runway_index]
    passengers = sum(plan.problem.passengers[category - 1] for category in runway.sequence)
    return {
        "LLT": runway.llt,
        "TPD": runway.tpd,
        "sequence": _digits(runway.sequence),
        "mean delay": Fraction(runway.tpd, passengers),
    }


def _section_4_2() -> Iterator[Figure]:
    """Yield the sizes of the state space, and the savings over the classical dynamic program."""
    rows = zip(_STATE_COUNTS.split(","), _SAVING_RATIOS.split(","), strict=True)
    for categories, (counts, ratios) in enumerate(rows, 2):
        matrix = Matrix.of([[1] * categories] * categories)
        cells = zip(_AIRCRAFT_PER_CATEGORY, counts.split(), ratios.split(), strict=True)
        for per_category, published_count, published_ratio in cells:
            problem = Problem(matrix, (1,) * categories, _LLT, (per_category,) * categories)
            states = Task.of(problem, problem.planes).states
            aircraft = per_category * categories
            ratio = Fraction(aircraft * 2**aircraft, states)
            size = f"N={categories} k={per_category}"
            yield Figure("Sec. 4.2", f"C, {size}", published_count, Fraction(states))
            yield Figure("Sec. 4.2", f"r, {size}", published_ratio, ratio)


def _chapter_4() -> Iterator[Figure]:
    """Yield the figures of the cases on one runway without position shifting."""
    plans = {}
    for case, (problem, published) in _CASES_4.items():
        plans[case] = solve_problem(problem)
        yield from _paired(f"Case {case}", published, _measures(plans[case]))
    by_llt, by_tpd = plans["4.1"], plans["4.2"]
    yield Figure("Case 4.2", "% less TPD", "19", 100 - Fraction(100 * by_tpd.tpd, by_llt.tpd))
    yield Figure("Case 4.2", "% more LLT", "1.6", Fraction(100 * by_tpd.llt, by_llt.llt) - 100)
    for letter, (order, published) in _FIGURE_4_7.items():
        plan = plan_sequences(_CASE_4_7, list(map(int, order)))
        yield from _paired(f"Fig. 4.7{letter}", published, _measures(plan))


def _chapter_5() -> Iterator[Figure]:
    """Yield the figures of the cases and the curves of constrained position shifting."""
    fcfs = plan_queue(_CHAPTER_5)
    for case, (objective, mps, published) in _CASES_5.items():
        plan = solve_problem(replace(_CHAPTER_5, objective=objective, mps=mps))
        computed = _measures(plan) | {
            "% gain in LLT": percent_gain(fcfs.llt, plan.llt),
            "% gain in TPD": percent_gain(fcfs.tpd, plan.tpd),
            "widest shift": largest_shift(plan),
        }
        yield from _paired(f"Case {case}", published, computed)
    sweep = sweep_mps(_CHAPTER_5, range(len(_SWEEPS["llt"].split())))
    for measure, (source, enough_mps) in _SWEEP_ENDS.items():
        name = measure.upper()
        for point, drawn in zip(sweep.curve(measure), _SWEEPS[measure].split(), strict=True):
            yield Figure(source, f"{name} at MPS {point.mps}", f"{drawn}*", getattr(point, measure))
        yield Figure("Sec. 5.4", f"MPS enough, {name}", enough_mps, str(sweep.enough_mps[measure]))


def _section_6_1() -> Iterator[Figure]:
    """Yield the figures of the worked example for two runways."""
    problem = Problem(Matrix.of([[80, 120], [80, 90]]), (1, 1), _LLT, (2, 1), (1, 2))
    table = ValueTable(Task.of(problem, (2, 2)))
    # V(last, left) is values[last - 1] at the index `left`.
    values = table.values((1, 2), (2, 2))
    for entry in _EXAMPLE_TABLE.split(","):
        state, published_value, *published_next = entry.split()
        last, *left = map(int, state)
        label = ",".join(state)
        yield Figure("Sec. 6.1", f"V({label})", published_value, values[last - 1].item(*left))
        if published_next:
            best_next = table.identify(last, left)[0]
            yield Figure("Sec. 6.1", f"NEXT({label})", published_next[0], best_next)
    for (count_1, count_2), published in _EXAMPLE_PARTITIONS.items():
        runway_1 = values[0].item(count_1, count_2)
        runway_2 = values[1].item(problem.planes[0] - count_1, problem.planes[1] - count_2)
        yield Figure("Sec. 6.1", f"M({count_1},{count_2})", str(published), max(runway_1, runway_2))
    sequences = (_digits(runway.sequence) for runway in solve_problem(problem).runways)
    yield Figure("Sec. 6.1", "sequences", "2 / 11", " / ".join(sequences))


def _chapter_6() -> Iterator[Figure]:
    """Yield the figures of the cases on two runways."""
    problems = [
        Problem(_MATRIX_B, _PASSENGERS_B, objective, planes, (start, start))
        for start, planes in _FLEETS_6
        for objective in Objective
    ]
    for problem, (case, figures) in zip(problems, _CASES_6.items(), strict=True):
        partition, *by_runway, both_runways = figures
        source = f"Case {case}"
        plan = solve_problem(problem)
        planes = count_planes(_MATRIX_B, plan.runways[0].sequence)
        yield Figure(source, "R1 planes", partition, _digits(planes))
        for index, published in enumerate(by_runway):
            yield from _paired(source, published, _measures(plan, index), f"R{index + 1} ")
        passengers = sum(_PASSENGERS_B[category - 1] for category in plan.order)
        mean_delay = Fraction(plan.tpd, passengers)
        totals: Computed = {"LLT": plan.llt, "TPD": plan.tpd, "mean delay": mean_delay}
        yield from _paired(source, both_runways, totals)
        if case == "6.5":
            tpd_1, tpd_2 = (runway.tpd for runway in plan.runways)
            yield Figure(source, "% more TPD on R2", "169", Fraction(100 * tpd_2, tpd_1) - 100)


def _appendix_c() -> Iterator[Figure]:
    """Yield the matrix derived from approach speeds, and its one unreasonable triple."""
    derived = Approach((150, 135, 120), minima_of_1978([True, False, False])).rows()
    for number, rows in enumerate(zip(_MATRIX_B.rows, derived, strict=True), 1):
        published, computed = (" ".join(map(str, row)) for row in rows)
        yield Figure("App. C", f"matrix row {number}", published, computed)
    violations = unreasonable_triples(Matrix(derived))
    yield Figure("App. C", "not reasonable", "(2, 1, 3)", " ".join(map(str, violations)))
    yield Figure("App. C", "E(2,1,3)", "10", violations.get((2, 1, 3), "0 or less"))


def text_figures() -> dict[str, list[Figure]]:
    """Compute the figures in the report's text, outside Appendix E, and return them by chapter."""
    descent = steepest_descent(_CASE_4_7)
    chapters: dict[str, Iterable[Figure]] = {
        "Chapter 4": [*_section_4_2(), *_chapter_4()],
        "Chapter 5": _chapter_5(),
        "Chapter 6": [*_section_6_1(), *_chapter_6()],
        "Chapter 7": [Figure("Sec. 7.4", "steepest descent", "766350", descent.tpd)],
        "Appendix C": _appendix_c(),
    }
    return {chapter: list(map(_with_erratum, figures)) for chapter, figures in chapters.items()}


def _with_erratum(figure: Figure) -> Figure:
    return figure._replace(erratum=_ERRATA.get((figure.source, figure.name)))


def _corrections(entry: str) -> dict[str, Erratum]:
    """Return the corrections in an entry of appendix-e.txt, by the name of their cell."""
    errata = {}
    for name, right, reason in _CORRECTION.findall(entry):
        cause: Cause = "slipped row" if reason.startswith(SLIPPED_A_ROW) else "misread digit"
        errata[name] = Erratum(right, reason, cause)
    return errata


def table_figures(table: str, printed: Iterable[str]) -> list[Figure]:
    """Pair the published cells of a table in Appendix E with a program's output.

    The top of appendix-e.txt describes the format of the published cells.

    Args:
        table: The table's name, such as "Table E.1".
        printed: The lines that the program printed for the table's input.
    """
    # Each row continues the search of this iterator where the previous row stopped.
    unread_lines = (" ".join(line.split()) for line in printed)
    figures = []
    source = ""
    # An entry is one line of the file, together with any corrections ("!") below it.
    for entry in re.split(r"\n(?!!)", _APPENDIX_E.read_text(encoding="ascii")):
        if entry.startswith("["):
            source, *place = entry.strip("[]").split(", ")
        elif entry.startswith(":"):
            column_names = entry.split()[1:]
        elif entry and source == table:
            label, cells = map(str.strip, entry.splitlines()[0].split("|"))
            errata = _corrections(entry)
            row_name = ", ".join([*place, label.rstrip(":").lower()])
            printed_row = next((line for line in unread_lines if line.startswith(f"{label} ")), "")
            printed_numbers = iter(_PRINTED_FIGURE.findall(printed_row.removeprefix(label)))
            for name, cell in zip(column_names, cells.split(), strict=True):
                figure = Figure(table, f"{row_name} {name}", cell, "", errata.get(name))
                numbers_in_cell = figure.expected.count(",") + 1
                computed = ",".join(islice(printed_numbers, numbers_in_cell))
                figures.append(figure._replace(computed=computed))
    return figures
