"""Schedules of one list side by side: the user's own and the optimum, or those of a sweep."""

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
    Strokes,
    Text,
    grid,
    plain_lines,
    records_sheet,
)
from ...common.views.words import listing, measure_name
from ..model.checker import breach_words, breaches
from ..model.traffic import Goal, gap_origin
from .schedules import ScheduleView
from .summary import Summary
from .verdicts import order_rule

# With more breaches than this, a screen shows the worst of each rule.
_FEW_BREACHES = 4
# From this share of early flights on, the etas are probably not etas.
_MANY_EARLY = 0.2
_MOST_BARS = 8
_STATUS_WORDS = {"feasible": "not proved", "infeasible": "none exists", "unknown": "none found"}


@dataclass(frozen=True)
class BrokenRule:
    """`by` is seconds, or places for mps, or 0. `other` is the second flight, if there is one."""

    rule: str
    flight: str
    other: str | None
    by: int


def _key_to_figures(view: ScheduleView) -> Text:
    goal, rule = view.traffic.objective, order_rule(view.traffic)
    is_unweighted = goal is Goal.TPD and view.counts_each_as_one
    loads = ", at one passenger each (see --passengers)" if is_unweighted else ""
    meaning = "" if goal is Goal.COST else f"{goal.name} is the {measure_name(goal)}{loads}. "
    search = rule and f" The search is made{rule.removeprefix(',')}."
    return Text(f"{meaning}Delays are seconds per flight.{search}", "dim")


