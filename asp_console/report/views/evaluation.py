"""Presents the result of `evaluate` for landing orders, as tables and text and as JSON.

MPS is the maximum position shift: how many places an aircraft may move from its place in the queue.
"""

from dataclasses import asdict
from typing import Any

from ...common.views.blocks import Block, Text, grid
from ...common.views.words import gap_text, number_and_name, shift_text, within_words
from ..analysis.evaluation import Evaluation
from ..plan import plan_sequences
from .plans import answer_block, landing_blocks, plan_data


def evaluation_blocks(evaluation: Evaluation) -> list[Block]:
    """Return the trace of the given orders, their measures, any broken shifts, and the gap."""
    plan = evaluation.plan
    blocks = [*landing_blocks(plan, optimal=False), answer_block(plan, claim="")]
    earliest = plan_sequences(plan.problem, *(runway.sequence for runway in plan.runways))
    if plan.runways != earliest.runways:
        blocks.append(
            Text(f"Some aircraft wait for another runway, to keep MPS {plan.problem.mps}.")
        )
    rows = [
        (
            number_and_name(plan.problem.matrix, aircraft.category),
            aircraft.queue_position,
            aircraft.position,
            shift_text(aircraft.shift),
            aircraft.by,
        )
        for aircraft in evaluation.broken
    ]
    if rows:
        blocks += [
            grid(["CATEGORY", "IN QUEUE", "LANDS", "SHIFT", "TOO FAR BY"], rows, "l"),
            Text(broken_sentence(evaluation), "bold red"),
        ]
    return [*blocks, Text(_verdict(evaluation), "bold")]


def broken_sentence(evaluation: Evaluation) -> str:
    """Return the sentence that says that the order breaks MPS, or "" if it does not."""
    count = len(evaluation.broken)
    if not count:
        return ""
    mps = evaluation.plan.problem.mps
    return f"This order breaks MPS {mps}: it shifts {count} aircraft too far."


def _verdict(evaluation: Evaluation) -> str:
    """Return the sentence that compares the order's value with the optimum."""
    problem = evaluation.plan.problem
    measure = problem.objective.name
    within = within_words(problem.mps)
    if evaluation.optimum is None:
        return "The problem is too large to find the optimum, so the gap is unknown."
    if evaluation.gap == 0 and not evaluation.broken:
        return f"This order is optimal: no order{within} has a lower {measure}."
    return (
        f"{measure} {evaluation.value} against the optimum of {evaluation.optimum}{within}: "
        f"{gap_text(evaluation.value, evaluation.optimum)}."
    )


def evaluation_data(evaluation: Evaluation) -> dict[str, Any]:
    """Return an evaluation as JSON. With a queue, MPS and the broken shifts are included."""
    problem = evaluation.plan.problem
    data = plan_data(evaluation.plan) | {"optimum": evaluation.optimum, "gap": evaluation.gap}
    if problem.queue is not None:
        data |= {"mps": problem.mps, "broken": list(map(asdict, evaluation.broken))}
    return data
