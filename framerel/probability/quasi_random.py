"""Sobol points with independent random shifts, whose spread gives an honest error."""

from functools import lru_cache

import numpy as np

from framerel.numerics import Array

SHIFTS = 16
_BITS = 30


@lru_cache(maxsize=8)
def _sobol(dimension: int, power: int) -> Array:
    from scipy.stats import qmc

    return (qmc.Sobol(dimension, scramble=False, bits=_BITS).random_base2(power) * 2**_BITS).astype(np.int32)


class ShiftedSobol:
    def __init__(self, dimension: int, rng: np.random.Generator) -> None:
        self._shifts = rng.integers(0, 2**_BITS, (SHIFTS, dimension), dtype=np.int32)

    def points(self, start: int, stop: int) -> Array:
        """Points `start` to `stop` in (0, 1), a row each, running through all the shifts of one before the next."""
        base = _sobol(self._shifts.shape[1], max(10, (stop - 1).bit_length()))[start:stop]
        return (((base[:, None] ^ self._shifts) + 0.5) / 2**_BITS).reshape(-1, base.shape[1])


def mean_and_error(by_shift: Array) -> tuple[float, float]:
    """The mean of the shifts' estimates, and its relative standard error."""
    mean = float(by_shift.mean())
    return mean, float((by_shift / mean).std(ddof=1) / np.sqrt(SHIFTS)) if mean > 0 else np.inf
