"""Section 7.3: the report's problem with MPS on several runways."""

from dataclasses import replace

from ...model.errors import TooLargeError
from ...model.plan import Plan, plan_landings
from ...model.problem import Problem
from ...model.progress import report_progress
from .pieces import Piece
from .stream import Arrival, Stream

# A limit of work, not of time, so that every machine gives the same answer.
MAX_WORK = 60_000_000
# Work is counted in ready times, of which a label has one per runway and category.
_STAGE_COST = 2_000


def best_shifted_plan(problem: Problem) -> Plan:
    queue = problem.queue or ()
    arrivals = (Arrival(x - 1, 0, None, problem.passengers[x - 1]) for x in queue)
    stream = Stream.of(problem.matrix, arrivals, problem.starts, problem.objective, problem.mps)
    # Where the triangle inequality holds the two models agree, and the other has better bounds.
    stream = replace(stream, neighbours_only=bool(problem.matrix.triangle_violations()))
    stream.check_size()
    refusal = TooLargeError(
        f"{len(queue):,} aircraft with MPS {problem.mps} on {len(problem.starts)} runways are too "
        "many to solve exactly. Use a smaller MPS, or the schedule command with a time limit."
    )
    work = 0

    def tick(labels: int) -> None:
        nonlocal work
        if labels:
            work += _STAGE_COST + labels * len(stream.leads) * len(stream.gaps)
        if work > MAX_WORK:
            raise refusal
        report_progress(work, MAX_WORK)

    piece = Piece(stream)
    piece.settle(tick)
    if not piece.is_settled:
        raise refusal
    order, times, _ = piece.best
    landings = [
        (at, runway, queue[place]) for (place, runway), at in zip(order, times, strict=True)
    ]
    return plan_landings(problem, landings)
