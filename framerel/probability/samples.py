"""Samples of measured values."""

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import require
from framerel.numerics import Array, floats
from framerel.probability.laws import LARGEST

MAX_SAMPLE = 5000


def checked_sample(sample: ArrayLike, least: int) -> Array:
    """The sample, sorted, if a law can be fitted to it."""
    ordered = np.sort(floats(sample).ravel())
    require(
        least <= len(ordered) <= MAX_SAMPLE,
        "sample must have {least} to {most} values; found {count}",
        least=least,
        most=MAX_SAMPLE,
        count=len(ordered),
    )
    require(bool(np.all(np.abs(ordered) < LARGEST)), "sample must hold finite numbers only")
    require(ordered[-1] > ordered[0], "sample has no scatter: every value is {value}", value=ordered[0])
    return ordered
