"""The output of `simulate` and of DEBRIEF: a live result compared with its baselines.

`replanning/review.py` defines the baselines: the planner alone, FCFS (first come, first served)
and hindsight.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from ...common.errors import counted
from ...common.units import TimeFormatter, decimal_text, format_time
from ...common.views.blocks import Block, Grid, Text, grid
from ...common.views.words import some_names
from ...flights.model.schedule import total_delay
from ...flights.model.traffic import Goal
from ...flights.views.schedules import ScheduleView
from ...flights.views.summary import NO_FCFS, FcfsSummary, Summary
from ..situation import Situation, Step, Strip, Waiver

if TYPE_CHECKING:
    from ..replanning.review import Debrief

_MAX_WAIVERS_NAMED = 6

_WHAT_THE_BASELINES_FACE = Text(
    "All face the same closures, additions, removals, new etas and go-arounds. Only you have your "
    "FIX and EMERGENCY orders. First come, first served (FCFS) and hindsight know each event in "
    "advance, and have no frozen period."
)
_WHY_COSTS_DO_NOT_ADD_UP = Text(
    "The orders' costs do not add up to the difference from your run, as they leave out the "
    "flights that came later."
)
# The lines of DEBRIEF that are worth reading only once in a run.
EXPLANATIONS = (_WHAT_THE_BASELINES_FACE, _WHY_COSTS_DO_NOT_ADD_UP)

# What an order cost: an amount, or a text if there is none, such as "unknown".
_Cost = Fraction | str


def describe_waivers(waivers: Sequence[Waiver]) -> str:
    """Say which rules were relaxed, for which flights and by how much. Empty without waivers."""
    shifted = [
        f"{waiver.flight} (by {counted(waiver.excess, 'place')})"
        for waiver in waivers
        if waiver.rule == "mps"
    ]
    late = [
        f"{waiver.flight} (by {waiver.excess} s)" for waiver in waivers if waiver.rule == "deadline"
    ]
    sentences = []
    if shifted:
        sentences.append(f"MPS was relaxed for {some_names(shifted, _MAX_WAIVERS_NAMED)}.")
    if late:
        sentences.append(f"The deadline was relaxed for {some_names(late, _MAX_WAIVERS_NAMED)}.")
    return " ".join(sentences)


def describe_moves(updates: int, moves: int) -> str:
    """Say how often a planned time changed, in a sentence without its full stop."""
    if not moves:
        return f"In {counted(updates, 'update')} no flight's planned time changed"
    return f"In {counted(updates, 'update')} a planned time changed {counted(moves, 'time')}"


def signed(amount: int | Fraction) -> str:
    """Write an amount with its sign, as in +120."""
    return f"{'+' if amount >= 0 else ''}{decimal_text(amount)}"


def _measures(summary: Summary) -> dict[str, object]:
    """Return one schedule's column of the comparison table, by row heading."""
    measures: dict[str, object] = {
        "Last landing": summary.last_landing_text,
        f"Delay, {summary.delay_unit}": total_delay(summary.landings),
    }
    if summary.by_cost:
        measures["Cost"] = summary.value_text
    measures["Mean delay per flight, s"] = summary.mean_text
    measures["Longest delay, s"] = summary.longest.delay
    if any(flight.latest is not None for flight in summary.traffic.queue):
        measures["Deadlines missed"] = summary.missed_deadlines
    return measures


def _comparison_table(schedules: Mapping[str, Summary]) -> list[Grid]:
    """Return a table with a column for each schedule that has landings, if any schedule has."""
    columns = {
        name.upper(): _measures(summary) for name, summary in schedules.items() if summary.landings
    }
    if not columns:
        return []
    row_headings = next(iter(columns.values()))
    rows = [
        [heading, *(column[heading] for column in columns.values())] for heading in row_headings
    ]
    return [grid(["MEASURE", *columns], rows, "l")]


def _explain_fcfs(fcfs: FcfsSummary, *others: Summary) -> str:
    """Explain why FCFS is missing, or how it beats another schedule. Empty if neither applies."""
    if not fcfs.landings:
        return NO_FCFS
    for other in others:
        if explanation := fcfs.explain_lead_over(other):
            return explanation
    return ""


