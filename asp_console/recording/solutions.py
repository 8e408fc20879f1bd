"""A solved problem, in a form that marking can compare without knowing the kind of problem.

Marking replays a teacher's transcript and a student's, and compares the solutions in them.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

# One input of a problem: a word or a number, or one for each category, flight or row.
Input = str | int | tuple[object, ...]


class Solution(NamedTuple):
    """A problem and its value. Two problems are the same if `kind` and `inputs` are equal.

    Attributes:
        kind: What was looked for, such as "landing order".
        inputs: All that decides the value, by the names that users know, and nothing else.
        value: A number, of which less is better, or a result in words.
        is_by_product: The command was run for another result, so this one is not a question.
    """

    kind: str
    inputs: Mapping[str, Input]
    value: int | Fraction | str
    is_by_product: bool = False
