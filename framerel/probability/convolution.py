"""The resistance–load integral pf = P(R ≤ S), for any pair of laws and whole columns at a time.

The rarer of failure and survival is integrated, in the standard normal variable u of one of the two laws. Smooth
pairs take the trapezoid rule of `overlap_trapezoid`. What that declines goes to the panels of `overlap_panels`.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import betainc, ndtr, ndtri_exp

from framerel.errors import SolverError, Warnings
from framerel.numerics import Array
from framerel.probability import overlap_panels, overlap_trapezoid
from framerel.probability.indices import infinite_beta_warning
from framerel.probability.laws import Law

_CHUNK = 2048
"""Rows at a time: keeps the work in the processor's cache, and memory flat."""
_KINKED = ("uniform", "exponential", "weibull", "gamma")
"""Laws whose range has an end, where the trapezoid rule loses its accuracy."""
_SLOW_TO_INVERT = ("gamma", "sum of maxima")
"""Laws whose quantiles take an iteration, so that the integral had better run over the other one."""


@dataclass(frozen=True)
class Interference:
    """`beta` is −Φ⁻¹(pf); `beta_cornell` is the margin's mean over its sd."""

    beta: Array
    pf: Array
    beta_cornell: Array
    warnings: Warnings


def interference(resistance: Law, load: Law) -> Interference:
    """The reliability of a resistance against an independent load, to 1e-6 relative in pf and in 1 − pf."""
    beta = reliability_index(resistance, load)
    with np.errstate(divide="ignore", invalid="ignore"):
        cornell = (resistance.mean - load.mean) / np.hypot(resistance.sd, load.sd)
    return Interference(beta, ndtr(-beta), cornell, infinite_beta_warning(beta))


def reliability_index(resistance: Law, load: Law) -> Array:
    """−Φ⁻¹ P(resistance ≤ load)."""
    parameters = [*vars(resistance).values(), *vars(load).values()]
    shape = np.broadcast_shapes(*map(np.shape, parameters))
    r, s = (law.select(lambda value: np.broadcast_to(value, shape).ravel()) for law in (resistance, load))
    beta = np.where(r.mean > s.mean, np.inf, -np.inf)  # right for two constants

    fixed_resistance = (r.sd == 0) & (s.sd > 0)
    if fixed_resistance.any():
        beta[fixed_resistance] = s.rows(fixed_resistance).to_u(r.mean[fixed_resistance])
    fixed_load = (s.sd == 0) & (r.sd > 0)
    if fixed_load.any():
        beta[fixed_load] = -r.rows(fixed_load).to_u(s.mean[fixed_load])

    random = np.flatnonzero((r.sd > 0) & (s.sd > 0))
    for start in range(0, len(random), _CHUNK):
        rows = random[start : start + _CHUNK]
        with np.errstate(over="ignore"):  # a quantile far past the other law's range is rightly infinite
            beta[rows] = _both_random(r.rows(rows), s.rows(rows))
    if np.isnan(beta).any():
        raise SolverError("the resistance–load integral did not converge", where=np.isnan(beta).reshape(shape))
    return beta.reshape(shape)[()]


def _both_random(r: Law, s: Law) -> Array:
    if r.name == s.name == "normal":
        return (r.mean - s.mean) / np.hypot(r.sd, s.sd)
    zero = np.zeros(1)
    safe = r.from_u(zero) >= s.from_u(zero)
    beta = np.empty(len(safe))
    for rows, high, low, sign in ((safe, r, s, -1), (~safe, s, r, 1)):
        if rows.any():
            beta[rows] = sign * ndtri_exp(_log_overlap(high.rows(rows), low.rows(rows)))
    return beta


def _log_overlap(high: Law, low: Law) -> Array:
    """ln P(high ≤ low), where `high` has the larger median."""
    if high.name == low.name == "gamma":
        shapes = (high.mean / high.sd) ** 2, (low.mean / low.sd) ** 2
        with np.errstate(divide="ignore"):
            return np.log(betainc(*shapes, low.scale / (low.scale + high.scale)))
    result = np.full(len(low.sd), np.nan)
    if (high.name, low.name) == ("normal", "gumbel"):
        result = overlap_trapezoid.normal_below_gumbel(high, low)

    over_low = low.sd < high.sd  # along the narrower law, the other's tail changes slowly
    if low.name in _SLOW_TO_INVERT or high.name in _SLOW_TO_INVERT:
        over_low[:] = high.name in _SLOW_TO_INVERT
    for rows, own, other, below in ((over_low, low, high, True), (~over_low, high, low, False)):
        rows = rows & np.isnan(result)
        if rows.any() and other.name not in _KINKED:
            result[rows] = overlap_trapezoid.log_overlap(own.column(rows), other.column(rows), below)
        rows = rows & np.isnan(result)
        if rows.any():
            result[rows] = overlap_panels.log_overlap(own.rows(rows), other.rows(rows), below)
    return result
