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
_BUDGET = 13_000_000  # normal numbers in the final sample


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
            self.pf_error > 0.02,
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
    if not error < 0.25:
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
        self.count, self._sum, self._squares = (
            self.count + drawn,
            self._sum + float(scaled.sum()),
            self._squares + float(scaled @ scaled),
        )

    @property
    def mean(self) -> float:
        return self._unit * self._sum / self.count

    @property
    def error(self) -> float:
        return float(np.sqrt(max(self._squares / self._sum**2 - 1 / self.count, 0.0))) if self._sum else np.inf


def plain_sampling(margin: Margin, dimension: int, rng: np.random.Generator, aim: float) -> Estimate:
    tally, batch = Tally(), max(2000, 200_000 // (dimension + 4))
    while tally.error > aim and tally.count * (dimension + 4) < _BUDGET:
        tally.add(np.ones(np.count_nonzero(margin(rng.standard_normal((batch, dimension))) <= 0)), batch)
    return Estimate(tally.mean, tally.error, "plain sampling")


def adapt(margin: Margin, mixture: Mixture, rng: np.random.Generator, rounds: int, count: int) -> Mixture:
    """Fit the mixture to the event, on samples that the final estimate does not use."""
    for _ in range(rounds):
        u = mixture.draw(count, rng)
        u = u[margin(u) <= 0]
        if len(u) > 10:
            weights = mixture.weights(u)
            # Cap the few largest weights, or one point would draw a whole component onto itself.
            mixture = mixture.fitted(u, np.minimum(weights, np.quantile(weights, 1 - 5 / len(u))) + 1e-320)
    return mixture


def _trial_error(margin: Margin, mixture: Mixture, rng: np.random.Generator) -> float:
    tally, u = Tally(), mixture.draw(4000, rng)
    tally.add(mixture.weights(u[margin(u) <= 0]), len(u))
    return tally.error


def _spread_out(points: Array, centres: Array, most: int) -> Array:
    """Means of clusters of the points that lie behind none of the design points `centres`."""
    loose = points[~(points @ centres.T >= 0.9 * (centres**2).sum(axis=1)).any(axis=1)]
    if len(loose) < max(5, 0.02 * len(points)):
        return loose[:0]
    means = loose[:1]
    for _ in range(most - 1):
        means = np.vstack([means, loose[((loose[:, None] - means) ** 2).sum(axis=2).min(axis=1).argmax()]])
    for _ in range(4):
        nearest = ((loose[:, None] - means) ** 2).sum(axis=2).argmin(axis=1)
        means = np.array([loose[nearest == at].mean(axis=0) for at in np.unique(nearest)])
    return means


def rare_probability(
    margin: Margin, centres: Array, explored: tuple[float, Array], rng: np.random.Generator, aim: float = AIM
) -> Estimate:
    """Importance sampling about the design points and about what a subset simulation has `explored`.

    If the result is rough, or well below the subset simulation's, repeated subset simulations decide.
    """
    (rough, points), dimension = explored, centres.shape[1]
    starts = np.vstack([centres, _spread_out(points, centres, 8 if dimension <= 12 else 1)])
    if not len(starts):
        raise NothingFound(
            "no failure, or no survival, was found however far the variables were moved; check the limit state "
            "and its units"
        )
    mixture = Mixture(starts)
    if len(starts) > len(centres):
        mixture = mixture.fitted(points, np.ones(len(points)), worth=0.2)
    mixture = adapt(margin, mixture, rng, 3, 4000 + 30 * dimension)
    tally, batch = Tally(), max(4000, 200_000 // (dimension + 4))
    if len(points) and (error := _trial_error(margin, mixture, rng)) > 0.06:
        shell = Mixture.shell(points)
        mixture = shell if _trial_error(margin, shell, rng) < min(error, 0.2) else mixture
    while tally.error > aim or tally.count < 2 * batch:
        spent = tally.count * (dimension + 4 + len(starts) // 2) / _BUDGET
        if spent > (4 if 0.01 < tally.error < 0.04 else 1):  # work on where 1 % is within reach
            break
        u = mixture.draw(batch, rng)
        tally.add(mixture.weights(u[margin(u) <= 0]), batch)
    sampled = Estimate(tally.mean, tally.error, "importance sampling")
    doubt = np.exp(3.5 * 0.15 * np.sqrt(1 - np.log10(rough))) if rough else np.inf
    if sampled.error > max(0.03, 2 * aim) or sampled.probability * doubt < rough:
        sampled = _against_subsets(margin, sampled, dimension, rng)
    require_converged(sampled.error if sampled.probability > 0 else np.inf)
    return sampled


def _against_subsets(margin: Margin, sampled: Estimate, dimension: int, rng: np.random.Generator) -> Estimate:
    """Each method errs low when it misses a region, so where they disagree the larger result stands."""
    size = int(np.clip(200_000 // (dimension + 4), 2000, 20_000))
    runs = np.array([subset_simulation(margin, rng.standard_normal((size, dimension)), rng)[0] for _ in range(24)])
    if not runs.any():
        return sampled
    subsets = Estimate(
        float(runs.mean()), float((runs / runs.mean()).std(ddof=1) / np.sqrt(len(runs))), "subset simulation"
    )
    if sampled.probability and abs(np.log(sampled.probability / subsets.probability)) < 3 * np.hypot(
        sampled.error, subsets.error
    ):
        return min(sampled, subsets, key=lambda one: one.error)
    return max(sampled, subsets, key=lambda one: one.probability)
