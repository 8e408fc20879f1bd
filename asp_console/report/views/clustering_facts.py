"""The facts of `analyze` in plain words. Nothing is claimed that the Results do not prove."""

from collections.abc import Sequence
from typing import Any

from ...common.matrix import Matrix
from ...common.views.blocks import Block, Text, grid, heading
from ...common.views.words import category_name, listed_categories, order_words

Facts = dict[str, Any]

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
    rows = []
    for each in facts["categories"]:
        density = "infinite" if each["density"] is None else f"{each['density']:.3f}"
        rows.append((each["name"], each["passengers"], each["separation"], density))
    triples = facts["unreasonable_triples"]
    splits = [_quicker_split(matrix, each["categories"], each["excess"]) for each in triples]
    shortfalls = [
        f"In {listed_categories(matrix, each['categories'])}, the third lands "
        f"{each['seconds']} s too soon after the first."
        for each in facts["triangle_violations"]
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
        blocks += map(Text, [*_group_order(matrix, facts), *_clustering(matrix, facts)])
    return blocks


def _cases(lines: Sequence[str], if_none: str, opening: str) -> list[Block]:
    said = [opening if lines else if_none, *(f"  {line}" for line in lines[:_MAX_LISTED])]
    if len(lines) > _MAX_LISTED:
        said.append(f"  and {len(lines) - _MAX_LISTED} more, which --format json lists.")
    return list(map(Text, said))


def _quicker_split(matrix: Matrix, triple: Sequence[int], excess: int) -> str:
    i, j, k = triple
    split, whole = listed_categories(matrix, (i, j, i, k)), listed_categories(matrix, (i, i, j, k))
    return f"{split} takes {excess} s less than {whole}."


def _last_two_groups(matrix: Matrix, gains: Sequence[Facts]) -> list[Block]:
    if not gains:
        return []
    rows: dict[str, list[str]] = {}
    for gain in gains:
        first, second = (category_name(matrix, gain[key]) for key in ("first", "second"))
        rows.setdefault(f"{first} before {second}", []).append(f"{gain['gain']:+}")
    leaders = dict.fromkeys(gain["after"] for gain in gains)
    columns = [f"AFTER {category_name(matrix, x) if x else 'NONE'}" for x in leaders]
    return [
        heading("Which of the last two groups should land first? (Result 15)"),
        grid(["ORDER", *columns], ([name, *cells] for name, cells in rows.items()), "l"),
        Text(
            "Each number is the delay that this order saves over the reverse, in "
            "passenger-seconds. Where it is negative, the reverse is better."
        ),
    ]


def _group_order(matrix: Matrix, facts: Facts) -> list[str]:
    dense, best = facts["density_order"], facts["best_group_order"]
    if best is None:
        return ["There are too many categories to find the best order of groups."]
    by_density = listed_categories(matrix, dense["order"])
    said = (
        "If each category lands as one group, the best order is "
        f"{listed_categories(matrix, best['order'])}, with a delay of {best['tpd']}. "
    )
    if best["order"] == dense["order"]:
        said += "That is the densest first."
    elif best["tpd"] == dense["tpd"]:
        said += f"The densest first, {by_density}, is just as good."
    else:
        said += (
            f"The densest first, {by_density}, gives {dense['tpd']}, because it loses more time "
            "where one category follows another. Density decides only when the groups are large "
            "(Result 16)."
        )
    if not (tip := facts["tipping_point"]):
        return [said]
    now = facts["categories"][tip["category"] - 1]["passengers"]
    return [
        said,
        f"If each {category_name(matrix, tip['category'])} carried {tip['passengers']} "
        f"passengers instead of {now}, the best order would become "
        f"{listed_categories(matrix, tip['order'])}. No smaller change to one category alters it.",
    ]


def _clustering(matrix: Matrix, facts: Facts) -> list[str]:
    optimum, best, split = facts["optimal_order"], facts["best_group_order"], facts["split"]
    if optimum is None or best is None:
        return ["The problem is too large to tell whether splitting a category pays."]
    if optimum["tpd"] == best["tpd"]:
        return ["Landing in groups is optimal here: no split lowers the delay."]
    said = [
        f"Splitting a group does better. The optimum is {order_words(matrix, optimum['sequence'])}"
        f", which saves {best['tpd'] - optimum['tpd']} passenger-seconds over the best groups."
    ]
    if split and split["excess"] > 0:
        i, j, k, excess, waiting = (split[key] for key in ("i", "j", "k", "excess", "waiting"))
        said.append(
            f"The reason: {_quicker_split(matrix, (i, j, k), excess)} At that point {waiting} "
            f"passengers are waiting, so this is worth {excess * waiting} passenger-seconds. "
            f"Allowing for the two aircraft that change places, the saving is {split['gain']} "
            "(Result 8)."
        )
    return said
