"""Finds out which way each variable pushes a limit state, over all that the p-boxes can reach."""

from collections.abc import Sequence

import numpy as np

from framerel.numerics import SEED, Array
from framerel.probability.expression import is_linear
from framerel.probability.limit_state import LimitState, evaluate
from framerel.probability.parser import Node
from framerel.probability.pbox.box import PBox
from framerel.probability.reliability import Reliability

_LINES, _STEPS = 400, 25


def directions(node: Node, boxes: Sequence[PBox]) -> Array:
    """For each variable: 1 if raising it never brings failure, −1 if lowering it never does, 0 if either can.

    For a linear limit state this is a proof. Otherwise each variable is run through its range from 400 points, half of
    them near the limit state, out to where the probability is negligible beside pf.
    """
    middle = np.array([(box.mean_low + box.mean_high) / 2 for box in boxes])
    widths = np.array([box.mean_high - box.mean_low + box.sd_high for box in boxes])
    if is_linear(node, set(np.flatnonzero(widths).tolist())):
        values = evaluate(node, np.column_stack([middle, middle[:, None] + np.diag(widths)]))
        return np.where(values[1:] >= values[0], 1, -1)
    rng = np.random.default_rng(SEED)
    u = rng.standard_normal((_LINES, len(boxes)))
    u *= 3 * rng.random((_LINES, 1)) / np.sqrt(len(boxes))
    radius = 8.0
    if any(box.sd_high for box in boxes):
        state = LimitState(node, {str(at): box.at(0.5, 1) for at, box in enumerate(boxes)})
        near = Reliability(state).near_boundary
        if len(near):
            radius = np.sqrt((np.linalg.norm(near, axis=1).min() + 1.5) ** 2 + 20)
            u[::2, state.variables.random] = near[rng.integers(len(near), size=_LINES // 2)] * rng.uniform(
                0.6, 1.3, (_LINES // 2, 1)
            )
    u *= np.minimum(1, 0.95 * radius / np.linalg.norm(u, axis=1, keepdims=True))
    mix = rng.random((len(boxes), _LINES))
    x = np.array(
        [
            share * box.boundaries[0].from_u(z) + (1 - share) * box.boundaries[1].from_u(z)
            for box, z, share in zip(boxes, u.T, mix, strict=True)
        ]
    )
    found = np.ones(len(boxes), int)
    for at in np.flatnonzero(widths).tolist():
        reach = np.sqrt(radius**2 - (u**2).sum(axis=1) + u[:, at] ** 2)
        lines = np.repeat(x[:, :, None], _STEPS, axis=2)
        lines[at] = np.linspace(
            boxes[at].boundaries[0].from_u(-reach), boxes[at].boundaries[1].from_u(reach), _STEPS, axis=1
        )
        values = evaluate(node, lines.reshape(len(boxes), -1)).reshape(_LINES, _STEPS)
        crossings = np.diff(1 * (values > 0), axis=1)
        changes = crossings if crossings.any() else np.sign(np.diff(values, axis=1))
        found[at] = 0 if changes.min() < 0 < changes.max() else -1 if changes.min() < 0 else 1
    return found
