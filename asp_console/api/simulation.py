"""A flight list replanned as its flights become known, beside the optimum in hindsight."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ..formats.flights import FlightList
from ..formats.setting import setting
from ..formats.text import Notify
from ..model.findings import Findings, Slot
from ..model.schedule import checked_schedule, first_come_landings
from ..model.simulation import Simulation
from ..model.situation import DEFAULT_FREEZE, DEFAULT_LOOK_AHEAD, Situation
from ..model.stopping import TimeLimit
from ..model.traffic import Traffic
from .arguments import flag_of, seconds_of
from .scheduling import with_clock_times
from .settings import Settings, takes
from .sources import Caller
from .traffic import given_of, traffic_of

if TYPE_CHECKING:
    from ..solvers.replanning.update import Planner


@dataclass(frozen=True, kw_only=True)
class LiveSettings(Settings):
    look_ahead: int = setting(
        DEFAULT_LOOK_AHEAD,
        "SECONDS",
        f"how long before its eta a flight becomes known ({DEFAULT_LOOK_AHEAD})",
        read=seconds_of,
    )
    freeze: int = setting(
        DEFAULT_FREEZE,
        "SECONDS",
        f"how long before a landing its time and runway stop changing ({DEFAULT_FREEZE})",
        read=seconds_of,
    )
    overtake: bool = setting(
        True, "", "let flights of one category pass each other (always so here)", read=flag_of
    )


@takes(LiveSettings)
def simulate(settings: LiveSettings, caller: Caller) -> Simulation:
    """Plans each flight from `look_ahead` seconds before its eta until `freeze` before it lands.

    The other arguments are those of `schedule`. Flights of a category may always overtake, and
    `time_limit` is for the search in hindsight. Raises InputError for bad input.
    """
    from ..solvers.replanning.planner import revise
    from ..solvers.scheduling.search import find_schedule

    if not settings.overtake:
        caller.notify("In a simulation flights of a category may overtake, despite overtake=False.")
    listed, settings = given_of(settings, caller)
    traffic = live_traffic(listed, settings, caller)
    result = simulation_of(
        traffic,
        opening(traffic, settings, caller.notify),
        revise,
        lambda slots: find_schedule(traffic, TimeLimit(settings.time_limit), slots),
    )
    live = with_clock_times(result.live, listed.label)
    fcfs = with_clock_times(replace(live, landings=result.fcfs), listed.label).landings
    hindsight = with_clock_times(result.hindsight, listed.label)
    return replace(result, live=live, hindsight=hindsight, fcfs=fcfs)


def live_traffic(listed: FlightList, settings: Settings, caller: Caller) -> Traffic:
    return traffic_of(listed, replace(settings, overtake=True), caller)


def opening(traffic: Traffic, settings: LiveSettings, notify: Notify) -> Situation:
    ahead, frozen = settings.look_ahead, settings.freeze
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
