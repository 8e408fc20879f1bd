"""The figures of the report, as its scan has them, each with the way to compute it again.

Figures marked * are in the report's drawings only, or not at all; they were worked out
independently of this package. Those of Appendix E are in appendix-e.txt.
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
from ..plan import Plan, plan_queue, plan_sequences, widest_shift
from ..problem import Objective, Problem, count_planes
from ..solver import solve_problem
from .clustering import steepest_descent, unreasonable_triples
from .studies import sweep_mps

Status = Literal["same", "erratum", "unpublished", "differs"]


class Erratum(NamedTuple):
    right: str
    reason: str


class Figure(NamedTuple):
    """`listed` is the scan's text, or with a * what was worked out in its place."""

    source: str
    name: str
    listed: str
    computed: int | str | Fraction
    erratum: Erratum | None = None

    @property
    def published(self) -> str:
        return "" if self.listed.endswith("*") else self.listed

    @property
    def expected(self) -> str:
        return self.erratum.right if self.erratum else self.listed.removesuffix("*")

    @property
    def status(self) -> Status:
        if not self._matches(self.expected):
            return "differs"
        return "erratum" if self.erratum else "same" if self.published else "unpublished"

    def _matches(self, text: str) -> bool:
        if not isinstance(self.computed, Fraction):
            return str(self.computed) == text
        # The report rounds some quotients and truncates others.
        unit = Fraction(10) ** int(Decimal(text).as_tuple().exponent)
        return -unit / 2 <= self.computed - Fraction(text) < unit


_A = PRESETS["report-a"].matrix
_B = Matrix.of([[96, 181, 228], [72, 80, 117], [72, 80, 90]])
_R = Matrix.of([[300, 25, 30], [18, 400, 35], [25, 20, 450]])
_LIGHT, _HEAVY = (150, 120, 100), (300, 150, 100)
_QUEUE = (1, 1, 3, 2, 2, 3, 2, 1, 2, 1, 3, 3, 2, 1, 2)
_LLT, _TPD = Objective
_CASE_7 = Problem(_B, _HEAVY, _TPD, (1, 5, 5), (2,))
_CHAPTER_5 = Problem(_B, _HEAVY, _TPD, (5, 6, 4), (2,), _QUEUE)

# The problem; then LLT, TPD, sequence and, where the report gives it, delay per passenger.
_CASES_4 = {
    "4.1": (Problem(_A, _LIGHT, _LLT, (5, 5, 5), (2,)), "1220 1299000 222223333311111 702"),
    "4.2": (Problem(_A, _LIGHT, _TPD, (5, 5, 5), (2,)), "1240 1053500 111112222233333 569"),
    "4.3": (Problem(_A, _LIGHT, _LLT, (2, 4, 3), (1,)), "770 408300 112222333 378"),
    "4.4": (Problem(_A, _LIGHT, _TPD, (2, 4, 3), (1,)), "770 408300 112222333 378"),
    "4.5": (Problem(_R, _LIGHT, _TPD, (3, 3, 3), (2,)), "214* 117560* 121321323*"),
    "4.6": (Problem(_B, _HEAVY, _TPD, (2, 5, 5), (2,)), "1146 936750 112222233333"),
    "4.7": (_CASE_7, "1050 758550 22221233333"),
    "4.8": (Problem(_A, (110, 110, 120), _TPD, (5, 5, 5), (3,)), "1240 1087000 111112222233333"),
    "4.9": (Problem(_A, (110, 110, 130), _TPD, (5, 5, 5), (3,)), "1220* 1121500 333331111122222"),
}
# Two other orders for Case 4.7, with their LLT and TPD.
_FIGURE_4_7 = {"a": ("12222233333", "1050* 766350"), "b": ("22222133333", "1060* 761600")}
# Objective and MPS; the same four figures; the percent gains in LLT and TPD, and the widest shift.
_CASES_5 = {
    "5.1": (_TPD, 0, "1729 2383800 11322321233212 851"),
    "5.2": (_LLT, 5, "1400 2033800 111222233332211* 726 19 14"),
    "5.3": (_TPD, 5, "1528 1883250 211112233221233 673 11 20"),
    "5.4": (_LLT, 14, "1323 2241300 222222333311111* 800 23 5 10"),
    "5.5": (_TPD, 14, "1424 1664900 111112222223333* 595 17 30 9"),
}
# The start and the planes of each two cases, of which the first minimises LLT and the second TPD.
_FLEETS_6 = ((1, (4, 4, 4)), (2, (5, 5, 5)), (3, (1, 3, 5)))
# Runway 1's planes; the four figures of each runway; LLT, TPD and delay per passenger of both.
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
# Section 4.2, for 2 to 5 categories of 5, 10, 20 and 50 aircraft.
_STATES = (
    "72 242 882 5.2e3, 648 4.0e3 2.8e4 4.0e5, 5.2e3 5.9e4 7.8e5 2.7e7, 3.9e4 8.1e5 2.0e7 1.7e9"
)
_SAVINGS = (
    "142 8.6e4 5.0e10 2.4e28, 758 8.1e6 2.5e15 5.4e41, "
    "4.0e3 7.5e8 1.2e20 1.2e55, 2.1e4 7.0e10 6.2e24 2.6e68"
)
# Section 6.1: state, V and NEXT; then runway 1's share and its M.
_EXAMPLE_TABLE = (
    "100 0, 200 0, 101 120 2, 201 90 2, 102 210 2, 202 180 2, 110 80 1, 210 80 1, 111 200 1, "
    "211 170 2, 112 290 2, 212 290 1, 120 160 1, 220 160 1, 121 280 2, 221 250 2, 122 370 1, "
    "222 340 2"
)
_EXAMPLE_SHARES = {(0, 0): 250, (0, 1): 160, (1, 0): 170, (1, 1): 200, (2, 0): 160, (2, 1): 280}
_ERRATA = {
    ("Case 5.1", "sequence"): Erratum(
        "113223212133212", "section 5.4 lists 14 of its 15 aircraft; Table E.2 has them all"
    ),
    ("Sec. 6.1", "V(2,1,2)"): Erratum("260", "t(2,2) + V(2,1,1) is 90 + 170 = 260"),
    ("Sec. 6.1", "NEXT(2,1,2)"): Erratum("2", "2 gives 90 + 170 = 260, and 1 gives 80 + 210 = 290"),
    ("Sec. 6.1", "NEXT(1,1,2)"): Erratum("1", "a tie: 80 + 210 = 290, and 120 + 170 = 290"),
    ("Sec. 6.1", "NEXT(1,2,1)"): Erratum("1", "a tie: 80 + 200 = 280, and 120 + 160 = 280"),
}
_APPENDIX_E = Path(__file__).with_name("appendix-e.txt")
_CORRECTION = re.compile(r"^! (\S+) (\S+): (.*)", re.MULTILINE)
# A figure in a printed line. The digits of SUBT1 and of RUNWAY 2 are none.
_PRINTED_FIGURE = re.compile(r"(?<!RUNWAY)[ =](-?[\d.]*\d|END)\b")

