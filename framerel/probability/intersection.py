"""The probability that all of many normal margins fail, at any rank and depth.

The coordinates are drawn one by one, each cut to the margins that it completes (Genz 1992). The margins still to come
steer each draw through the normal stand-ins that expectation propagation finds for them (Cunningham et al. 2011).
"""

import numpy as np
from scipy.special import erfcx, log_ndtr, ndtri_exp

from framerel.numerics import Array, log1mexp
from framerel.probability.quasi_random import SHIFTS, ShiftedSobol, mean_and_error
from framerel.probability.sampling import Estimate, require_converged

_AIM = 5e-4
_BUDGET = 5e6
_SOFTNESS = (0.85, 0.0)
"""Factors on the stand-ins' precision, for most points and for the wide ones.

Stand-ins fall off on both sides, but a margin only on one. Without the wide points the far side would hardly be met,
and the result would be low by more than its error shows.
"""
_ONE_WIDE_IN = 4
_FIRST_POINTS, _BATCH = 128, 256


def nearest_common_point(betas: Array, directions: Array) -> Array | None:
    """The point nearest the origin where all margins fail (Lawson and Hanson's least distance); None if there is
    none.
    """
    from scipy.optimize import nnls

    system, target = np.vstack([directions.T, betas]), np.zeros(directions.shape[1] + 1)
    target[-1] = 1
    residual = system @ nnls(system, target, maxiter=50 * len(betas) + 100)[0] - target
    return -residual[:-1] / residual[-1] if residual[-1] < -1 / 1500 else None


def _stand_ins(betas: Array, rows: Array) -> tuple[Array, Array, Array]:
    """Each margin as exp(shift·z − precision·z²/2), and the mean that they give together."""
    precision, shift = np.zeros(len(betas)), np.zeros(len(betas))
    for step in range(300):
        covariance = np.linalg.inv(np.eye(rows.shape[1]) + (rows.T * precision) @ rows)
        mean = covariance @ (rows.T @ shift)
        variance, centre = np.einsum("ij,ij->i", rows @ covariance, rows), rows @ mean
        own_variance = 1 / np.maximum(1 / variance - precision, 1e-8)
        own_centre = own_variance * (centre / variance - shift)
        cut = np.minimum((betas - own_centre) / np.sqrt(own_variance), 200)
        hazard = np.sqrt(2 / np.pi) / erfcx(np.maximum(cut, -25) / np.sqrt(2))
        new_variance = own_variance * np.clip(1 - hazard * (hazard - cut), 1e-6, 1)
        new_centre = own_centre + np.sqrt(own_variance) * hazard
        if np.abs((new_centre - centre) / np.sqrt(variance)).max() < 2e-3:
            break
        damping = min(0.4, 0.05 * (step + 1)) if step < 60 else 0.1
        precision += damping * (1 / new_variance - 1 / own_variance - precision)
        shift += damping * (new_centre / new_variance - own_centre / own_variance - shift)
    return precision, shift, mean


def _triangular(rows: Array, priority: Array) -> tuple[Array, Array]:
    """The rows in a basis that completes the hardest margins first, and the last coordinate of each."""
    rest, columns = rows.copy(), list[Array]()
    last = np.zeros(len(rows), int)
    while (length := np.linalg.norm(rest, axis=1)).max() > 1e-6:
        pivot = np.argmax(np.where(length > 1e-6, (priority + 1e-12) * length**2, -1))
        axis = rest[pivot] / length[pivot]
        last[length > 1e-6] = len(columns)
        columns.append(rest @ axis)
        rest -= np.outer(columns[-1], axis)
    return np.array(columns).T, last


class _Steering:
    """The normal law of each coordinate, given the earlier ones, with the stand-ins' precision times `softness`."""

    def __init__(self, rows: Array, last: Array, stand_ins: tuple[Array, Array, Array], softness: float) -> None:
        precision, shift, centres = stand_ins
        shift = shift - (1 - softness) * precision * centres  # keeps the mean where it was
        precision = softness * precision
        rank = rows.shape[1]
        # Backwards: what the margins that end after coordinate k ask of coordinates 0…k.
        self._steps, quadratic, linear = [], np.zeros((rank, rank)), np.zeros(rank)
        for k in reversed(range(rank)):
            self._steps.append((1 + quadratic[k, k], linear[k], quadratic[k, :k].copy()))
            ending = rows[last == k, : k + 1]
            quadratic = quadratic + (ending.T * precision[last == k]) @ ending
            linear = linear + ending.T @ shift[last == k]
            pull = quadratic[k, :k] / (1 + quadratic[k, k])
            quadratic, linear = quadratic[:k, :k] - np.outer(pull, quadratic[k, :k]), linear[:k] - pull * linear[k]
        self._steps.reverse()

    def law(self, earlier: Array) -> tuple[Array, float]:
        """The centre and the standard deviation of the next coordinate."""
        sharpness, push, coupling = self._steps[len(earlier)]
        return (push - coupling @ earlier) / sharpness, sharpness**-0.5


def _weights(betas: Array, rows: Array, last: Array, steerings: list[_Steering], uniform: Array, own: Array) -> Array:
    """Each point is drawn by the steering `own`, and weighed against the mixture of both."""
    x, log_densities = np.zeros((rows.shape[1], len(uniform))), np.zeros((len(steerings), len(uniform)))
    each = np.arange(len(uniform))
    for k in range(len(x)):
        ending = rows[last == k]
        limits = (betas[last == k, None] - ending[:, :k] @ x[:k]) / ending[:, k, None]
        low = limits[ending[:, k] > 0].max(axis=0, initial=-np.inf)
        high = limits[ending[:, k] < 0].min(axis=0, initial=np.inf)
        laws = [steering.law(x[:k]) for steering in steerings]
        centres, sds = np.array([centre for centre, _ in laws]), np.array([[sd] for _, sd in laws])
        t, log_masses = _truncated((low - centres) / sds, (high - centres) / sds, uniform[:, k])
        x[k] = (centres + sds * t)[own, each]
        log_densities += (x[k] ** 2 - ((x[k] - centres) / sds) ** 2) / 2 - np.log(sds) - log_masses
    shares = np.array([[1 - 1 / _ONE_WIDE_IN], [1 / _ONE_WIDE_IN]])
    return np.exp(-np.logaddexp(*(log_densities + np.log(shares))))


def intersection(betas: Array, directions: Array, rng: np.random.Generator) -> Estimate:
    if nearest_common_point(betas + 1e-9, directions) is None:
        return Estimate(0.0)
    precision, shift, mean = _stand_ins(betas, directions)
    rows, last = _triangular(directions, precision)
    steerings = [_Steering(rows, last, (precision, shift, directions @ mean), softness) for softness in _SOFTNESS]
    rank = rows.shape[1]
    sobol, sums, done = ShiftedSobol(rank, rng), np.zeros(SHIFTS), 0
    while True:
        size = max(_FIRST_POINTS, 2 * done)
        for start in range(done, size, _BATCH):
            stop = min(start + _BATCH, size)
            # The wide steering takes the first points of each batch, which are evenly spread among themselves.
            is_wide = np.repeat(np.arange(stop - start) < (stop - start) // _ONE_WIDE_IN, SHIFTS)
            weights = _weights(betas, rows, last, steerings, sobol.points(start, stop), is_wide.astype(int))
            sums += weights.reshape(-1, SHIFTS).sum(axis=0)
        done = size
        probability, error = mean_and_error(sums / size)
        if error <= _AIM or size * SHIFTS * (rank + len(betas) / 20) > _BUDGET / 2:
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
