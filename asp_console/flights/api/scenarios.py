"""Carries out a sweep: builds its scenarios, and solves them once or in many random runs.

A *scenario* is one combination of the varied values, which becomes one point of the result. A *run*
solves every scenario on one draw of the random numbers. Runs are independent of each other, so they
are spread over the machine's cores.
"""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from ...common.api.setting import naming_option
from ...common.files.text import Notify
from ...common.views.assumptions import Assumptions
from ..model.draws import FULL_DEMAND, drawn, flights_at
from ..model.rules import RULES
from ..model.schedule import checked_schedule, fcfs_landings
from ..model.stopping import StoppingRule, TimeLimit
from ..model.traffic import Assignment, SearchResult, Traffic, value_of
from ..views.comparisons import SweepView
from ..views.points import Outcome, Point, Values, outcome_of, values_text
from ..views.schedules import ScheduleView
from ..views.summary import FcfsSummary
from ..views.uncertainty import RepeatedSweepView
from .case import Case
from .sweep_settings import NO_CLOSURE, SweepSettings

Search = Callable[[Traffic, StoppingRule, Sequence[Assignment]], SearchResult]
# Reads the flight list under a matrix (None: as the settings say), and sends notes to a function.
CaseReader = Callable[[str | None, Notify], Case[SweepSettings]]


class Scenario(NamedTuple):
    """One problem of a sweep, before anything is drawn at random.

    Attributes:
        traffic: The flights of the list, under the scenario's rules.
        demand: The percentage of those flights.
        time_limit: The seconds for one search.
        stricter: The scenarios that differ by one step of one number, and are solved earlier.
    """

    traffic: Traffic
    demand: int
    time_limit: float
    stricter: list[int]


class Solved(NamedTuple):
    """One search of one run: its result, and the figures of the checked schedule."""

    search_result: SearchResult
    outcome: Outcome


@dataclass(frozen=True)
class Experiment:
    """All that a worker process needs to make a run."""

    scenarios: list[Scenario]
    seed: int
    jitter: int

    def traffic(self, run: int, index: int) -> Traffic:
        """Return the problem of one scenario in one run."""
        scenario = self.scenarios[index]
        return drawn(scenario.traffic, self.seed, run, self.jitter, scenario.demand)

    def solve_run(self, search: Search, run: int) -> list[Solved]:
        """Solve every scenario of a run."""
        solved: list[Solved] = []
        for _ in self.scenarios:
            solved.append(self.solve_next(search, run, solved))
        return solved

    def solve_next(self, search: Search, run: int, solved: Sequence[Solved]) -> Solved:
        """Solve the scenario that follows those already `solved` in a run.

        The search starts from the best schedule of a stricter scenario. That schedule is still
        valid, so a looser value never gets a worse result.
        """
        scenario = self.scenarios[len(solved)]
        limit = TimeLimit(scenario.time_limit)
        traffic = self.traffic(run, len(solved))
        known = (solved[index].search_result.assignments for index in scenario.stricter)
        warm_start = min(filter(None, known), key=partial(value_of, traffic), default=())
        search_result = search(traffic, limit, warm_start)
        return Solved(search_result, outcome_of(_view(traffic, search_result)))


def _view(
    traffic: Traffic, search_result: SearchResult, case: Case[Any] | None = None
) -> ScheduleView:
    """Check the result of a search, and return its view, with the times of the case's list."""
    fcfs = FcfsSummary(traffic, fcfs_landings(traffic), case.listed.label if case else None)
    # The rows of the list belong to the view only if no flight was moved, dropped or copied.
    listed = case.listed if case and traffic.queue == case.traffic.queue else None
    return ScheduleView(checked_schedule(traffic, search_result), fcfs, listed)


