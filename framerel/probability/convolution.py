"""The resistance–load integral pf = P(R ≤ S), for any pair of laws and whole columns at a time.

The rarer of failure and survival is integrated, in the standard normal variable u of one of the two laws. Smooth
pairs take the trapezoid rule, which converges exponentially there and is checked against half its nodes. What fails
that check goes to adaptive Gauss panels in logarithms, cut at the quantiles of both laws.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import betainc, log_ndtr, ndtr, ndtri_exp

from framerel.errors import SolverError, Warnings
from framerel.numerics import Array, gauss_legendre, log1mexp
from framerel.probability.indices import infinite_beta_warning
from framerel.probability.laws import Law

_CHUNK = 2048  # rows at a time: keeps the work in the processor's cache, and memory flat
_STEP = 0.2
_GRID = np.arange(-34, 77) * _STEP
_WEIGHTS = _STEP * np.exp(-(_GRID**2) / 2) / np.sqrt(2 * np.pi)
_HALF = np.concatenate([np.arange(1.5, 15, 1.5), 15 * 1.6 ** np.arange(15)])
_CUTS = np.concatenate([-_HALF[::-1], [0.0], _HALF])
_KINKED = ("uniform", "exponential", "weibull", "gamma")
_SLOW_TO_INVERT = ("gamma", "sum of maxima")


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
    shape = np.broadcast_shapes(*(np.shape(value) for law in (resistance, load) for value in vars(law).values()))
    r, s = (law.select(lambda value: np.broadcast_to(value, shape).ravel()) for law in (resistance, load))
    beta = np.where(r.mean > s.mean, np.inf, -np.inf)
    for rows, law, value, sign in (((r.sd == 0) & (s.sd > 0), s, r.mean, 1), ((s.sd == 0) & (r.sd > 0), r, s.mean, -1)):
        if rows.any():
            beta[rows] = sign * _take(law, rows).to_u(value[rows])
    random = np.flatnonzero((r.sd > 0) & (s.sd > 0))
    for start in range(0, len(random), _CHUNK):
        rows = random[start : start + _CHUNK]
        with np.errstate(over="ignore"):  # a quantile far past the other law's range is rightly infinite
            beta[rows] = _both_random(_take(r, rows), _take(s, rows))
    if np.isnan(beta).any():
        raise SolverError("the resistance–load integral did not converge", where=np.isnan(beta).reshape(shape))
    return beta.reshape(shape)[()]


def _take(law: Law, rows: Array) -> Law:
    return law.select(lambda value: value[rows])


def _column(law: Law, rows: Array | slice = slice(None)) -> Law:
    return law.select(lambda value: value[rows, None])


def _both_random(r: Law, s: Law) -> Array:
    if r.name == s.name == "normal":
        return (r.mean - s.mean) / np.hypot(r.sd, s.sd)
    zero = np.zeros(1)
    safe = r.from_u(zero) >= s.from_u(zero)
    beta = np.empty(len(safe))
    for rows, high, low, sign in ((safe, r, s, -1), (~safe, s, r, 1)):
        if rows.any():
            beta[rows] = sign * ndtri_exp(_log_overlap(_take(high, rows), _take(low, rows)))
    return beta


def _log_overlap(high: Law, low: Law) -> Array:
    """ln P(high ≤ low), where `high` has the larger median."""
    if high.name == low.name == "gamma":
        shapes = (high.mean / high.sd) ** 2, (low.mean / low.sd) ** 2
        with np.errstate(divide="ignore"):
            return np.log(betainc(*shapes, low.scale / (low.scale + high.scale)))
    over_low = low.sd < high.sd
    if low.name in _SLOW_TO_INVERT or high.name in _SLOW_TO_INVERT:
        over_low[:] = high.name in _SLOW_TO_INVERT
    result = (
        _normal_below_gumbel(high, low)
        if (high.name, low.name) == ("normal", "gumbel")
        else np.full(len(over_low), np.nan)
    )
    for rows, own, other, below in ((over_low, low, high, True), (~over_low, high, low, False)):
        rows = rows & np.isnan(result)
        if rows.any() and other.name not in _KINKED:
            result[rows] = _trapezoid(_column(own, rows), _column(other, rows), below)
        rows = rows & np.isnan(result)
        if rows.any():
            result[rows] = _adaptive(_take(own, rows), _take(other, rows), below)
    return result


def _normal_below_gumbel(normal: Law, gumbel: Law) -> Array:
    """The commonest pair, by a short trapezoid rule about the integrand's peak; NaN where that would not be short.

    The integrand φ(u)·(1 − exp(−exp(a − k·u))) is analytic within π/2k of the real axis, which sets the step.
    """
    k, a = normal.sd / gumbel.scale, (gumbel.mean - normal.mean) / gumbel.scale - np.euler_gamma
    result = np.full(len(k), np.nan)
    for least, most in ((0, 1), (1, 1.6), (1.6, 2.5), (2.5, 4)):
        rows = np.flatnonzero((k > least) & (k <= most) & (a > -500))
        step = 0.45 / most
        t = np.arange(-7, 7 + step, step)
        centre = np.clip(a[rows] / k[rows], -k[rows], 0)
        hazard = np.multiply.outer(-k[rows], t)
        hazard += (a[rows] - k[rows] * centre)[:, None]
        hazard = np.expm1(np.negative(np.exp(hazard, out=hazard), out=hazard), out=hazard)
        hazard *= np.exp(np.multiply.outer(-centre, t))
        result[rows] = np.log(hazard @ np.exp(-(t**2) / 2) * (-step / np.sqrt(2 * np.pi))) - centre**2 / 2
    return result


def _trapezoid(own: Law, other: Law, below: bool) -> Array:
    """ln E[P(other is below, or above, own)]; NaN where the rule does not check out."""
    values = other.cdf(own.from_u(_GRID)) if below else other.sf(own.from_u(-_GRID))
    values *= _WEIGHTS
    fine, coarse = values.sum(axis=1), 2 * values[:, ::2].sum(axis=1)
    good = (np.abs(fine - coarse) <= 1e-7 * fine) & (fine > 1e10 * _WEIGHTS[-1])
    return np.log(np.where(good, fine, np.nan))


def _adaptive(own: Law, other: Law, below: bool) -> Array:
    """The same by panels. The other law's tail rises along u, which bounds each panel from both sides."""
    sign = 1.0 if below else -1.0

    def log_tail(rows: Array, u: Array) -> Array:
        x = _column(own, rows).from_u(sign * u)
        return _column(other, rows).logcdf(x) if below else _column(other, rows).logsf(x)

    count = len(own.mean)
    mapped = sign * _column(own).to_u(_column(other).from_u(_CUTS))
    cuts = np.sort(np.hstack([np.tile(_CUTS, (count, 1)), mapped]).clip(-9, _CUTS[-1]), axis=1)
    row, column = np.nonzero(np.diff(cuts, axis=1) > 0)
    a, b = cuts[row, column], cuts[row, column + 1]
    total, floor = np.full(count, -np.inf), np.full(count, -np.inf)
    for _ in range(70):
        ends = log_tail(row, np.column_stack([a, b]))
        beyond = log_ndtr(-a)
        mass = beyond + log1mexp(log_ndtr(-b) - beyond)
        np.maximum.at(floor, row, beyond + ends[:, 0])
        matters = (mass + ends[:, 1] > floor[row] - 25) & (ends[:, 1] > -1e200)
        row, a, b, ends, mass = row[matters], a[matters], b[matters], ends[matters], mass[matters]
        estimates = []
        for order in (7, 12):
            nodes, weights = gauss_legendre(order)
            u = a[:, None] + (b - a)[:, None] * nodes
            scaled = np.exp(np.minimum(log_tail(row, u) - u**2 / 2 - (mass + ends[:, 1])[:, None], 700))
            estimates.append((b - a) * (scaled @ weights) / np.sqrt(2 * np.pi))
        with np.errstate(divide="ignore"):
            value = np.log(estimates[1]) + mass + ends[:, 1]
            error = np.log(np.abs(estimates[1] - estimates[0])) + mass + ends[:, 1]
        gentle = (ends[:, 1] - ends[:, 0] < 40) & (np.abs(b * b - a * a) < 80)
        done = (gentle & (error < floor[row] - 19 + np.log1p(np.abs(mass) * 1e-4))) | (b - a < 1e-13 * (1 + np.abs(a)))
        np.logaddexp.at(total, row[done], value[done])
        row, a, b = row[~done], a[~done], b[~done]
        if not len(row) or len(row) > 500_000:
            break
        middle = (a + b) / 2
        row, a, b = np.tile(row, 2), np.concatenate([a, middle]), np.concatenate([middle, b])
    total[row] = np.nan
    return np.minimum(total, 0.0)
