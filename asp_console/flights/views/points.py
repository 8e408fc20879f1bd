"""The points of a sweep, and the figures of their runs.

A *point* is the result for one combination of the varied values. It has an *outcome* for each run:
a single one, unless the sweep repeats with random draws.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

from ...common.estimates import Estimate, estimate_of
from ...common.units import plain_number
from ..model.schedule import Status, last_landing, mean_delay, total_delay
from .schedules import ScheduleView
from .summary import Summary

# One value for each varied setting.
Values = tuple[int | str, ...]


class Measures(NamedTuple):
    """The figures of one schedule. `late` is the number of missed deadlines."""

    value: float
    llt: int
    tpd: int
    mean_delay: float
    longest_delay: int
    late: int


class Outcome(NamedTuple):
    """The result of one search, reduced to its figures.

    Attributes:
        status: What the search proved.
        bound: Its lower bound, or None if no schedule exists.
        best: The figures of the best schedule found, or None if there is none.
        fcfs: The same for first come, first served.
    """

    status: Status
    bound: float | None
    best: Measures | None
    fcfs: Measures | None


def outcome_of(view: ScheduleView) -> Outcome:
    """Reduce a schedule's view to its figures."""
    return Outcome(view.schedule.status, view.schedule.bound, _measures(view), _measures(view.fcfs))


def _measures(summary: Summary) -> Measures | None:
    landings = summary.landings
    if not landings:
        return None
    return Measures(
        plain_number(summary.value),
        last_landing(landings),
        total_delay(landings),
        mean_delay(landings),
        summary.longest.delay,
        summary.missed_deadlines,
    )


def values_text(keywords: Iterable[str], values: Values) -> str:
    """Write a point's values as in "runways=2, max-delay=600"."""
    pairs = zip(keywords, values, strict=True)
    return ", ".join(f"{keyword.replace('_', '-')}={value}" for keyword, value in pairs)


class Point(NamedTuple):
    """The result for one combination of values.

    Its estimates are over the runs that have a schedule, and are None if no run has. A `measure`
    is the name of a field of `Measures`.

    Attributes:
        values: The value of each varied setting.
        name: Those values as text, such as "runways=2". Empty if nothing varies.
        view: The schedule of the first run.
        outcomes: The outcome of each run. All points have the same runs, in the same order.
    """

    values: Values
    name: str
    view: ScheduleView
    outcomes: list[Outcome]

    @property
    def statuses(self) -> Counter[Status]:
        """The number of runs with each status."""
        return Counter(outcome.status for outcome in self.outcomes)

    @property
    def status(self) -> Status:
        """The runs' common status. If they differ, "feasible" if any has a schedule."""
        if len(self.statuses) == 1:
            return self.outcomes[0].status
        return "feasible" if self.scheduled else "unknown"

    @property
    def scheduled(self) -> int:
        """The number of runs that have a schedule."""
        return sum(outcome.best is not None for outcome in self.outcomes)

    def estimate(self, measure: str) -> Estimate | None:
        """Estimate a measure of the best schedule."""
        return self._estimate(lambda outcome: outcome.best and getattr(outcome.best, measure))

    def fcfs_estimate(self, measure: str) -> Estimate | None:
        """Estimate a measure of first come, first served, where that lands every flight."""
        return self._estimate(lambda outcome: outcome.fcfs and getattr(outcome.fcfs, measure))

    def bound_estimate(self) -> Estimate | None:
        """Estimate the lower bound."""
        return self._estimate(lambda outcome: outcome.bound if outcome.best else None)

    def _estimate(self, figure: Callable[[Outcome], float | None]) -> Estimate | None:
        sample = [value for value in map(figure, self.outcomes) if value is not None]
        return estimate_of(sample) if sample else None

    def differences(self, baseline: "Point", measure: str) -> list[float]:
        """Return this point's measure minus the baseline's, for the runs in which both exist."""
        return [
            getattr(own.best, measure) - getattr(other.best, measure)
            for own, other in zip(self.outcomes, baseline.outcomes, strict=True)
            if own.best and other.best
        ]

    def difference(self, baseline: "Point", measure: str) -> Estimate | None:
        """Estimate the paired difference from the baseline."""
        sample = self.differences(baseline, measure)
        return estimate_of(sample) if sample else None
