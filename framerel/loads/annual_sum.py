"""The largest, over independent years, of the sum of two Gumbel annual maxima."""

import numpy as np
from scipy.special import gammaln

from framerel.numerics import TINY, Array, log1mexp
from framerel.probability.laws import Gumbel, Law, log_one_minus_exp_exp

_FAR = 24.0
"""The reduced variate from which the tail's asymptotic form is good to 1e-9."""
_STEP = 0.25
"""Of the trapezoid rules, whose error on these smooth integrands is then below rounding."""
_REDUCED = np.arange(-4.5, 44, _STEP)
_MASS = _STEP * np.exp(-_REDUCED - np.exp(-_REDUCED))
"""The standard Gumbel law on a grid that reaches 20 past `_FAR`."""
_CHUNK = 256
"""Points at a time: keeps the work in the processor's cache."""
_LARGEST_LOG_HAZARD = 600
"""Leaves room below a double's limit for the factor from the grid."""
_BELOW_ONE = 1 - 1e-9
"""At equal scales the two poles merge, and the formula would divide by 0."""
_WIDE_GAP = 0.9
_LEAST_RATIO = 0.1
"""A second pole further from the first than that gap adds nothing; so smaller ratios need not be told apart."""
_BELOW_THE_MASS, _ABOVE_THE_MASS = 7, 34
"""How far the moments' integral reaches either side of the mode, in scales."""


def _log_hazard(z: Array, ratio: Array) -> Array:
    """ln(−ln P(Y1 + ratio·Y2 ≤ z)) for standard Gumbel Y1, Y2 and 0 ≤ ratio ≤ 1."""
    result = _far_log_hazard(z, ratio)
    near = np.broadcast_to(z < _FAR, result.shape)
    if near.any():
        ratio_numbers = np.arange(ratio.size).reshape(ratio.shape)
        which = np.broadcast_to(ratio_numbers, near.shape)[near]
        result[near] = _near_log_hazard(np.broadcast_to(z, near.shape)[near], ratio, which)
    return result


def _far_log_hazard(z: Array, ratio: Array) -> Array:
    """From the first two poles of the moment generating function Γ(1 − t)·Γ(1 − ratio·t), at 1 and 1 + gap."""
    k = np.minimum(ratio, _BELOW_ONE)
    gap = np.minimum(1 / np.maximum(k, _LEAST_RATIO) - 1, _WIDE_GAP)
    first = gammaln(1 - k) - z
    second_over_first = gammaln(1 - gap) - gammaln(2 - k) - np.log1p(gap) - np.maximum(z, _FAR) * gap
    return np.array(first + np.where(gap < _WIDE_GAP, log1mexp(second_over_first), 0.0))


def _near_log_hazard(z: Array, ratios: Array, which: Array) -> Array:
    """By integrating over Y2. `which` tells each z's place among the ratios."""
    hazard_alone = np.exp(np.minimum(-z, _LARGEST_LOG_HAZARD))
    growth = np.exp(np.reshape(ratios, (-1, 1)) * _REDUCED)
    values = np.empty(len(z))
    for start in range(0, len(z), _CHUNK):
        part = slice(start, start + _CHUNK)
        log_given_second = growth[which[part]] * -hazard_alone[part, None]
        above = -np.expm1(log_given_second) @ _MASS
        log_below = np.log1p(-np.minimum(above, 0.5))
        low = above > 0.5  # there 1 − above would lose digits
        log_below[low] = np.log(np.maximum(np.exp(log_given_second[low]) @ _MASS, TINY))
        values[part] = np.log(-log_below)
    return values


class SumOfMaxima(Law):
    """Exact in its tails and moments. `from_u` is that of the Gumbel law with the same moments, a guide only."""

    name = "sum of maxima"

    def __init__(self, location: Array, first_scale: Array, second_scale: Array, years: Array) -> None:
        self.location, first, second, years = np.broadcast_arrays(location, first_scale, second_scale, years)
        wider = np.maximum(first, second)
        self.scale = np.where(wider > 0, wider, 1.0)
        self.ratio = np.minimum(first, second) / self.scale
        self.log_years = np.log(years)
        # Moments about a point below the mass, from the survival function; the odd derivative there is put back.
        start = np.minimum(self.log_years, 0) / np.minimum(years, 1) - _BELOW_THE_MASS
        rise = np.arange(0, _ABOVE_THE_MASS + np.max(self.log_years - start, initial=0), _STEP)
        hazard = _log_hazard(start[..., None] + rise, self.ratio[..., None]) + self.log_years[..., None]
        above = -np.expm1(-np.exp(hazard))
        first_moment = _STEP * (above.sum(axis=-1) - 0.5)
        second_moment = 2 * _STEP * (above @ rise) + _STEP**2 / 6
        self.mean = self.location + wider * (start + first_moment)
        self.sd = wider * np.sqrt(second_moment - first_moment**2)

    def _hazard(self, x: Array) -> Array:
        return _log_hazard((x - self.location) / self.scale, self.ratio) + self.log_years

    def from_u(self, u: Array) -> Array:
        return Gumbel(self.mean, self.sd).from_u(u)

    def logcdf(self, x: Array) -> Array:
        return -np.exp(self._hazard(x))

    def logsf(self, x: Array) -> Array:
        return log_one_minus_exp_exp(self._hazard(x))