Computed = dict[str, int | str | Fraction]


def _digits(numbers: Sequence[int]) -> str:
    return "".join(map(str, numbers))


def _beside(source: str, published: str, computed: Computed, prefix: str = "") -> Iterator[Figure]:
    for text, (name, value) in zip(published.split(), computed.items(), strict=False):
        yield Figure(source, prefix + name, text, value)


def _measures(plan: Plan, number: int = 0) -> Computed:
    runway = plan.runways[number]
    load = sum(plan.problem.passengers[x - 1] for x in runway.sequence)
    return {
        "LLT": runway.llt,
        "TPD": runway.tpd,
        "sequence": _digits(runway.sequence),
        "mean delay": Fraction(runway.tpd, load),
    }


def _chapter_4() -> Iterator[Figure]:
    rows = zip(_STATES.split(","), _SAVINGS.split(","), strict=True)
    for row, (states, savings) in enumerate(rows, 2):
        matrix = Matrix.of([[1] * row] * row)
        for each, c, r in zip((5, 10, 20, 50), states.split(), savings.split(), strict=True):
            problem = Problem(matrix, (1,) * row, _LLT, (each,) * row)
            count, nodes = Task.of(problem, problem.planes).states, each * row
            yield Figure("Sec. 4.2", f"C, N={row} k={each}", c, Fraction(count))
            yield Figure("Sec. 4.2", f"r, N={row} k={each}", r, Fraction(nodes * 2**nodes, count))
    plans = {case: solve_problem(problem) for case, (problem, _) in _CASES_4.items()}
    for case, (_, published) in _CASES_4.items():
        yield from _beside(f"Case {case}", published, _measures(plans[case]))
    one, two = plans["4.1"], plans["4.2"]
    yield Figure("Case 4.2", "% less TPD", "19", 100 - Fraction(100 * two.tpd, one.tpd))
    yield Figure("Case 4.2", "% more LLT", "1.6", Fraction(100 * two.llt, one.llt) - 100)
    for part, (order, published) in _FIGURE_4_7.items():
        plan = plan_sequences(_CASE_7, list(map(int, order)))
        yield from _beside(f"Fig. 4.7{part}", published, _measures(plan))


def _chapter_5() -> Iterator[Figure]:
    fcfs = plan_queue(_CHAPTER_5)
    for case, (objective, mps, published) in _CASES_5.items():
        plan = solve_problem(replace(_CHAPTER_5, objective=objective, mps=mps))
        computed = _measures(plan) | {
            "% gain in LLT": percent_gain(fcfs.llt, plan.llt),
            "% gain in TPD": percent_gain(fcfs.tpd, plan.tpd),
            "widest shift": widest_shift(plan),
        }
        yield from _beside(f"Case {case}", published, computed)
    sweep = sweep_mps(_CHAPTER_5, range(len(_SWEEPS["llt"].split())))
    for z, source, enough in ("llt", "Fig. 5.6", "10"), ("tpd", "Fig. 5.7", "9"):
        for point, drawn in zip(sweep.curve(z), _SWEEPS[z].split(), strict=True):
            yield Figure(source, f"{z.upper()} at MPS {point.mps}", f"{drawn}*", getattr(point, z))
        yield Figure("Sec. 5.4", f"MPS enough, {z.upper()}", enough, str(sweep.enough_mps[z]))


