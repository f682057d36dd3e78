"""Finds the mechanisms that matter, without listing them all.

Give the collapse programme any strengths and loads, and it returns the mechanism that forms first there. At the design
point of one mechanism, that is the mechanism itself or a likelier one. So the search is a choice of points to probe:

1. the mean loads, and each case alone far up and far down;
2. the design points of the elementary mechanisms and of the squash loads;
3. random mixes of the loads, on scattered strengths;
4. after each of these, the design point of every likely mechanism found, until no likelier one comes ("following");
5. the same points with a hinge forbidden, which gives the runners-up ("branching").

Each is done under every combination of the cases, unless there are too many for that. What the search still misses,
`check` measures.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from framerel.errors import InputError
from framerel.numerics import Array, unit_rows
from framerel.probability.tabulated import REACH
from framerel.structures.frames.budget import BUDGET
from framerel.structures.frames.design_points import design_points
from framerel.structures.frames.known import Known, Mode
from framerel.structures.frames.model import NO_COLLAPSE, PlasticModel
from framerel.structures.frames.programme import FINE, ROUGH, Accuracy, Programme
from framerel.structures.frames.scatter import Scatter
from framerel.structures.frames.starts import rough_margins

_PROBED_RADII = (2.0, 12.0)
"""Loads are pushed at least and at most this far. Further out, a normal strength is mostly negative."""
_FINEST_GAIN = 2e-5
"""The likeliest mechanism is refined until its β falls by less than this."""
_MOST_REFINEMENTS = 6


@dataclass(frozen=True)
class _Start:
    """A point to probe. Those with the same `leading_load` go together, so that each solve starts near its answer."""

    combination: int
    beta: float
    leading_load: int
    x: Array


class Search:
    """The search in one frame at one m0. `earlier` modes, found at another m0, give it a start."""

    def __init__(
        self, model: PlasticModel, scatter: Scatter, m0: float, rng: np.random.Generator, earlier: Iterable[Mode] = ()
    ) -> None:
        self.model, self.scatter, self.m0, self.rng = model, scatter, m0, rng
        self.programme = Programme(model, m0)
        self.known = Known(self.programme, scatter)
        self._followed: dict[object, float] = {}
        self._branched: set[object] = set()
        for mode in earlier:
            self.known.learn(Mode.of(mode.mechanism.at_m0(m0), mode.combination, scatter))

    def explore(self) -> None:
        """Stages 1 to 4."""
        self._probe_everywhere(np.zeros((1, self.scatter.dimension)))
        self._push_each_case()
        self._try_local_failures()
        if not self.known.modes:
            raise InputError(NO_COLLAPSE)
        self._mix_the_loads()
        self.follow()

    def _probe_everywhere(self, u: Array) -> None:
        """Probe points under every combination, except where they move only cases that do not act in it."""
        scatter = self.scatter
        points, moved = scatter.to_x(u), u[:, scatter.steel_dimension :] @ scatter.load_factor.T != 0
        applies = (moved @ scatter.acts.T > 0) | ~moved.any(axis=1, keepdims=True)
        if self.known.is_thrifty:  # one of them for each point, at random
            applies &= (draws := applies * self.rng.random(applies.shape)) == draws.max(axis=1, keepdims=True)
        for combination, own in enumerate(applies.T):
            for x in points[own]:
                self.known.probe(x, combination, ROUGH)

    def _radius(self, beyond: float) -> float:
        return float(np.clip(self.known.least_beta + beyond, *_PROBED_RADII))

    def _push_each_case(self) -> None:
        pushes = self._radius(BUDGET.push_beyond) * self.scatter.pushes()
        self._probe_everywhere(np.vstack([pushes, -pushes]))

    def _try_local_failures(self) -> None:
        rough = rough_margins(self.model, self.m0)
        starts = [start for at in self._combinations_to_start_from() for start in self._starts_under(at, rough)]
        nearest = sorted(starts, key=lambda start: start.beta)[: BUDGET.most_starts]
        sure_beta = self.known.least_beta + BUDGET.sure_start_beyond
        sure = [start for start in nearest if start.beta <= sure_beta]
        last_work = self.programme.work + BUDGET.start_work
        for start in sorted(sure, key=lambda start: (start.combination, start.leading_load)):
            self.known.probe(start.x, start.combination, ROUGH)
        for start in nearest[len(sure) :]:
            if self.programme.work < last_work:
                self.known.probe(start.x, start.combination, ROUGH)

    def _combinations_to_start_from(self) -> list[int]:
        """For a thrifty search, only enough of them for each case to act in one."""
        acts = self.scatter.acts
        if not self.known.is_thrifty:
            return list(range(len(acts)))
        chosen, is_left_out = [], acts.any(axis=0)
        while is_left_out.any():
            chosen.append(int(np.argmax(acts @ is_left_out)))
            is_left_out &= acts[chosen[-1]] == 0
        return chosen

    def _starts_under(self, combination: int, rough: Array) -> list[_Start]:
        scatter = self.scatter
        margins = rough * np.concatenate([np.ones(scatter.sections), scatter.acts[combination]])
        farthest = max(self.known.least_beta, 0.0) + BUDGET.start_beyond
        margins = margins[_may_fail(scatter, margins, farthest + BUDGET.push_beyond)]
        if not len(margins):
            return []
        found = design_points(scatter, margins)
        farthest = max(farthest, np.sort(found.betas)[: BUDGET.least_starts].max())
        rows, ranks = np.nonzero(np.isfinite(found.radii) & (found.betas <= farthest)[:, None])
        u = found.in_u(rows, ranks)
        leading_loads = np.abs(u[:, scatter.steel_dimension :] @ scatter.load_factor.T).argmax(axis=1)
        fields = zip(found.betas[rows].tolist(), leading_loads.tolist(), self._probe_points(u), strict=True)
        return [_Start(combination, beta, leading_load, x) for beta, leading_load, x in fields]

    def _probe_points(self, u: Array, offsets: Array | float = 0.0) -> Array:
        """The strengths and loads at design points, the far ones drawn in, and then moved by `offsets`."""
        radii = np.linalg.norm(u, axis=1, keepdims=True)
        return self.scatter.to_x(u * _PROBED_RADII[1] / np.maximum(radii, _PROBED_RADII[1]) + offsets)

    def _mix_the_loads(self) -> None:
        scatter = self.scatter
        u = self.rng.standard_normal((BUDGET.mixes_per_case * len(scatter.laws), scatter.dimension))
        steel, loads = np.split(u, [scatter.steel_dimension], axis=1)
        self._probe_everywhere(np.hstack([BUDGET.mix_scatter * steel, self._radius(1.0) * unit_rows(loads)]))

    def follow(self, most: int = BUDGET.most_follows) -> None:
        """Probe the design points of at most so many likely modes, and of those that this finds."""
        last_work = self.programme.work + BUDGET.follow_work
        while most > 0 and self.programme.work < last_work:
            waiting = self._next_to_follow(min(most, BUDGET.follow_batch))
            if not waiting:
                return
            most -= len(waiting)
            for at in waiting:
                self._probe_design_points(at, ROUGH)

    def _next_to_follow(self, most: int) -> list[int]:
        waiting: list[int] = []
        for at in self.known.within(BUDGET.follow_share):
            family, beta = self.known.modes[at].family, self.known.found.betas[at]
            if beta < self._followed.get(family, np.inf) - BUDGET.follow_gain:
                self._followed[family] = beta
                waiting.append(at)
                if len(waiting) == most:
                    break
        return waiting

    def _design_points_of(self, at: int) -> Array:
        found = self.known.located
        ranks = np.flatnonzero(np.isfinite(found.radii[at]))
        return self._probe_points(found.in_u(np.full(len(ranks), at), ranks))

    def _probe_design_points(self, at: int, accuracy: Accuracy) -> None:
        for x in self._design_points_of(at):
            self.known.probe(x, self.known.modes[at].combination, accuracy)

    def branch(self) -> None:
        """Stage 5, for the likeliest families first: thoroughly while that is cheap, then for the main ones only."""
        first_work = self.programme.work

        def spent() -> float:
            return self.programme.work - first_work

        while spent() < BUDGET.most_branch_work:
            is_cheap = spent() < BUDGET.thorough_branch_work
            waiting = self._next_to_branch(BUDGET.branch_share if is_cheap else BUDGET.main_share)
            if not waiting:
                return
            main = set(self.known.within(BUDGET.main_share))
            for at in waiting:
                for x in self._runner_up_points(at, with_neighbours=at in main):
                    if spent() < BUDGET.most_branch_work:
                        self.known.probe(x, self.known.modes[at].combination, ROUGH)
            self.follow(BUDGET.follows_between)

    def _next_to_branch(self, share: float) -> list[int]:
        waiting: list[int] = []
        for at in self.known.within(share):
            family = self.known.modes[at].family
            if family not in self._branched and len(waiting) < BUDGET.branch_batch:
                self._branched.add(family)
                waiting.append(at)
        return waiting

    def _runner_up_points(self, at: int, with_neighbours: bool) -> Iterator[Array]:
        """A mode's design point with all its hinges forbidden, with each in turn, and with each moved next door.

        A mechanism of many hinges hardly changes without one of them. Its strengths are shaken at random instead.
        """
        points = self._design_points_of(at)
        if not len(points):  # it fails everywhere
            return
        point, strong = points[0], BUDGET.forbidden_strength * self.scatter.strength.mean
        mode = self.known.modes[at]
        hinges = np.flatnonzero(mode.mechanism.main_sections)
        yield _changed(point, hinges, strong)
        if len(hinges) > BUDGET.most_forbidden:
            shakes = self.rng.standard_normal((BUDGET.most_forbidden, self.scatter.dimension))
            shakes[:, self.scatter.steel_dimension :] /= BUDGET.shake
            yield from self._probe_points(self.known.located.in_u(np.array([at])), BUDGET.shake * shakes)
            return
        for hinge in hinges.tolist():
            forbidden = _changed(point, hinge, strong)
            yield forbidden
            for neighbour in self.model.neighbours[hinge]:
                moved = frozenset(hinges.tolist()) - {hinge} | {neighbour}
                if with_neighbours and neighbour not in hinges and not self.known.has_hinges(moved, mode.combination):
                    yield _changed(forbidden, neighbour, min(point[hinge], point[neighbour]))

    def refine_likeliest(self) -> None:
        """Move the hinges of the likeliest mode to where they are likeliest."""
        if not self.programme.is_curved:
            return
        for _ in range(_MOST_REFINEMENTS):
            before = self.known.least_beta
            for at in self.known.within(BUDGET.follow_share)[:1]:
                self._probe_design_points(at, FINE)
            if not self.known.least_beta < before - _FINEST_GAIN:
                return


def _changed(x: Array, sections: Array | int, strength: Array | float) -> Array:
    changed = x.copy()
    changed[sections] = strength
    return changed


def _may_fail(scatter: Scatter, margins: Array, radius: float) -> Array:
    """Whether each margin fails when the steel and every load are all at their worst within `radius`."""
    radius = min(radius, REACH)
    of_strengths, work = margins[:, : scatter.sections], -margins[:, scatter.sections :]
    extremes = scatter.load_laws.values(np.outer([-radius, radius], np.ones(len(scatter.laws))))
    most_work = np.maximum(work * extremes[0], work * extremes[1]).sum(axis=1)
    weakest = scatter.strength.from_u(np.array(-radius))
    return (most_work > 0) & (most_work >= weakest * of_strengths.sum(axis=1))
