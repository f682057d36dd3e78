"""The tree of failure paths, level by level, with the simple bounds of the beam paper.

A path is a parallel system of its margins under the full load: no likelier than its rarest margin, and, where they
correlate positively, no rarer than their product. A level is a series system of its paths: no rarer than its likeliest
path, and no likelier than their sum. What is pruned stays in the upper bound.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from framerel.numerics import Array, dots, lengths
from framerel.probability.intersection import nearest_common_point
from framerel.probability.tabulated import REACH
from framerel.structures.frames.design_points import design_points
from framerel.structures.frames.scatter import Scatter
from framerel.structures.paths.elastic import Influence
from framerel.structures.paths.events import Event, Failed, ceilings, events_after, probability_bounds

_WIDTH = 40
"""The most paths that are kept at each level."""
_FULL_LEVELS = 2
"""The first levels are shown margin by margin, and tell every order of failure apart."""
_WINDOW, _FULL_WINDOW = 3.0, 6.0
"""A path is pruned if its β is this far above the least of its level; in the first levels, the second."""
_UNCORRELATED = -1e-9
"""A correlation above this is not negative."""


@dataclass(frozen=True)
class Branch:
    """A path under one combination, with the β and the direction of each of its margins.

    `point` is the nearest at which they all fail. `low` and `high` bound the path's probability.
    """

    combination: int
    failed: Failed
    betas: Array
    directions: Array
    point: Array
    low: float = 1.0
    high: float = 1.0
    collapsed: bool = False

    @property
    def beta(self) -> float:
        return float(np.linalg.norm(self.point))


@dataclass
class Tree:
    """`levels` has the bounds on the probability of at least 1, 2, … failures or collapse; the last is of collapse.

    `events` has (earlier section or None, section, β) of each margin of the first two levels, and `early` their paths.
    """

    levels: list[tuple[float, float]] = field(default_factory=list)
    events: list[tuple[int | None, int, float]] = field(default_factory=list)
    early: list[Branch] = field(default_factory=list)
    collapses: list[Branch] = field(default_factory=list)


def grow(influences: Sequence[Influence], scatter: Scatter, m0: float, rng: np.random.Generator) -> Tree:
    """`influences` has one for each combination of the cases."""
    no_margins = np.empty((0, scatter.dimension))
    origin = np.zeros(scatter.dimension)
    branches = [Branch(combination, (), np.empty(0), no_margins, origin) for combination in range(len(influences))]
    tree, pruned, ceiling = Tree(), 0.0, 1.0
    while branches:
        level = _Level(branches, influences, scatter, m0)
        children, newly_pruned = level.prune(rng)
        pruned += newly_pruned
        if len(tree.levels) < _FULL_LEVELS:
            tree.early += children
            tree.events += [_as_event(child) for child in children]
        tree.collapses += [child for child in children if child.collapsed]
        branches = [child for child in children if not child.collapsed]

        paths = branches + tree.collapses
        ceiling = min(ceiling, _any_of(paths, scatter) + pruned)
        tree.levels.append((max((path.low for path in paths), default=0.0), ceiling))
    return tree


def _as_event(branch: Branch) -> tuple[int | None, int, float]:
    earlier = branch.failed[-2][0] if len(branch.failed) > 1 else None
    return earlier, branch.failed[-1][0], float(branch.betas[-1])


def _any_of(paths: Sequence[Branch], scatter: Scatter) -> float:
    """An upper bound. Normal margins with no negative correlation are no likelier to fail than independent ones."""
    none_fails, others = 0.0, 0.0
    associated = np.empty((0, scatter.dimension))
    for path in sorted(paths, key=lambda path: -path.high):
        rarest = path.directions[path.betas.argmax()]
        if scatter.normal and path.high < 1 and (associated @ rarest >= _UNCORRELATED).all():
            associated = np.vstack([associated, rarest])
            none_fails += np.log1p(-path.high)
        else:
            others += path.high
    return float(others - np.expm1(none_fails))


class _Level:
    """Every step from the branches of one level to the next, a row to a step."""

    def __init__(
        self, branches: Sequence[Branch], influences: Sequence[Influence], scatter: Scatter, m0: float
    ) -> None:
        self._scatter = scatter
        self._is_full = len(branches[0].failed) < _FULL_LEVELS
        self._steps: list[tuple[Branch, Event]] = [
            (branch, event)
            for branch in branches
            for event in events_after(influences[branch.combination], m0, branch.failed)
        ]
        if self._steps:
            self._margins = np.array([event.margin for _, event in self._steps])
            self._found = design_points(scatter, self._margins)
            self._betas = np.clip(self._found.betas, -REACH, REACH)
            self._directions = self._found.directions

    def _guessed_betas(self) -> Array:
        """From the parent's point, go on along the new margin's direction until it fails too."""
        points = np.array([parent.point for parent, _ in self._steps])
        still_to_go = np.maximum(self._betas - dots(self._directions, points), 0)
        return np.maximum(self._betas, np.hypot(lengths(points), still_to_go))

    def _key(self, step: int) -> object:
        """Past the first levels, all orders of one set of failures have the same future."""
        parent, event = self._steps[step]
        failed = (*parent.failed, (event.section, event.sign))
        return parent.combination, failed if self._is_full else frozenset(failed)

    def prune(self, rng: np.random.Generator) -> tuple[list[Branch], float]:
        """The likeliest children, and a bound on the probability of the rest."""
        if not self._steps:
            return [], 0.0
        children, impossible = self._likeliest_children()
        kept = np.array([step for step, _ in children.values()], int)
        lows = np.zeros(len(self._steps))
        highs = ceilings(self._scatter, self._margins, self._found.betas)
        lows[kept], highs[kept] = probability_bounds(self._scatter, self._margins[kept], self._found.take(kept), rng)
        highs = np.minimum(highs, [parent.high for parent, _ in self._steps])
        if self._scatter.normal:  # else the planes that do not meet are only FORM's
            highs[impossible] = 0.0

        high_of_child, pruned = dict.fromkeys(children, 0.0), 0.0
        for step, high in enumerate(highs.tolist()):
            if (key := self._key(step)) in children:
                high_of_child[key] += high
            else:
                pruned += high
        bounded = [
            replace(child, low=child.low * float(lows[step]), high=min(high_of_child[key], 1.0))
            for key, (step, child) in children.items()
        ]
        return bounded, pruned

    def _likeliest_children(self) -> tuple[dict[object, tuple[int, Branch]], list[int]]:
        """By key, the step and the child that it makes; and the steps whose margins cannot all fail."""
        guesses = self._guessed_betas()
        window = guesses.min() + (_FULL_WINDOW if self._is_full else _WINDOW)
        children: dict[object, tuple[int, Branch]] = {}
        impossible = []
        for step in np.argsort(guesses, kind="stable").tolist():
            if len(children) == _WIDTH or guesses[step] > window:
                break
            if self._key(step) in children:
                continue
            child = self._child(step)
            if child is None:
                impossible.append(step)
            else:
                children[self._key(step)] = step, child
        return children, impossible

    def _child(self, step: int) -> Branch | None:
        """Its `low` still lacks the new margin's own probability."""
        (parent, event), direction = self._steps[step], self._directions[step]
        betas = np.append(parent.betas, self._betas[step])
        directions = np.vstack([parent.directions, direction])
        point = nearest_common_point(betas, directions)
        if point is None:
            return None
        is_associated = (parent.directions @ direction >= _UNCORRELATED).all()
        return Branch(
            combination=parent.combination,
            failed=(*parent.failed, (event.section, event.sign)),
            betas=betas,
            directions=directions,
            point=point,
            low=parent.low if is_associated else 0.0,
            collapsed=event.completes_mechanism,
        )
