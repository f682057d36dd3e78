"""The probability that any of a set of margins fails, and weighted points at which one does.

The method is that of Owen, Maximov and Chertkov (2019): pick a margin, sample one of its failures, and share that point
among all the margins that fail there. With any positive `claims`,

    P(any fails) = Σ_j P(j fails) · mean over j's failures of  claim_j / Σ (claims of all that fail)

Many mechanisms of a frame are near twins. Their claims are low, so that a crowd of twins takes no more samples than one
mechanism that stands alone. The claims come from the margins' correlations.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr

from framerel.errors import SolverError
from framerel.numerics import Array
from framerel.probability import multinormal
from framerel.probability.correlation import factor
from framerel.probability.sampling import Estimate, Tally, plain_sampling, rare_probability, require_converged
from framerel.probability.subset import subset_simulation
from framerel.structures.frames.budget import BUDGET
from framerel.structures.frames.design_points import DesignPoints
from framerel.structures.frames.lines import LineSampler
from framerel.structures.frames.scatter import Scatter

COMMON_BETA = 0.5
"""Below this β the origin is no safe place to look out from, and plain sampling does."""
LARGEST_BETA = 36
"""Beyond it a probability is too small for a double."""

_FEW_MARGINS = 100
"""Up to this many normal margins, conditional sampling is quicker, and its error a third."""
_PILOT = 2000
_RARE_SURVIVAL = 0.1
"""If fewer frames than this survive, it is their probability that is sampled, to keep the digits of β."""
_SURVIVAL_AIM = 0.02
_BALANCING_STEPS = 4
"""More steps would starve a margin that its neighbours cover nearly, but not wholly."""
_LEAST_SPREAD = 0.05
"""Twins differ by at least this much, in standard deviations, since their surfaces curve."""
_BATCH_NUMBERS = 1_500_000
_BATCH_SIZES = (1000, 4000)
"""A batch holds about this many numbers in its largest array, within these counts of points."""
_COST_OF_A_NUMBER = 300
"""Drawing and transforming one random number takes as long as this many multiplications in a matrix product."""
_PRODUCTS_AT_ONCE = 8
_MARGINS_PER_NUMBER = 10
_NUMBERS_PER_POINT = 20
"""The rest of a point's cost: its matrix product, the tests of its margins, and a fixed part."""
_OVERTIME = 4
"""Times the usual work, for an estimate that is still rough."""


@dataclass(frozen=True)
class Failures:
    """Points of the union with their importance weights, out of `drawn`. `failing[point, margin]` is 1 or 0."""

    u: Array
    weights: Array
    failing: Array
    drawn: int


@dataclass(frozen=True)
class Conditions:
    """The margin `owners[i]` counts only where rows[i]·loads is positive."""

    rows: Array
    owners: Array


