"""Constrained position shifting on several runways (Section 7.3 of the report).

The report's recursions cover MPS on one runway, and several runways without MPS. For the two
together, the problem is restated as a flight list in which all aircraft are waiting from the start,
and given to the scheduler. The result is exact, because only a proved optimum is returned.
"""

from ...common.errors import TooLargeError
from ...report.plan import Plan
from ...report.problem import Problem
from ..model.schedule import checked_schedule
from ..model.stopping import WorkLimit
from ..model.traffic import Traffic, plan_from_assignments
from .search import find_schedule

# A limit of work, not of time, so that every machine gives the same answer.
MAX_WORK = 15_000_000
# Extra work per aircraft, so that a queue with a small MPS is never refused just for its length.
_WORK_PER_AIRCRAFT = 700


def best_shifted_plan(problem: Problem) -> Plan:
    """Return an optimal plan for a problem with an MPS on several runways.

    Raises:
        TooLargeError: If the optimum is not proved within the limit of work.
    """
    traffic = Traffic.of(problem)
    limit = WorkLimit(MAX_WORK + _WORK_PER_AIRCRAFT * len(traffic.queue))
    result = find_schedule(traffic, limit)
    if checked_schedule(traffic, result).status != "optimal":
        raise TooLargeError(
            f"{len(traffic.queue):,} aircraft with MPS {problem.mps} on {len(problem.starts)} "
            "runways are too many to solve exactly. Use a smaller MPS, or the schedule command "
            "with a time limit."
        )
    return plan_from_assignments(problem, result.assignments)
