"""Section 7.3: the report's problem with MPS on several runways."""

from ...common.errors import TooLargeError
from ...report.plan import Plan
from ...report.problem import Problem
from ..model.schedule import checked_schedule
from ..model.stopping import WorkLimit
from ..model.traffic import Traffic, plan_from_assignments
from .search import find_schedule

# A limit of work, not of time, so that every machine gives the same answer.
MAX_WORK = 15_000_000
# A long queue earns an allowance, so that a narrow band is never refused for its length.
_WORK_PER_AIRCRAFT = 700


def best_shifted_plan(problem: Problem) -> Plan:
    traffic = Traffic.of(problem)
    search_result = find_schedule(
        traffic, WorkLimit(MAX_WORK + _WORK_PER_AIRCRAFT * len(traffic.queue))
    )
    if checked_schedule(traffic, search_result).status != "optimal":
        raise TooLargeError(
            f"{len(traffic.queue):,} aircraft with MPS {problem.mps} on {len(problem.starts)} "
            "runways are too many to solve exactly. Use a smaller MPS, or the schedule command "
            "with a time limit."
        )
    return plan_from_assignments(problem, search_result.assignments)
