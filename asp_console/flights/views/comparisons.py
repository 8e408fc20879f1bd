"""The views that compare several schedules of one flight list.

`EvaluationView` sets the user's own schedule beside the optimum and FCFS (first come, first
served). `SweepView` shows one schedule for each value of a setting. A breach is one violation of
a rule.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from fractions import Fraction
from typing import Any

from ...common.errors import counted
from ...common.units import decimal_text
from ...common.views.blocks import (
    Block,
    ClassicOrModern,
    Grid,
    Picture,
    StyledLine,
    Text,
    grid,
    plain_lines,
    records_sheet,
)
from ...common.views.words import listing, measure_name
from ..model.checker import breaches, describe_breach
from ..model.traffic import Goal, gap_origin
from .schedules import ScheduleView
from .summary import Summary
from .verdicts import order_rule

# With more breaches than this, a screen shows the worst of each rule.
_FEW_BREACHES = 4
# If at least this share of the flights landed early, the etas are probably timetable times.
_MANY_EARLY = 0.2
# A sweep's bar chart is thinned to about this many bars.
_MAX_BARS = 8
_STATUS_WORDS = {"feasible": "not proved", "infeasible": "none exists", "unknown": "none found"}


@dataclass(frozen=True)
class BrokenRule:
    """One violation of a rule in a schedule that was evaluated.

    Attributes:
        rule: The rule's name, such as "separation", "deadline" or "mps".
        flight: The name of the flight that breaks the rule.
        other: The name of the other flight, for a rule about two flights of the list; else None.
        by: The size of the violation: seconds, or places for "mps". It is 0 for a rule without a
            size, such as "closure".
    """

    rule: str
    flight: str
    other: str | None
    by: int


def _legend(view: ScheduleView) -> Text:
    """Return the line below a table that explains its headings and units."""
    goal = view.traffic.objective
    sentences = []
    if goal is not Goal.COST:
        is_unweighted = goal is Goal.TPD and view.counts_each_as_one
        weights = ", at one passenger each (see --passengers)" if is_unweighted else ""
        sentences.append(f"{goal.name} is the {measure_name(goal)}{weights}.")
    sentences.append("FCFS is first come, first served. Delays are seconds per flight.")
    if rule := order_rule(view.traffic):
        sentences.append(f"The search is made{rule.removeprefix(',')}.")
    return Text(" ".join(sentences), "dim")


class EvaluationView:
    """The user's own schedule, compared with the best schedule found.

    Attributes:
        own: The user's schedule.
        best: The best schedule found.
        early: The seconds by which flights landed before their eta, for those flights whose
            earliest time does not allow an early landing.
    """

    def __init__(self, own: ScheduleView, best: ScheduleView, *, are_actual: bool) -> None:
        """Compare two schedules. `are_actual` says that the user gave times, not just an order."""
        self.own = own
        self.best = best
        self._are_actual = are_actual
        self._traffic = own.traffic
        queue = own.traffic.queue
        self.early = [
            queue[place].eta - time
            for place, _, time in own.assignments
            if time < queue[place].eta <= queue[place].earliest
        ]
        self._has_many_early = len(self.early) >= max(_MANY_EARLY * len(queue), 2)
        # If a flight's earliest time is just its eta, an early landing is counted above instead.
        self._breaches = [
            breach
            for breach in breaches(own.traffic, own.assignments)
            if breach.rule != "earliest"
            or queue[breach.flight].earliest != queue[breach.flight].eta
        ]

    def broken(self) -> tuple[BrokenRule, ...]:
        """Return the breaches in their public form, with the flights' names."""
        names: dict[int | None, str] = dict(
            enumerate(flight.name for flight in self._traffic.queue)
        )
        return tuple(
            BrokenRule(breach.rule, names[breach.flight], names.get(breach.other), breach.by)
            for breach in self._breaches
        )

    def answer(self) -> list[str]:
        """Return the verdict, followed by the sentences that qualify it."""
        best = self.best
        claim = "" if best.landings else best.claim()
        if best.schedule.status == "feasible":
            bound = best.text(best.schedule.bound)
            claim = f"No optimum is proved; it is at least {bound}. Try a longer --time-limit."
        sentences = (
            self._verdict(),
            self._caveat(),
            self._defaults_note(),
            claim,
            best.fcfs.explain_lead_over(best),
        )
        return [sentence for sentence in sentences if sentence]

    def _defaults_note(self) -> str:
        """Name the default settings that may have turned allowed landings into breaches."""
        broken_rules = {breach.rule for breach in self._breaches}
        assumptions = []
        options = []
        if "queue order" in broken_rules:
            assumptions.append("in queue order")
            options.append("--overtake")
        if "separation" in broken_rules and len(self._traffic.airport.runways) == 1:
            assumptions.append("on one runway")
            options.append("--runways")
        if not options:
            return ""
        return f"It is judged {listing(assumptions)}: see {listing(options)}."

    def _compliance(self) -> str:
        """Say whether the user's schedule keeps the rules, as a sentence without its full stop."""
        subject = "Your schedule" if self._are_actual else "Your schedule, the order of the rows,"
        if self._breaches:
            return (
                f"{subject} has {counted(len(self._breaches), 'breach', 'breaches')} of the rules"
            )
        if self.early:
            return f"{subject} breaks no rule of the airport"
        return f"{subject} keeps every rule"

    def _verdict(self) -> str:
        """Say whether the user's schedule keeps the rules, and how far it is from the optimum."""
        best = self.best.schedule
        compliance = self._compliance()
        if not best.landings:
            return f"{compliance}."
        if self.own.schedule.status == "optimal":
            return f"{compliance}, and is optimal."

        own_value, best_value = self.own.value, self.best.value
        goal = self._traffic.objective
        reference = "the optimum" if best.status == "optimal" else "the best found"
        opening = f"{compliance}. Its {measure_name(goal)}"
        if own_value == best_value:
            return f"{opening} equals {reference}."
        difference = decimal_text(abs(Fraction(own_value - best_value)))
        if goal is Goal.LLT:
            difference += " s"
        elif min(own_value, best_value) > 0 and not self._has_many_early:
            difference += f" ({float(abs(Fraction(own_value, best_value) - 1)):.1%})"

        if own_value > best_value:
            if self._has_many_early:
                # With timetable times, the difference would be mistaken for a gain from sequencing.
                return f"{compliance}."
            return f"{opening} is {difference} above {reference}."
        causes = []
        if self._breaches:
            causes.append("breaking rules")
        if self.early:
            causes.append("landing early")
        # "Only by" is a claim that no valid schedule is as good, so it needs the lower bound.
        link = "only by" if own_value < Fraction(str(best.bound)) else "but by"
        return f"{opening} is {difference} below {reference}, {link} {listing(causes)}."

    def _caveat(self) -> str:
        """Warn if early landings or actual times make the comparison with the optimum unfair."""
        own, best = self.own, self.best
        if not self.early:
            is_worse = self._are_actual and best.landings and own.value > best.value
            return "Actual times also include delays that no order could save." if is_worse else ""
        share = f"{len(self.early):,} of {counted(len(own.landings), 'flight')}"
        count = f"{share} landed before the eta, by up to {max(self.early)} s"
        if not self._has_many_early:
            return f"{count}. The optimum lands none early."
        return (
            f"{count}. So the etas may be a timetable's padded gate times, and the difference from "
            "the optimum says nothing about the order. For that, give as etas the times at which "
            "the flights could have landed."
        )

    def tables(self) -> list[Grid]:
        """Return two tables: the measures of each schedule, and the breaches."""
        goal = self._traffic.objective
        rows = []
        for name, summary in (self.schedules() | {"FCFS": self.own.fcfs}).items():
            if not summary.landings:
                continue
            longest = summary.longest
            whose = f" ({longest.flight})" if longest.delay > 0 else ""
            row = {
                "SCHEDULE": name,
                goal.name: summary.value_text,
                "MEAN DELAY": summary.mean_text,
                "LONGEST": f"{longest.delay}{whose}",
            }
            if goal is not Goal.LLT:
                row["LAST LANDING"] = summary.last_landing_text
            rows.append(row)
        breach_rows = (
            (breach.rule, describe_breach(self._traffic, breach)) for breach in self._breaches
        )
        return [
            records_sheet(rows)._replace(align="l"),
            grid(["RULE", "BREACH"], breach_rows, "lw"),
        ]

    def title(self) -> str:
        """Return the title of the figure."""
        return f"{self._verdict()} {self._caveat()}"

    def schedules(self) -> dict[str, Summary]:
        """Return the two schedules, by the names under which they are shown."""
        name = "Optimum" if self.best.schedule.status == "optimal" else "Best found"
        return {"Yours": self.own, name: self.best}

    def blocks(self, *, whole: bool = True) -> list[Block]:
        """Return the screen output. Unless `whole` is set, many breaches are summarised by rule."""
        verdict, *others = self.answer()
        measures, breach_table = self.tables()
        shown = (
            [breach_table]
            if whole or len(breach_table.rows) <= _FEW_BREACHES
            else self._worst_breaches()
        )
        return [
            Text(verdict, "bold"),
            *(Text(sentence, "yellow") for sentence in others),
            measures,
            _legend(self.own),
            *self.own.by_hour(),
            ClassicOrModern(plain_lines(breach_table) if breach_table.rows else [], shown),
        ]

    def _worst_breaches(self) -> Sequence[Text | Grid]:
        """Return a table with the number of breaches of each rule, and the largest of them."""
        by_rule = defaultdict(list)
        for breach in self._breaches:
            by_rule[breach.rule].append(breach)
        rows = (
            (
                rule,
                len(of_rule),
                describe_breach(self._traffic, max(of_rule, key=lambda breach: breach.by)),
            )
            for rule, of_rule in by_rule.items()
        )
        return [
            grid(["RULE", "BREACHES", "THE WORST"], rows, "lrw"),
            Text("For every breach add --format table, or --output FILE.xlsx.", "cyan"),
        ]

    def data(self) -> dict[str, Any]:
        """Return the evaluation for JSON."""
        best = self.best.schedule
        broken = [asdict(breach) for breach in self.broken()]
        data = self.own.data(
            optimum=best.value, optimum_status=best.status, broken=broken, early=len(self.early)
        )
        del data["unfitted"], data["obstacles"]
        return data | {"bound": best.bound}

    def sheet(self) -> Grid:
        """Return the breaches as a table for CSV or a workbook."""
        return records_sheet(list(map(asdict, self.broken())), ["rule", "flight", "other", "by"])


