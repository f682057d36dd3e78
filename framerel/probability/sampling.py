"""The probability of a rare event by sampling, with an error that can be trusted."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from framerel.errors import SolverError, Warnings, warn_if
from framerel.numerics import Array
from framerel.probability.limit_state import Margin
from framerel.probability.mixture import Mixture
from framerel.probability.subset import subset_simulation

AIM = 0.004
"""The relative standard error of pf at which sampling stops. It is 0.001 in a β of 4."""
_ROUGH, _USELESS = 0.02, 0.25
"""An error above the first is warned of, and one above the second refused."""
_BUDGET, _BATCH = 13_000_000, 200_000
"""Normal numbers in the final sample, and at a time. A point counts for its dimension and a few more."""
_OVERHEAD = 4
_WITHIN_REACH, _OVERTIME = (0.01, 0.04), 4
"""While the error is in that range, sampling goes on for so many budgets, to bring it to 1 %."""
_LEAST_BATCH = 4000
_FITTING_ROUNDS, _FITTING_PER_DIMENSION = 3, 30
_LEAST_TO_FIT, _CAPPED = 10, 5
_POOR_FIT, _USABLE_FIT = 0.06, 0.2
"""Errors of one trial batch."""
_BEHIND = 0.9
_LEAST_LOOSE, _LOOSE_SHARE = 5, 0.02
"""Fewer points than this that lie behind no design point are strays, and get no component."""
_CLUSTERS, _MOST_DIMENSIONS_FOR_CLUSTERS, _CLUSTERING_ROUNDS = 8, 12, 4
_CHAIN_WORTH = 0.2  # of an independent point, for a point of subset simulation
_SUBSET_DOUBT = 0.5
"""How far the logarithm of one subset simulation may err, for each root of its number of levels."""
_NEEDS_SECOND_OPINION = 0.03
_SUBSET_RUNS, _SUBSET_SIZES = 24, (2000, 20_000)
_SUBSET_BUDGET = 3e6  # normal numbers in the first levels of all those runs
_DISAGREE = 3  # standard errors


class NothingFound(SolverError):
    """The event was met nowhere: its probability is 0, or too small for a double."""


@dataclass(frozen=True)
class Estimate:
    """A probability with its relative standard error. `of_survival` says that it is 1 − pf, which keeps its digits."""

    probability: float
    error: float = 0.0
    method: str = "exact"
    of_survival: bool = False

    @property
    def pf(self) -> float:
        return 1 - self.probability if self.of_survival else self.probability

    @property
    def beta(self) -> float:
        return float(ndtri(self.probability)) * (1 if self.of_survival else -1) + 0.0

    @property
    def pf_error(self) -> float:
        return self.error * self.probability / self.pf if self.pf else 0.0

    @property
    def warnings(self) -> Warnings:
        return warn_if(
            self.pf_error > _ROUGH,
            "pf is rough: its standard error is {percent} %",
            percent=round(100 * self.pf_error, 1),
        )


class WithEstimate:
    """Gives a result the `beta`, `pf` and `pf_error` of its `estimate`."""

    @property
    def estimate(self) -> Estimate:
        raise NotImplementedError

    @property
    def beta(self) -> float:
        return self.estimate.beta

    @property
    def pf(self) -> float:
        return self.estimate.pf

    @property
    def pf_error(self) -> float:
        return self.estimate.pf_error


def require_converged(error: float) -> None:
    """Refuse an estimate whose relative standard error is 25 % or more."""
    if not error < _USELESS:
        raise SolverError(
            "sampling did not converge, so there is no pf that can be trusted; look for a narrow or broken "
            "failure region"
        )


class Tally:
    """The running mean of importance weights, and its relative standard error."""

    def __init__(self) -> None:
        self.count, self._unit, self._sum, self._squares = 0, 0.0, 0.0, 0.0

    def add(self, weights: Array, drawn: int) -> None:
        """`weights` are those of the points in the event, out of `drawn`."""
        self._unit = self._unit or float(weights.max(initial=0.0))
        scaled = weights / (self._unit or 1.0)
        self.count += drawn
        self._sum += float(scaled.sum())
        self._squares += float(scaled @ scaled)

    @property
    def mean(self) -> float:
        return self._unit * self._sum / self.count

    @property
    def error(self) -> float:
        return float(np.sqrt(max(self._squares / self._sum**2 - 1 / self.count, 0.0))) if self._sum else np.inf


def plain_sampling(
    margin: Margin, dimension: int, rng: np.random.Generator, aim: float, slowness: float = 1.0
) -> Estimate:
    """`slowness` is what a point costs, over that of drawing it. The budget of points shrinks by it."""
    cost = dimension + _OVERHEAD
    tally, batch = Tally(), max(_LEAST_BATCH // 2, _BATCH // cost)
    while tally.error > aim and tally.count * cost * slowness < _BUDGET:
        hits = np.count_nonzero(margin(rng.standard_normal((batch, dimension))) <= 0)
        tally.add(np.ones(hits), batch)
    return Estimate(tally.mean, tally.error, "plain sampling")


def adapt(margin: Margin, mixture: Mixture, rng: np.random.Generator, rounds: int, count: int) -> Mixture:
    """Fit the mixture to the event, on samples that the final estimate does not use."""
    for _ in range(rounds):
        u = mixture.draw(count, rng)
        u = u[margin(u) <= 0]
        if len(u) > _LEAST_TO_FIT:
            weights = mixture.weights(u)
            # Cap the few largest weights, or one point would draw a whole component onto itself.
            cap = np.quantile(weights, 1 - _CAPPED / len(u))
            mixture = mixture.fitted(u, np.minimum(weights, cap) + np.finfo(float).smallest_subnormal)
    return mixture


def _add_batch(tally: Tally, margin: Margin, mixture: Mixture, size: int, rng: np.random.Generator) -> Tally:
    u = mixture.draw(size, rng)
    tally.add(mixture.weights(u[margin(u) <= 0]), size)
    return tally


def _spread_out(points: Array, centres: Array, most: int) -> Array:
    """Means of clusters of the points that lie behind none of the design points `centres`."""
    is_behind = (points @ centres.T >= _BEHIND * (centres**2).sum(axis=1)).any(axis=1)
    loose = points[~is_behind]
    if len(loose) < max(_LEAST_LOOSE, _LOOSE_SHARE * len(points)):
        return loose[:0]

    def distances(means: Array) -> Array:
        return ((loose[:, None] - means) ** 2).sum(axis=2)

    means = loose[:1]
    for _ in range(most - 1):
        means = np.vstack([means, loose[distances(means).min(axis=1).argmax()]])
    for _ in range(_CLUSTERING_ROUNDS):
        nearest = distances(means).argmin(axis=1)
        means = np.array([loose[nearest == at].mean(axis=0) for at in np.unique(nearest)])
    return means


def _fitted_mixture(margin: Margin, centres: Array, points: Array, rng: np.random.Generator) -> Mixture:
    """About the design points, and about the clusters of those `points` of the event that they do not explain."""
    dimension = centres.shape[1]
    clusters = _spread_out(points, centres, _CLUSTERS if dimension <= _MOST_DIMENSIONS_FOR_CLUSTERS else 1)
    if not len(centres) + len(clusters):
        raise NothingFound(
            "no failure, or no survival, was found however far the variables were moved; check the limit state "
            "and its units"
        )
    mixture = Mixture(np.vstack([centres, clusters]))
    if len(clusters):
        mixture = mixture.fitted(points, np.ones(len(points)), worth=_CHAIN_WORTH)
    mixture = adapt(margin, mixture, rng, _FITTING_ROUNDS, _LEAST_BATCH + _FITTING_PER_DIMENSION * dimension)
    if len(points) and (error := _add_batch(Tally(), margin, mixture, _LEAST_BATCH, rng).error) > _POOR_FIT:
        shell = Mixture.shell(points)
        if _add_batch(Tally(), margin, shell, _LEAST_BATCH, rng).error < min(error, _USABLE_FIT):
            return shell
    return mixture


def rare_probability(
    margin: Margin,
    centres: Array,
    explored: tuple[float, Array],
    rng: np.random.Generator,
    aim: float = AIM,
    slowness: float = 1.0,
) -> Estimate:
    """Importance sampling about the design points and about what a subset simulation has `explored`.

    If the result is rough, or well below the subset simulation's, repeated subset simulations decide.
    """
    (rough, points), dimension = explored, centres.shape[1]
    mixture = _fitted_mixture(margin, centres, points, rng)
    tally, batch = Tally(), max(_LEAST_BATCH, _BATCH // (dimension + _OVERHEAD))
    cost = slowness * (dimension + _OVERHEAD) + len(mixture.centres) // 2
    while tally.error > aim or tally.count < 2 * batch:
        is_within_reach = _WITHIN_REACH[0] < tally.error < _WITHIN_REACH[1]
        if tally.count * cost > _BUDGET * (_OVERTIME if is_within_reach else 1):
            break
        _add_batch(tally, margin, mixture, batch, rng)
    sampled = Estimate(tally.mean, tally.error, "importance sampling")

    falls_short = rough > 0 and sampled.probability < rough * np.exp(-_SUBSET_DOUBT * np.sqrt(1 - np.log10(rough)))
    if falls_short or sampled.error > max(_NEEDS_SECOND_OPINION, 2 * aim):
        size = int(np.clip(_BATCH / (slowness * (dimension + _OVERHEAD)), *_SUBSET_SIZES))
        count = max(min(_SUBSET_RUNS, int(_SUBSET_BUDGET / (size * slowness * dimension))), _SUBSET_RUNS // 2)
        runs = [subset_simulation(margin, rng.standard_normal((size, dimension)), rng)[0] for _ in range(count)]
        sampled = _against_subsets(sampled, np.array(runs))
    require_converged(sampled.error if sampled.probability > 0 else np.inf)
    return sampled


def _against_subsets(sampled: Estimate, runs: Array) -> Estimate:
    """Each method errs low when it misses a region, so where they disagree the larger result stands."""
    if not runs.any():
        return sampled
    error = (runs / runs.mean()).std(ddof=1) / np.sqrt(len(runs))
    subsets = Estimate(float(runs.mean()), float(error), "subset simulation")
    gap = abs(np.log(sampled.probability / subsets.probability)) if sampled.probability else np.inf
    if gap < _DISAGREE * np.hypot(sampled.error, subsets.error):
        return min(sampled, subsets, key=lambda one: one.error)
    return max(sampled, subsets, key=lambda one: one.probability)
