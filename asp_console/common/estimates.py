"""The mean of repeated random runs, with its 95% confidence interval (Student's t)."""

import math
import statistics
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

CONFIDENCE = 0.95
_BISECTIONS = 50


class Estimate(NamedTuple):
    """The mean of a sample, and the half-width of its interval. One value has no interval."""

    mean: float
    margin: float | None

    @property
    def interval(self) -> tuple[float, float] | None:
        """The two ends of the confidence interval."""
        return None if self.margin is None else (self.mean - self.margin, self.mean + self.margin)


def estimate_of(sample: Sequence[float]) -> Estimate:
    """Estimate the expected value from one or more independent values."""
    mean = statistics.fmean(sample)
    if len(sample) == 1:
        return Estimate(mean, None)
    standard_error = statistics.stdev(sample) / math.sqrt(len(sample))
    return Estimate(mean, critical_t(len(sample) - 1) * standard_error)


@cache
def critical_t(degrees: int) -> float:
    """Return the t for which P(|T| < t) is 95%, for these degrees of freedom."""
    low = 0.0
    high = math.pi / 2
    for _ in range(_BISECTIONS):
        angle = (low + high) / 2
        if _central_probability(angle, degrees) < CONFIDENCE:
            low = angle
        else:
            high = angle
    return math.sqrt(degrees) * math.tan(low)


def _central_probability(angle: float, degrees: int) -> float:
    """Return P(|T| < t) for t = sqrt(degrees) * tan(angle).

    In terms of the angle, the density is proportional to cos^(degrees - 1). Its integral follows
    from the reduction formula for powers of the cosine, two degrees at a time.
    """
    sine = math.sin(angle)
    cosine = math.cos(angle)
    if degrees % 2:
        first, probability, term = 1, 2 * angle / math.pi, 2 * sine * cosine / math.pi
    else:
        first, probability, term = 2, sine, sine * cosine**2 / 2
    for reached in range(first, degrees, 2):
        probability += term
        term *= cosine**2 * (reached + 1) / (reached + 2)
    return probability