class SweepView:
    """The schedules of one flight list for several values of a setting.

    Attributes:
        name: The setting's name as an option, such as "max-delay".
        keyword: Its name in Python and JSON, such as "max_delay".
        points: The result for each value that was searched, in ascending order of the values.
        first: The first of those results.
        solved: The points that have a schedule.
        unsolved: The values that were not searched, because Ctrl-C ended the sweep.
    """

    def __init__(self, name: str, points: Mapping[int, ScheduleView], unsolved: list[int]) -> None:
        self.name = name
        self.keyword = name.replace("-", "_")
        self.points = points
        self.first = next(iter(points.values()))
        self.unsolved = unsolved
        self.solved = {value: view for value, view in points.items() if view.landings}
        self._has_gaps = any(view.schedule.status == "feasible" for view in points.values())

    def answer(self) -> list[str]:
        """Return the verdict, followed by the sentences that qualify it."""
        sentences = [self._verdict()] if self.solved else []
        if self._has_gaps:
            sentences.append(
                "Where no optimum is proved, it lies between BOUND and the value. A longer "
                "--time-limit may close the gap."
            )
        without_schedule = []
        beaten_by_fcfs = []
        for value, view in self.points.items():
            if value not in self.solved:
                without_schedule.append(f"At {self.name}={value}: {view.claim()}")
            elif reason := view.fcfs.explain_lead_over(view):
                beaten_by_fcfs.append(f"At {self.name}={value}: {reason}")
        # The explanations are much alike, so only the last of each kind is given.
        return sentences + without_schedule[-1:] + beaten_by_fcfs[-1:]

    def _verdict(self) -> str:
        """State the objective at the best and the worst value of the setting."""
        solved = self.solved
        best = min(solved, key=lambda value: solved[value].value)
        worst = max(solved, key=lambda value: solved[value].value)

        def result_at(value: int) -> str:
            return f"{solved[value].value_text} at {self.name}={value}"

        measure = f"The {measure_name(self.first.traffic.objective)}"
        if self._has_gaps:
            measure += " of the best schedule found"
        if best == worst:
            others = ", and at every other value that has a schedule" if len(solved) > 1 else ""
            return f"{measure} is {result_at(best)}{others}."
        return (
            f"{measure} goes from {result_at(min(best, worst))} to {result_at(max(best, worst))}."
        )

    def tables(self) -> list[Grid]:
        """Return one table, with a row for each value of the setting."""
        rows = [
            {
                self.name.upper(): value,
                "STATUS": _STATUS_WORDS.get(view.schedule.status, view.schedule.status),
                view.traffic.objective.name: view.value_text,
                **({"BOUND": view.text(view.schedule.bound)} if self._has_gaps else {}),
                "FCFS": view.fcfs.value_text,
                "MEAN DELAY": view.mean_text if view.landings else "-",
                "LONGEST": view.longest.delay if view.landings else "-",
            }
            for value, view in self.points.items()
        ]
        return [records_sheet(rows)._replace(align="rl")]

    def blocks(self) -> list[Block]:
        """Return the screen output."""
        verdict, *others = self.answer()
        legend = _legend(self.first)
        return [
            Text(verdict, "bold"),
            *self.tables(),
            legend,
            Picture(self._bars),
            *map(Text, others),
        ]

    def _bars(self, width: int) -> list[StyledLine]:
        """Draw a text bar chart of the objective, measured from its trivial lower bound."""
        sizes = {
            value: view.value - gap_origin(view.traffic) for value, view in self.solved.items()
        }
        longest = max(sizes.values(), default=0) or 1
        values = list(self.points)
        step = math.ceil(len(values) / _MAX_BARS)
        titles = {value: f"{self.name}={value} |" for value in [*values[:-1:step], values[-1]]}
        margin = max(map(len, titles.values()))
        lines = []
        for value, title in titles.items():
            bar = " no schedule", "dim"
            if value in sizes:
                bar = "#" * math.ceil((width - margin - 1) * sizes[value] / longest), "cyan"
            lines.append([(title.rjust(margin), "dim"), bar])
        return lines if sizes else []

    def data(self) -> dict[str, Any]:
        """Return the sweep for JSON."""
        points = [
            {self.keyword: value} | view.measures_data() for value, view in self.points.items()
        ]
        head = {"vary": self.keyword, "unsolved": self.unsolved}
        return head | self.first.rows_data() | {"points": points}

    def sheet(self) -> Grid:
        """Return the points as a table for CSV or a workbook."""
        records = self.data()["points"]
        # A cell holds one number, so reduce the two nested objects to their main figure.
        for record in records:
            record["fcfs"] = record["fcfs"] and record["fcfs"][record["objective"]]
            record["longest_delay"] = record["longest_delay"] and record["longest_delay"]["delay"]
        columns = ["status", "value", "bound", "fcfs", "llt", "tpd", "mean_delay", "longest_delay"]
        return records_sheet(records, [self.keyword, *columns])


# The view of any result about a flight list.
ListView = ScheduleView | EvaluationView | SweepView
