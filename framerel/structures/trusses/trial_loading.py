"""The limit deflection from a load test, by regression of a bar's strain on the deflection."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from framerel.errors import Warnings, require, warn_if
from framerel.numerics import Array, find_root, floats

_STRAIGHT = 0.95
"""The least R² of readings from an elastic bar."""
_FARTHEST_EXTRAPOLATION = 3
"""A trial load is at least a third of the limit. More than that is usually a strain in another unit."""
_JUST_PAST = 1.01
"""Of the limit. Readings on an exact line put the lower limit at the limit itself, which the search must hold."""


@dataclass(frozen=True)
class LoadTest:
    """`limit_low` is where the one-sided prediction limit of the strain reaches the limit."""

    limit_deflection: float
    limit_low: float
    slope: float
    intercept: float
    r_squared: float
    warnings: Warnings


def load_test(deflections: ArrayLike, strains: ArrayLike, limit_strain: float, confidence: float = 0.95) -> LoadTest:
    """Deflections are positive. The limit strain is taken by its size, on the side to which the readings go."""
    x, y = floats(deflections), floats(strains)
    require(
        len(x) >= 3 and np.ptp(x) > 0 and np.ptp(y) > 0,
        "readings needs at least 3 rows, in which deflection and strain both change",
    )
    require(x.mean() > 0, "readings: give the deflections as positive numbers")
    require(0.5 < confidence < 1, "confidence must lie between 0.5 and 1; found {found}", found=confidence)
    spread = ((x - x.mean()) ** 2).sum()
    slope = (x - x.mean()) @ y / spread
    intercept = y.mean() - slope * x.mean()
    squares = ((y - intercept - slope * x) ** 2).sum()
    band = stdtrit(len(x) - 2, confidence) * np.sqrt(squares / (len(x) - 2))
    require(abs(slope) > band / np.sqrt(spread), "readings show no clear trend of strain with deflection")
    limit = (np.sign(slope) * abs(limit_strain) - intercept) / slope

    def shortfall(at: Array) -> Array:
        return abs(slope) * (at - limit) + band * np.sqrt(1 + 1 / len(x) + (at - x.mean()) ** 2 / spread)

    require(
        limit > 0 and shortfall(floats(0)) < 0,
        "limit_strain is reached with no deflection; give it in the unit of the readings",
    )
    fit = 1 - squares / ((y - y.mean()) ** 2).sum()
    warnings = warn_if(fit < _STRAIGHT, "the readings lie far from a straight line (R² = {fit})", fit=round(fit, 3))
    warnings += warn_if(
        limit > _FARTHEST_EXTRAPOLATION * x.max(),
        "the limit is {times} times the largest deflection of the test; check the unit of limit_strain",
        times=round(limit / x.max(), 1),
    )
    limit_low = float(find_root(shortfall, 0.0, _JUST_PAST * limit))
    return LoadTest(limit, limit_low, slope, intercept, fit, warnings)
