"""The largest, over independent years, of the sum of two Gumbel annual maxima."""

import numpy as np
from scipy.special import gammaln

from framerel.numerics import Array, log1mexp
from framerel.probability.laws import Gumbel, Law, log_one_minus_exp_exp

_FAR = 24.0
_REDUCED = np.arange(-4.5, 44, 0.25)
_MASS = 0.25 * np.exp(-_REDUCED - np.exp(-_REDUCED))


def _log_hazard(z: Array, ratio: Array) -> Array:
    """ln(−ln P(Y1 + ratio·Y2 ≤ z)) for standard Gumbel Y1, Y2 and 0 ≤ ratio ≤ 1."""
    # Far out, the first two poles of the moment generating function Γ(1 − t)·Γ(1 − ratio·t) give the tail to 1e-9.
    k = np.minimum(ratio, 1 - 1e-9)
    gap = np.minimum(1 / np.maximum(k, 0.1) - 1, 0.9)
    second = gammaln(1 - gap) - gammaln(2 - k) - np.log1p(gap) - np.maximum(z, _FAR) * gap
    result = np.array(gammaln(1 - k) - z + np.where(gap < 0.9, log1mexp(second), 0.0))
    near = np.broadcast_to(z < _FAR, result.shape)
    if near.any():
        first = np.broadcast_to(np.exp(np.minimum(-z, 600)), near.shape)[near]
        spread = np.exp(np.reshape(ratio, (-1, 1)) * _REDUCED)
        which = np.broadcast_to(np.arange(ratio.size).reshape(ratio.shape), near.shape)[near]
        values = np.empty(len(first))
        for start in range(0, len(first), 256):
            part = slice(start, start + 256)
            hazard = spread[which[part]] * -first[part, None]
            above = -np.expm1(hazard) @ _MASS
            low = above > 0.5
            log_below = np.log1p(-np.minimum(above, 0.5))
            log_below[low] = np.log(np.maximum(np.exp(hazard[low]) @ _MASS, 1e-300))
            values[part] = np.log(-log_below)
        result[near] = values
    return result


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
        step = 0.25
        start = np.minimum(self.log_years, 0) / np.minimum(years, 1) - 7
        rise = np.arange(0, 34 + np.max(self.log_years - start, initial=0), step)
        hazard = _log_hazard(start[..., None] + rise, self.ratio[..., None]) + self.log_years[..., None]
        above = -np.expm1(-np.exp(hazard))
        first_moment = step * (above.sum(axis=-1) - 0.5)
        second_moment = 2 * step * (above @ rise) + step**2 / 6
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