def _example_of_6_1() -> Iterator[Figure]:
    problem = Problem(Matrix.of([[80, 120], [80, 90]]), (1, 1), _LLT, (2, 1), (1, 2))
    table = ValueTable(Task.of(problem, (2, 2)))
    values = table.values((1, 2), (2, 2))
    for state, value, *choice in map(str.split, _EXAMPLE_TABLE.split(",")):
        last, *left = map(int, state)
        name = f"V({','.join(state)})"
        yield Figure("Sec. 6.1", name, value, values[last - 1].item(*left))
        if choice:
            name, best = name.replace("V", "NEXT"), table.identify(last, left)[0]
            yield Figure("Sec. 6.1", name, choice[0], best)
    for (x, y), published in _EXAMPLE_SHARES.items():
        later = max(values[0].item(x, y), values[1].item(2 - x, 1 - y))
        yield Figure("Sec. 6.1", f"M({x},{y})", str(published), later)
    sequences = (_digits(runway.sequence) for runway in solve_problem(problem).runways)
    yield Figure("Sec. 6.1", "sequences", "2 / 11", " / ".join(sequences))


def _chapter_6() -> Iterator[Figure]:
    problems = (Problem(_B, _HEAVY, z, k, (x, x)) for x, k in _FLEETS_6 for z in Objective)
    for problem, (case, figures) in zip(problems, _CASES_6.items(), strict=True):
        share, first, second, both = figures
        plan, source = solve_problem(problem), f"Case {case}"
        planes = count_planes(_B, plan.runways[0].sequence)
        yield Figure(source, "R1 planes", share, _digits(planes))
        for number, published in enumerate((first, second)):
            yield from _beside(source, published, _measures(plan, number), f"R{number + 1} ")
        mean = Fraction(plan.tpd, sum(_HEAVY[x - 1] for x in plan.order))
        yield from _beside(source, both, {"LLT": plan.llt, "TPD": plan.tpd, "mean delay": mean})
        if case == "6.5":
            one, two = (runway.tpd for runway in plan.runways)
            yield Figure(source, "% more TPD on R2", "169", Fraction(100 * two, one) - 100)


def _appendix_c() -> Iterator[Figure]:
    derived = Approach((150, 135, 120), minima_of_1978([True, False, False])).rows()
    for number, rows in enumerate(zip(_B.rows, derived, strict=True), 1):
        published, computed = (" ".join(map(str, row)) for row in rows)
        yield Figure("App. C", f"matrix row {number}", published, computed)
    violations = unreasonable_triples(Matrix(derived))
    yield Figure("App. C", "not reasonable", "(2, 1, 3)", " ".join(map(str, violations)))
    yield Figure("App. C", "E(2,1,3)", "10", violations.get((2, 1, 3), "0 or less"))


def text_figures() -> dict[str, list[Figure]]:
    """By chapter."""
    descent = steepest_descent(_CASE_7)
    chapters: dict[str, Iterable[Figure]] = {
        "Chapter 4": _chapter_4(),
        "Chapter 5": _chapter_5(),
        "Chapter 6": [*_example_of_6_1(), *_chapter_6()],
        "Chapter 7": [Figure("Sec. 7.4", "steepest descent", "766350", descent.tpd)],
        "Appendix C": _appendix_c(),
    }
    return {
        chapter: [each._replace(erratum=_ERRATA.get((each.source, each.name))) for each in figures]
        for chapter, figures in chapters.items()
    }


def table_figures(table: str, printed: Iterable[str]) -> list[Figure]:
    """The scan's cells of a table such as "Table E.1", beside the lines that a program printed."""
    lines = (" ".join(line.split()) for line in printed)
    figures, source = [], ""
    # An entry is a line with the corrections below it.
    for entry in re.split(r"\n(?!!)", _APPENDIX_E.read_text(encoding="ascii")):
        if entry.startswith("["):
            source, *place = entry.strip("[]").split(", ")
        elif entry.startswith(":"):
            names = entry.split()[1:]
        elif entry and source == table:
            label, cells = map(str.strip, entry.splitlines()[0].split("|"))
            errata = {name: Erratum(*rest) for name, *rest in _CORRECTION.findall(entry)}
            row = ", ".join([*place, label.rstrip(":").lower()])
            line = next((each for each in lines if each.startswith(f"{label} ")), "")
            numbers = iter(_PRINTED_FIGURE.findall(line.removeprefix(label)))
            for name, cell in zip(names, cells.split(), strict=True):
                figure = Figure(table, f"{row} {name}", cell, "", errata.get(name))
                computed = ",".join(islice(numbers, figure.expected.count(",") + 1))
                figures.append(figure._replace(computed=computed))
    return figures
