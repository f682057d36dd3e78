"""The probability of step-by-step collapse by importance sampling, and the paths that the samples take."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from framerel.numerics import Array, lengths
from framerel.probability.mixture import Mixture
from framerel.probability.sampling import AIM, Estimate, Tally, adapt, require_converged
from framerel.structures.frames.scatter import Scatter
from framerel.structures.paths.elastic import Influence
from framerel.structures.paths.simulation import NO_SECTION, simulate

_STRETCHES = 1.001 + np.array([0, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3, 0.45, 0.7])
"""A ray through a likely point is tested for collapse at these multiples of the point."""
_CENTRE_WINDOW = 2.5
"""A centre this much further out than the nearest holds no probability."""
_COMMON, _COMMON_TRIALS = 0.15, 500
"""If this share of so many plain frames collapse, plain sampling does."""
_FITTING_ROUNDS, _FITTING_POINTS = 3, 4000
_BATCH = 5000
_WORK, _FIXED_WORK, _MOST_FRAMES = 1.2e8, 150, 500_000
"""Frames simulated times (sections² + 150): about two seconds."""
_DUCTILE_WORK = 0.2
"""A ductile frame's pf is known, and only its paths' shares are sampled, with this share of the work."""

PathKey = tuple[int, tuple[int, ...]]
"""A combination, and the sections in their order of failure."""


@dataclass(frozen=True)
class Sampled:
    """`shares` has each path's share of the collapses."""

    estimate: Estimate
    shares: dict[PathKey, float]


class PathSampler:
    """`influences` has one for each combination. A frame collapses if it does under any."""

    def __init__(self, influences: Sequence[Influence], scatter: Scatter, m0: float) -> None:
        self._influences, self._scatter, self._m0 = influences, scatter, m0
        self._is_brittle = bool(influences[0].brittle.any())

    def _simulate(self, u: Array) -> tuple[Array, Array, Array]:
        """Whether each frame collapses, the first combination under which it does, and the order of failure."""
        strengths = self._m0 * self._scatter.strengths(u)
        loads = self._scatter.loads(u)
        collapses, orders = simulate(self._influences[0], strengths, loads)
        combinations = np.zeros(len(u), int)
        for combination, influence in enumerate(self._influences[1:], 1):
            rows = np.flatnonzero(~collapses)
            collapses[rows], orders[rows] = simulate(influence, strengths[rows], loads[rows])
            combinations[rows] = combination
        return collapses, combinations, orders

    def _margin(self, u: Array) -> Array:
        return np.where(self._simulate(u)[0], -1.0, 1.0)

    def _centres(self, likely_points: Array, sure_point: Array) -> Array:
        """Where the rays through likely points first meet collapse."""
        rays = likely_points[np.unique(likely_points.round(1), axis=0, return_index=True)[1]]
        trials = rays[:, None] * _STRETCHES[:, None]
        collapses = self._simulate(trials.reshape(-1, rays.shape[1]))[0].reshape(len(rays), -1)
        met = trials[np.arange(len(rays)), collapses.argmax(axis=1)][collapses.any(axis=1)]
        centres = np.vstack([met, sure_point])
        return centres[lengths(centres) < lengths(centres).min() + _CENTRE_WINDOW]

    def sample(self, likely_points: Array, sure_point: Array, rng: np.random.Generator) -> Sampled:
        """Sample about `likely_points`, at which collapse is near, and `sure_point`, at which it is reached."""
        dimension = self._scatter.dimension
        if self._simulate(rng.standard_normal((_COMMON_TRIALS, dimension)))[0].mean() > _COMMON:
            mixture = Mixture(np.zeros((1, dimension)))
        else:
            rounds = _FITTING_ROUNDS if self._is_brittle else 1
            mixture = Mixture(self._centres(likely_points, sure_point))
            mixture = adapt(self._margin, mixture, rng, rounds, _FITTING_POINTS)

        allowed = min(_WORK / (self._scatter.sections**2 + _FIXED_WORK), _MOST_FRAMES)
        allowed *= 1 if self._is_brittle else _DUCTILE_WORK
        tally, by_path = Tally(), defaultdict[tuple[int, bytes], float](float)
        while tally.error > AIM and tally.count < allowed:
            u = mixture.draw(_BATCH, rng)
            collapses, combinations, orders = self._simulate(u)
            weights = mixture.weights(u[collapses]) if collapses.any() else np.empty(0)
            tally.add(weights, len(u))
            for row, weight in zip(np.flatnonzero(collapses), weights.tolist(), strict=True):
                by_path[int(combinations[row]), orders[row].tobytes()] += weight
        if self._is_brittle:
            require_converged(tally.error)

        total = sum(by_path.values())
        shares = {(combination, _sections(order)): weight / total for (combination, order), weight in by_path.items()}
        return Sampled(Estimate(min(tally.mean, 1.0), tally.error, "importance sampling"), shares)


def _sections(order: bytes) -> tuple[int, ...]:
    sections = np.frombuffer(order, np.int8)
    return tuple(sections[sections != NO_SECTION].tolist())
