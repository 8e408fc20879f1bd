"""The facts of `analyze` in plain words. Nothing is claimed that the Results do not prove."""

from collections.abc import Sequence
from typing import Any

from .blocks import Block, Text, grid, heading, spaced
from .plans import compact_sequence

Facts = dict[str, Any]

_MAX_LISTED = 60


def _listed(records: Sequence[Facts], template: str) -> str:
    items = [
        template.format(f"({','.join(map(str, record['categories']))})", **record)
        for record in records[:_MAX_LISTED]
    ]
    more = len(records) - len(items)
    return "; ".join(items) + f"; and {more} more, which --format json lists" * bool(more)


def explain_matrix(facts: Facts) -> list[Block]:
    rows = [
        (
            c["category"] if c["name"] == str(c["category"]) else f"{c['category']} {c['name']}",
            c["passengers"],
            c["separation"],
            "infinite" if c["density"] is None else f"{c['density']:.3f}",
        )
        for c in facts["categories"]
    ]
    pairs, triples = facts["unreasonable_pairs"], facts["unreasonable_triples"]
    triangle = facts["triangle_violations"]
    return [
        grid(["CATEGORY", "PASSENGERS", "t(i,i)", "DENSITY P/t"], rows, "l"),
        Text(
            f"Not (i,j)-reasonable: {_listed(pairs, '{} E={excess:+}')}. For these, i j i j is "
            "quicker than i i j j by E seconds."
            if pairs
            else "Every pair is (i,j)-reasonable, so where i is denser than j, i i j j beats "
            "i j i j (Result 7)."
        ),
        Text(
            f"Not (i,j,k)-reasonable: {_listed(triples, '{} E={excess:+}')}. There i j i k is "
            "quicker than i i j k by E seconds, so splitting i may pay, though it need not."
            if triples
            else "Every triple is (i,j,k)-reasonable, so where i is denser than j, i i j k beats "
            "i j i k (Result 9). That favours groups, but does not prove them best."
        ),
        Text(
            f"The triangle inequality fails: {_listed(triangle, '{} by {seconds} s')}. The "
            "report's model separates only neighbours, so the first and third may be too close."
            if triangle
            else "The triangle inequality holds, so separating neighbours separates all."
        ),
    ]


def explain_fleet(facts: Facts) -> list[Block]:
    blocks: list[Block] = []
    rows: dict[str, list[str]] = {}
    for gain in facts["group_order_gains"]:
        rows.setdefault(f"{gain['first']} before {gain['second']}", []).append(f"{gain['gain']:+}")
    if rows:
        leaders = dict.fromkeys(f"AFTER {gain['after']}" for gain in facts["group_order_gains"])
        blocks += [
            heading("Delay saved by the order of two groups that land last (Result 15)"),
            grid(["ORDER", *leaders], ([name, *gains] for name, gains in rows.items()), "l"),
        ]
    return [*blocks, *map(Text, [*_group_order(facts), *_clustering(facts)])]


def _group_order(facts: Facts) -> list[str]:
    dense, best = facts["density_order"], facts["best_group_order"]
    if best is None:
        return ["There are too many categories to find the best order of groups."]
    said = f"The best order of groups is {spaced(best['order'])}, with a delay of {best['tpd']}"
    if best["order"] == dense["order"]:
        said += ". It is the order of density."
    elif best["tpd"] == dense["tpd"]:
        said += f". The order of density, {spaced(dense['order'])}, ties with it."
    else:
        saved = dense["changeovers"] - best["changeovers"]
        said += (
            f", not the order of density, {spaced(dense['order'])} ({dense['tpd']}): it loses "
            f"{saved - (dense['tpd'] - best['tpd'])} by density but saves {saved} where one "
            "category follows another. Density decides only among large groups (Result 16)."
        )
    if not (tip := facts["tipping_point"]):
        return [said]
    now = facts["categories"][tip["category"] - 1]["passengers"]
    return [
        said,
        f"The nearest change of load that alters it: with {tip['passengers']} passengers in "
        f"category {tip['category']} rather than {now}, the best order is {spaced(tip['order'])}.",
    ]


def _clustering(facts: Facts) -> list[str]:
    optimum, best, split = facts["optimal_order"], facts["best_group_order"], facts["split"]
    if optimum is None or best is None:
        return ["The problem is too large to tell whether splitting a category pays."]
    if optimum["tpd"] == best["tpd"]:
        return ["Landing in groups is optimal here: no split lowers the delay."]
    said = [
        f"The optimum, {compact_sequence(optimum['sequence'])}, splits a category and saves "
        f"{best['tpd'] - optimum['tpd']} over the best groups."
    ]
    if split and split["excess"] > 0:
        i, j, k, e, waiting = (split[key] for key in ("i", "j", "k", "excess", "waiting"))
        said.append(
            f"Why: {i} {j} {i} {k} takes E = {e} s less than {i} {i} {j} {k}. For the {waiting} "
            f"passengers who wait there that saves {e * waiting}; allowing for the two aircraft "
            f"that change places, {split['gain']} (Result 8)."
        )
    return said
