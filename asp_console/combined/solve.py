"""The command `solve`, connected to a solver that also handles MPS on several runways."""

from ..recording.journal import Journal
from ..report.commands.solve import solve_command
from ..report.plan import Plan
from ..report.problem import Problem
from .solver import optimal_plan


def _replayable_plan(problem: Problem, journal: Journal) -> Plan:
    """Find the optimal plan, in a way that a replay of the session can reproduce.

    With a maximum position shift (MPS) on several runways, the scheduler may return any of several
    equally good plans. The plan is therefore recorded, and a replay uses the recorded plan.
    """
    plan = optimal_plan(problem)
    if problem.queue and problem.mps is not None and len(problem.starts) > 1:
        from ..flights.replay.searches import recorded_plan

        return recorded_plan(journal, plan)
    return plan


COMMAND = solve_command(_replayable_plan)