class EvaluationView:
    """`are_actual` if the user gave the times, and not just the order."""

    def __init__(self, own: ScheduleView, best: ScheduleView, *, are_actual: bool) -> None:
        self.own, self.best, self._are_actual = own, best, are_actual
        self._traffic, queue = own.traffic, own.traffic.queue
        # By how much flights came before their eta, unless their earliest time let them.
        self.early = [
            queue[n].eta - t for n, _, t in own.assignments if t < queue[n].eta <= queue[n].earliest
        ]
        self._has_many_early = len(self.early) >= max(_MANY_EARLY * len(queue), 2)
        # To land before the eta is no breach.
        self._breaches = [
            each
            for each in breaches(own.traffic, own.assignments)
            if each.rule != "earliest" or queue[each.flight].earliest != queue[each.flight].eta
        ]

    def broken(self) -> tuple[BrokenRule, ...]:
        names: dict[int | None, str] = dict(enumerate(each.name for each in self._traffic.queue))
        return tuple(
            BrokenRule(x.rule, names[x.flight], names.get(x.other), x.by) for x in self._breaches
        )

    def answer(self) -> list[str]:
        best = self.best
        claim = "" if best.landings else best.claim()
        if best.schedule.status == "feasible":
            bound = best.text(best.schedule.bound)
            claim = f"No optimum is proved; it is at least {bound}. Try a longer --time-limit."
        sentences = self._verdict(), self._caveat(), self._hint(), claim, best.fcfs.lead_over(best)
        return [each for each in sentences if each]

    def _hint(self) -> str:
        """The defaults that may have made breaches of what was allowed."""
        rules, options = {each.rule for each in self._breaches}, {}
        if "queue order" in rules:
            options["in queue order"] = "--overtake"
        if "separation" in rules and len(self._traffic.airport.runways) == 1:
            options["on one runway"] = "--runways"
        if not options:
            return ""
        return f"It is judged {listing([*options])}: see {listing([*options.values()])}."

    def _verdict(self) -> str:
        own, best, count = self.own.schedule, self.best.schedule, len(self._breaches)
        keeping = f"has {counted(count, 'breach', 'breaches')} of the rules"
        if not count:
            keeping = "breaks no rule of the airport" if self.early else "keeps every rule"
        said = f"Your schedule{'' if self._are_actual else ', the order of the rows,'} {keeping}"
        if not best.landings:
            return f"{said}."
        if own.status == "optimal":
            return f"{said}, and is optimal."
        yours, theirs, goal = self.own.value, self.best.value, self._traffic.objective
        other = "the optimum" if best.status == "optimal" else "the best found"
        measure = f"{said}. Its {measure_name(goal)}"
        if yours == theirs:
            return f"{measure} equals {other}."
        size = decimal_text(abs(Fraction(yours - theirs)))
        if goal is Goal.LLT:
            size += " s"
        elif min(yours, theirs) > 0 and not self._has_many_early:
            size += f" ({float(abs(Fraction(yours, theirs) - 1)):.1%})"
        if yours > theirs:
            # Against a timetable, that figure would be quoted as what sequencing could gain.
            return f"{said}." if self._has_many_early else f"{measure} is {size} above {other}."
        deeds = [*["breaking rules"] * bool(count), *["landing early"] * bool(self.early)]
        cause = "only by" if yours < Fraction(str(best.bound)) else "but by"
        return f"{measure} is {size} below {other}, {cause} {listing(deeds)}."

    def _caveat(self) -> str:
        """What the difference from the optimum does not mean."""
        own, best = self.own, self.best
        if not self.early:
            is_worse = self._are_actual and best.landings and own.value > best.value
            return "Actual times also hold delays that no order could save." if is_worse else ""
        share = f"{len(self.early):,} of {counted(len(own.landings), 'flight')}"
        count = f"{share} landed before the eta, by up to {max(self.early)} s"
        if not self._has_many_early:
            return f"{count}. The optimum lands none early."
        return (
            f"{count}. So the etas may be a timetable's padded gate times, and the difference from "
            "the optimum says nothing about the order. That takes the times at which flights "
            "could have landed."
        )

    def tables(self) -> list[Grid]:
        """The measures, and the breaches."""
        goal, rows = self._traffic.objective, []
        for name, each in (self.schedules() | {"First come": self.own.fcfs}).items():
            if each.landings:
                longest = each.longest
                row = {"SCHEDULE": name, goal.name: each.value_text, "MEAN DELAY": each.mean_text}
                whose = f" ({longest.flight})" if longest.delay > 0 else ""
                row["LONGEST"] = f"{longest.delay}{whose}"
                rows.append(row if goal is Goal.LLT else row | {"LAST LANDING": each.last_moment})
        told = ((each.rule, breach_words(self._traffic, each)) for each in self._breaches)
        return [records_sheet(rows)._replace(align="l"), grid(["RULE", "BREACH"], told, "lw")]

    def title(self) -> str:
        return f"{self._verdict()} {self._caveat()}"

    def schedules(self) -> dict[str, Summary]:
        name = "Optimum" if self.best.schedule.status == "optimal" else "Best found"
        return {"Yours": self.own, name: self.best}

    def blocks(self, *, whole: bool = True) -> list[Block]:
        """Unless they are wanted `whole`, many breaches are summed up on a screen."""
        verdict, *others = self.answer()
        measures, listed = self.tables()
        shown = [listed] if whole or len(listed.rows) <= _FEW_BREACHES else self._worst()
        return [
            Text(verdict, "bold"),
            *(Text(each, "yellow") for each in others),
            measures,
            _key_to_figures(self.own),
            *self.own.by_hour(),
            ClassicOrModern(plain_lines(listed) if listed.rows else [], shown),
        ]

    def _worst(self) -> Sequence[Text | Grid]:
        by_rule = defaultdict(list)
        for each in self._breaches:
            by_rule[each.rule].append(each)
        rows = (
            (rule, len(own), breach_words(self._traffic, max(own, key=lambda each: each.by)))
            for rule, own in by_rule.items()
        )
        return [
            grid(["RULE", "BREACHES", "THE WORST"], rows, "lrw"),
            Text("For every breach add --format table, or --output FILE.xlsx.", "cyan"),
        ]

    def data(self) -> dict[str, Any]:
        best, broken = self.best.schedule, list(map(asdict, self.broken()))
        data = self.own.data(
            optimum=best.value, optimum_status=best.status, broken=broken, early=len(self.early)
        )
        del data["unfitted"], data["obstacles"]
        return data | {"bound": best.bound}

    def sheet(self) -> Grid:
        return records_sheet(list(map(asdict, self.broken())), ["rule", "flight", "other", "by"])


