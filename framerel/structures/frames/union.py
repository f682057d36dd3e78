"""The probability that any of a set of mechanisms forms, and weighted points at which one does."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from framerel.errors import SolverError
from framerel.numerics import Array
from framerel.probability import multinormal
from framerel.probability.correlation import factor
from framerel.probability.sampling import Estimate, Tally, plain_sampling, rare_probability, require_converged
from framerel.probability.subset import subset_simulation
from framerel.structures.frames.scatter import Scatter

COMMON_BETA = 0.5
"""Below this β the origin is no safe place to look out from, and plain sampling does."""
_BUDGET = 4e9


@dataclass(frozen=True)
class Failures:
    """Points of the union, with their importance weights, out of `drawn`."""

    u: Array
    weights: Array
    drawn: int


class Union:
    """Importance sampling after Owen, Maximov and Chertkov (2019): pick a margin by its probability and sample behind
    it.

    Where the laws are not normal the margins curve, so part of the sample is normal about the design points instead.
    """

    def __init__(self, scatter: Scatter, margins: Array, betas: Array, directions: Array) -> None:
        self.scatter, self.margins, self.common = scatter, margins, betas.min() < COMMON_BETA
        if betas.min() > 36:
            raise SolverError("the structure is too far from failure for a β: it is above 36; check the units, and m0")
        skewed = [
            at
            for at, law in enumerate(scatter.laws)
            if law.name in ("gumbel", "lognormal", "exponential", "gamma", "weibull")
        ]
        for case in skewed if len(skewed) > 1 else ():  # each long tail may have a design point of its own
            rows = np.argsort(betas[: len(margins)])[:200]
            other, towards = scatter.design_points(
                margins[rows], scatter.pushed(case, 1.5 * betas.min() + 1), strict=False
            )
            new = np.einsum("ij,ij->i", towards, directions[rows]) < 0.99
            betas, directions = np.append(betas, other[new]), np.vstack([directions, towards[new]])
        self.betas, self.directions = betas, directions
        self._loose = 0.0 if scatter.normal else 0.4
        self._cuts = betas if scatter.normal else betas - 0.4 / np.maximum(betas, 1)
        self._log_tails = log_ndtr(-self._cuts)
        self._shares = np.exp((self._log_tails - self._log_tails.max()) * (1 if scatter.normal else 0.8))
        self._shares /= self._shares.sum()

    def margin(self, u: Array) -> Array:
        return (self.scatter.to_x(u) @ self.margins.T).min(axis=1)

    def draw(self, count: int, rng: np.random.Generator) -> Failures:
        u = rng.standard_normal((count, self.scatter.dimension))
        if self.common:
            u = u[self.margin(u) <= 0]
            return Failures(u, np.ones(len(u)), count)
        chosen = rng.choice(len(self.betas), count, p=self._shares)
        along = np.einsum("ij,ij->i", u, self.directions[chosen])
        behind = -ndtri_exp(self._log_tails[chosen] + np.log1p(-rng.random(count))) + 1e-9
        u += (np.where(rng.random(count) < self._loose, self.betas[chosen] + along, behind) - along)[
            :, None
        ] * self.directions[chosen]
        if self._loose:
            u = u[self.margin(u) <= 0]
        reach, lowest = u @ self.directions.T, self._log_tails.max()
        density = (
            (1 - self._loose)
            * (reach >= self._cuts)
            @ np.exp(np.minimum(np.log(self._shares + 1e-300) - self._log_tails + lowest, 50))
        )
        if self._loose:
            density += (
                self._loose * np.exp(np.minimum(reach * self.betas - self.betas**2 / 2 + lowest, 300)) @ self._shares
            )
        return Failures(u, np.exp(lowest) / density, count)

    def estimate(self, rng: np.random.Generator, aim: float) -> Estimate:
        dimension = self.scatter.dimension
        if self.common:
            pilot = rng.standard_normal((2000, dimension))
            if np.mean(self.margin(pilot) > 0) > 0.1:
                return plain_sampling(self.margin, dimension, rng, aim)
            explored = subset_simulation(self._survival, pilot, rng)
            return replace(rare_probability(self._survival, pilot[:0], explored, rng, 0.02), of_survival=True)
        if self.scatter.normal and len(self.betas) <= 100:
            return multinormal.union(self.betas, factor(self.directions @ self.directions.T), rng, aim / 4)
        cost = (dimension + 30) * (len(self.betas) + 300) / 3
        tally, batch = Tally(), int(np.clip(_BUDGET / 10 / cost, 1000, 20_000))
        while tally.error > aim and (
            tally.count * cost < _BUDGET or (tally.error > 0.01 and tally.count * cost < 4 * _BUDGET)
        ):
            tally.add(self.draw(batch, rng).weights, batch)
        require_converged(tally.error)
        return Estimate(tally.mean, tally.error, "importance sampling")

    def _survival(self, u: Array) -> Array:
        return -self.margin(u)
