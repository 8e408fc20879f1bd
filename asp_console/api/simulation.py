"""A flight list replanned as its flights become known, beside the optimum in hindsight."""

from dataclasses import dataclass, replace

from ..formats.flights import FlightList
from ..formats.setting import setting
from ..model.simulation import Simulation
from ..model.situation import DEFAULT_FREEZE, DEFAULT_LOOK_AHEAD, Situation
from ..model.stopping import TimeLimit
from ..model.traffic import Traffic
from ..views.schedules import ScheduleView
from .arguments import flag_of, seconds_of, takes
from .closures import closures_of
from .notebook import public_schedule
from .settings import Settings
from .sources import Caller
from .traffic import given_of, traffic_of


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
    from ..solvers.replanning.review import simulation_of
    from ..solvers.scheduling.search import find_schedule

    if not settings.overtake:
        caller.notify("In a simulation flights of a category may overtake, despite overtake=False.")
    listed, settings = given_of(settings, caller)
    traffic = live_traffic(listed, settings, caller)
    result = simulation_of(
        traffic,
        opening(traffic, listed, settings, caller),
        revise,
        lambda whole, slots: find_schedule(whole, TimeLimit(settings.time_limit), slots),
    )
    view = ScheduleView(traffic, result.hindsight, listed.label, listed)
    hindsight = public_schedule(view, settings)
    live = public_schedule(replace(view, schedule=result.live, name="The live result"), settings)
    fcfs = live.fcfs.landings if live.fcfs else ()
    return replace(result, live=live, hindsight=hindsight, fcfs=fcfs)


def live_traffic(listed: FlightList, settings: Settings, caller: Caller) -> Traffic:
    return traffic_of(listed, replace(settings, overtake=True), caller)


def opening(
    traffic: Traffic, listed: FlightList, settings: LiveSettings, caller: Caller
) -> Situation:
    ahead, frozen = settings.look_ahead, settings.freeze
    if ahead < frozen:
        caller.notify(
            f"The look-ahead is shorter than the freeze, and no flight may enter the frozen part, "
            f"so each lands at least {frozen - ahead} s late. A shorter --freeze avoids that."
        )
    situation = Situation.before(traffic, ahead, frozen)
    if traffic.conventions.closures_from_zero:
        return situation
    # The clock starts before the list does, and a flight may be added there.
    since = min(situation.now, 0)
    closures = closures_of(settings.closed, listed, traffic.airport, lambda _: None, since=since)
    return replace(situation, airport=replace(traffic.airport, closures=closures))