class SimulationView(NamedTuple):
    """The output of `simulate`.

    Attributes:
        live: The schedule that was planned as the flights became known.
        hindsight: The best schedule found with every flight known from the start.
        updates: How often the plan was updated.
        moves: For each live landing, how often its planned time changed.
        waivers: The position shift limits and deadlines that the live schedule exceeds.
    """

    live: ScheduleView
    hindsight: ScheduleView
    updates: int
    moves: tuple[int, ...]
    waivers: tuple[Waiver, ...]

    def on_screen(self) -> "SimulationView":
        """Return a copy that writes its times as a screen or a plot does."""
        return self._replace(live=self.live.on_screen(), hindsight=self.hindsight.on_screen())

    def schedules(self) -> dict[str, Summary]:
        """Return the three schedules, by their names in the table and the plot."""
        return {"FCFS": self.live.fcfs, "Live": self.live, "Hindsight": self.hindsight}

    def blocks(self) -> list[Block]:
        """Return the comparison table and the sentences below it."""
        live, hindsight = self.live, self.hindsight
        claim = f"Hindsight knows every flight from the start. {hindsight.claim()}"
        lines = [
            Text(claim, "green" if hindsight.schedule.status == "optimal" else "yellow"),
            Text(self._describe_stability() if live.landings else ""),
            Text(self.caveat(), "bold red"),
            Text(self._describe_loss(), "bold"),
            Text(_explain_fcfs(live.fcfs, live, hindsight)),
        ]
        return [*_comparison_table(self.schedules()), *(line for line in lines if line.text)]

    def caveat(self) -> str:
        """Say that the live result is missing or breaks a rule. Empty if it is valid."""
        if not self.live.landings:
            holding = some_names(self.live.schedule.unfitted)
            return f"There is no live result: the runways closed before {holding} could land."
        if self.waivers:
            return f"The live result does not keep every rule. {describe_waivers(self.waivers)}"
        return ""

    def data(self) -> dict[str, Any]:
        """Return the JSON output: the live schedule, with a summary of hindsight."""
        keys = ("status", "value", "bound", "llt", "tpd", "unfitted", "obstacles")
        hindsight = {key: getattr(self.hindsight.schedule, key) for key in keys}
        return self.live.data(hindsight=hindsight, updates=self.updates, moves=sum(self.moves))

    def _describe_stability(self) -> str:
        """Say how often planned times changed, in all and per flight."""
        moves = self.moves
        in_all = describe_moves(self.updates, sum(moves))
        if not any(moves):
            return f"{in_all}."
        return (
            f"{in_all}: {sum(moves) / len(moves):.1f} a flight, and at most {max(moves)}. "
            f"It never changed for {moves.count(0)} of {counted(len(moves), 'flight')}."
        )

    def _describe_loss(self) -> str:
        """Say how far the live result is from the optimum, and how much of the gain it keeps.

        If hindsight is not proved optimal, its lower bound stands in for the optimum.
        """
        hindsight = self.hindsight.schedule
        fcfs = self.live.fcfs
        if self.live.schedule.unfitted or hindsight.bound is None:
            return ""
        if self.live.schedule.status == "optimal":
            return "The live result is optimal: not knowing the future cost nothing."

        live = self.live.value
        bound = Fraction(str(hindsight.bound))
        if fcfs.traffic.objective is Goal.LLT:
            loss = f"{decimal_text(live - bound)} s later than"
        elif bound > 0:
            loss = f"{float(live / bound - 1):.1%} above"
        else:
            loss = f"{decimal_text(live - bound)} above"
        is_exact = hindsight.status == "optimal"
        sentence = f"The live result is {'' if is_exact else 'at most '}{loss} the optimum"
        if not fcfs.landings:
            return f"{sentence}."
        if live > fcfs.value:
            return f"{sentence}, and worse than first come, first served."
        share = float((fcfs.value - live) / (fcfs.value - bound))
        return (
            f"{sentence}. It keeps {'' if is_exact else 'at least '}{share:.1%} of the optimum's "
            "gain over first come, first served."
        )


