"""The tree of failure paths, level by level, with the simple bounds of the beam paper.

A path is a parallel system of its margins under the full load, and a level is a series system of its paths. What is
pruned stays in the upper bound.
"""

from dataclasses import dataclass, field, replace

import numpy as np
from scipy.special import ndtr

from framerel.numerics import Array
from framerel.probability.intersection import nearest_common_point
from framerel.structures.frames.scatter import Scatter
from framerel.structures.paths.elastic import Influence
from framerel.structures.paths.simulation import DEPENDENT

_WIDTH = 40
_WINDOW = 3.0


@dataclass(frozen=True)
class Branch:
    """`failed` lists (section, sign of its moment). `point` is the nearest at which all its margins fail."""

    failed: tuple[tuple[int, int], ...]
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

    `events` has (earlier section or None, section, β) of each margin of the first two levels.
    """

    levels: list[tuple[float, float]] = field(default_factory=list)
    events: list[tuple[int | None, int, float]] = field(default_factory=list)
    early: list[Branch] = field(default_factory=list)
    collapses: list[Branch] = field(default_factory=list)


def margins_after(
    influence: Influence, m0: float, failed: tuple[tuple[int, int], ...]
) -> tuple[list[tuple[int, int, bool]], Array]:
    """What may fail next, as (section, sign, completes a mechanism), and the margin of each."""
    count, hinges = len(influence.mp), [section for section, _ in failed]
    strengths = np.eye(count, count + influence.loads.shape[1]) * m0 * influence.mp[:, None]
    elastic = np.hstack([np.zeros((count, count)), influence.loads])
    kept = strengths[hinges] * np.array([sign * (not influence.brittle[section]) for section, sign in failed]).reshape(
        -1, 1
    )
    spread = np.linalg.solve(influence.stiffness[np.ix_(hinges, hinges)], influence.stiffness[hinges]).T
    moments = elastic - spread @ (elastic[hinges] - kept)
    dependent = np.diag(influence.stiffness) - np.einsum("ij,ji->i", spread, influence.stiffness[hinges]) < DEPENDENT
    loaded = np.abs(moments[:, count:]).max(axis=1) > 1e-9 * np.abs(influence.loads).max()
    events, rows = [], []
    for sign in (1, -1):
        margins = strengths - sign * moments
        # A mechanism in which a ductile hinge would give energy back is none.
        true = ~dependent | (margins[:, :count].min(axis=1) > -1e-7 * m0)
        for section in np.flatnonzero(loaded & true).tolist():
            if section not in hinges:
                events.append((section, sign, bool(dependent[section])))
                rows.append(margins[section])
    return events, np.array(rows).reshape(len(rows), strengths.shape[1])


def grow(influence: Influence, scatter: Scatter, m0: float) -> Tree:
    tree, lost = Tree(), 0.0
    branches = [Branch((), np.empty(0), np.empty((0, scatter.dimension)), np.zeros(scatter.dimension))]
    while branches:
        children, pruned = _next_level(branches, influence, scatter, m0, tree)
        tree.collapses += [child for child in children if child.collapsed]
        branches = [child for child in children if not child.collapsed]
        if len(tree.levels) < 2:
            tree.early += children
        lost += pruned
        paths = branches + tree.collapses
        with np.errstate(divide="ignore"):
            high = -np.expm1(np.log1p(-np.array([path.high for path in paths])).sum())
        tree.levels.append(
            (
                max((path.low for path in paths), default=0.0),
                min(float(high) + lost, tree.levels[-1][1] if tree.levels else 1.0),
            )
        )
    return tree


def _next_level(
    branches: list[Branch], influence: Influence, scatter: Scatter, m0: float, tree: Tree
) -> tuple[list[Branch], float]:
    """The likeliest children, and a bound on the probability of the rest."""
    found = [margins_after(influence, m0, branch.failed) for branch in branches]
    steps = [(branch, *event) for branch, (events, _) in zip(branches, found, strict=True) for event in events]
    if not steps:
        return [], 0.0
    betas, directions = scatter.design_points(np.vstack([margins for _, margins in found]), strict=False)
    points = np.array([step[0].point for step in steps])
    guesses = np.maximum(
        betas, np.hypot(np.linalg.norm(points, axis=1), np.maximum(betas - (directions * points).sum(axis=1), 0))
    )
    highs = np.minimum([step[0].high for step in steps], ndtr(-betas))
    children: dict[object, Branch] = {}
    pruned = 0.0
    for at in np.argsort(guesses, kind="stable").tolist():
        parent, section, sign, collapsed = steps[at]
        failed = (*parent.failed, (section, sign))
        key = failed if len(failed) < 3 else frozenset(failed)  # later orders of one set have the same future
        if key in children:
            children[key] = replace(children[key], high=min(1.0, children[key].high + highs[at]))
        elif len(children) >= _WIDTH or guesses[at] > guesses.min() + _WINDOW * (1 + (len(failed) < 3)):
            pruned += highs[at]
        else:
            all_betas, all_directions = (
                np.append(parent.betas, betas[at]),
                np.vstack([parent.directions, directions[at]]),
            )
            if (point := nearest_common_point(all_betas, all_directions)) is not None:
                low = parent.low * ndtr(-betas[at]) * (parent.directions @ directions[at] >= -1e-9).all()
                children[key] = Branch(
                    failed, all_betas, all_directions, point, float(low), float(highs[at]), collapsed
                )
                if len(failed) < 3:
                    tree.events.append((parent.failed[0][0] if parent.failed else None, section, float(betas[at])))
    return list(children.values()), pruned
