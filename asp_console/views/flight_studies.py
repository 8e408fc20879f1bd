"""Schedules of one list side by side: the user's own and the optimum, or those of a sweep."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from ..model.checker import Breach, breach_words, breaches
from ..model.errors import counted
from ..model.exact import decimal_text
from ..model.findings import baseline
from ..model.schedule import Landing, last_landing, mean_delay, slots_of
from ..model.traffic import Goal
from . import verdicts
from .blocks import (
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
from .schedules import ScheduleView
from .summary import most_delayed, objective_value
from .words import listing, measure_name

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


def _value_text(view: ScheduleView, landings: Sequence[Landing]) -> str:
    value = objective_value(view.traffic, landings) if landings else None
    return verdicts.value_text(view.traffic, value, view.label)


def _bound_text(view: ScheduleView) -> str:
    return verdicts.value_text(view.traffic, view.schedule.bound, view.label)


def _delays(landings: Sequence[Landing]) -> dict[str, object]:
    if not landings:
        return {"MEAN DELAY": "-", "LONGEST": "-"}
    return {"MEAN DELAY": f"{mean_delay(landings):z.1f}", "LONGEST": most_delayed(landings).delay}


def _table(rows: Sequence[Mapping[str, object]], align: str) -> Grid:
    return grid(list(rows[0]), (row.values() for row in rows), align)


def _key_to_figures(view: ScheduleView) -> Text:
    goal, rule = view.traffic.objective, verdicts.order_rule(view.traffic)
    is_unweighted = goal is Goal.TPD and view.summary.counts_each_as_one
    loads = ", at one passenger each (see --passengers)" if is_unweighted else ""
    meaning = "" if goal is Goal.COST else f"{goal.name} is the {measure_name(goal)}{loads}. "
    search = rule and f" The search is made{rule.removeprefix(',')}."
    return Text(f"{meaning}Delays are seconds per flight.{search}", "dim")


@dataclass(frozen=True)
class EvaluationView:
    """`are_actual` if the user gave the times, and not just the order."""

    own: ScheduleView
    best: ScheduleView
    are_actual: bool

    @cached_property
    def early(self) -> list[int]:
        """By how much flights came before their eta, unless their earliest time let them."""
        queue, slots = self.own.traffic.queue, slots_of(self.own.schedule.landings)
        return [queue[n].eta - t for n, _, t in slots if t < queue[n].eta <= queue[n].earliest]

    @cached_property
    def breaches(self) -> list[Breach]:
        """To land before the eta is none."""
        queue = self.own.traffic.queue
        return [
            each
            for each in breaches(self.own.traffic, slots_of(self.own.schedule.landings))
            if each.rule != "earliest" or queue[each.flight].earliest != queue[each.flight].eta
        ]

    def broken(self) -> tuple[BrokenRule, ...]:
        names: dict[int | None, str] = dict(enumerate(each.name for each in self.own.traffic.queue))
        return tuple(
            BrokenRule(x.rule, names[x.flight], names.get(x.other), x.by) for x in self.breaches
        )

    def answer(self) -> list[str]:
        best = self.best
        claim = "" if best.schedule.landings else best.claim()
        if best.schedule.status == "feasible":
            bound = _bound_text(best)
            claim = f"No optimum is proved; it is at least {bound}. Try a longer --time-limit."
        sentences = self._verdict(), self._caveat(), self._hint(), claim
        return [each for each in (*sentences, best.summary.loss_in_words()) if each]

    @property
    def _has_many_early(self) -> bool:
        return len(self.early) > 1 and len(self.early) >= _MANY_EARLY * len(self.own.traffic.queue)

    def _hint(self) -> str:
        """The defaults that may have made breaches of what was allowed."""
        rules, options = {each.rule for each in self.breaches}, {}
        if "queue order" in rules:
            options["in queue order"] = "--overtake"
        if "separation" in rules and len(self.own.traffic.airport.runways) == 1:
            options["on one runway"] = "--runways"
        if not options:
            return ""
        return f"It is judged {listing([*options])}: see {listing([*options.values()])}."

    def _verdict(self) -> str:
        own, best, count = self.own.schedule, self.best.schedule, len(self.breaches)
        keeping = f"has {counted(count, 'breach', 'breaches')} of the rules"
        if not count:
            keeping = "breaks no rule of the airport" if self.early else "keeps every rule"
        said = f"Your schedule{'' if self.are_actual else ', the order of the rows,'} {keeping}"
        if not best.landings:
            return f"{said}."
        if own.status == "optimal":
            return f"{said}, and is optimal."
        traffic = self.own.traffic
        yours, theirs = (objective_value(traffic, each.landings) for each in (own, best))
        other = "the optimum" if best.status == "optimal" else "the best found"
        measure = f"{said}. Its {measure_name(traffic.objective)}"
        if yours == theirs:
            return f"{measure} equals {other}."
        size = decimal_text(abs(Fraction(yours - theirs)))
        if traffic.objective is Goal.LLT:
            size += " s"
        elif min(yours, theirs) > 0 and not self._has_many_early:
            size += f" ({float(abs(Fraction(yours, theirs) - 1)):.1%})"
        if yours > theirs:
            # Against a timetable, that figure would be quoted as what sequencing could gain.
            return f"{said}." if self._has_many_early else f"{measure} is {size} above {other}."
        deeds = [*["breaking rules"] * bool(count), *["landing early"] * bool(self.early)]
        is_impossible = yours < Fraction(str(best.bound))
        cause = "only by" if is_impossible else "but by"
        return f"{measure} is {size} below {other}, {cause} {listing(deeds)}."

    def _caveat(self) -> str:
        """What the difference from the optimum does not mean."""
        own, best = self.own.schedule, self.best.schedule
        if not self.early:
            is_worse = self.are_actual and best.value is not None and (own.value or 0) > best.value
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
        own, goal = self.own, self.own.traffic.objective
        rows = []
        for name, landings in (self.schedules() | {"First come": own.fcfs}).items():
            if landings:
                row = {"SCHEDULE": name, goal.name: _value_text(own, landings), **_delays(landings)}
                if (longest := most_delayed(landings)).delay > 0:
                    row["LONGEST"] = f"{longest.delay} ({longest.flight})"
                last = {"LAST LANDING": own.moment(last_landing(landings))}
                rows.append(row if goal is Goal.LLT else row | last)
        told = ((each.rule, breach_words(own.traffic, each)) for each in self.breaches)
        return [_table(rows, "l"), grid(["RULE", "BREACH"], told, "lw")]

    def title(self) -> str:
        return f"{self._verdict()} {self._caveat()}"

    def schedules(self) -> dict[str, Sequence[Landing]]:
        best = self.best.schedule
        found = {"Optimum" if best.status == "optimal" else "Best found": best.landings}
        return {"Yours": self.own.schedule.landings, **(found if best.landings else {})}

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
            *self.own.by_hour(with_first_come=False),
            ClassicOrModern(plain_lines(listed) if listed.rows else [], shown),
        ]

    def _worst(self) -> Sequence[Text | Grid]:
        by_rule = defaultdict(list)
        for each in self.breaches:
            by_rule[each.rule].append(each)
        rows = (
            (rule, len(own), breach_words(self.own.traffic, max(own, key=lambda each: each.by)))
            for rule, own in by_rule.items()
        )
        return [
            grid(["RULE", "BREACHES", "THE WORST"], rows, "lrw"),
            Text("For every breach add --format table, or --output FILE.xlsx.", "cyan"),
        ]

    def data(self) -> dict[str, Any]:
        best, data = self.best.schedule, self.own.data()
        landings = data.pop("landings")
        del data["unfitted"], data["obstacles"]
        return data | {
            "bound": best.bound,
            "optimum": best.value,
            "optimum_status": best.status,
            "broken": list(map(asdict, self.broken())),
            "early": len(self.early),
            "landings": landings,
        }

    def sheet(self) -> Grid:
        return records_sheet(list(map(asdict, self.broken())), ["rule", "flight", "other", "by"])


@dataclass(frozen=True)
class SweepView:
    """`points` has a schedule for each value of the setting `name`, rising."""

    name: str
    points: Mapping[int, ScheduleView]
    unsolved: Sequence[int]

    @cached_property
    def solved(self) -> dict[int, ScheduleView]:
        return {value: view for value, view in self.points.items() if view.schedule.landings}

    @cached_property
    def _has_gaps(self) -> bool:
        return any(view.schedule.status == "feasible" for view in self.points.values())

    @property
    def keyword(self) -> str:
        return self.name.replace("-", "_")

    @property
    def first(self) -> ScheduleView:
        return next(iter(self.points.values()))

    def answer(self) -> list[str]:
        sentences = [self._verdict()] if self.solved else []
        if self._has_gaps:
            sentences.append(
                "Where no optimum is proved, it lies between BOUND and the value. A longer "
                "--time-limit may close the gap."
            )
        # One point of each kind stands for the others.
        failures = [(x, view.claim()) for x, view in self.points.items() if x not in self.solved]
        losses = [(x, why) for x, v in self.points.items() if (why := v.summary.loss_in_words())]
        return sentences + [f"At {self.name}={x}: {why}" for x, why in failures[-1:] + losses[-1:]]

    def _verdict(self) -> str:
        values = {setting: view.schedule.value or 0 for setting, view in self.solved.items()}
        best, worst = (pick(values, key=values.__getitem__) for pick in (min, max))

        def at(value: int) -> str:
            view = self.points[value]
            return f"{_value_text(view, view.schedule.landings)} at {self.name}={value}"

        measure = f"The {measure_name(self.first.traffic.objective)}"
        if self._has_gaps:
            measure += " of the best schedule found"
        if best == worst:
            others = ", and at every other value that has a schedule" if len(values) > 1 else ""
            return f"{measure} is {at(best)}{others}."
        return f"{measure} goes from {at(min(best, worst))} to {at(max(best, worst))}."

    def tables(self) -> list[Grid]:
        rows = []
        for value, view in self.points.items():
            found = view.schedule
            row = {
                self.name.upper(): value,
                "STATUS": _STATUS_WORDS.get(found.status, found.status),
                view.traffic.objective.name: _value_text(view, found.landings),
                **({"BOUND": _bound_text(view)} if self._has_gaps else {}),
                "FIRST COME": _value_text(view, view.fcfs),
            }
            rows.append(row | _delays(found.landings))
        return [_table(rows, "rl")]

    def blocks(self) -> list[Block]:
        verdict, *others = self.answer()
        key = _key_to_figures(self.first)
        return [Text(verdict, "bold"), *self.tables(), key, Picture(self._bars), *map(Text, others)]

    def _bars(self, width: int) -> list[Strokes]:
        """To scale, from the least value that is conceivable."""
        sizes = {
            value: objective_value(view.traffic, view.schedule.landings) - baseline(view.traffic)
            for value, view in self.solved.items()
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
        head = {"vary": self.keyword, "unsolved": list(self.unsolved)}
        return head | self.first.rows_data() | {"points": points}

    def sheet(self) -> Grid:
        records = self.data()["points"]
        for record in records:
            record["fcfs"] = record["fcfs"] and record["fcfs"][record["objective"]]
            record["longest_delay"] = record["longest_delay"] and record["longest_delay"]["delay"]
        columns = ["status", "value", "bound", "fcfs", "llt", "tpd", "mean_delay", "longest_delay"]
        return records_sheet(records, [self.keyword, *columns])


ListView = ScheduleView | EvaluationView | SweepView
