"""Checks the known mechanisms against the collapse programme, and gives the frame's probability of collapse.

The check takes rays from the origin through sampled failures of the known set. Along a ray, the probability beyond any
distance is known exactly (a χ² tail). Where the programme collapses sooner than the known set does, the set has missed
the probability in between. The mean ratio of the two probabilities corrects the estimate, and the mechanisms met on the
way are learnt for the next round.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import gammaincc

from framerel.numerics import Array, dots, find_root
from framerel.probability.sampling import Estimate
from framerel.structures.frames.budget import BUDGET
from framerel.structures.frames.known import Known, Likely, usage_at
from framerel.structures.frames.programme import FINE
from framerel.structures.frames.search import Search
from framerel.structures.frames.union import evenly_picked

_POINTS_PER_RAY = 8
_LEAST_POINTS = 600
"""Rays are picked by weight from a sample this much larger, so that they have equal weights."""
_PLAIN_POINTS_PER_RAY = 4
"""Where failure is common a ray is one plain point, which tells less."""
_MOST_STEPS = 4
_STEP_AGAIN = 1.5
"""After a step back that adds half the probability, yet another mechanism may come sooner."""
_RAY_TOLERANCE = 1e-7


@dataclass(frozen=True)
class Outcome:
    """`estimate` includes the share `missing` that lies outside the `likely` modes."""

    likely: Likely
    estimate: Estimate
    missing: float


@dataclass(frozen=True)
class _Round:
    """`ratios` has, for each ray, the frame's probability over the known set's. `work` is what they cost.

    `earlier_excess` is the largest ratio of the round before, less 1.
    """

    checked: Likely
    ratios: Array
    work: float
    earlier_excess: float

    @property
    def ratio(self) -> float:
        return float(self.ratios.mean())

    @property
    def error(self) -> float:
        """The relative standard error of `ratio`."""
        count = len(self.ratios)
        unseen = max(BUDGET.unseen, BUDGET.unseen_of_seen * max(self.excess, self.earlier_excess))
        return float(np.hypot(self.ratios.std(ddof=1) / np.sqrt(count), unseen / count)) / self.ratio

    @property
    def excess(self) -> float:
        return float(self.ratios.max()) - 1

    def has_converged(self, known: Known, spent: float) -> bool:
        """While rounds are cheap, one that has met a new main family is not the last: it may have met it too seldom."""
        if 1 - 1 / self.ratio > BUDGET.whole:
            return False
        if spent > BUDGET.cheap_check_work:
            return self.error < BUDGET.costly_check_aim
        main_families = {known.modes[at].family for at in known.within(BUDGET.main_share)}
        return self.error < BUDGET.check_aim and main_families <= {mode.family for mode in self.checked.modes}


def settle(search: Search) -> Outcome:
    """Check and learn until the set is whole or the work allowed is spent. The last round corrects the estimate."""
    search.branch()
    search.refine_likeliest()
    last = _check_in_rounds(search)
    likely = search.known.likely()
    estimate = likely.union.estimate(search.rng)
    if estimate.of_survival:
        return Outcome(likely, estimate, 0.0)

    # The rays measured the set as it was before them. What they taught is in the estimate, and must not count twice.
    still_missing = last.ratio * _share_of(last.checked, likely, search.rng)
    # If they taught more than they measured, they were unlucky, and may have passed by more.
    error = np.linalg.norm([estimate.error, last.error, BUDGET.unseen_of_seen * max(1 - still_missing, 0.0)])
    factor = max(still_missing, 1.0)
    probability = min(estimate.probability * factor, np.nextafter(1.0, 0.0))
    return Outcome(likely, replace(estimate, probability=probability, error=float(error)), 1 - 1 / factor)


def _share_of(earlier: Likely, likely: Likely, rng: np.random.Generator) -> float:
    """The share of the likely modes' probability that the earlier ones have."""
    earlier_modes = set(earlier.modes)
    is_earlier = np.array([mode in earlier_modes for mode in likely.modes])
    if is_earlier.all():
        return 1.0
    failures = likely.union.draw(likely.union.batch, rng)
    return float(np.average(failures.failing @ is_earlier > 0, weights=failures.weights))


def _check_in_rounds(search: Search) -> _Round:
    rays, spent, excess = BUDGET.first_rays, 0.0, 0.0
    while True:
        last = _one_round(search.known, rays, excess, search.rng)
        spent, excess = spent + last.work, last.excess
        search.follow(BUDGET.follows_between)
        is_upset = search.known.least_beta < last.checked.union.found.betas[0] - BUDGET.upset
        if is_upset and spent < BUDGET.upset_work:
            continue
        affordable = int((BUDGET.check_work - spent) * rays / max(last.work, 1))
        if last.has_converged(search.known, spent) or affordable < rays:
            return last
        is_last = affordable < 4 * rays  # one large round measures better than two small ones
        rays = min(affordable if is_last else 2 * rays, BUDGET.most_rays)