class Union:
    """Of `margins`, whose design points are `found`."""

    def __init__(
        self, scatter: Scatter, margins: Array, found: DesignPoints, conditions: Conditions | None = None
    ) -> None:
        if not len(margins) or found.betas.min() > LARGEST_BETA:
            raise SolverError("the structure is too far from failure for a β: it is above 36; check the units, and m0")
        self.scatter, self.margins, self.found = scatter, margins, found
        self._conditions = conditions if conditions is not None and len(conditions.owners) else None
        self.is_common = bool(found.betas.min() < COMMON_BETA)
        self._single = (margins / np.abs(margins).max(axis=1, keepdims=True)).astype(np.float32).T
        if not self.is_common:
            self._lines = LineSampler(scatter, margins, found)
            self._likelihoods = np.exp(self._lines.log_probabilities - self._lines.log_probabilities.max())
            self._claims = _claims(found)

    def voids(self, x: Array) -> tuple[Array, Array]:
        """The points, and the margins, at which a condition is not met."""
        if self._conditions is None:
            return np.empty(0, int), np.empty(0, int)
        rows, loads = self._conditions.rows, x[:, self.scatter.sections :]
        by_case = np.ascontiguousarray(loads.T)
        least = np.minimum(rows * by_case.min(axis=1), rows * by_case.max(axis=1)).sum(axis=1)
        doubtful = np.flatnonzero(least <= 0)
        points, which = np.nonzero(loads @ rows[doubtful].T <= 0)
        return points, self._conditions.owners[doubtful[which]]

    def least_margin(self, u: Array) -> Array:
        x = self.scatter.to_x(u)
        values = x @ self.margins.T
        voids = self.voids(x)
        values[voids] = np.abs(values[voids])
        return values.min(axis=1)

    def _failing(self, u: Array) -> Array:
        """In single precision, which is twice as quick and moves the surface by a millionth."""
        x, limit = self.scatter.to_x(u), np.finfo(np.float32).max ** 0.5
        failing = np.clip(x, -limit, limit).astype(np.float32) @ self._single <= 0
        failing[self.voids(x)] = False
        return failing.astype(np.float32)

    def draw(self, count: int, rng: np.random.Generator) -> Failures:
        if self.is_common:
            u = rng.standard_normal((count, self.scatter.dimension))
            weights, failing = np.ones(count), self._failing(u)
            hits = np.flatnonzero(failing.any(axis=1))
            return Failures(u[hits], weights[hits], failing[hits], count)

        chances = self._claims[self._lines.owners] * self._likelihoods
        chances /= chances.sum()
        centres = evenly_picked(chances, count, rng)
        drawn, owners = self._lines.draw(centres, rng), self._lines.owners[centres]
        failing, each = self._failing(drawn.u), np.arange(count)
        hits = np.flatnonzero(failing[each, owners] * drawn.weights)
        shares = self._claims[owners[hits]] / (failing @ self._claims.astype(np.float32))[hits]
        weights = drawn.weights[hits] * shares / chances[centres[hits]]
        return Failures(drawn.u[hits], weights, failing[hits], count)

    @property
    def batch(self) -> int:
        return int(np.clip(_BATCH_NUMBERS / max(len(self.margins), self.scatter.dimension), *_BATCH_SIZES))

    def estimate(self, rng: np.random.Generator, aim: float = BUDGET.fine) -> Estimate:
        """`aim` is the relative standard error, if that comes cheaply."""
        if self.is_common:
            return self._common_estimate(rng, aim)
        if self.scatter.normal and self._conditions is None and len(self.margins) <= _FEW_MARGINS:
            directions = self.found.directions
            return multinormal.union(self.found.betas, factor(directions @ directions.T), rng, aim / 3)
        tally = Tally()
        while not self._has_converged(tally, aim):
            tally.add(self.draw(self.batch, rng).weights, self.batch)
        require_converged(tally.error)
        return Estimate(min(tally.mean, 1.0), tally.error, "importance sampling")

    def _has_converged(self, tally: Tally, aim: float) -> bool:
        if tally.error <= (aim if tally.count < BUDGET.fine_points else max(aim, BUDGET.aim)):
            return True
        numbers = self.scatter.dimension + len(self.margins) / _MARGINS_PER_NUMBER + _NUMBERS_PER_POINT
        per_point = self.margins.size / _PRODUCTS_AT_ONCE + _COST_OF_A_NUMBER * numbers
        spent = tally.count * per_point / BUDGET.sampling_work
        return spent > (_OVERTIME if tally.error > BUDGET.rough else 1)

    def _common_estimate(self, rng: np.random.Generator, aim: float) -> Estimate:
        def survival(u: Array) -> Array:
            return -self.least_margin(u)

        pilot = rng.standard_normal((_PILOT, self.scatter.dimension))
        if np.mean(self.least_margin(pilot) > 0) > _RARE_SURVIVAL:
            return plain_sampling(self.least_margin, self.scatter.dimension, rng, aim)
        explored = subset_simulation(survival, pilot, rng)
        return replace(rare_probability(survival, pilot[:0], explored, rng, _SURVIVAL_AIM), of_survival=True)


def _claims(found: DesignPoints) -> Array:
    """Claims that sum to about 1 over the margins that fail together, wherever in the union that is."""
    directions = found.directions.astype(np.float32)
    betas = found.betas.astype(np.float32)
    correlations = directions @ directions.T
    typical = betas + 1 / (betas + 1)  # near the mean of the tail beyond β
    spreads = np.sqrt(np.maximum(1 - correlations**2, _LEAST_SPREAD**2))
    fails_with = ndtr((correlations * typical[:, None] - betas) / spreads)
    np.fill_diagonal(fails_with, 1.0)
    claims = np.ones(len(betas), np.float32)
    for _ in range(_BALANCING_STEPS):
        claims /= fails_with @ claims
    return claims.astype(float)


def evenly_picked(weights: Array, count: int, rng: np.random.Generator) -> Array:
    """`count` places, each picked in proportion to its weight, with less noise than independent picks have."""
    totals = np.cumsum(weights / weights.max())
    return np.searchsorted(totals, (np.arange(count) + rng.random()) / count * totals[-1])
