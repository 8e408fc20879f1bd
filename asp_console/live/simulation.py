"""A flight list replanned as its flights become known, beside the optimum in hindsight."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from ..common.api.arguments import flag_of, seconds_of, takes
from ..common.api.setting import setting
from ..common.api.sources import Caller
from ..flights.api.case import Case, case_of
from ..flights.api.notebook import public_schedule
from ..flights.api.settings import Settings
from ..flights.model.schedule import Landing, Schedule
from ..flights.model.stopping import TimeLimit
from ..flights.model.traffic import Traffic
from ..flights.views.schedules import ScheduleView
from .situation import DEFAULT_FREEZE, DEFAULT_LOOK_AHEAD, Situation, Waiver
from .views.debrief import SimulationView

if TYPE_CHECKING:
    from .replanning.update import Planner


@dataclass(frozen=True)
class Simulation:
    """`live` was planned without knowing the future, and `hindsight` with it.

    `fcfs` is first come, first served. `moves_per_flight` counts how often the planned time of
    each of `live.landings` changed. If a rule gave way, it is among the `waivers`. If the
    runways close for good before one of the three has landed every flight, it has no landings.
    """

    live: Schedule
    hindsight: Schedule
    fcfs: tuple[Landing, ...] = field(repr=False)
    updates: int
    moves_per_flight: tuple[int, ...] = field(repr=False)
    waivers: tuple[Waiver, ...]

    @property
    def moves(self) -> int:
        return sum(self.moves_per_flight)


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
    from .replanning.planner import revise

    if not settings.overtake:
        caller.notify("In a simulation flights of a category may overtake, despite overtake=False.")
    view = simulation_of(case_of(replace(settings, overtake=True), caller), revise)
    live, hindsight = (public_schedule(each, settings) for each in (view.live, view.hindsight))
    fcfs = live.fcfs.landings if live.fcfs else ()
    return Simulation(live, hindsight, fcfs, view.updates, view.moves, view.waivers)


def simulation_of(case: Case[LiveSettings], planner: "Planner") -> SimulationView:
    """The search in hindsight starts from the live result, and has the whole time limit."""
    from .replanning.clock import finished
    from .replanning.review import outcome_of

    end = finished(opening(case, case.traffic), planner)
    outcome = None if end.holding else outcome_of(end)
    limit = TimeLimit(case.settings.time_limit, case.limit.interruptible)
    search_result = case.search(case.traffic, limit, outcome.assignments if outcome else ())
    hindsight = case.view(search_result)
    if outcome:
        live, waivers = outcome.schedule(search_result.bound), outcome.waivers
    else:
        held = tuple(strip.sign for strip in end.holding)
        live, waivers = Schedule("unknown", None, None, (), held, "free", ("closure",)), ()
    if hindsight.schedule.status == "infeasible":
        live = replace(live, status="infeasible")
    view = ScheduleView(live, hindsight.fcfs, case.listed, "The live result")
    moves = tuple(strip.moves for strip in end.landed if outcome)
    return SimulationView(view, hindsight, end.updates, moves, waivers)


def opening(case: Case[LiveSettings], traffic: Traffic) -> Situation:
    ahead, frozen = case.settings.look_ahead, case.settings.freeze
    if ahead < frozen:
        case.caller.notify(
            f"The look-ahead is shorter than the freeze, and no flight may enter the frozen part, "
            f"so each lands at least {frozen - ahead} s late. A shorter --freeze avoids that."
        )
    situation = Situation.before(traffic, ahead, frozen)
    # The clock starts before the list does, and a flight may be added there.
    since = 0 if traffic.conventions.closures_from_zero else min(situation.now, 0)
    return replace(situation, airport=case.airport(since))
