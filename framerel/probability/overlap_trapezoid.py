"""The resistance–load integral by the trapezoid rule, which converges exponentially on a smooth integrand."""

import numpy as np

from framerel.numerics import Array
from framerel.probability.laws import Law

_STEP = 0.2
_GRID = np.arange(-34, 77) * _STEP
"""u from −6.8 to 15.2: longer on the side where the other law's tail grows."""
_WEIGHTS = _STEP * np.exp(-(_GRID**2) / 2) / np.sqrt(2 * np.pi)
_AGREEMENT = 1e-7
"""How near the rule on every other node must come, as a share of the result."""
_LEAST_RESULT = 1e10 * _WEIGHTS[-1]
"""Of a smaller one, a part that matters may lie past the end of the grid."""

_STEEPNESS_BANDS = ((0, 1), (1, 1.6), (1.6, 2.5), (2.5, 4))
"""Rows whose k lies in one band share a grid. Past the last, that would be no shorter than the general one."""
_STEP_TIMES_STEEPNESS = 0.45
"""The error is about exp(−π²/(k·step)), which is then below 1e-9."""
_REACH = 7
"""Of the short grid either side of the peak, where φ has fallen to 2e-11 of its top."""
_LEAST_LOG_HAZARD = -500
"""Below it the short rule's terms would underflow."""


def log_overlap(own: Law, other: Law, below: bool) -> Array:
    """ln P(other is below, or above, own), for columns of laws; NaN where the rule fails its check."""
    values = other.cdf(own.from_u(_GRID)) if below else other.sf(own.from_u(-_GRID))
    values *= _WEIGHTS
    fine = values.sum(axis=1)
    coarse = 2 * values[:, ::2].sum(axis=1)
    good = (np.abs(fine - coarse) <= _AGREEMENT * fine) & (fine > _LEAST_RESULT)
    return np.log(np.where(good, fine, np.nan))


def normal_below_gumbel(normal: Law, gumbel: Law) -> Array:
    """The same for the commonest pair, on a short grid about the integrand's peak; NaN where that would be long.

    The integrand φ(u)·(1 − exp(−exp(a − k·u))) is analytic within π/2k of the real axis, which sets the step.
    """
    k = normal.sd / gumbel.scale
    a = (gumbel.mean - normal.mean) / gumbel.scale - np.euler_gamma
    result = np.full(len(k), np.nan)
    for least, most in _STEEPNESS_BANDS:
        rows = np.flatnonzero((k > least) & (k <= most) & (a > _LEAST_LOG_HAZARD))
        result[rows] = _about_the_peak(a[rows], k[rows], _STEP_TIMES_STEEPNESS / most)
    return result


def _about_the_peak(a: Array, k: Array, step: float) -> Array:
    """With u = peak + t. One array is overwritten at each stage, since new ones would take most of the time."""
    t = np.arange(-_REACH, _REACH + step, step)
    peak = np.clip(a / k, -k, 0)
    terms = np.multiply.outer(-k, t)
    terms += (a - k * peak)[:, None]
    np.exp(terms, out=terms)
    np.negative(terms, out=terms)
    np.expm1(terms, out=terms)  # now minus the Gumbel law's tail
    terms *= np.exp(np.multiply.outer(-peak, t))
    integral = terms @ np.exp(-(t**2) / 2) * (-step / np.sqrt(2 * np.pi))
    return np.log(integral) - peak**2 / 2
