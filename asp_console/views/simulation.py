"""First come, first served, the live result and hindsight, side by side."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ..model.errors import counted
from ..model.exact import decimal_text
from ..model.schedule import Landing, last_landing, total_delay
from ..model.simulation import Simulation
from ..model.situation import Waiver
from ..model.times import Label
from ..model.traffic import Goal, Traffic
from .blocks import Block, Text, grid
from .schedules import Chart, ScheduleView
from .summary import mean_delay, missed_deadlines, most_delayed, objective_value
from .words import some_names

_MOST_WAIVERS_NAMED = 6


def waiver_words(waivers: Sequence[Waiver]) -> str:
    """Which rule gave way, and for whom."""
    sentences = []
    if mps := [f"{w.flight} (by {counted(w.excess, 'place')})" for w in waivers if w.rule == "mps"]:
        sentences.append(f"MPS gave way for {some_names(mps, _MOST_WAIVERS_NAMED)}.")
    if late := [f"{w.flight} (by {w.excess} s)" for w in waivers if w.rule == "deadline"]:
        names = some_names(late, _MOST_WAIVERS_NAMED)
        sentences.append(f"The deadline gave way for {names}.")
    return " ".join(sentences)


def moves_words(updates: int, moves: int) -> str:
    if not moves:
        return f"In {counted(updates, 'update')} no flight's planned time changed"
    return f"In {counted(updates, 'update')} a planned time changed {counted(moves, 'time')}"


class SimulationView(NamedTuple):
    traffic: Traffic
    result: Simulation
    label: Label

    @property
    def live(self) -> ScheduleView:
        return ScheduleView(self.traffic, self.result.live, self.label)

    def _schedules(self) -> dict[str, Sequence[Landing]]:
        result = self.result
        found = {
            "First come": result.fcfs,
            "Live": result.live.landings,
            "Hindsight": result.hindsight.landings,
        }
        return {name: landings for name, landings in found.items() if landings}

    def blocks(self) -> list[Block]:
        measures = {title: self._measures(each) for title, each in self._schedules().items()}
        rows = ([name, *(each[name] for each in measures.values())] for name in measures["Live"])
        blocks: list[Block] = [grid(["MEASURE", *map(str.upper, measures)], rows, "l")]
        is_proved = self.result.hindsight.status == "optimal"
        lines = [
            Text(self._hindsight(), "green" if is_proved else "yellow"),
            Text(self._moves()),
            Text(self.caveat(), "bold red"),
            Text(self._survival(), "bold"),
        ]
        return blocks + [line for line in lines if line.text]

    def _measures(self, landings: Sequence[Landing]) -> dict[str, object]:
        traffic = self.traffic
        measures: dict[str, object] = {
            "Last landing": self.live.moment(last_landing(landings)),
            "Delay, passenger-seconds": total_delay(landings),
        }
        if traffic.objective is Goal.COST:
            measures["Cost"] = decimal_text(objective_value(traffic, landings))
        measures["Mean delay per flight, s"] = f"{mean_delay(landings):z.1f}"
        measures["Longest delay, s"] = most_delayed(landings).delay
        if any(flight.latest is not None for flight in traffic.queue):
            by_place = sorted(enumerate(landings), key=lambda each: each[0] + each[1].shift)
            measures["Deadlines missed"] = missed_deadlines(traffic, [x for _, x in by_place])
        return measures

    def _hindsight(self) -> str:
        found = self.result.hindsight
        claim = ScheduleView(self.traffic, found, self.label).claim()
        return f"Hindsight knows every flight from the start. {claim}"

    def _moves(self) -> str:
        result = self.result
        moves, in_all = result.moves_per_flight, moves_words(result.updates, result.moves)
        if not result.moves:
            return f"{in_all}."
        return (
            f"{in_all}: {result.moves / len(moves):.1f} a flight, and at most {max(moves)}. "
            f"It never changed for {moves.count(0)} of {counted(len(moves), 'flight')}."
        )

    def caveat(self) -> str:
        if not self.result.waivers:
            return ""
        return f"The live result does not keep every rule. {waiver_words(self.result.waivers)}"

    def _survival(self) -> str:
        result, traffic = self.result, self.traffic
        if result.waivers or result.hindsight.bound is None:
            return ""
        fcfs, live = (
            objective_value(traffic, result.fcfs),
            objective_value(traffic, result.live.landings),
        )
        is_proved = result.hindsight.status == "optimal"
        best = Fraction(str(result.hindsight.bound))
        if result.live.status == "optimal":
            return "The live result is optimal: not knowing the future cost nothing."
        if traffic.objective is Goal.LLT:
            loss = f"{decimal_text(live - best)} s later than"
        elif best > 0:
            loss = f"{float(live / best - 1):.1%} above"
        else:
            loss = f"{decimal_text(live - best)} above"
        words = f"The live result is {'' if is_proved else 'at most '}{loss} the optimum"
        if live > fcfs:
            return f"{words}, and worse than first come, first served."
        share = f"{'' if is_proved else 'at least '}{float((fcfs - live) / (fcfs - best)):.1%}"
        return f"{words}. Of the optimum's gain over first come, first served, {share} survives."

    def data(self) -> dict[str, Any]:
        result = self.result
        keys = ("status", "value", "bound", "llt", "tpd", "unfitted", "obstacles")
        data = self.live.data()
        landings = data.pop("landings")
        return data | {
            "hindsight": {key: getattr(result.hindsight, key) for key in keys},
            "updates": result.updates,
            "moves": result.moves,
            "landings": landings,
        }

    def charts(self) -> dict[str, Chart]:
        def title(name: str, landings: Sequence[Landing]) -> str:
            return f"{name}. {self.live.summary._replace(landings=landings).measures()}"

        return {title(name, x): self.live.chart(x) for name, x in self._schedules().items()}