def _one_round(known: Known, rays: int, earlier_excess: float, rng: np.random.Generator) -> _Round:
    likely, first_work = known.likely(), known.programme.work
    if likely.union.is_common:
        ratios = _plain_ratios(known, likely, _PLAIN_POINTS_PER_RAY * rays, rng)
    else:
        ratios = _Rays(known, likely, rays, rng).ratios()
    return _Round(likely, ratios, known.programme.work - first_work, earlier_excess)


def _plain_ratios(known: Known, likely: Likely, count: int, rng: np.random.Generator) -> Array:
    """Where failure is common: solve the programme at those of some plain points that the known set calls safe."""
    scatter = known.scatter
    u = rng.standard_normal((count, scatter.dimension))
    is_safe = likely.union.least_margin(u) > 0
    missed = np.zeros(count)
    for at, x in zip(np.flatnonzero(is_safe), scatter.to_x(u[is_safe]), strict=True):
        tried = rng.permutation(len(scatter.acts))[:1].tolist() if known.is_thrifty else range(len(scatter.acts))
        modes = [known.probe(x, combination, FINE) for combination in tried]
        missed[at] = any(mode is not None and mode.margin @ x < 0 for mode in modes)
    return 1 + missed / max(float(np.mean(~is_safe)), 1 / count)


class _Rays:
    """Rays through failures of the likely modes. A distance along a ray is in multiples of its sampled point."""

    def __init__(self, known: Known, likely: Likely, count: int, rng: np.random.Generator) -> None:
        self._known, self._scatter, self._likely = known, known.scatter, likely
        failures = likely.union.draw(max(_POINTS_PER_RAY * count, _LEAST_POINTS), rng)
        self._u = failures.u[evenly_picked(failures.weights, count, rng)]
        self._combinations = np.array([mode.combination for mode in likely.modes])

    def ratios(self) -> Array:
        known_entries, leaders = self._enter_known_set()
        entries = known_entries.copy()
        rays = np.argsort(leaders, kind="stable")  # like after like, so that each solve starts near its answer
        for _ in range(_MOST_STEPS):
            before = entries[rays]
            entries[rays] = self._enter_frame(rays, before)
            rays = rays[self._tail(rays, entries[rays]) > _STEP_AGAIN * self._tail(rays, before)]
            if not len(rays):
                break
        every = np.arange(len(entries))
        return self._tail(every, entries) / self._tail(every, known_entries)

    def _tail(self, rays: Array, distances: Array) -> Array:
        """The probability beyond a distance, given the ray."""
        u = self._u[rays]
        return gammaincc(self._scatter.dimension / 2, distances**2 * dots(u, u) / 2) + np.finfo(float).tiny

    def _x(self, rays: Array, distances: Array) -> Array:
        return self._scatter.to_x(distances[:, None] * self._u[rays])

    def _usage(self, x: Array) -> Array:
        union = self._likely.union
        usage = usage_at(union.margins, *np.split(x, [self._scatter.sections], axis=1))
        usage[union.voids(x)] = 0.0
        return usage

    def _entries(self, rays: Array, margins: Array, farthest: Array) -> Array:
        """Where each ray's own margin begins to fail; `farthest` if it does not before."""
        entries = find_root(lambda at: dots(self._x(rays, at), margins), 0 * farthest, farthest, _RAY_TOLERANCE)
        return np.where(np.isnan(entries), farthest, entries)

    def _enter_known_set(self) -> tuple[Array, Array]:
        """Where each ray enters the known set, and the mode that fails there: step back from mode to worse mode."""
        count = len(self._u)
        entries, leaders, rays = np.ones(count), np.full(count, -1), np.arange(count)
        while len(rays):
            worst = self._usage(self._x(rays, entries[rays])).argmax(axis=1)
            sooner = self._entries(rays, self._likely.union.margins[worst], entries[rays])
            has_moved = sooner < entries[rays] * (1 - 10 * _RAY_TOLERANCE)
            entries[rays], leaders[rays] = sooner, worst
            rays = rays[has_moved]
        return entries, leaders

    def _enter_frame(self, rays: Array, entries: Array) -> Array:
        """One step back, to where the mode that the programme gives begins to fail."""
        points = self._x(rays, entries)
        usages = self._usage(points)
        margins = np.zeros(points.shape)
        for margin, x, usage in zip(margins, points, usages, strict=True):
            near_ties = np.unique(self._combinations[usage >= min(usage.max(), 1 - BUDGET.near_tie)])
            if self._known.is_thrifty:
                near_ties = np.unique(self._combinations[np.argsort(-usage, kind="stable")[: BUDGET.thrifty_ties]])
            modes = [self._known.probe(x, combination, FINE) for combination in near_ties.tolist()]
            found = np.array([mode.margin for mode in modes if mode is not None])
            if len(found):
                margin[:] = found[usage_at(found, *np.split(x, [self._scatter.sections])).argmax()]
        return np.where(margins.any(axis=1), self._entries(rays, margins, entries), entries)
