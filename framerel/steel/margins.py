"""Linear margins of a member over its service life, by the thousand.

A margin fails if, in some year,

    Z·(a_self·G_self + a_dead·G_dead + Σ a_i·θ_i·X_i(t)) > 1

The a are its `coefficients`, Z is θ_E over the resistance's factors, and i runs over snow, wind and imposed load.
It has six standard normal variables, in this order: Z, the permanent loads, the three θ_i, and the life's largest sum.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from framerel.numerics import SEED, Array, unit_rows
from framerel.probability.laws import GUMBEL_SD
from framerel.steel.lifetime import largest_sum
from framerel.steel.model import PERMANENT, VARIABLE, Statistics

RESISTANCE, PERMANENT_LOAD, FIRST_FACTOR, PEAK, DIMENSIONS = 0, 1, 2, 5, 6
LARGEST_BETA = 30.0
"""Stands for any β above it, and for that of a member with no load."""
_LINES = 48
"""Of the correction for curvature. Their mean and covariance are exact, which leaves an error of about 0.003 in β."""
_SHARPNESS = 3
"""A load's share of the sum's excess grows about as this power of its scale. It only steers the search."""
_TINY = 1e-100
_LONGEST_SECANT = 3
_MOST_FLATTENING = 3
"""Guard the one secant step along a line: its length in standard deviations, and how much flatter it may come out."""
_NEVER_ZERO = 1e-6


@dataclass(frozen=True)
class DesignPoints:
    """`directions` has the six variables first. `sizes` are the factors on the five kinds of load there, last."""

    betas: Array
    directions: Array
    sizes: Array
    peak_shares: Array
    slopes: Array


class Margins:
    """`coefficients` has the five kinds last. `log_mean` and `log_sd` are those of Z."""

    def __init__(
        self, coefficients: Array, log_mean: Array, log_sd: Array, statistics: Statistics, years: float
    ) -> None:
        self._log_mean, self._log_sd, self._years = log_mean, log_sd, years
        self._permanent = [statistics.loads[kind] for kind in PERMANENT]
        self._factors = [statistics.loads[kind] for kind in VARIABLE]
        self._peaks = [statistics.peaks[kind] for kind in VARIABLE]
        parts = np.moveaxis(coefficients, -1, 0)
        self.permanent_sds = [part * one.mean * one.v for part, one in zip(parts, self._permanent, strict=False)]
        self._mean = sum(part * one.mean for part, one in zip(parts, self._permanent, strict=False))
        self._sd = np.hypot(*self.permanent_sds) + _TINY
        self._variable = np.maximum(parts[len(PERMANENT) :], 0)  # a load that relieves may be absent
        self.is_loaded = (self._variable.sum(axis=0) > 0) | (self._mean > 0)

    def _state(self, u: Array) -> "_State":
        thetas = [np.exp(one.log_mean + one.log_sd * u[FIRST_FACTOR + at]) for at, one in enumerate(self._factors)]
        weights = [part * theta for part, theta in zip(self._variable, thetas, strict=True)]
        scales = [weight * peaks.scale for weight, peaks in zip(weights, self._peaks, strict=True)]
        hazard = -log_ndtr(u[PEAK]) + _TINY**3
        excess, slope = largest_sum(scales[0], scales[1], scales[2], -np.log(hazard), self._years)
        variable = excess + sum(weight * peaks.mode for weight, peaks in zip(weights, self._peaks, strict=True))
        permanent = self._mean + self._sd * u[PERMANENT_LOAD]
        resistance = np.exp(-self._log_mean - self._log_sd * u[RESISTANCE])
        load = np.maximum(variable, 0) + np.maximum(permanent, 0) + _TINY
        capacity = resistance + np.maximum(-permanent, 0)
        return _State(thetas, scales, excess, slope, hazard, permanent, resistance, load, capacity)

    def search(self, steps: int, start: DesignPoints | None = None) -> DesignPoints:
        """Hasofer and Lind's steps on ln(load/capacity), which is nearly linear."""
        u = np.zeros((DIMENSIONS, *self._sd.shape)) if start is None else start.betas * start.directions
        for _ in range(steps):
            state = self._state(u)
            shares, sizes = self._variable_sizes(state)
            gradient = np.empty_like(u)
            gradient[RESISTANCE] = self._log_sd * state.resistance / state.capacity
            gradient[PERMANENT_LOAD] = self._sd / np.where(state.permanent > 0, state.load, state.capacity)
            for at, one in enumerate(self._factors):
                gradient[FIRST_FACTOR + at] = one.log_sd * self._variable[at] * sizes[at] / state.load
            density = np.exp(state.hazard - u[PEAK] ** 2 / 2) / np.sqrt(2 * np.pi)
            gradient[PEAK] = state.slope * density / state.hazard / state.load
            gradient = np.minimum(gradient, 10.0)  # where the load is nil, its logarithm has no useful slope
            slopes = np.sqrt(np.sum(gradient**2, axis=0))
            directions = gradient / slopes
            betas = np.clip(np.sum(directions * u, axis=0) - state.value / slopes, -LARGEST_BETA, LARGEST_BETA)
            u = betas * directions

        betas = np.where(self.is_loaded, betas, LARGEST_BETA)
        return DesignPoints(
            betas, directions, np.stack([*self._permanent_sizes(u), *sizes], axis=-1), np.array(shares), slopes
        )

    def _permanent_sizes(self, u: Array) -> list[Array]:
        pairs = zip(self._permanent, self.permanent_sds, strict=True)
        return [one.mean * (1 + one.v * u[PERMANENT_LOAD] * sd / self._sd) for one, sd in pairs]

    def sizes_at(self, u: Array, companions: Sequence[float] | Array = (0, 0, 0)) -> Array:
        """Of the five kinds of load. Each variable one that does not lead is moved by its `companions`, in sds."""
        state = self._state(u)
        shares, sizes = self._variable_sizes(state)
        for at, (theta, peaks) in enumerate(zip(state.thetas, self._peaks, strict=True)):
            is_companion = shares[at] * state.scales[at] < np.maximum.reduce(np.multiply(shares, state.scales))
            sizes[at] = np.maximum(sizes[at] + is_companion * companions[at] * GUMBEL_SD * theta * peaks.scale, 0)
        return np.stack([*self._permanent_sizes(u), *sizes], axis=-1)

    def load_directions(self, points: DesignPoints) -> Array:
        """In the loads that all margins share: the five kinds' factors, and then the three variable loads' peaks."""
        own = points.directions
        parts = [
            own[PERMANENT_LOAD, ..., None] * unit_rows(np.stack(self.permanent_sds, axis=-1)),
            np.moveaxis(own[FIRST_FACTOR:PEAK], 0, -1),
            own[PEAK, ..., None] * unit_rows(np.moveaxis(points.peak_shares, 0, -1)),
        ]
        return np.concatenate(parts, axis=-1)

    def _variable_sizes(self, state: "_State") -> tuple[list[Array], list[Array]]:
        """Each load's share of the largest sum's excess over its usual value, and the load's size then."""
        greatest = np.maximum.reduce(state.scales) + _TINY
        leans = [(scale / greatest) ** _SHARPNESS for scale in state.scales]
        total = sum(lean * scale for lean, scale in zip(leans, state.scales, strict=True)) + _TINY
        rise = (state.excess - np.euler_gamma * sum(state.scales)) / total
        sizes = [
            theta * np.maximum(peaks.mode + peaks.scale * (np.euler_gamma + lean * rise), 0)
            for theta, peaks, lean in zip(state.thetas, self._peaks, leans, strict=True)
        ]
        return [lean * scale / total for lean, scale in zip(leans, state.scales, strict=True)], sizes

    def true_betas(self, points: DesignPoints) -> Array:
        """By line sampling along each design point's direction, with a secant step on each line."""
        directions = points.directions[:, None]
        offsets = standard_points(_LINES, DIMENSIONS).T.reshape(DIMENSIONS, _LINES, *[1] * points.betas.ndim)
        across = offsets - directions * np.sum(directions * offsets, axis=0)
        first = self._state(across + points.betas * directions).value
        step = np.clip(-first / points.slopes, -_LONGEST_SECANT, _LONGEST_SECANT) + _NEVER_ZERO
        second = self._state(across + (points.betas + step) * directions).value
        slopes = np.maximum((second - first) / step, points.slopes / _MOST_FLATTENING)
        distances = points.betas + step - second / slopes

        side = np.where(points.betas < 0, -1.0, 1.0)
        betas = -side * ndtri(np.mean(ndtr(-side * distances), axis=0))
        return np.where(np.abs(points.betas) < LARGEST_BETA, np.clip(betas, -LARGEST_BETA, LARGEST_BETA), points.betas)


@dataclass(frozen=True)
class _State:
    """The margins at one point. A permanent load that relieves counts towards the `capacity`."""

    thetas: list[Array]
    scales: list[Array]
    excess: Array
    slope: Array
    hazard: Array
    permanent: Array
    resistance: Array
    load: Array
    capacity: Array

    @property
    def value(self) -> Array:
        return np.log(self.load / self.capacity)


@cache
def standard_points(count: int, dimensions: int) -> Array:
    """Fixed standard normal points in opposite pairs, with a covariance of exactly 1."""
    rng = np.random.default_rng(SEED)
    strata = (rng.permuted(np.tile(np.arange(count // 2), (dimensions, 1)), axis=1).T + 0.5) / (count // 2)
    half = ndtri(strata)
    half = half @ np.linalg.inv(np.linalg.cholesky(half.T @ half / len(half))).T
    return np.vstack([half, -half])
