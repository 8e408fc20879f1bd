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
from ..model.rules import ZEROTH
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
from .export import csv_file, xlsx_file
from .schedules import ScheduleView
from .summary import most_delayed, objective_value
from .words import listing, measure_name

# With more breaches than this, a screen shows the worst of each rule.
_FEW_BREACHES = 4
# From this share of early flights on, the etas are probably not etas.
_MANY_EARLY = 0.2
_MOST_BARS = 8
_NO_SCHEDULE = {"infeasible": "none exists", "unknown": "none found"}


@dataclass(frozen=True)
class BrokenRule:
    """`by` is seconds, or places for mps, or 0. `other` is the second flight, if there is one."""

    rule: str
    flight: str
    other: str | None
    by: int


def _value_text(view: ScheduleView, landings: Sequence[Landing]) -> str:
    return verdicts.figure(view.traffic, objective_value(view.traffic, landings), view.label)


def _bound_text(view: ScheduleView) -> str:
    bound = view.schedule.bound
    return "-" if bound is None else verdicts.figure(view.traffic, Fraction(str(bound)), view.label)


def _figures(view: ScheduleView, landings: Sequence[Landing]) -> list[object]:
    return [
        _value_text(view, landings),
        f"{mean_delay(landings):z.1f}",
        most_delayed(landings).delay,
    ]


def _figure_names(view: ScheduleView) -> list[str]:
    return [view.traffic.objective.name, "MEAN DELAY", "LONGEST"]


def _key_to_figures(view: ScheduleView) -> str:
    goal = view.traffic.objective
    rule = verdicts.order_rule(view.traffic)
    measure = f"{goal.name} is the {measure_name(goal)}{rule and ', minimised' + rule[1:]}. "
    return f"{'' if goal is Goal.COST and not rule else measure}Delays are seconds per flight."


