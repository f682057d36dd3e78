"""The probability that all of many normal margins fail, at any rank and depth.

The coordinates are drawn one by one, each cut to the margins that it completes (Genz 1992). The margins still to come
steer each draw through the normal stand-ins that expectation propagation finds for them (Cunningham et al. 2011).
"""

import numpy as np
from scipy.linalg import cholesky, qr, solve_triangular
from scipy.special import erfcx, log_ndtr, ndtri_exp

from framerel.numerics import Array, log1mexp
from framerel.probability.quasi_random import SHIFTS, ShiftedSobol, mean_and_error
from framerel.probability.sampling import Estimate, require_converged

_AIM = 5e-4
_BUDGET = 2e6
"""Coordinates drawn. Twenty margins cost as much as one coordinate."""
_MARGINS_PER_COORDINATE = 20
_SOFTNESS = (0.85, 0.0)
"""Factors on the stand-ins' precision, for most points and for the wide ones.

Stand-ins fall off on both sides, but a margin only on one. Without the wide points the far side would hardly be met,
and the result would be low by more than its error shows.
"""
_ONE_WIDE_IN = 4
_FIRST_POINTS, _BATCH = 128, 256
_BLOCK = 32  # coordinates whose pull on the later ones is worked out in one product
_FARTHEST_SQUARED = 1500  # a common point that is further has no probability that a double can hold
_MOST_SWEEPS, _SWEEP_WORK = 300, 1.5e10
"""Of expectation propagation; the work is in margins × rank². Rough stand-ins only make the sampling less efficient."""
_SETTLED = 2e-3  # of a standard deviation
_GENTLE_AFTER = 60  # sweeps; one that has not settled by then is swinging
_DAMPING, _FIRST_DAMPING, _GENTLE_DAMPING = 0.4, 0.05, 0.1
_CUTS = (-25, 200)
_LEAST_SHRINK, _LEAST_PRECISION = 1e-6, 1e-8
_THINNEST = 1e-9  # an event that is thinner is empty
_COMPLETE = 1e-6  # a margin with less than this left outside the coordinates so far is complete
_STEPS_PER_MARGIN = 50
"""scipy's own limit of 3 is too few for margins that are nearly parallel."""


def nearest_common_point(betas: Array, directions: Array) -> Array | None:
    """The point nearest the origin where all margins fail, or None. By Lawson and Hanson's least distance."""
    from scipy.optimize import nnls

    system = np.vstack([directions.T, betas])
    target = np.zeros(directions.shape[1] + 1)
    target[-1] = 1
    residual = system @ nnls(system, target, maxiter=_STEPS_PER_MARGIN * (len(betas) + 2))[0] - target
    return -residual[:-1] / residual[-1] if residual[-1] < -1 / _FARTHEST_SQUARED else None


def _stand_ins(betas: Array, rows: Array) -> tuple[Array, Array, Array]:
    """Each margin as exp(shift·z − precision·z²/2), and the mean of each z that they give together."""
    precision, shift = np.zeros(len(betas)), np.zeros(len(betas))
    for sweep in range(min(_MOST_SWEEPS, int(_SWEEP_WORK / (rows.size * rows.shape[1])))):
        root = cholesky(np.eye(rows.shape[1]) + (rows.T * precision) @ rows, lower=True, check_finite=False)
        whitened = solve_triangular(root, rows.T, lower=True, check_finite=False)
        variance = np.einsum("ij,ij->j", whitened, whitened)
        centre = whitened @ shift @ whitened

        # Each z without its own stand-in, and then cut at its margin.
        own_variance = 1 / np.maximum(1 / variance - precision, _LEAST_PRECISION)
        own_centre = own_variance * (centre / variance - shift)
        cut = np.clip((betas - own_centre) / np.sqrt(own_variance), *_CUTS)
        hazard = np.sqrt(2 / np.pi) / erfcx(cut / np.sqrt(2))
        new_variance = own_variance * np.clip(1 - hazard * (hazard - cut), _LEAST_SHRINK, 1)
        new_centre = own_centre + np.sqrt(own_variance) * hazard
        if np.abs((new_centre - centre) / np.sqrt(variance)).max() < _SETTLED:
            break
        damping = min(_DAMPING, _FIRST_DAMPING * (sweep + 1)) if sweep < _GENTLE_AFTER else _GENTLE_DAMPING
        precision += damping * (1 / new_variance - 1 / own_variance - precision)
        shift += damping * (new_centre / new_variance - own_centre / own_variance - shift)
    return precision, shift, centre


def _triangular(rows: Array, priority: Array) -> tuple[Array, Array]:
    """The rows in a basis that completes the hardest margins first, and the last coordinate of each."""
    weights = np.sqrt(np.maximum(priority, _LEAST_PRECISION * priority.max(initial=1.0)))
    basis, *_ = qr(rows.T * weights, mode="economic", pivoting=True)
    turned = rows @ basis
    left_over = np.sqrt(np.cumsum(turned[:, ::-1] ** 2, axis=1))[:, ::-1]
    last = np.count_nonzero(left_over > _COMPLETE, axis=1) - 1
    return np.where(left_over > _COMPLETE, turned, 0.0), last


