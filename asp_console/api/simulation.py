"""A flight list replanned as its flights become known, beside the optimum in hindsight."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from ..formats.flights import FlightList
from ..formats.options import Columns, ListOptions, Where
from ..formats.text import Notify
from ..model.findings import Findings, Slot
from ..model.limits import DEFAULT_TIME_LIMIT, whole
from ..model.schedule import checked_schedule, first_come_landings
from ..model.simulation import Simulation
from ..model.situation import DEFAULT_FREEZE, DEFAULT_LOOK_AHEAD, Situation
from ..model.traffic import Traffic
from .arguments import Category, MatrixSource, PerCategory, Starts, flag_of
from .closures import ClosuresLike
from .flight_lists import FlightsLike, list_of
from .notices import warned
from .scheduling import matrix_and_flights, with_clock_times
from .traffic import Rules, RunwaysLike, time_limit_of, traffic_of

if TYPE_CHECKING:
    from ..solvers.replanning.update import Planner


def simulate(
    matrix: MatrixSource | FlightsLike | None = None,
    flights: FlightsLike | None = None,
    *,
    look_ahead: int = DEFAULT_LOOK_AHEAD,
    freeze: int = DEFAULT_FREEZE,
    passengers: PerCategory | None = None,
    objective: str | int | None = None,
    start: Starts = 0,
    mps: int | None = None,
    runways: RunwaysLike = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    overtake: bool = True,
    closed: ClosuresLike = (),
    stagger: int | None = None,
    rate: int | None = None,
    max_delay: int | None = None,
    columns: Columns = None,
    where: Where = (),
    times: str | None = None,
    sheet: str | int | None = None,
    unknown: Category | None = None,
) -> Simulation:
    """Plans each flight from `look_ahead` seconds before its eta until `freeze` before it lands.

    The other arguments are those of `schedule`. Flights of a category may always overtake, and
    `time_limit` is for the search in hindsight. Raises InputError for bad input.
    """
    from ..solvers.replanning.planner import revise
    from ..solvers.scheduling.search import find_schedule

    seconds = time_limit_of(time_limit).seconds
    rules = Rules(
        passengers, objective, start, mps, runways, overtake, closed, stagger, rate, max_delay
    )
    with warned() as notify:
        if not flag_of(overtake, "Overtake"):
            notify("In a simulation flights of a category may overtake, despite overtake=False.")
        options = ListOptions(
            columns=columns, where=where, times=times, sheet=sheet, unknown=unknown
        )
        listed = list_of(*matrix_and_flights(matrix, flights), rules, options, notify)
        traffic = live_traffic(listed, rules, notify)
        result = simulation_of(
            traffic,
            opening(traffic, look_ahead, freeze, notify),
            revise,
            lambda slots: find_schedule(traffic, time_limit_of(seconds), slots),
        )
    live = with_clock_times(result.live, listed.label)
    fcfs = with_clock_times(replace(live, landings=result.fcfs), listed.label).landings
    hindsight = with_clock_times(result.hindsight, listed.label)
    return replace(result, live=live, hindsight=hindsight, fcfs=fcfs)


def live_traffic(listed: FlightList, rules: Rules, notify: Notify) -> Traffic:
    return traffic_of(listed, replace(rules, overtake=True), notify)


def opening(traffic: Traffic, look_ahead: object, freeze: object, notify: Notify) -> Situation:
    ahead = whole(look_ahead, "The look-ahead (seconds)")
    frozen = whole(freeze, "The freeze (seconds)")
    if ahead < frozen:
        notify(
            f"The look-ahead is shorter than the freeze, and no flight may enter the frozen part, "
            f"so each lands at least {frozen - ahead} s late. A shorter --freeze avoids that."
        )
    return Situation.before(traffic, ahead, frozen)


def simulation_of(
    traffic: Traffic,
    situation: Situation,
    planner: "Planner",
    search_from: Callable[[tuple[Slot, ...]], Findings],
) -> Simulation:
    """`search_from` looks for the optimum in hindsight, starting from the live result."""
    from ..solvers.replanning.clock import finished
    from ..solvers.replanning.outcome import outcome_of

    end = finished(situation, planner)
    outcome = outcome_of(end)
    findings = search_from(outcome.slots)
    live, hindsight = outcome.schedule(findings.bound), checked_schedule(traffic, findings)
    if hindsight.status == "infeasible":
        live = replace(live, status="infeasible")
    moves = tuple(strip.moves for strip in end.landed)
    fcfs = first_come_landings(traffic)
    return Simulation(live, hindsight, fcfs, end.updates, moves, outcome.waivers)