@dataclass(frozen=True)
class EvaluationView:
    """`are_actual` if the user gave the times, and not just the order."""

    own: ScheduleView
    best: ScheduleView
    are_actual: bool

    @cached_property
    def _findings(self) -> tuple[list[Breach], list[Breach]]:
        """The breaches, and apart from them the landings that only come before the eta."""
        traffic = self.own.traffic
        broken: list[Breach] = []
        early: list[Breach] = []
        for each in breaches(traffic, slots_of(self.own.schedule.landings)):
            flight = traffic.queue[each.flight]
            is_early = each.rule == "earliest" and flight.earliest == flight.eta
            (early if is_early else broken).append(each)
        return broken, early

    def broken(self) -> tuple[BrokenRule, ...]:
        queue = self.own.traffic.queue
        return tuple(
            BrokenRule(
                rule,
                queue[flight].name,
                None if other is None or other == ZEROTH else queue[other].name,
                by,
            )
            for rule, flight, other, by, _ in self._findings[0]
        )

    @property
    def early(self) -> int:
        return len(self._findings[1])

    def answer(self) -> list[str]:
        best = self.best
        claim = "" if best.schedule.landings else best.claim()
        if best.schedule.status == "feasible":
            bound = _bound_text(best)
            claim = f"No optimum is proved; it is at least {bound}. Try a longer --time-limit."
        sentences = self._verdict(), self._caveat(), claim, best.summary.loss_in_words()
        return [each for each in sentences if each]

    def _verdict(self) -> str:
        own, best, count = self.own.schedule, self.best.schedule, len(self._findings[0])
        keeping = f"has {counted(count, 'breach', 'breaches')} of the rules"
        if not count:
            keeping = "breaks no rule of the airport" if self.early else "keeps every rule"
        if not best.landings:
            return f"Your schedule {keeping}."
        if own.status == "optimal":
            return f"Your schedule {keeping}, and is optimal."
        traffic = self.own.traffic
        yours, theirs = (objective_value(traffic, each.landings) for each in (own, best))
        other = "the optimum" if best.status == "optimal" else "the best found"
        measure = f"Your schedule {keeping}. Its {measure_name(traffic.objective)}"
        if yours == theirs:
            return f"{measure} equals {other}."
        size = decimal_text(abs(Fraction(yours - theirs)))
        if traffic.objective is Goal.LLT:
            size += " s"
        elif min(yours, theirs) > 0:
            size += f" ({float(abs(Fraction(yours, theirs) - 1)):.1%})"
        if yours > theirs:
            return f"{measure} is {size} above {other}."
        deeds = [*["breaking rules"] * bool(count), *["landing early"] * bool(self.early)]
        is_impossible = yours < Fraction(str(best.bound))
        cause = "only by" if is_impossible else "but it is"
        return f"{measure} is {size} below {other}, {cause} {listing(deeds)}."

    def _caveat(self) -> str:
        """What the difference from the optimum does not mean."""
        own, best = self.own.schedule, self.best.schedule
        if not self.early:
            is_worse = (
                self.are_actual
                and best.landings
                and own.value != best.value
                and not self._findings[0]
            )
            return (
                "Actual times also hold delays that no landing order could have saved."
                if is_worse
                else ""
            )
        flights = len(own.landings)
        count = (
            f"{self.early:,} of {counted(flights, 'flight')} landed before the eta, by up to "
            f"{max(each.by for each in self._findings[1])} s"
        )
        if self.early == 1 or self.early < _MANY_EARLY * flights:
            return f"{count}. The optimum may not do that."
        return (
            f"{count}. So the etas may be a timetable's padded gate times, and the difference from "
            "the optimum says nothing about the order. Give as eta when each could have landed."
        )

    def table(self) -> Grid:
        own = self.own
        rows = (
            [name, *_figures(own, landings), own.moment(last_landing(landings))]
            for name, landings in self._compared().items()
        )
        columns = ["SCHEDULE", *_figure_names(own)]
        if own.traffic.objective is Goal.LLT:
            return grid(columns, (row[:-1] for row in rows), "l")
        return grid([*columns, "LAST LANDING"], rows, "l")

    def schedules(self) -> dict[str, Sequence[Landing]]:
        best = self.best.schedule
        found = {"Optimum" if best.status == "optimal" else "Best found": best.landings}
        return {"Yours": self.own.schedule.landings, **(found if best.landings else {})}

    def _compared(self) -> dict[str, Sequence[Landing]]:
        return self.schedules() | ({"First come": self.own.fcfs} if self.own.fcfs else {})

    def blocks(self, *, whole: bool = True) -> list[Block]:
        """Unless they are wanted `whole`, many breaches are summed up on a screen."""
        broken, traffic = self._findings[0], self.own.traffic
        verdict, *others = self.answer()
        listed = grid(
            ["RULE", "BREACH"], ((x.rule, breach_words(traffic, x)) for x in broken), "lw"
        )
        shown: list[Text | Grid] = (
            [listed] if whole or len(broken) <= _FEW_BREACHES else self._worst()
        )
        return [
            Text(verdict, "bold"),
            *(Text(each, "yellow") for each in others),
            self.table(),
            Text(_key_to_figures(self.own), "dim"),
            *self.own.by_hour(with_first_come=False),
            ClassicOrModern(plain_lines(listed) if broken else [], shown),
        ]

    def _worst(self) -> list[Text | Grid]:
        by_rule = defaultdict(list)
        for each in self._findings[0]:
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
            "early": self.early,
            "landings": landings,
        }

    def sheet(self) -> Grid:
        return records_sheet(list(map(asdict, self.broken())), ["rule", "flight", "other", "by"])

    def csv(self) -> bytes:
        return csv_file(self.sheet())

    def xlsx(self) -> bytes:
        return xlsx_file(self.sheet())