class _Steering:
    """The normal law of each coordinate, given the earlier ones, with the stand-ins' precision times `softness`.

    Coordinate k has the centre pushes[k] − couplings[k]·x, and is steered only by the margins that end after it.
    """

    def __init__(self, rows: Array, last: Array, stand_ins: tuple[Array, Array, Array], softness: float) -> None:
        precision, shift, centres = stand_ins
        shift = shift - (1 - softness) * precision * centres  # keeps the mean where it was
        precision = softness * precision
        rank = rows.shape[1]

        # A Cholesky factor from the last coordinate backwards integrates the later ones out.
        whole = np.eye(rank) + (rows.T * precision) @ rows
        root = cholesky(whole[::-1, ::-1], lower=True)[::-1, ::-1]
        quadratic = root.diagonal()[:, None] * root.T
        linear = root.diagonal() * solve_triangular(root, rows.T @ shift)
        ends = rows.T * (np.arange(rank)[:, None] == last)
        quadratic -= (ends * precision) @ rows
        linear -= ends @ shift

        sharpness = np.maximum(quadratic.diagonal(), 1.0)
        self.sds, self.pushes = sharpness**-0.5, linear / sharpness
        self.couplings = np.tril(quadratic, -1) / sharpness[:, None]


class _Sampler:
    """Each point is drawn by one of two steerings, and weighed against the mixture of both."""

    def __init__(self, betas: Array, directions: Array) -> None:
        stand_ins = _stand_ins(betas, directions)
        rows, last = _triangular(directions, stand_ins[0])
        order = np.argsort(last, kind="stable")
        self._betas, self._rows = betas[order], rows[order]
        self._firsts = np.searchsorted(last[order], np.arange(rows.shape[1] + 1))
        """Of the margins that end at each coordinate."""
        steerings = [_Steering(rows, last, stand_ins, softness) for softness in _SOFTNESS]
        self._sds = np.array([one.sds for one in steerings]).T[..., None]
        self._pushes = np.array([one.pushes for one in steerings]).T[..., None]
        self._couplings = steerings[0].couplings
        """The wide steering has no precision, and so none."""

    def weights(self, uniform: Array, is_wide: Array) -> Array:
        rank = self._rows.shape[1]
        x = np.zeros((rank, len(uniform)))
        log_densities = np.zeros((2, len(uniform)))
        for start in range(0, rank, _BLOCK):
            stop, first = min(start + _BLOCK, rank), self._firsts[start]
            margins = slice(first, self._firsts[stop])
            gaps = self._betas[margins, None] - self._rows[margins, :start] @ x[:start]
            pulls = self._couplings[start:stop, :start] @ x[:start]
            for k in range(start, stop):
                ending = self._rows[self._firsts[k] : self._firsts[k + 1]]
                own_gaps = gaps[self._firsts[k] - first : self._firsts[k + 1] - first]
                limits = (own_gaps - ending[:, start:k] @ x[start:k]) / ending[:, k, None]
                low = limits[ending[:, k] > 0].max(axis=0, initial=-np.inf)
                high = limits[ending[:, k] < 0].min(axis=0, initial=np.inf)
                centres, sds = np.repeat(self._pushes[k], len(uniform), axis=1), self._sds[k]
                centres[0] -= pulls[k - start] + self._couplings[k, start:k] @ x[start:k]
                t, log_masses = _truncated((low - centres) / sds, (high - centres) / sds, uniform[:, k])
                narrow, wide = centres + sds * t
                x[k] = np.where(is_wide, wide, narrow)
                log_densities += (x[k] ** 2 - ((x[k] - centres) / sds) ** 2) / 2 - np.log(sds) - log_masses
        shares = np.array([[1 - 1 / _ONE_WIDE_IN], [1 / _ONE_WIDE_IN]])
        return np.exp(-np.logaddexp(*(log_densities + np.log(shares))))


def intersection(betas: Array, directions: Array, rng: np.random.Generator) -> Estimate:
    rank = directions.shape[1]
    if nearest_common_point(betas + _THINNEST, directions) is None:
        return Estimate(0.0)
    sampler, sobol = _Sampler(betas, directions), ShiftedSobol(rank, rng)
    sums, done = np.zeros(SHIFTS), 0
    cost = SHIFTS * (rank + len(betas) / _MARGINS_PER_COORDINATE)
    while True:
        size = max(_FIRST_POINTS, 2 * done)
        for start in range(done, size, _BATCH):
            stop = min(start + _BATCH, size)
            # The wide steering takes the first points of each batch, which are evenly spread among themselves.
            is_wide = np.repeat(np.arange(stop - start) < (stop - start) // _ONE_WIDE_IN, SHIFTS)
            weights = sampler.weights(sobol.points(start, stop), is_wide)
            sums += weights.reshape(-1, SHIFTS).sum(axis=0)
        done = size
        probability, error = mean_and_error(sums / size)
        if error <= _AIM or size * cost > _BUDGET:
            break
    require_converged(error)
    return Estimate(probability, error, "conditional sampling")


def _truncated(low: Array, high: Array, uniform: Array) -> tuple[Array, Array]:
    """A standard normal value between the limits, and the log of the probability between them."""
    flip = low < -high
    low, high = np.where(flip, -high, low), np.where(flip, -low, high)
    above = log_ndtr(-low)
    kept = log1mexp(log_ndtr(-high) - above)
    t = -ndtri_exp(above + np.log1p(-np.where(flip, 1 - uniform, uniform) * np.exp(kept)))
    return np.where(kept > -np.inf, np.where(flip, -t, t), 0.0), above + kept
