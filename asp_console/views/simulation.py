"""A live result beside first come, first served and hindsight: for simulate and for DEBRIEF."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ..formats.flights import FlightList
from ..model.errors import counted
from ..model.exact import decimal_text
from ..model.schedule import Landing, last_landing, mean_delay, total_delay
from ..model.simulation import Debrief, Entrant, Simulation
from ..model.situation import Situation, Step, Strip, Waiver
from ..model.times import Label, moment
from ..model.traffic import Goal, Traffic
from . import verdicts
from .blocks import Block, Grid, Text, grid
from .schedules import ScheduleView
from .summary import NO_FIRST_COME, Summary, missed_deadlines, most_delayed, objective_value
from .words import some_names

FIRST_COME = "First come"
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


def _side_by_side(entrants: Mapping[str, Entrant], label: Label) -> Grid:
    def measures(entrant: Entrant) -> Iterator[tuple[str, object]]:
        traffic, landings, _ = entrant
        yield "Last landing", moment(last_landing(landings), label)
        yield "Delay, passenger-seconds", total_delay(landings)
        if traffic.objective is Goal.COST:
            yield "Cost", decimal_text(objective_value(traffic, landings))
        yield "Mean delay per flight, s", f"{mean_delay(landings):z.1f}"
        yield "Longest delay, s", most_delayed(landings).delay
        if any(flight.latest is not None for flight in traffic.queue):
            yield "Deadlines missed", missed_deadlines(traffic, landings)

    columns = [dict(measures(each)) for each in entrants.values()]
    rows = ([name, *(column[name] for column in columns)] for name in columns[0])
    return grid(["MEASURE", *map(str.upper, entrants)], rows, "l")


def _first_come_words(traffic: Traffic, fcfs: Sequence[Landing], *others: Sequence[Landing]) -> str:
    """Why it is missing, or how it can do better than a schedule that keeps the rules."""
    losses = (Summary(traffic, landings, fcfs, None).loss_in_words() for landings in others)
    return next(filter(None, losses), "") if fcfs else NO_FIRST_COME


class SimulationView(NamedTuple):
    traffic: Traffic
    result: Simulation
    listed: FlightList

    @property
    def live(self) -> ScheduleView:
        return ScheduleView(self.traffic, self.result.live, self.listed.label, self.listed)

    def schedules(self) -> dict[str, tuple[Landing, ...]]:
        result = self.result
        found = {
            FIRST_COME: result.fcfs,
            "Live": result.live.landings,
            "Hindsight": result.hindsight.landings,
        }
        return {name: landings for name, landings in found.items() if landings}

    def blocks(self) -> list[Block]:
        entrants = {name: Entrant(self.traffic, each) for name, each in self.schedules().items()}
        is_proved = self.result.hindsight.status == "optimal"
        lines = [
            Text(self._hindsight(), "green" if is_proved else "yellow"),
            Text(self._moves() if self.result.live.landings else ""),
            Text(self.caveat(), "bold red"),
            Text(self._survival(), "bold"),
            Text(_first_come_words(self.traffic, self.result.fcfs, *self.schedules().values())),
        ]
        table: list[Block] = [_side_by_side(entrants, self.listed.label)] if entrants else []
        return table + [line for line in lines if line.text]

    def _hindsight(self) -> str:
        found = self.result.hindsight
        claim = ScheduleView(self.traffic, found, self.listed.label).claim()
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
        if not self.result.live.landings:
            held = some_names(self.result.live.unfitted)
            return f"There is no live result: the runways closed before {held} could land."
        if not self.result.waivers:
            return ""
        return f"The live result does not keep every rule. {waiver_words(self.result.waivers)}"

    def _survival(self) -> str:
        result, traffic = self.result, self.traffic
        if result.live.unfitted or result.hindsight.bound is None:
            return ""
        live = objective_value(traffic, result.live.landings)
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
        if not result.fcfs:
            return f"{words}."
        fcfs = objective_value(traffic, result.fcfs)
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


class DebriefView(NamedTuple):
    """`steps` led to `situation`."""

    debrief: Debrief
    steps: Sequence[Step]
    situation: Situation
    label: Label

    def blocks(self) -> list[Block]:
        own, alone, fcfs, hindsight, _ = self.debrief
        first, best = Entrant(own.traffic, fcfs), Entrant(own.traffic, hindsight.landings)
        found = {"You": own, "Planner": alone, FIRST_COME: first, "Hindsight": best}
        entrants = {name: each for name, each in found.items() if each and each.landings}
        claim = verdicts.claim(own.traffic, hindsight, self.label)
        eased = " It may break the rules that gave way for you." if own.waivers else ""
        lines = [
            Text(self._standing(), "bold"),
            Text(
                "All face the same closures, additions, removals, new etas and go-arounds. Only "
                "you have your FIX and EMERGENCY orders. First come and hindsight know each event "
                "in advance, and have no frozen part."
            ),
            Text(f"Hindsight: {claim}{eased}"),
            Text(_first_come_words(own.traffic, fcfs, own.landings)),
        ]
        table = _side_by_side(entrants, self.label)
        return [Text(self._scope()), table, *(x for x in lines if x.text), *self._orders()]

    def _scope(self) -> str:
        situation = self.situation
        words = (
            f"At {moment(situation.now, self.label)}: {counted(len(situation.landed), 'flight')} "
            f"landed, {len(situation.planned)} planned."
        )
        counts = (len(situation.holding), "holding"), (len(situation.coming), "not yet known")
        left_out = ", ".join(f"{count} {state}" for count, state in counts if count)
        return f"{words} Left out: {left_out}." if left_out else words

    def _standing(self) -> str:
        own, alone = self.debrief.own, self.debrief.left_alone
        if alone is None:
            return "The planner left alone cannot be compared: it would not land the same flights."
        mine, its = (objective_value(each.traffic, each.landings) for each in (own, alone))
        unit = {Goal.LLT: " s", Goal.TPD: " passenger-seconds"}.get(own.traffic.objective, "")
        by = f"{decimal_text(max(mine - its, its - mine))}{unit}"
        verdict = (
            "as well as" if mine == its else f"{by} {'worse' if mine > its else 'better'} than"
        )
        waived = alone.waivers and f" In its run: {waiver_words(alone.waivers)}"
        return f"You did {verdict} the planner left alone.{waived or ''}"

    def _orders(self) -> list[Block]:
        situations = [*(step.before for step in self.steps), self.situation]
        rows = [
            [moment(step.before.now, self.label), step.order, *_costs(step, situations, n + 1)]
            for n, step in enumerate(self.steps)
            if step.before.now == situations[n + 1].now
        ]
        if not rows:
            return [Text("You have given no orders.")]
        unit = "cost" if self.situation.objective is Goal.COST else "passenger-seconds"
        heading = Text(f"What each order added, in {unit}, to the flights then in the air:", "bold")
        untouched = self.debrief.untouched
        strips = [*untouched.landed, *untouched.planned]
        total = (
            "These do not add up, as later flights are not counted. With no orders, and so none of "
            f"these events, the list's {counted(len(strips), 'flight')} so far would come to "
            f"{decimal_text(untouched.cost(strips))}."
        )
        table = grid(["TIME", "ORDER", "ITS FLIGHT", "THE OTHERS"], rows, "llrr")
        return [heading, table, Text(total)] if strips else [heading, table]


def _costs(step: Step, situations: Sequence[Situation], after: int) -> list[str]:
    """To its own flight and to the others. One that had to hold counts with its next landing."""
    before, then = step.before, situations[after]
    old = {strip.number: strip for strip in before.planned}
    new = {s.number: s for s in (*then.landed[len(before.landed) :], *then.active)}

    def next_booked(strip: Strip) -> Strip | None:
        for later in situations[after:] if not strip.booking else ():
            if (found := later.strips.get(strip.number)) is None or found.booking:
                return found
        return strip

    def change(numbers: list[int]) -> str:
        strips = [s for n in numbers if n in new and (s := next_booked(new[n]))]
        if held := sum(not strip.booking for strip in strips):
            return f"{held} holding"
        gone = {n for n in numbers if n in new} - {strip.number for strip in strips}
        cost = then.cost(strips) - then.cost([old[n] for n in set(numbers) - gone if n in old])
        return signed(max(cost, 0) if step.is_closure else cost)

    for strip in then.coming:
        if strip.number == step.number:
            # It is planned later, along with others, so its cost to them cannot be told apart.
            first = next_booked(strip)
            return [signed(then.cost([first])) if first and first.booking else "unknown", "unknown"]
    own = "" if step.number is None else change([step.number])
    return [own, change([number for number in old if number != step.number])]


def signed(amount: int | Fraction) -> str:
    return f"{'+' if amount >= 0 else ''}{decimal_text(amount)}"
