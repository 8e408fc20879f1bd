"""Appendices A and C applied to the data: the facts, as JSON has them."""

from itertools import combinations
from typing import Any

from ..analysis.structure import (
    changeover_delay,
    density,
    first_split,
    group_order_gain,
    unreasonable_triples,
)
from ..model.plan import Plan
from ..model.problem import Problem
from ..views.blocks import records_sheet
from ..views.plans import measures_data
from ..views.structure import fleet_blocks, matrix_blocks
from .framework import options
from .framework.declaration import Command, Purpose
from .framework.request import Request
from .framework.result import Result


def run(request: Request) -> Result:
    problem = request.problem(needs_aircraft=False)
    data = _matrix_facts(problem)
    blocks = matrix_blocks(problem.matrix, data)
    if any(problem.planes):
        data |= _fleet_facts(problem)
        blocks += fleet_blocks(problem.matrix, data)
    return Result(blocks, data, records_sheet(data["categories"]))


def _matrix_facts(problem: Problem) -> dict[str, Any]:
    matrix = problem.matrix
    t, triples = matrix.gap, unreasonable_triples(matrix)
    return {
        "categories": [
            {
                "category": x,
                "name": matrix.name(x),
                "passengers": problem.passengers[x - 1],
                "separation": t(x, x),
                "density": None if (value := density(problem, x)) is None else float(value),
            }
            for x in matrix.categories
        ],
        "unreasonable_pairs": [
            {"categories": (i, j), "excess": e} for (i, j, k), e in triples.items() if i < j == k
        ],
        "unreasonable_triples": [
            {"categories": triple, "excess": e} for triple, e in triples.items()
        ],
        "triangle_violations": [
            {"categories": (i, j, k), "seconds": t(i, k) - t(i, j) - t(j, k)}
            for i, j, k in matrix.triangle_violations()
        ],
    }


def _fleet_facts(problem: Problem) -> dict[str, Any]:
    from ..analysis.clustering import group_order, study_clustering

    study = study_clustering(problem)
    present = [x for x in problem.matrix.categories if problem.planes[x - 1]]

    def order_facts(plan: Plan) -> dict[str, Any]:
        order = group_order(plan)
        return {"order": order, "tpd": plan.tpd, "changeovers": changeover_delay(problem, order)}

    split = first_split(problem, study.optimum.order) if study.optimum else None
    return {
        "group_order_gains": [
            {"after": k, "first": i, "second": j, "gain": group_order_gain(problem, k, i, j)}
            for i, j in combinations(present, 2)
            for k in sorted({problem.starts[0], *present})
        ],
        "density_order": order_facts(study.by_density),
        "best_group_order": study.grouped and order_facts(study.grouped),
        "tipping_point": study.tipping and study.tipping._asdict(),
        "optimal_order": study.optimum and measures_data(study.optimum),
        "split": split and split._asdict(),
    }


COMMAND = Command(
    "analyze",
    run,
    "explain whether and in what order categories cluster",
    "Appendices A and C, which concern total passenger delay on one runway without MPS.",
    (
        options.MATRIX,
        options.MATRIX_SHEET,
        options.PASSENGERS,
        options.START,
        options.PLANES,
        options.SEQUENCE,
        *options.OUTPUT,
    ),
    example="--matrix report-b --start 2 --planes 1,5,5",
    purpose=Purpose.STUDY,
)
