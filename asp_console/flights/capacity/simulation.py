"""Estimates the capacity from random queues, each solved for its last landing time (LLT).

A finite queue flatters the runway: it starts on an empty one, and may end on the flight that needs
the longest gap behind it. So a run solves a short *warm-up* queue, and then that queue with many
*measured* flights behind it. Both have the same ends on average, and the difference of their LLTs
is the time that the measured flights take.

A random queue also has a mix of its own, which differs from the true one. That error is known, and
most of its effect is removed by regression (the method of control variates). The runs are
independent, so Student's t gives the interval.

A run's measured flights depend only on the seed and the run's number, so different rules are
compared on the same flights. The searches are limited by work and not by time, so a seed gives the
same result on every machine.
"""

import math
import random
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ...common.errors import TooLargeError
from ...common.estimates import critical_t, estimate_of
from ...common.limits import MAX_CATEGORIES
from ...common.matrix import Matrix
from ...common.workers import compute_all, core_count
from ...report.problem import Objective, Problem
from ...report.solver import solve_problem
from ..model.fcfs import fcfs_schedule
from ..model.schedule import checked_schedule
from ..model.stopping import WorkLimit
from ..model.traffic import Assignment
from .saturation import Rate, Saturation

# The measured flights of a run. The faster the method, the more it can afford.
_FLIGHTS_UNDER_FCFS = 600
_FLIGHTS_FOR_REPORT_SOLVER = 180
_FLIGHTS_FOR_SCHEDULER = 120
# The warm-up has this many flights for each runway and for each place that a flight may shift.
_WARM_UP_FLIGHTS = 8
_WORK_PER_FLIGHT = 1_500
# The scheduler does poorly on a long queue in a loose order, so it first solves this MPS.
_STARTING_MPS = 2
# In seconds. Runs whose mixes differ by less have the same mix but for rounding.
_LEAST_SPREAD = 1e-6


class _Outcome(NamedTuple):
    """A time in seconds, and whether every queue behind it was solved to optimality."""

    seconds: float
    is_proved: bool


# Returns the last landing time of a queue, which is given as the index of each flight's kind.
_Solver = Callable[[list[int]], _Outcome]


