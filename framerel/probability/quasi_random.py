"""Sobol points with independent random shifts, whose spread gives an honest error."""

from functools import cache, lru_cache

import numpy as np
from scipy.special import ndtri

from framerel.numerics import Array

SHIFTS = 16
_BITS, _TABLE_BITS = 30, 16
_LEAST_POWER = 10  # of 2; so many points are made at once


@cache
def _normal_table() -> Array:
    return ndtri((np.arange(2**_TABLE_BITS) + 0.5) / 2**_TABLE_BITS).astype(np.float32)


@lru_cache(maxsize=8)
def _sobol(dimension: int, power: int) -> Array:
    from scipy.stats import qmc

    return (qmc.Sobol(dimension, scramble=False, bits=_BITS).random_base2(power) * 2**_BITS).astype(np.int32)


class ShiftedSobol:
    def __init__(self, dimension: int, rng: np.random.Generator) -> None:
        self._shifts = rng.integers(0, 2**_BITS, (SHIFTS, dimension), dtype=np.int32)

    def points(self, start: int, stop: int) -> Array:
        """Points `start` to `stop` in (0, 1), a row each, running through all the shifts of one before the next."""
        return (self._whole_numbers(start, stop) + 0.5) / 2**_BITS

    def normal_points(self, start: int, stop: int) -> Array:
        """The same as standard normal values, in single precision. They end at 4.3, so no result may rest on a tail."""
        return _normal_table().take(self._whole_numbers(start, stop) >> (_BITS - _TABLE_BITS))

    def _whole_numbers(self, start: int, stop: int) -> Array:
        base = _sobol(self._shifts.shape[1], max(_LEAST_POWER, (stop - 1).bit_length()))[start:stop]
        return (base[:, None] ^ self._shifts).reshape(-1, base.shape[1])


def mean_and_error(by_shift: Array) -> tuple[float, float]:
    """The mean of the shifts' estimates, and its relative standard error."""
    mean = float(by_shift.mean())
    return mean, float((by_shift / mean).std(ddof=1) / np.sqrt(SHIFTS)) if mean > 0 else np.inf
