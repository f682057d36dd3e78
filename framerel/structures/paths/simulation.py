"""Step-by-step failure of many sampled frames at once.

All loads rise together from 0 to their sampled values. The next section to reach its strength fails: a ductile one
keeps its moment, a brittle one sheds it. If shedding overloads several, the most overloaded goes first. A ductile
hinge that a mechanism would turn backwards locks again, so that a ductile frame collapses at its plastic limit.
"""

import numpy as np

from framerel.numerics import Array
from framerel.structures.paths.elastic import Influence

DEPENDENT = 1e-8
"""A section with less stiffness left than this completes a mechanism."""


def simulate(influence: Influence, strengths: Array, loads: Array) -> tuple[Array, Array]:
    """Whether each frame (a row) collapses, and the sections in their order of failure, padded with −1."""
    count = len(influence.mp)
    collapses, order = np.zeros(len(loads), bool), np.full((len(loads), 3 * count + 2), -1, np.int8)
    rates = loads @ influence.loads.T
    strengths = np.maximum(strengths * influence.mp, 1e-9)
    harmed, size = np.flatnonzero((np.abs(rates) >= strengths).any(axis=1)), max(64, 200_000 // count**2)
    for start in range(0, len(harmed), size):
        rows = harmed[start : start + size]
        collapses[rows], order[rows] = _run(influence, strengths[rows], rates[rows], order.shape[1])
    return collapses, order


def _exchange(tableau: Array, k: Array) -> None:
    """Swap the roles of section k's moment and rotation, in each frame's tableau."""
    each = np.arange(len(k))
    pivot = tableau[each, k, k]
    row, column = tableau[each, k] / pivot[:, None], tableau[each, :, k]
    tableau -= np.einsum("ni,nj->nij", column, row)
    tableau[each, k], tableau[each, :, k] = -row, column / pivot[:, None]
    tableau[each, k, k] = 1 / pivot


def _run(influence: Influence, strength: Array, rates: Array, steps: int) -> tuple[Array, Array]:
    """A tableau gives the change in each sound section's moment and each failed one's rotation.

    Its last column is for a change in the load factor, and the others for the opposite quantity of each section.
    """
    frames, count = strength.shape
    tableau = np.concatenate([np.broadcast_to(-influence.stiffness, (frames, count, count)), rates[:, :, None]], axis=2)
    moment, sign, factor = np.zeros((frames, count)), np.zeros((frames, count)), np.zeros(frames)
    noise = 1e-9 * np.abs(rates).max(axis=1, keepdims=True)
    collapses, order, live = np.ones(frames, bool), np.full((frames, steps), -1, np.int8), np.arange(frames)
    for step in range(steps):
        each = np.arange(len(live))
        rate = np.where((sign == 0) & (np.abs(tableau[:, :, -1]) > noise), tableau[:, :, -1], 0.0)
        with np.errstate(divide="ignore", invalid="ignore"):
            wait = np.where(rate != 0, (np.sign(rate) * strength - moment) / rate, np.inf)
        usage = np.where(sign == 0, np.abs(moment) / strength, 0.0)
        overloaded = usage.max(axis=1) > 1 + 1e-9
        k = np.where(overloaded, usage.argmax(axis=1), wait.argmin(axis=1))
        rise = np.where(overloaded, 0.0, np.clip(wait[each, k], 0, 2))
        factor, moment = factor + rise, moment + rate * rise[:, None]
        side, stands = np.sign(moment[each, k]), factor > 1
        collapses[live[stands]] = False
        order[live[~stands], step] = k[~stands]
        backwards = np.where(influence.brittle, 0.0, -sign * side[:, None] * tableau[each, :, k])
        mechanism = -tableau[each, k, k] < DEPENDENT
        locks = mechanism & ~stands & (backwards.max(axis=1) > 1e-6)
        if locks.any():
            part, hinge = tableau[locks], backwards[locks].argmax(axis=1)
            _exchange(part, hinge)
            tableau[locks], sign[each[locks], hinge] = part, 0
        goes_on = ~stands & (-tableau[each, k, k] >= DEPENDENT * np.where(locks, 1e-3, 1))
        if not goes_on.all():
            tableau, moment, sign, factor, noise, strength, live, k, side = (
                one[goes_on] for one in (tableau, moment, sign, factor, noise, strength, live, k, side)
            )
            each = np.arange(len(live))
        if not len(live):
            break
        _exchange(tableau, k)
        kept = np.where(influence.brittle[k], 0.0, side * strength[each, k])
        sign[each, k] = side
        moment += np.where(sign == 0, tableau[each, :, k], 0.0) * (kept - moment[each, k])[:, None]
        moment[each, k] = kept
    return collapses, order
