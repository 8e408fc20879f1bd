"""NumPy arrays that hold whole numbers exactly."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# Python's own integers, which take over where 64 bits might overflow, cost about this much more.
BIG_INTEGER_COST = 20
INTEGER_BYTES = 8
# A formula may add up to this many numbers that are each as large as its largest result.
HEADROOM = 4


def exact_type(largest: int) -> Any:
    """The array type that holds signed numbers up to `largest` exactly."""
    return np.int64 if largest < 2**63 else object
