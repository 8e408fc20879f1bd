"""Studies of a flight list: how good is a schedule of one's own, and what if a rule changed?"""

from dataclasses import dataclass, field, replace
from typing import Any

from ...common.api.arguments import Variation, takes, varied
from ...common.api.setting import blaming, setting
from ...common.api.sources import Caller
from ...common.errors import InputError, counted, quote
from ..model.own_schedule import UNSTATED, landed_at, landed_in_order
from ..model.rules import RULES
from ..model.schedule import Presentable, Schedule, places_of, rated_schedule
from ..model.stopping import TimeLimit
from ..model.traffic import Assignment, Traffic
from ..readers.flight_list import FlightList
from ..views.comparisons import BrokenRule, EvaluationView, SweepView
from ..views.schedules import ScheduleView
from .case import Case, case_of
from .notebook import ViewPresenter, public_schedule
from .settings import Settings

_NUMERIC = [
    each.name for each in Settings.options() if each.value.split("|")[0] in ("N", "SECONDS")
]


@dataclass(frozen=True, repr=False)
class FlightEvaluation(Presentable):
    """The user's `own` schedule has `value`. The `best` found has `optimum`, proved if at `bound`.

    `early` counts the flights that landed before their eta. They are not among the `broken`.
    """

    value: int | float | None
    optimum: int | float | None
    bound: int | float | None
    broken: tuple[BrokenRule, ...]
    early: int
    own: Schedule
    best: Schedule

    def _headline(self) -> str:
        return f"FlightEvaluation: value {self.value}, optimum {self.optimum}, bound {self.bound}"


@dataclass(frozen=True)
class FlightSweepPoint:
    setting: int
    status: str
    value: int | float | None
    bound: int | float | None
    schedule: Schedule = field(repr=False)


@dataclass(frozen=True, repr=False)
class FlightSweep(Presentable):
    """A point for each value of the setting that `vary` names, rising."""

    vary: str
    points: tuple[FlightSweepPoint, ...]

    def _headline(self) -> str:
        return f"FlightSweep: {counted(len(self.points), 'value')} of {self.vary}"


@dataclass(frozen=True, kw_only=True)
class SweepSettings(Settings):
    vary: Variation | None = setting(
        None,
        "NAME=VALUES",
        "solve for each of these values: mps=0..5 or mps=1,2,4. A flight list can vary "
        + ", ".join(_NUMERIC),
    )


@takes(Settings)
def evaluate_flights(settings: Settings, caller: Caller) -> FlightEvaluation:
    """Measures the times in the column `landing`, or else the rows' order, against the optimum.

    The arguments are those of `schedule`. A broken rule is a finding, and raises no error.
    """
    view = evaluation_of(case_of(settings, caller, reads_landings=True))
    own, best = (public_schedule(each, settings) for each in (view.own, view.best))
    found = FlightEvaluation(
        own.value, best.value, best.bound, view.broken(), len(view.early), own, best
    )
    return found.presented_by(ViewPresenter(view, settings))


def evaluation_of(case: Case[Settings]) -> EvaluationView:
    assignments = _own_assignments(case)
    best = case.view(case.search(case.traffic, case.limit, assignments))
    rated = rated_schedule(case.traffic, assignments, best.schedule.bound)
    own = ScheduleView(rated, best.fcfs, case.listed, "Your schedule")
    return EvaluationView(own, best, are_actual=case.listed.landings is not None)


def _own_assignments(case: Case[Settings]) -> list[Assignment]:
    listed, traffic, notify = case.listed, case.traffic, case.caller.notify
    places, runways = places_of(traffic, listed.flights), _stated_runways(listed, traffic)
    if listed.landings is None:
        notify(
            "There is no column landing, so the flights land in the order of their rows, each as "
            "soon as the rules allow. For actual times give --columns landing=HEADING."
        )
        return landed_in_order(traffic, places, runways)
    if len(traffic.airport.runways) > 1 and (unstated := runways.count(UNSTATED)):
        notify(
            f"The runway used is not given for {counted(unstated, 'flight')}, so each is put where "
            "it fits best. --columns landed-on=HEADING gives it."
        )
    return landed_at(traffic, list(map(Assignment, places, runways, listed.landings)))


def _stated_runways(listed: FlightList, traffic: Traffic) -> list[int]:
    names = listed.landed_on or [""] * len(listed.flights)
    used, numbers = sorted(set(names) - {""}), {"": UNSTATED}
    for name in used:
        try:
            numbers[name] = traffic.airport.runway(name)
        except InputError:
            # One name alone would be read as a count.
            option = ",".join(used) if used[1:] else f"{name},"
            raise InputError(
                f"Flight {quote(listed.flights[names.index(name)].name)} landed on runway "
                f"{quote(name)}, which --runways does not name. Give --runways {quote(option)}."
            ) from None
    return [numbers[name] for name in names]


@takes(SweepSettings)
def sweep_flights(settings: SweepSettings, caller: Caller) -> FlightSweep:
    """A schedule for each value of one setting: vary="runways=1,2,3" or vary={"mps": range(6)}.

    The other arguments are those of `schedule`, and `time_limit` is for each value.
    """
    view = sweep_of(case_of(settings, caller))
    schedules = {value: public_schedule(each, settings) for value, each in view.points.items()}
    points = (FlightSweepPoint(n, x.status, x.value, x.bound, x) for n, x in schedules.items())
    found = FlightSweep(view.keyword, tuple(points))
    return found.presented_by(ViewPresenter(view, settings))


def sweep_of(case: Case[SweepSettings], most: int | None = None) -> SweepView:
    """If its limit is interruptible, Ctrl-C keeps the points so far. A replay stops at `most`."""
    from ...report.analysis.studies import points_so_far

    name, variants = _variants(case.settings)
    notes: list[str] = []
    noting = case.caller._replace(notify=notes.append)
    start: tuple[Assignment, ...] = ()

    def solve(value: int) -> ScheduleView:
        nonlocal start
        limit = TimeLimit(variants[value].time_limit)
        variant = replace(case, settings=variants[value], caller=noting)
        with blaming(f"vary {name}={value}"):
            traffic = variant.traffic
        search_result = case.search(traffic, limit, start)
        start = search_result.assignments or start
        return variant.view(search_result)

    # From strict to loose, each schedule is valid at the next value, whose search is no worse.
    values = sorted(variants, reverse=name in RULES and RULES[name].easier == "smaller")
    views, _ = points_so_far(name, values, solve, interruptible=case.limit.interruptible, most=most)
    for note in dict.fromkeys(notes):
        case.caller.notify(note)
    points = dict(sorted(zip(values, views, strict=False)))
    return SweepView(name, points, sorted(values[len(views) :]))


def _variants(settings: SweepSettings) -> tuple[str, dict[int, SweepSettings]]:
    if settings.vary is None:
        raise InputError("Say what to vary, as in --vary mps=0..5 or --vary runways=1,2,3.")
    with blaming("vary"):
        name, values = varied(settings.vary, _NUMERIC)
    keyword = name.replace("-", "_")
    if getattr(settings, keyword) != getattr(Settings, keyword):
        raise InputError(f"Both --{name} and --vary give {name}. Leave --{name} out.")
    changes: dict[int, dict[str, Any]] = {value: {keyword: value} for value in values}
    return name, {value: replace(settings, **change) for value, change in changes.items()}