@dataclass(frozen=True)
class SweepView:
    """`points` has a schedule for each value of the setting `name`, rising."""

    name: str
    points: Mapping[int, ScheduleView]
    unsolved: Sequence[int]

    @cached_property
    def solved(self) -> dict[int, ScheduleView]:
        return {value: view for value, view in self.points.items() if view.schedule.landings}

    @property
    def first(self) -> ScheduleView:
        return next(iter(self.points.values()))

    def answer(self) -> list[str]:
        sentences = [self._verdict()] if self.solved else []
        if any(view.schedule.status == "feasible" for view in self.points.values()):
            sentences.append(
                "Where no optimum is proved, it lies between BOUND and the value. A longer "
                "--time-limit may close the gap."
            )
        # One point of each kind stands for the others.
        failures = [(x, view.claim()) for x, view in self.points.items() if x not in self.solved]
        losses = [(x, why) for x, v in self.points.items() if (why := v.summary.loss_in_words())]
        return sentences + [f"At {self.name}={x}: {why}" for x, why in failures[-1:] + losses[-1:]]

    def _verdict(self) -> str:
        values = {
            x: objective_value(v.traffic, v.schedule.landings) for x, v in self.solved.items()
        }
        best, worst = (pick(values, key=values.__getitem__) for pick in (min, max))

        def at(value: int) -> str:
            view = self.points[value]
            return f"{_value_text(view, view.schedule.landings)} at {self.name}={value}"

        measure = f"The {measure_name(self.first.traffic.objective)}"
        if best == worst:
            others = ", and no other value changes it" if len(values) > 1 else ""
            return f"{measure} is {at(best)}{others}."
        return f"{measure} goes from {at(min(best, worst))} to {at(max(best, worst))}."

    def table(self) -> Grid:
        has_bounds = any(view.schedule.status == "feasible" for view in self.points.values())

        def row(value: int, view: ScheduleView) -> list[object]:
            found = view.schedule
            status = _NO_SCHEDULE.get(
                found.status, "optimal" if found.status == "optimal" else "not proved"
            )
            figures = _figures(view, found.landings) if found.landings else ["-"] * 3
            fcfs = _value_text(view, view.fcfs) if view.fcfs else "-"
            return [
                value,
                status,
                figures[0],
                *[_bound_text(view)] * has_bounds,
                fcfs,
                *figures[1:],
            ]

        value, *delays = _figure_names(self.first)
        columns = [
            self.name.upper(),
            "STATUS",
            value,
            *["BOUND"] * has_bounds,
            "FIRST COME",
            *delays,
        ]
        return grid(columns, (row(*point) for point in self.points.items()), "rl")

    def blocks(self) -> list[Block]:
        verdict, *others = self.answer()
        key = _key_to_figures(self.first)
        return [
            Text(verdict, "bold"),
            self.table(),
            Text(key, "dim"),
            Picture(self._bars),
            *map(Text, others),
        ]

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
        lines: list[Strokes] = []
        for value, title in titles.items():
            bar = " no schedule", "dim"
            if value in sizes:
                bar = "#" * math.ceil((width - margin - 1) * sizes[value] / longest), "cyan"
            lines.append([(title.rjust(margin), "dim"), bar])
        return lines if sizes else []

    def _records(self) -> list[dict[str, Any]]:
        key = self.name.replace("-", "_")
        return [{key: value} | view.measures_data() for value, view in self.points.items()]

    def data(self) -> dict[str, Any]:
        head = {"vary": self.name.replace("-", "_"), "unsolved": list(self.unsolved)}
        return head | self.first.rows_data() | {"points": self._records()}

    def sheet(self) -> Grid:
        records = self._records()
        for record in records:
            record["fcfs"] = record["fcfs"] and record["fcfs"][record["objective"]]
            record["longest_delay"] = record["longest_delay"] and record["longest_delay"]["delay"]
        columns = ["status", "value", "bound", "fcfs", "llt", "tpd", "mean_delay", "longest_delay"]
        return records_sheet(records, [self.name.replace("-", "_"), *columns])

    def csv(self) -> bytes:
        return csv_file(self.sheet())

    def xlsx(self) -> bytes:
        return xlsx_file(self.sheet())
