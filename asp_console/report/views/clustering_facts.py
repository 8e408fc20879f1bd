"""Present the findings of `analyze` in plain words.

The facts come from `analysis/clustering.py`, which defines the terms. "Result n" is a proposition
of the report's Appendix A. The text claims only what those propositions prove.
"""

from collections.abc import Sequence
from typing import Any

from ...common.matrix import Matrix
from ...common.views.blocks import Block, Text, grid, heading
from ...common.views.words import category_name, listed_categories, order_words

# Findings under the keys of the command's JSON.
Facts = dict[str, Any]

# A longer list of cases is cut short on the screen.
_MAX_LISTED = 20
_REASONABLE = (
    "The matrix is 'reasonable': moving another aircraft in between two of one category never "
    "saves time. That favours landing in groups, but does not prove it best (Results 7 and 9)."
)
_UNREASONABLE = (
    "Moving another aircraft in between two of one category can save time here, so splitting a "
    "group may pay. The report calls these cases not 'reasonable':"
)
_TRIANGLE_HOLDS = (
    "The triangle inequality holds: if each aircraft is far enough behind the one just before it, "
    "it is far enough behind all earlier ones."
)
_TRIANGLE_FAILS = (
    "The triangle inequality fails. The report separates each aircraft only from the one just "
    "before it, and with this matrix that is not always enough:"
)


def structure_blocks(matrix: Matrix, facts: Facts) -> list[Block]:
    """Return the output of `analyze`: the facts about the matrix, then those about the aircraft."""
    rows = []
    for category in facts["categories"]:
        density = "infinite" if category["density"] is None else f"{category['density']:.3f}"
        rows.append((category["name"], category["passengers"], category["separation"], density))
    splits = [
        _quicker_split(matrix, triple["categories"], triple["excess"])
        for triple in facts["unreasonable_triples"]
    ]
    shortfalls = [
        f"In {listed_categories(matrix, violation['categories'])}, the third lands "
        f"{violation['seconds']} s too soon after the first."
        for violation in facts["triangle_violations"]
    ]
    blocks = [
        grid(["CATEGORY", "PASSENGERS", "SECONDS APART", "DENSITY"], rows, "l"),
        Text(
            "Density is the passengers landed per second while aircraft of one category follow "
            "each other. Landing the densest first tends to keep the delay low."
        ),
        *_cases(splits, _REASONABLE, _UNREASONABLE),
        *_cases(shortfalls, _TRIANGLE_HOLDS, _TRIANGLE_FAILS),
    ]
    if "group_order_gains" in facts:
        blocks += _last_two_groups(matrix, facts["group_order_gains"])
        blocks += map(Text, [*_group_order(matrix, facts), *_splitting(matrix, facts)])
    return blocks


def _cases(cases: Sequence[str], if_none: str, opening: str) -> list[Block]:
    """List the cases below an opening sentence, or return the sentence `if_none` instead."""
    if not cases:
        return [Text(if_none)]
    lines = [opening, *(f"  {case}" for case in cases[:_MAX_LISTED])]
    if len(cases) > _MAX_LISTED:
        lines.append(f"  and {len(cases) - _MAX_LISTED} more, which --format json lists.")
    return list(map(Text, lines))


def _quicker_split(matrix: Matrix, triple: Sequence[int], excess: int) -> str:
    """Say how much sooner the landings i j i k end than i i j k."""
    i, j, k = triple
    split = listed_categories(matrix, (i, j, i, k))
    together = listed_categories(matrix, (i, i, j, k))
    return f"{split} takes {excess} s less than {together}."


def _last_two_groups(matrix: Matrix, gains: Sequence[Facts]) -> list[Block]:
    """Tabulate Result 15, with a row for each pair of groups and a column for each leader."""
    if not gains:
        return []
    rows: dict[str, list[str]] = {}
    for gain in gains:
        first = category_name(matrix, gain["first"])
        second = category_name(matrix, gain["second"])
        rows.setdefault(f"{first} before {second}", []).append(f"{gain['gain']:+}")
    leaders = dict.fromkeys(gain["after"] for gain in gains)
    columns = [f"AFTER {category_name(matrix, leader) if leader else 'NONE'}" for leader in leaders]
    return [
        heading("Which of the last two groups should land first? (Result 15)"),
        grid(["ORDER", *columns], ([name, *cells] for name, cells in rows.items()), "l"),
        Text(
            "Each number is the delay that this order saves over the reverse, in "
            "passenger-seconds. Where it is negative, the reverse is better."
        ),
    ]


def _group_order(matrix: Matrix, facts: Facts) -> list[str]:
    """Describe the best order of groups, how it compares with densest first, and what tips it."""
    densest_first = facts["density_order"]
    best = facts["best_group_order"]
    if best is None:
        return ["There are too many categories to find the best order of groups."]
    by_density = listed_categories(matrix, densest_first["order"])
    paragraph = (
        "If each category lands as one group, the best order is "
        f"{listed_categories(matrix, best['order'])}, with a delay of {best['tpd']}. "
    )
    if best["order"] == densest_first["order"]:
        paragraph += "That is the densest first."
    elif best["tpd"] == densest_first["tpd"]:
        paragraph += f"The densest first, {by_density}, is just as good."
    else:
        paragraph += (
            f"The densest first, {by_density}, gives {densest_first['tpd']}, because it loses "
            "more time where one category follows another. Density decides only when the groups "
            "are large (Result 16)."
        )
    tip = facts["tipping_point"]
    if not tip:
        return [paragraph]
    current = facts["categories"][tip["category"] - 1]["passengers"]
    return [
        paragraph,
        f"If each {category_name(matrix, tip['category'])} carried {tip['passengers']} "
        f"passengers instead of {current}, the best order would become "
        f"{listed_categories(matrix, tip['order'])}. No smaller change to one category alters it.",
    ]


def _splitting(matrix: Matrix, facts: Facts) -> list[str]:
    """Say whether splitting a group lowers the delay, and why if Result 8 explains it."""
    optimum = facts["optimal_order"]
    best = facts["best_group_order"]
    split = facts["split"]
    if optimum is None or best is None:
        return ["The problem is too large to tell whether splitting a category pays."]
    if optimum["tpd"] == best["tpd"]:
        return ["Landing in groups is optimal here: no split lowers the delay."]
    paragraphs = [
        f"Splitting a group does better. The optimum is {order_words(matrix, optimum['sequence'])}"
        f", which saves {best['tpd'] - optimum['tpd']} passenger-seconds over the best groups."
    ]
    if split and split["excess"] > 0:
        triple = (split["i"], split["j"], split["k"])
        excess = split["excess"]
        waiting = split["waiting"]
        paragraphs.append(
            f"The reason: {_quicker_split(matrix, triple, excess)} At that point {waiting} "
            f"passengers are waiting, so this is worth {excess * waiting} passenger-seconds. "
            f"Allowing for the two aircraft that change places, the saving is {split['gain']} "
            "(Result 8)."
        )
    return paragraphs
