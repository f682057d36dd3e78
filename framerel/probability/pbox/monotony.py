"""Finds out which way each variable pushes a limit state, over all that the p-boxes can reach."""

from collections.abc import Sequence

import numpy as np

from framerel.numerics import SEED, Array, unit_rows
from framerel.probability.expression import is_linear
from framerel.probability.limit_state import LimitState, evaluate
from framerel.probability.parser import Node
from framerel.probability.pbox.box import PBox
from framerel.probability.reliability import Reliability

_LINES = 400
_STEPS = 25
"""For each variable: so many starting points, and so many values along the line through each."""
_CENTRAL_RADIUS = 3
"""In standard deviations: the starting points that are not near the limit state lie within about this."""
_USUAL_RADIUS = 8.0
"""How far the lines reach where the limit state has not been located."""
_BETA_MARGIN = 1.5
"""How much further out than with the middle means the limit state may lie, elsewhere in the boxes."""
_NEGLIGIBLE_SQUARE = 20
"""Added to β², it lowers the density by e^−10."""
_ABOUT_THE_LIMIT = (0.6, 1.3)
"""Points of the limit state are scaled by a factor in this range, so that lines start on both sides of it."""
_INSIDE = 0.95
"""Of the radius: no start lies further out, so that every line has some length."""
_ROUGH_AIM = 0.02  # it shortens the search for design points


def ways_to_fail(node: Node, boxes: Sequence[PBox]) -> Array:
    """Design points with a column for each box, the nearest first; none for a linear limit state, which has one way.

    The laws are blurred, since a way that is remote with the middle means may govern in a corner of the boxes.
    """
    laws = {str(at): box.blurred for at, box in enumerate(boxes)}
    if is_linear(node, {at for at, law in enumerate(laws.values()) if law.sd > 0}):
        return np.empty((0, len(boxes)))
    state = LimitState(node, laws)
    found = Reliability(state, aim=_ROUGH_AIM).design_points
    points = np.zeros((len(found), len(boxes)))
    points[:, state.variables.random] = found
    return points


def directions(node: Node, boxes: Sequence[PBox], ways: Array) -> Array:
    """For each variable: 1 if raising it never brings failure, −1 if lowering it never does, 0 if either can.

    For a linear limit state this is a proof. Otherwise each variable is run through its range from 400 points, half of
    them near the limit state, out to where the probability is negligible beside pf. If there are several `ways`
    to fail, as many points again lie along those.
    """
    middle = np.array([(box.mean_low + box.mean_high) / 2 for box in boxes])
    widths = np.array([box.mean_high - box.mean_low + box.sd_high for box in boxes])
    if is_linear(node, set(np.flatnonzero(widths).tolist())):
        values = evaluate(node, np.column_stack([middle, middle[:, None] + np.diag(widths)]))
        return np.where(values[1:] >= values[0], 1, -1)

    rng = np.random.default_rng(SEED)
    u, radius = _starts(node, boxes, rng)
    shares = rng.random((len(boxes), _LINES))
    if len(ways) > 1:
        along = unit_rows(ways)[np.arange(_LINES) % len(ways)] * _INSIDE * radius * rng.random((_LINES, 1))
        u, shares = np.vstack([u, along]), np.hstack([shares, along.T < 0])
    x = np.array([_between_boundaries(box, z, share) for box, z, share in zip(boxes, u.T, shares, strict=True)])
    found = np.ones(len(boxes), int)
    for at in np.flatnonzero(widths).tolist():
        least, largest = boxes[at].boundaries
        reach = np.sqrt(radius**2 - (u**2).sum(axis=1) + u[:, at] ** 2)
        lines = np.repeat(x[:, :, None], _STEPS, axis=2)
        lines[at] = np.linspace(least.from_u(-reach), largest.from_u(reach), _STEPS, axis=1)
        found[at] = _direction(evaluate(node, lines.reshape(len(boxes), -1)).reshape(-1, _STEPS))
    return found


def _starts(node: Node, boxes: Sequence[PBox], rng: np.random.Generator) -> tuple[Array, float]:
    """The lines' starting points in standard normal space, and the radius at which the lines end."""
    u = rng.standard_normal((_LINES, len(boxes)))
    u *= _CENTRAL_RADIUS * rng.random((_LINES, 1)) / np.sqrt(len(boxes))
    radius = _USUAL_RADIUS
    if any(box.sd_high for box in boxes):
        state = LimitState(node, {str(at): box.at(0.5, 1) for at, box in enumerate(boxes)})
        near = Reliability(state).near_boundary
        if len(near):
            beta = np.linalg.norm(near, axis=1).min()
            radius = np.sqrt((beta + _BETA_MARGIN) ** 2 + _NEGLIGIBLE_SQUARE)
            picked = near[rng.integers(len(near), size=_LINES // 2)]
            u[::2, state.variables.random] = picked * rng.uniform(*_ABOUT_THE_LIMIT, (_LINES // 2, 1))
    u *= np.minimum(1, _INSIDE * radius / np.linalg.norm(u, axis=1, keepdims=True))
    return u, radius


def _between_boundaries(box: PBox, u: Array, share: Array) -> Array:
    least, largest = box.boundaries
    return share * least.from_u(u) + (1 - share) * largest.from_u(u)


def _direction(values: Array) -> int:
    """From the limit state along each line: by where it changes sign, or by its slope if it never does."""
    changes = np.diff(1 * (values > 0), axis=1)
    if not changes.any():
        changes = np.sign(np.diff(values, axis=1))
    if changes.min() < 0 < changes.max():
        return 0
    return -1 if changes.min() < 0 else 1
