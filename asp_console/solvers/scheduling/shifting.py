"""Section 7.3: the report's problem with MPS on several runways."""

from ...model.errors import TooLargeError
from ...model.plan import Plan, plan_slots
from ...model.problem import Problem
from ...model.schedule import checked_schedule
from ...model.stopping import WorkLimit
from ...model.traffic import Traffic
from .search import find_schedule

# A limit of work, not of time, so that every machine gives the same answer.
MAX_WORK = 12_000_000


def best_shifted_plan(problem: Problem) -> Plan:
    traffic = Traffic.of(problem)
    findings = find_schedule(traffic, WorkLimit(MAX_WORK))
    if checked_schedule(traffic, findings).status != "optimal":
        raise TooLargeError(
            f"{len(traffic.queue):,} aircraft with MPS {problem.mps} on {len(problem.starts)} "
            "runways are too many to solve exactly. Use a smaller MPS, or the schedule command "
            "with a time limit."
        )
    return plan_slots(problem, findings.slots)