class DebriefView(NamedTuple):
    """The output of DEBRIEF.

    Attributes:
        debrief: The controller's run and its baselines.
        steps: The history of the run.
        situation: The present situation, to which those steps led.
        label: Writes a time as the flight list does. None for plain seconds.
    """

    debrief: "Debrief"
    steps: Sequence[Step]
    situation: Situation
    label: TimeFormatter

    def blocks(self) -> list[Block]:
        """Return the comparison table, the sentences below it, and the cost of each order."""
        controller = self.debrief.controller
        you = Summary(controller.traffic, controller.landings, self.label)
        fcfs = FcfsSummary(controller.traffic, self.debrief.fcfs, self.label)
        hindsight = ScheduleView(self.debrief.hindsight, fcfs)

        schedules = {"You": you}
        if alone := self.debrief.planner_alone:
            schedules["Planner"] = Summary(alone.traffic, alone.landings, self.label)
            verdict = _compare_with_planner(you, schedules["Planner"], alone.waivers)
        else:
            verdict = (
                "The planner left alone cannot be compared: it would not land the same flights."
            )
        schedules |= {"FCFS": fcfs, "Hindsight": hindsight}

        claim = f"Hindsight: {hindsight.claim()}"
        if controller.waivers:
            claim += " It may break the rules that were relaxed for you."
        lines = [
            Text(verdict, "bold"),
            _WHAT_THE_BASELINES_FACE,
            Text(claim),
            Text(_explain_fcfs(fcfs, you)),
        ]
        return [
            Text(self._describe_scope()),
            *_comparison_table(schedules),
            *(line for line in lines if line.text),
            *self._order_costs(),
        ]

    def _describe_scope(self) -> str:
        """Say how many flights the comparison covers, and how many it leaves out."""
        situation = self.situation
        covered = (
            f"At {format_time(situation.now, self.label)}: "
            f"{counted(len(situation.landed), 'flight')} landed, {len(situation.planned)} planned."
        )
        counts = {"holding": len(situation.holding), "not yet known": len(situation.coming)}
        left_out = ", ".join(f"{count} {state}" for state, count in counts.items() if count)
        return f"{covered} Left out: {left_out}." if left_out else covered

    def _order_costs(self) -> list[Block]:
        """Return the table of what each order cost, and the cost of a run without orders."""
        situations = [*(step.before for step in self.steps), self.situation]
        rows = []
        all_costs = []
        for index, step in enumerate(self.steps):
            # A step that does not move the clock is an order.
            if step.before.now == situations[index + 1].now:
                costs = _costs_of_order(step, situations[index + 1 :])
                all_costs += costs
                cells = [cost if isinstance(cost, str) else signed(cost) for cost in costs]
                rows.append([format_time(step.before.now, self.label), step.order, *cells])
        if not rows:
            return [Text("You have given no orders.")]

        unit = "cost" if self.situation.objective is Goal.COST else "passenger-seconds"
        heading = Text(f"What each order added, in {unit}, to the flights then in the air:", "bold")
        table = grid(["TIME", "ORDER", "ITS FLIGHT", "THE OTHERS"], rows, "llrr")
        without_orders = self.debrief.without_orders
        strips = [*without_orders.landed, *without_orders.planned]
        if not strips:
            return [heading, table]
        cost_without_orders = without_orders.cost(strips)
        total = Text(
            "With no orders, and so none of these events, the list's "
            f"{counted(len(strips), 'flight')} so far would come to "
            f"{decimal_text(cost_without_orders)}."
        )
        situation = self.situation
        difference = situation.cost([*situation.landed, *situation.planned]) - cost_without_orders
        amounts = [cost for cost in all_costs if not isinstance(cost, str)]
        has_unknown_cost = any(isinstance(cost, str) and cost for cost in all_costs)
        if has_unknown_cost or sum(amounts) == difference:
            return [heading, table, total]
        return [heading, table, total, _WHY_COSTS_DO_NOT_ADD_UP]


def _compare_with_planner(you: Summary, planner: Summary, planner_waivers: Sequence[Waiver]) -> str:
    """Say how much better or worse the controller did than the planner alone."""
    unit = {Goal.LLT: " s", Goal.TPD: f" {you.delay_unit}"}.get(you.traffic.objective, "")
    if loss := Fraction(you.value - planner.value):
        verdict = f"{decimal_text(abs(loss))}{unit} {'worse' if loss > 0 else 'better'} than"
    else:
        verdict = "as well as"
    waived = f" In its run: {describe_waivers(planner_waivers)}" if planner_waivers else ""
    return f"You did {verdict} the planner left alone.{waived}"


def _costs_of_order(step: Step, later: Sequence[Situation]) -> list[_Cost]:
    """Return what an order cost its own flight, and what it cost the others.

    `later` holds the situations from just after the order to the present. A flight that the order
    made hold counts with the next landing that it was given.
    """
    after = later[0]
    for strip in after.coming:
        if strip.number == step.number:
            # The flight is planned later, together with others, so its cost to them is not known.
            planned = _when_next_planned(strip, later)
            if planned and planned.runway_time:
                return [Fraction(after.cost([planned])), "unknown"]
            return ["unknown", "unknown"]

    old_strips = {strip.number: strip for strip in step.before.planned}
    newly_landed = after.landed[len(step.before.landed) :]
    new_strips = {strip.number: strip for strip in (*newly_landed, *after.active)}

    def cost_to(numbers: list[int]) -> _Cost:
        old = []
        new = []
        for number in numbers:
            if number in new_strips:
                planned = _when_next_planned(new_strips[number], later)
                if planned is None:
                    # A later order removed the flight while it held, so it counts on neither side.
                    continue
                new.append(planned)
            if number in old_strips:
                old.append(old_strips[number])
        if holding := sum(not strip.runway_time for strip in new):
            return f"{holding} holding"
        cost = after.cost(new) - after.cost(old)
        # A closure can seem to save, by freeing frozen flights for replanning. That counts as 0.
        return Fraction(max(cost, 0) if step.is_closure else cost)

    to_its_flight = "" if step.number is None else cost_to([step.number])
    to_others = cost_to([number for number in old_strips if number != step.number])
    return [to_its_flight, to_others]


def _when_next_planned(strip: Strip, later: Sequence[Situation]) -> Strip | None:
    """Return the flight's strip from the first of these situations in which it has a landing.

    Returns None if the flight is removed before then, and `strip` itself if it still has none.
    """
    if strip.runway_time:
        return strip
    for situation in later:
        later_strip = situation.strips.get(strip.number)
        if later_strip is None or later_strip.runway_time:
            return later_strip
    return strip
