"""The search for all the design points of a limit state that matter."""

from dataclasses import dataclass

import numpy as np

from framerel.numerics import Array
from framerel.probability.form import FARTHEST, descend
from framerel.probability.limit_state import LimitState, Meter

_WINDOW = 2.5
"""A design point that is further than this beyond the nearest adds nothing to P_f."""
_RADII = np.concatenate([np.arange(0.25, 8, 0.25), np.arange(8, 14, 0.5), np.arange(14, FARTHEST, 2.0)])
_RAY_NUMBERS = 600_000  # in all the points along the rays; the radii are thinned to keep to it
_NUDGES = (0.0, 0.3, 1.0)
"""Distances from the origin at which a branch's search starts. The origin itself may have no slope."""
_SAME_POINT = 0.02
_BEHIND, _SAME_DIRECTION = 0.999, 0.97
_AS_NEAR = 1e-4
_WORK = 1.2
"""In the units of `LimitState.work`. Each stage still makes its first start, which is the likeliest."""
_ONE_START = 0.5  # of that work
_BRANCHES_MAY_TAKE = 4  # times that work, if they have kinks; a branch is a sure way to a design point
_MANY_DIMENSIONS = 30
_RAYS_PER_DIMENSION = 60
_MOST_RAYS = 500
"""All rays are evaluated in one array, which up to this size costs about as much as one FORM search."""
_BETA_DECIMALS = 7
"""What a search converges to. Points that agree so far stay in the order in which they were found."""


@dataclass(frozen=True)
class _Effort:
    """The random rays, and the starts from each source."""

    rays: int
    from_rays: int
    from_known: int
    from_near_misses: int


def _effort(dimension: int) -> _Effort:
    """In many dimensions a random ray seldom finds anything, and each start costs much."""
    if dimension >= _MANY_DIMENSIONS:
        return _Effort(_RAYS_PER_DIMENSION, from_rays=3, from_known=2, from_near_misses=1)
    rays = min(_RAYS_PER_DIMENSION * dimension, _MOST_RAYS)
    return _Effort(rays, from_rays=12, from_known=7, from_near_misses=4)


class _Search:
    def __init__(self, state: LimitState, rng: np.random.Generator, work: float) -> None:
        self._meter, self._work = Meter(outer=state.meter), work
        self.state, self.rng = state.metered(self._meter), rng
        self.points = np.empty((0, state.dimension))
        self.nearest_seen = np.inf

    @property
    def beta(self) -> float:
        return float(np.linalg.norm(self.points, axis=1).min(initial=FARTHEST))

    def start_from(self, state: LimitState, start: Array) -> bool:
        """Whether it gave a new point."""
        point = descend(state, start, self.rng, _ONE_START * self._work)
        if point is None or (np.linalg.norm(self.points - point, axis=1) < _SAME_POINT).any():
            return False
        self.points = np.vstack([self.points, point])
        return True

    def start_from_branches(self) -> None:
        dimension = self.state.dimension
        for branch in self.state.branches():
            for nudge in _NUDGES:
                if self.start_from(branch, nudge * self.rng.standard_normal(dimension) / np.sqrt(dimension)):
                    break
            if not branch.smooth and self._meter.work > _BRANCHES_MAY_TAKE * self._work:
                return

    def start_from_event(self, points: Array, most: int) -> None:
        """The nearest first. One that lies behind a known design point is passed over."""
        lengths = np.linalg.norm(points, axis=1)
        self.nearest_seen = min(self.nearest_seen, lengths.min(initial=np.inf))
        self.start_from_some(points[np.argsort(lengths, kind="stable")], most, skips_hidden=True)

    def start_from_some(self, candidates: Array, most: int, skips_hidden: bool = False) -> None:
        for _ in range(most):
            if skips_hidden:
                is_hidden = (candidates @ self.points.T >= _BEHIND * (self.points**2).sum(axis=1)).any(axis=1)
                candidates = candidates[~is_hidden]
            if not len(candidates):
                return
            start = candidates[0]
            self.start_from(self.state, start)
            if self._meter.work > self._work:
                return
            lengths = np.linalg.norm(candidates, axis=1) * np.linalg.norm(start)
            candidates = candidates[candidates @ start < _SAME_DIRECTION * lengths]

    def along_rays(self, count: int) -> tuple[Array, Array]:
        """The first point of the event on each ray that meets it; and on the others, the point nearest to doing so."""
        dimension = self.state.dimension
        rays = np.vstack([np.eye(dimension), -np.eye(dimension), self.rng.standard_normal((count, dimension))])
        rays /= np.linalg.norm(rays, axis=1, keepdims=True)
        radii = _RADII[self.beta + _WINDOW >= _RADII]
        thinning = 1 + len(radii) * rays.size // _RAY_NUMBERS
        radii = radii[::-thinning][::-1]
        values = self.state((rays[:, None] * radii[:, None]).reshape(-1, dimension)).reshape(len(rays), -1)

        meets = (values <= 0).any(axis=1)
        crossings = rays[meets] * radii[(values[meets] <= 0).argmax(axis=1), None]
        near_misses = rays[~meets] * radii[values[~meets].argmin(axis=1), None]
        return crossings, near_misses[np.argsort(values[~meets].min(axis=1), kind="stable")]


def design_points(state: LimitState, known: Array, rng: np.random.Generator, care: float = 1.0) -> tuple[Array, bool]:
    """The design points that matter, nearest first, and whether the first is nearer than any point seen in the event.

    The origin must lie outside the event. The search starts from the origin for each branch of a MIN, then from where
    rays meet the event, from the `known` points of it, and from where rays come closest. `care` scales its work.
    """
    search, effort = _Search(state, rng, care * _WORK), _effort(state.dimension)
    search.start_from_branches()
    crossings, near_misses = search.along_rays(effort.rays)
    search.start_from_event(crossings, effort.from_rays)
    search.start_from_event(known, effort.from_known)
    search.start_from_some(near_misses, effort.from_near_misses)

    lengths = np.linalg.norm(search.points, axis=1)
    order = np.argsort(lengths.round(_BETA_DECIMALS), kind="stable")
    matters = lengths[order] < search.beta + _WINDOW
    is_sure = len(order) > 0 and search.beta < search.nearest_seen + _AS_NEAR
    return search.points[order[matters]], is_sure
