"""Brings the equal columns of an array together."""

from functools import cache

import numpy as np

from ...arrays import Array

# Knuth's multiplier for 64 bits. Its powers weigh the rows.
_MULTIPLIER = 6364136223846793005


@cache
def _weights(rows: int) -> Array:
    return np.full(rows, _MULTIPLIER, dtype=np.int64).cumprod()


def equal_columns(array: Array, within: Array | None = None) -> tuple[Array, Array]:
    """An order of the columns, and whether each in it differs from the one before.

    Equal columns are sorted by `within`. They are found by a hash, and then compared in full: a
    clash of hashes may split a group, but never joins two.
    """
    hashes = _weights(len(array)) @ array
    order = hashes.argsort(kind="stable") if within is None else np.lexsort((within, hashes))
    array = array.take(order, axis=1)
    is_new = np.ones(len(order), dtype=bool)
    is_new[1:] = (array[:, 1:] != array[:, :-1]).any(axis=0)
    return order, is_new
