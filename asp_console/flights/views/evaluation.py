"""The view of an evaluation: the user's own schedule beside the optimum and FCFS.

FCFS is first come, first served. A breach is one violation of a rule.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import asdict, dataclass
from fractions import Fraction
from itertools import islice
from typing import Any

from ...common.errors import counted
from ...common.units import decimal_text
from ...common.views.blocks import (
    Block,
    ClassicOrModern,
    Grid,
    Text,
    grid,
    plain_lines,
    records_sheet,
)
from ...common.views.words import listing
from ..model.checker import Breach, breaches, describe_breach
from ..model.traffic import Goal
from .schedules import ScheduleView
from .summary import Summary
from .verdicts import order_rule

# With more breaches than this, a screen shows the worst of each rule.
_FEW_BREACHES = 4
# Flights that land at one time are too close in every pair. If the breaches outnumber both this and
# the flights, only each flight's worst breach of each rule is listed.
_MANY_BREACHES = 100
# If at least this share of the flights landed early, the etas are probably timetable times.
_MANY_EARLY = 0.2

_WORST_ONLY = "Breaches are many, so only each flight's worst breach of each rule is counted."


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


def legend_of(view: ScheduleView, *, shows_objective: bool = True) -> Text:
    """Return the line below a table that explains its headings and units."""
    goal = view.traffic.objective
    sentences = []
    if shows_objective and goal is not Goal.COST:
        weights = " in seconds, at one passenger each (see --passengers)"
        sentences.append(f"{goal.name} is the {view.measure}{weights * view.is_per_flight}.")
    sentences.append("FCFS is first come, first served. Delays are seconds per flight.")
    if rule := order_rule(view.traffic):
        sentences.append(f"The search is made{rule.removeprefix(',')}.")
    return Text(" ".join(sentences), "dim")


def _listed_breaches(view: ScheduleView) -> tuple[list[Breach], bool]:
    """Return a schedule's breaches, and whether they are cut down to each flight's worst."""
    traffic = view.traffic
    queue = traffic.queue

    def found(*, worst_only: bool) -> Iterator[Breach]:
        for breach in breaches(traffic, view.assignments, worst_only=worst_only):
            flight = queue[breach.flight]
            # If a flight's earliest time is just its eta, an early landing is counted apart.
            if breach.rule != "earliest" or flight.earliest != flight.eta:
                yield breach

    if traffic.conventions.lists_every_pair:
        return list(found(worst_only=False)), False
    worst = list(found(worst_only=True))
    most = max(_MANY_BREACHES, len(queue), len(worst))
    every = list(islice(found(worst_only=False), most + 1))
    return (every, False) if len(every) <= most else (worst, True)


class EvaluationView:
    """The user's own schedule, compared with the best schedule found.

    Attributes:
        own: The user's schedule.
        best: The best schedule found.
        early: The seconds by which flights landed before their eta, for those flights whose
            earliest time does not allow an early landing.
    """

    def __init__(
        self, own: ScheduleView, best: ScheduleView, *, are_actual: bool, has_best_times: bool
    ) -> None:
        """Compare two schedules.

        `are_actual` says that the user gave times, not just an order. For an order,
        `has_best_times` says whether its times are proved to be the best.
        """
        self.own = own
        self.best = best
        self._are_actual = are_actual
        self._has_best_times = has_best_times
        self._traffic = own.traffic
        queue = own.traffic.queue
        self.early = [
            queue[place].eta - time
            for place, _, time in own.assignments
            if time < queue[place].eta <= queue[place].earliest
        ]
        self._has_many_early = len(self.early) >= max(_MANY_EARLY * len(queue), 2)
        self._breaches, self._lists_worst_only = _listed_breaches(own)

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
        sentences = (
            self._verdict(),
            self._caveat(),
            self._defaults_note(),
            _WORST_ONLY if self._lists_worst_only else "",
            "" if self.best.landings else self.best.claim(),
            self._timing_doubt(),
            self._optimum_doubt() if self.best.landings else "",
            self.best.fcfs.explain_lead_over(self.best),
        )
        return [sentence for sentence in sentences if sentence]

    def doubts(self) -> list[str]:
        """Return a sentence for each search that the time limit ended without a proof."""
        return [doubt for doubt in (self._timing_doubt(), self._optimum_doubt()) if doubt]

    def _timing_doubt(self) -> str:
        """Say so if other times might give the user's order a better value."""
        if self._are_actual or self._has_best_times or self.own.schedule.status == "optimal":
            return ""
        return "The times for your order are not proved to be its best. Try a longer --time-limit."

    def _optimum_doubt(self) -> str:
        """Say so if the search proved neither an optimum nor that no schedule exists."""
        if self.best.schedule.status not in ("feasible", "unknown"):
            return ""
        bound = self.best.text(self.best.schedule.bound)
        return f"No optimum is proved; it is at least {bound}. Try a longer --time-limit."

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
        opening = f"{compliance}. Its {self.best.measure}"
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

    def on_screen(self) -> "EvaluationView":
        """Return a copy that writes its times as a screen or a plot does."""
        if self.best.on_screen() is self.best:
            return self
        shown = copy(self)
        shown.own = self.own.on_screen()
        shown.best = self.best.on_screen()
        return shown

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
            legend_of(self.own),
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
        return data | {"bound": best.bound, "caveats": self.answer()[1:]}

    def sheet(self) -> Grid:
        """Return the breaches as a table for CSV or a workbook."""
        return records_sheet(list(map(asdict, self.broken())), ["rule", "flight", "other", "by"])