class Study:
    """One sweep of a flight list.

    Attributes:
        settings: What to vary, and how to draw the runs.
        cases: The case of each scenario, by its values, from the strictest to the loosest.
        experiment: The scenarios in the same order, for solving.
        runs: The searches of each finished run, by the run's number from 0.
    """

    def __init__(self, settings: SweepSettings, read_case: CaseReader, notify: Notify) -> None:
        """Read the list and check every scenario, so that a mistake in any wastes no search."""
        settings.check_combination()
        self.settings = settings
        self.runs: dict[int, list[Solved]] = {}
        # Most notes are the same for every scenario, and are sent only once.
        notes: list[str] = []
        self.cases = _cases(settings, read_case, notes.append)
        self._first = next(iter(self.cases.values()))
        scenarios = list(map(self._scenario, self.cases))
        self.experiment = Experiment(scenarios, settings.seed_used, settings.jitter or 0)
        if not settings.jitter:
            self._first.note_rounded_etas()
        for note in dict.fromkeys([*notes, *self._notes()]):
            notify(note)

    def _scenario(self, values: Values) -> Scenario:
        """Build the problem for one combination of values."""
        case = self.cases[values]
        demand = dict(zip(self.settings.axes, values, strict=True)).get("demand", FULL_DEMAND)
        with _naming(values_text(self.settings.axes, values)):
            traffic = case.traffic
            flights_at(int(demand), len(traffic.queue))
        if jitter := self.settings.jitter:
            # A closure without a start must also cover the flights that move before time 0.
            traffic = replace(traffic, airport=case.airport(-jitter))
        stricter = []
        index = list(self.cases).index(values)
        step = len(self.cases)
        for (keyword, axis), value in zip(self.settings.axes.items(), values, strict=True):
            step //= len(axis)
            is_a_rule = isinstance(value, int) and keyword != "demand"
            if is_a_rule and value != _strictest_first(keyword, axis)[0]:
                stricter.append(index - step)
        return Scenario(traffic, int(demand), case.settings.time_limit, stricter)

    def _notes(self) -> list[str]:
        """Return the notes on comparisons that could mislead."""
        notes = []
        if self.settings.is_random and not self.settings.is_repeated:
            notes.append(
                "The flights that are dropped or copied are one random choice. --runs 20 gives "
                "the means of 20 choices, with their intervals."
            )
        loads = {
            tuple(flight.passengers for flight in scenario.traffic.queue)
            for scenario in self.experiment.scenarios
        }
        if len(loads) > 1:
            notes.append(
                "The matrices assume different numbers of passengers, so compare the delays per "
                "flight. A column passengers makes the totals comparable too."
            )
        return notes

    def solve_once(self, most: int | None = None) -> None:
        """Solve each scenario once, in this process.

        If the time limit is interruptible, Ctrl-C keeps the points solved so far. To repeat such a
        sweep, a replay passes the number of those points as `most`.
        """
        from ...report.analysis.studies import solve_each_value

        solved: list[Solved] = []

        def solve(_: Values) -> Solved:
            solved.append(self.experiment.solve_next(self._first.search, 0, solved))
            return solved[-1]

        self.runs[0], _ = solve_each_value(
            partial(values_text, self.settings.axes),
            list(self.cases),
            solve,
            interruptible=self._first.limit.interruptible,
            most=most,
        )

    def solve_runs(self) -> None:
        """Make all the runs. If the time limit is interruptible, Ctrl-C keeps the finished ones."""
        from ...common.workers import compute_all, core_count
        from ..scheduler.search import find_schedule

        solve = partial(self.experiment.solve_run, find_schedule)
        try:
            compute_all(solve, range(self.settings.run_count), self.runs, core_count(), "runs")
        except KeyboardInterrupt:
            if not (self._first.limit.interruptible and self.runs):
                raise

    def replay_runs(self, runs: Sequence[int]) -> None:
        """Make these runs in order, with the case's own search, which reads a recording."""
        from ...common.workers import compute_all

        solve = partial(self.experiment.solve_run, self._first.search)
        compute_all(solve, runs, self.runs, 1, "runs")

    def view(self) -> SweepView:
        """Return the view of what has been solved."""
        axes = self.settings.axes
        first_run = min(self.runs)
        points = {}
        for index, values in enumerate(list(self.cases)[: len(self.runs[first_run])]):
            traffic = self.experiment.traffic(first_run, index)
            view = _view(traffic, self.runs[first_run][index].search_result, self.cases[values])
            outcomes = [self.runs[run][index].outcome for run in sorted(self.runs)]
            points[values] = Point(values, values_text(axes, values), view, outcomes)
        in_order = list(product(*axes.values()))
        solved = [points[values] for values in in_order if values in points]
        if self.settings.is_repeated:
            return RepeatedSweepView(axes, solved, self._first.listed, self.settings.run_count)
        return SweepView(axes, solved, self._first.listed)

    @property
    def assumptions(self) -> Assumptions:
        """The settings that all the scenarios share. A varied setting has its value in `vary`."""
        varied = dict.fromkeys(self.settings.axes.keys() - {"demand"})
        if "matrix" in varied:
            varied["passengers"] = self.settings.passengers
        if "runways" in varied:
            varied["start"] = self.settings.start or None
        return self._first.assumptions_with(**self._draws(), **dict(sorted(varied.items())))

    def assumptions_at(self, values: Values) -> Assumptions:
        """Return the settings of one scenario."""
        varied = zip(self.settings.axes, values, strict=True)
        demand = {keyword: value for keyword, value in varied if keyword == "demand"}
        return self.cases[values].assumptions_with(**(self._draws() | {"runs": None}), **demand)

    def _draws(self) -> dict[str, object]:
        """Return the settings of the random runs, with their defaults filled in."""
        settings = self.settings
        return {
            "jitter": settings.jitter,
            "runs": settings.run_count if settings.is_random else None,
            "seed": settings.seed_used if settings.is_random else None,
        }


def _cases(
    settings: SweepSettings, read_case: CaseReader, notify: Notify
) -> dict[Values, Case[SweepSettings]]:
    """Return the case for each combination of values, with stricter values first."""
    axes = settings.axes
    # A flight's category depends on the matrix, so the list is read once for each matrix.
    by_matrix = {}
    for matrix in axes.get("matrix", [None]):
        with _naming(f"matrix={matrix}" if matrix else ""):
            by_matrix[matrix] = read_case(matrix, notify)
    cases = {}
    for values in product(*(_strictest_first(keyword, axis) for keyword, axis in axes.items())):
        changes = dict(zip(axes, values, strict=True))
        case = by_matrix[changes.pop("matrix", None)]
        changes.pop("demand", None)
        if changes.get("closed") == NO_CLOSURE:
            del changes["closed"]
        with _naming(values_text(axes, values)):
            cases[values] = replace(case, settings=replace(case.settings, **changes))
    return cases


def _naming(values: str) -> AbstractContextManager[None]:
    """Return a context in which an error is put down to these values of --vary, if any."""
    return naming_option(f"vary {values}") if values else nullcontext()


def _strictest_first(keyword: str, values: list[Any]) -> list[Any]:
    """Return the values of a setting in the order in which they are solved."""
    rule = RULES.get(keyword.replace("_", "-"))
    return values[::-1] if rule and rule.easier == "smaller" else values