@dataclass(frozen=True)
class RandomQueues:
    """The random queues of one problem.

    Attributes:
        saturation: The airport and the mix.
        runs: The number of independent queues, 3 or more.
        seed: The seed of the random numbers.
    """

    saturation: Saturation
    runs: int
    seed: int

    def fcfs_rate(self) -> Rate:
        """Estimate the capacity under FCFS."""
        return self._rate(self._fcfs_llt, 0, _FLIGHTS_UNDER_FCFS, "FCFS")

    def best_rate(self, mps: int | None) -> Rate:
        """Estimate the capacity in the best order within an MPS. None is no limit."""
        llt_of = partial(self._best_llt, mps)
        count = (
            _FLIGHTS_FOR_REPORT_SOLVER if self.saturation.is_pairwise else _FLIGHTS_FOR_SCHEDULER
        )
        if mps is None:
            return self._rate(llt_of, _STARTING_MPS, count, "free order")
        return self._rate(llt_of, mps, count, f"MPS {mps}")

    def _rate(self, llt_of: _Solver, shift: int, count: int, name: str) -> Rate:
        """Make every run with `count` measured flights, and combine the results.

        `shift` is about how far `llt_of` moves a flight, and `name` is for the progress display.
        """
        runways = self.saturation.runway_count
        warm_up = _WARM_UP_FLIGHTS * (runways + shift)
        # The measured flights must divide evenly among the runways.
        count += -count % runways
        runs = range(self.runs)
        outcomes: dict[int, _Outcome] = {}
        make_run = partial(self._run, llt_of, warm_up, count)
        compute_all(make_run, runs, outcomes, core_count(), f"queues for {name}")
        gaps = [outcomes[run].seconds for run in runs]
        mix_errors = [self._mix_error(self._draw(f"measured {run}", count)) for run in runs]
        mean_gap, margin = _controlled_mean(gaps, mix_errors)
        unproved = sum(not outcome.is_proved for outcome in outcomes.values())
        return Rate.of(mean_gap, margin, "simulation", unproved)

    def _run(self, llt_of: _Solver, warm_up: int, count: int, run: int) -> _Outcome:
        """Return the mean gap of one run's measured flights."""
        ahead = self._draw(f"warm-up {run}", warm_up)
        short = llt_of(ahead)
        long = llt_of(ahead + self._draw(f"measured {run}", count))
        return _Outcome((long.seconds - short.seconds) / count, short.is_proved and long.is_proved)

    def _draw(self, purpose: str, count: int) -> list[int]:
        """Draw the kinds of `count` flights. Each purpose has random numbers of its own."""
        shares = self.saturation.shares
        return random.Random(f"{self.seed} {purpose}").choices(range(len(shares)), shares, k=count)

    def _mix_error(self, kinds: list[int]) -> float:
        """Return by how many seconds these flights need more room each than the average flight.

        A kind's room is its mean gap behind a random flight plus its mean gap ahead of one. The
        expected error is 0.
        """
        shares = np.array(self.saturation.shares)
        gaps = self.saturation.gaps
        room = shares @ gaps + gaps @ shares
        return float(room[kinds].mean() - room @ shares)

    def _fcfs_llt(self, kinds: list[int]) -> _Outcome:
        """Return a queue's last landing time under FCFS."""
        return _Outcome(fcfs_schedule(self.saturation.traffic_of(kinds, None))[-1].time, True)

    def _best_llt(self, mps: int | None, kinds: list[int]) -> _Outcome:
        """Return the least last landing time that is found for a queue within an MPS."""
        saturation = self.saturation
        if saturation.is_pairwise and len(saturation.shares) <= MAX_CATEGORIES:
            # This is the report's problem, whose solver is much faster than the scheduler.
            matrix = Matrix(tuple(map(tuple, saturation.gaps.tolist())))
            queue = tuple(kind + 1 for kind in kinds)
            with suppress(TooLargeError):
                plan = solve_problem(Problem.of(matrix, Objective.LLT, queue=queue, mps=mps))
                return _Outcome(plan.llt, True)
        start: Sequence[Assignment] = ()
        if mps is None or mps > _STARTING_MPS + 1:
            start, _ = self._search(kinds, _STARTING_MPS, ())
        assignments, is_proved = self._search(kinds, mps, start)
        return _Outcome(assignments[-1].time, is_proved)

    def _search(
        self, kinds: list[int], mps: int | None, start: Sequence[Assignment]
    ) -> tuple[Sequence[Assignment], bool]:
        """Run the scheduler. Return its checked schedule, and whether that is proved optimal."""
        from ..scheduler.search import find_schedule

        traffic = self.saturation.traffic_of(kinds, mps)
        result = find_schedule(traffic, WorkLimit(_WORK_PER_FLIGHT * len(kinds)), start)
        return result.assignments, checked_schedule(traffic, result).status == "optimal"


def _controlled_mean(sample: list[float], controls: list[float]) -> tuple[float, float]:
    """Estimate a sample's expected value, given for each value a control whose expected value is 0.

    Returns the intercept of the least-squares line, and the half-width of its 95% interval.
    """
    values = np.array(sample)
    control_mean = float(np.mean(controls))
    deviations = np.array(controls) - control_mean
    if np.ptp(deviations) < _LEAST_SPREAD:
        estimate = estimate_of(sample)
        return estimate.mean, estimate.margin or 0
    spread = float(deviations @ deviations)
    slope = float(deviations @ values) / spread
    residuals = values - values.mean() - slope * deviations
    degrees = len(sample) - 2
    variance = float(residuals @ residuals) / degrees * (1 / len(sample) + control_mean**2 / spread)
    return float(values.mean()) - slope * control_mean, critical_t(degrees) * math.sqrt(variance)
