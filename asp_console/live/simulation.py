"""The Python function `simulate`: rolling-horizon replanning without a controller.

A simulation compares three schedules of one flight list. The *live* result is planned as the
flights become known. *Hindsight* is the best schedule found with every flight known from the
start. *FCFS* is first come, first served.
"""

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
    """The result of `simulate`: the live schedule, and two baselines to compare it with.

    If the runways close for good before a schedule has landed every flight, that schedule has no
    landings.

    Attributes:
        live: The schedule that was planned as the flights became known. Its `bound` is the lower
            bound from the search in hindsight. If a rule was relaxed or a flight never landed,
            its `unfitted` names the flights, and its status is "unknown", or "infeasible" if
            hindsight proves that no schedule keeps every rule.
        hindsight: The best schedule found with every flight known from the start.
        fcfs: The landings under first come, first served.
        updates: How often the plan was updated.
        moves_per_flight: For each of `live.landings`, how often its planned time changed.
        waivers: The position shift limits and deadlines that the live schedule exceeds.
    """

    live: Schedule
    hindsight: Schedule
    fcfs: tuple[Landing, ...] = field(repr=False)
    updates: int
    moves_per_flight: tuple[int, ...] = field(repr=False)
    waivers: tuple[Waiver, ...]

    @property
    def moves(self) -> int:
        """How often a planned time changed, summed over all flights."""
        return sum(self.moves_per_flight)


@dataclass(frozen=True, kw_only=True)
class LiveSettings(Settings):
    """The settings of LIVE and `simulate`: those of `schedule`, the look-ahead and the freeze."""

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
        True, "", "let flights of one category pass each other (always on here)", read=flag_of
    )


@takes(LiveSettings)
def simulate(settings: LiveSettings, caller: Caller) -> Simulation:
    """Plan flights as they become known, and compare the result with the optimum in hindsight.

    The method is rolling-horizon replanning. Each flight becomes known `look_ahead` seconds before
    its eta, and the plan is then updated. A landing no longer changes once it is within `freeze`
    seconds. If no plan is found that keeps every rule, the maximum position shift is relaxed
    first, and then deadlines. Separations always hold.

    Flights of one category may always overtake each other. `time_limit` applies only to the
    search in hindsight.

    Args:
        flights: The flight list, in any form that `schedule` takes.

    Returns:
        The live schedule, the schedule in hindsight, and first come, first served.

    Raises:
        InputError: If the input is invalid or past the limits.

    Example:
        Landings must be 100 s apart. The full flight becomes known only after the other has
        landed, so its 100 passengers wait 90 s. In hindsight, one passenger waits 110 s.

        >>> from asp_console import Flight, simulate
        >>> few = Flight("few", 1, eta=0, passengers=1)
        >>> many = Flight("many", 1, eta=10, passengers=100)
        >>> result = simulate([[100]], [few, many], look_ahead=9, freeze=0)
        >>> result.live.value, result.hindsight.value
        (9000, 110)
    """
    from .replanning.planner import revise

    if not settings.overtake:
        caller.notify("In a simulation flights of a category may overtake, despite overtake=False.")
    case = case_of(replace(settings, overtake=True), caller)
    view = simulation_of(case, revise)
    live = public_schedule(view.live, case)
    hindsight = public_schedule(view.hindsight, case)
    fcfs = live.fcfs.landings if live.fcfs else ()
    return Simulation(live, hindsight, fcfs, view.updates, view.moves, view.waivers)


def simulation_of(case: Case[LiveSettings], planner: "Planner") -> SimulationView:
    """Run the clock until the last landing, then search for the best schedule in hindsight.

    That search starts from the live result, and has the whole time limit.
    """
    from .replanning.clock import run_to_end
    from .replanning.review import outcome_of

    end = run_to_end(initial_situation(case, case.traffic), planner)
    outcome = None if end.holding else outcome_of(end)

    limit = TimeLimit(case.settings.time_limit, case.limit.interruptible)
    search_result = case.search(case.traffic, limit, outcome.assignments if outcome else ())
    hindsight = case.view(search_result)

    if outcome:
        live = outcome.schedule(search_result.bound)
        waivers = outcome.waivers
        moves = tuple(strip.moves for strip in end.landed)
    else:
        holding = tuple(strip.callsign for strip in end.holding)
        live = Schedule(
            "unknown", None, None, unfitted=holding, category_order="free", obstacles=("closure",)
        )
        waivers = ()
        moves = ()
    if hindsight.schedule.status == "infeasible":
        live = replace(live, status="infeasible")
    live_view = ScheduleView(live, hindsight.fcfs, case.listed, "The live result")
    return SimulationView(live_view, hindsight, end.updates, moves, waivers)


def initial_situation(case: Case[LiveSettings], traffic: Traffic) -> Situation:
    """Return the situation in which a run of this traffic begins."""
    case.note_rounded_etas()
    look_ahead = case.settings.look_ahead
    freeze = case.settings.freeze
    if look_ahead < freeze:
        case.caller.notify(
            "The look-ahead is shorter than the freeze, and no flight may enter the frozen "
            f"period, so each lands at least {freeze - look_ahead} s late. "
            "A shorter --freeze avoids that."
        )
    situation = Situation.initial(traffic, look_ahead, freeze)
    # The clock may start before time 0, and the controller may add a flight there. A closure
    # that has no start time must cover that flight too.
    closures_start = 0 if traffic.conventions.closures_from_zero else min(situation.now, 0)
    return replace(situation, airport=case.airport(closures_start))