class SweepView:
    """`points` has a schedule for each value of the setting `name`, rising."""

    def __init__(self, name: str, points: Mapping[int, ScheduleView], unsolved: list[int]) -> None:
        self.name, self.points, self.unsolved = name, points, unsolved
        self.keyword, self.first = name.replace("-", "_"), next(iter(points.values()))
        self.solved = {value: view for value, view in points.items() if view.landings}
        self._has_gaps = any(view.schedule.status == "feasible" for view in points.values())

    def answer(self) -> list[str]:
        sentences = [self._verdict()] if self.solved else []
        if self._has_gaps:
            sentences.append(
                "Where no optimum is proved, it lies between BOUND and the value. A longer "
                "--time-limit may close the gap."
            )
        # One point of each kind stands for the others.
        failures = [(x, view.claim()) for x, view in self.points.items() if x not in self.solved]
        losses = [(x, why) for x, v in self.points.items() if (why := v.fcfs.lead_over(v))]
        return sentences + [f"At {self.name}={x}: {why}" for x, why in failures[-1:] + losses[-1:]]

    def _verdict(self) -> str:
        values = self.solved
        best, worst = (pick(values, key=lambda x: values[x].value) for pick in (min, max))

        def at(value: int) -> str:
            return f"{values[value].value_text} at {self.name}={value}"

        measure = f"The {measure_name(self.first.traffic.objective)}"
        if self._has_gaps:
            measure += " of the best schedule found"
        if best == worst:
            others = ", and at every other value that has a schedule" if len(values) > 1 else ""
            return f"{measure} is {at(best)}{others}."
        return f"{measure} goes from {at(min(best, worst))} to {at(max(best, worst))}."

    def tables(self) -> list[Grid]:
        rows = [
            {
                self.name.upper(): value,
                "STATUS": _STATUS_WORDS.get(view.schedule.status, view.schedule.status),
                view.traffic.objective.name: view.value_text,
                **({"BOUND": view.text(view.schedule.bound)} if self._has_gaps else {}),
                "FIRST COME": view.fcfs.value_text,
                "MEAN DELAY": view.mean_text if view.landings else "-",
                "LONGEST": view.longest.delay if view.landings else "-",
            }
            for value, view in self.points.items()
        ]
        return [records_sheet(rows)._replace(align="rl")]

    def blocks(self) -> list[Block]:
        verdict, *others = self.answer()
        key = _key_to_figures(self.first)
        return [Text(verdict, "bold"), *self.tables(), key, Picture(self._bars), *map(Text, others)]

    def _bars(self, width: int) -> list[Strokes]:
        """To scale, from the least value that is conceivable."""
        sizes = {
            value: view.value - gap_origin(view.traffic) for value, view in self.solved.items()
        }
        values, longest = list(self.points), max(sizes.values(), default=0) or 1
        step = math.ceil(len(values) / _MOST_BARS)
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
        points = [{self.keyword: x} | view.measures_data() for x, view in self.points.items()]
        head = {"vary": self.keyword, "unsolved": self.unsolved}
        return head | self.first.rows_data() | {"points": points}

    def sheet(self) -> Grid:
        records = self.data()["points"]
        for record in records:
            record["fcfs"] = record["fcfs"] and record["fcfs"][record["objective"]]
            record["longest_delay"] = record["longest_delay"] and record["longest_delay"]["delay"]
        columns = ["status", "value", "bound", "fcfs", "llt", "tpd", "mean_delay", "longest_delay"]
        return records_sheet(records, [self.keyword, *columns])


ListView = ScheduleView | EvaluationView | SweepView
