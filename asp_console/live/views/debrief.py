"""A live result beside first come, first served and hindsight: for simulate and for DEBRIEF."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from ...common.errors import counted
from ...common.units import Label, decimal_text, moment
from ...common.views.blocks import Block, Grid, Text, grid
from ...common.views.words import some_names
from ...flights.model.schedule import total_delay
from ...flights.model.traffic import Goal
from ...flights.views.schedules import ScheduleView
from ...flights.views.summary import NO_FCFS, FcfsSummary, Summary
from ..situation import Situation, Step, Strip, Waiver

if TYPE_CHECKING:
    from ..replanning.review import Debrief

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


def _side_by_side(entrants: Mapping[str, Summary]) -> list[Grid]:
    """Those that have landings."""

    def measures(each: Summary) -> Iterator[tuple[str, object]]:
        yield "Last landing", each.last_moment
        yield "Delay, passenger-seconds", total_delay(each.landings)
        if each.by_cost:
            yield "Cost", each.value_text
        yield "Mean delay per flight, s", each.mean_text
        yield "Longest delay, s", each.longest.delay
        if any(flight.latest is not None for flight in each.traffic.queue):
            yield "Deadlines missed", each.missed_deadlines

    table = {name.upper(): dict(measures(each)) for name, each in entrants.items() if each.landings}
    rows = [[row, *(x[row] for x in table.values())] for row in next(iter(table.values()), ())]
    return [grid(["MEASURE", *table], rows, "l")] if rows else []


def _fcfs_words(fcfs: FcfsSummary, *others: Summary) -> str:
    """Why it is missing, or how it can do better than a schedule that keeps the rules."""
    return next(filter(None, map(fcfs.lead_over, others)), "") if fcfs.landings else NO_FCFS


class SimulationView(NamedTuple):
    """`moves` counts, for each live landing, how often its planned time changed."""

    live: ScheduleView
    hindsight: ScheduleView
    updates: int
    moves: tuple[int, ...]
    waivers: tuple[Waiver, ...]

    def schedules(self) -> dict[str, Summary]:
        return {FIRST_COME: self.live.fcfs, "Live": self.live, "Hindsight": self.hindsight}

    def blocks(self) -> list[Block]:
        live, hindsight = self.live, self.hindsight
        claim = f"Hindsight knows every flight from the start. {hindsight.claim()}"
        lines = [
            Text(claim, "green" if hindsight.schedule.status == "optimal" else "yellow"),
            Text(self._moves() if live.landings else ""),
            Text(self.caveat(), "bold red"),
            Text(self._survival(), "bold"),
            Text(_fcfs_words(live.fcfs, live, hindsight)),
        ]
        return [*_side_by_side(self.schedules()), *(line for line in lines if line.text)]

    def _moves(self) -> str:
        moves, in_all = self.moves, moves_words(self.updates, sum(self.moves))
        if not any(moves):
            return f"{in_all}."
        return (
            f"{in_all}: {sum(moves) / len(moves):.1f} a flight, and at most {max(moves)}. "
            f"It never changed for {moves.count(0)} of {counted(len(moves), 'flight')}."
        )

    def caveat(self) -> str:
        if not self.live.landings:
            held = some_names(self.live.schedule.unfitted)
            return f"There is no live result: the runways closed before {held} could land."
        broken = waiver_words(self.waivers)
        return broken and f"The live result does not keep every rule. {broken}"

    def _survival(self) -> str:
        hindsight, fcfs = self.hindsight.schedule, self.live.fcfs
        if self.live.schedule.unfitted or hindsight.bound is None:
            return ""
        if self.live.schedule.status == "optimal":
            return "The live result is optimal: not knowing the future cost nothing."
        live, best = self.live.value, Fraction(str(hindsight.bound))
        if fcfs.traffic.objective is Goal.LLT:
            loss = f"{decimal_text(live - best)} s later than"
        else:
            size = f"{float(live / best - 1):.1%}" if best > 0 else decimal_text(live - best)
            loss = f"{size} above"
        at_most, at_least = ("", "") if hindsight.status == "optimal" else ("at most ", "at least ")
        words = f"The live result is {at_most}{loss} the optimum"
        if not fcfs.landings:
            return f"{words}."
        if live > fcfs.value:
            return f"{words}, and worse than first come, first served."
        share = f"{at_least}{float((fcfs.value - live) / (fcfs.value - best)):.1%}"
        return f"{words}. Of the optimum's gain over first come, first served, {share} survives."

    def data(self) -> dict[str, Any]:
        keys = ("status", "value", "bound", "llt", "tpd", "unfitted", "obstacles")
        hindsight = {key: getattr(self.hindsight.schedule, key) for key in keys}
        return self.live.data(hindsight=hindsight, updates=self.updates, moves=sum(self.moves))


class DebriefView(NamedTuple):
    """`steps` led to `situation`."""

    debrief: "Debrief"
    steps: Sequence[Step]
    situation: Situation
    label: Label

    def blocks(self) -> list[Block]:
        (own, alone, first, best, _), label = self.debrief, self.label
        you, fcfs = (
            Summary(own.traffic, own.landings, label),
            FcfsSummary(own.traffic, first, label),
        )
        entrants, hindsight = {"You": you}, ScheduleView(best, fcfs)
        standing = "The planner left alone cannot be compared: it would not land the same flights."
        if alone:
            entrants["Planner"] = Summary(alone.traffic, alone.landings, label)
            standing = _standing(you, entrants["Planner"], alone.waivers)
        entrants |= {FIRST_COME: fcfs, "Hindsight": hindsight}
        eased = " It may break the rules that gave way for you." if own.waivers else ""
        lines = [
            Text(standing, "bold"),
            Text(
                "All face the same closures, additions, removals, new etas and go-arounds. Only "
                "you have your FIX and EMERGENCY orders. First come and hindsight know each event "
                "in advance, and have no frozen part."
            ),
            Text(f"Hindsight: {hindsight.claim()}{eased}"),
            Text(_fcfs_words(fcfs, you)),
        ]
        said = (line for line in lines if line.text)
        return [Text(self._scope()), *_side_by_side(entrants), *said, *self._orders()]

    def _scope(self) -> str:
        situation = self.situation
        words = (
            f"At {moment(situation.now, self.label)}: {counted(len(situation.landed), 'flight')} "
            f"landed, {len(situation.planned)} planned."
        )
        counts = (len(situation.holding), "holding"), (len(situation.coming), "not yet known")
        left_out = ", ".join(f"{count} {state}" for count, state in counts if count)
        return f"{words} Left out: {left_out}." if left_out else words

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


def _standing(you: Summary, planner: Summary, waivers: Sequence[Waiver]) -> str:
    """`waivers` are the planner's."""
    unit = {Goal.LLT: " s", Goal.TPD: " passenger-seconds"}.get(you.traffic.objective, "")
    verdict = "as well as"
    if loss := Fraction(you.value - planner.value):
        verdict = f"{decimal_text(abs(loss))}{unit} {'worse' if loss > 0 else 'better'} than"
    waived = f" In its run: {waiver_words(waivers)}" if waivers else ""
    return f"You did {verdict} the planner left alone.{waived}"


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
