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
NO_SECTION = -1
"""Fills the order of failure after its last section."""

_NOISE = 1e-9
"""Of the arithmetic, as a share of a moment. It is also the least strength, since the normal law has negative ones."""
_BACKWARDS = 1e-6
"""A hinge turns backwards if it does so by this share of the newest hinge's rotation."""
_DEPENDENT_AFTER_LOCKING = 1e-11
"""The stiffness that a locked hinge gives back goes with the square of its rotation, which may be small."""
_STEPS_PER_SECTION = 3
"""A hinge may form, lock and form again."""
_NUMBERS_AT_ONCE, _LEAST_FRAMES = 200_000, 64
"""So many frames go together that their tableaux stay in the processor's cache."""


def simulate(influence: Influence, strengths: Array, loads: Array) -> tuple[Array, Array]:
    """Whether each frame (a row) collapses, and its sections in their order of failure."""
    sections = len(influence.mp)
    collapses = np.zeros(len(loads), bool)
    order = np.full((len(loads), _STEPS_PER_SECTION * sections + 2), NO_SECTION, np.int8)
    moments = loads @ influence.loads.T
    strengths = np.maximum(strengths, _NOISE * np.abs(strengths).max(initial=0.0)) * influence.mp
    harmed = np.flatnonzero((np.abs(moments) >= strengths).any(axis=1))
    size = max(_LEAST_FRAMES, _NUMBERS_AT_ONCE // sections**2)
    for start in range(0, len(harmed), size):
        rows = harmed[start : start + size]
        collapses[rows], order[rows] = _run(_Frames(influence, strengths[rows], moments[rows]), order.shape[1])
    return collapses, order


def _run(frames: "_Frames", steps: int) -> tuple[Array, Array]:
    collapses = np.ones(len(frames.numbers), bool)
    order = np.full((len(frames.numbers), steps), NO_SECTION, np.int8)
    for step in range(steps):
        section = frames.load_to_next_failure()
        stands = frames.load_factor > 1
        collapses[frames.numbers[stands]] = False
        order[frames.numbers[~stands], step] = section[~stands]
        goes_on = ~stands & ~frames.is_mechanism(section, ~stands)
        if not goes_on.any():
            break
        frames.keep(goes_on)
        frames.fail(section[goes_on])
    return collapses, order


class _Frames:
    """The frames that have neither collapsed nor reached their full load, a row to a frame.

    A sound section has a moment that changes, and a failed one a rotation. `tableau[frame, i, j]` is the change in that
    quantity of section i from a unit change in the other quantity of section j; the last column is for the load factor.
    `sides` is 0 for a sound section, and else the sign of the moment at which it failed.
    """

    def __init__(self, influence: Influence, strengths: Array, full_moments: Array) -> None:
        count, sections = strengths.shape
        self.numbers = np.arange(count)
        self.load_factor = np.zeros(count)
        self._brittle, self._strengths = influence.brittle, strengths
        self._moments = np.zeros((count, sections))
        self._sides = np.zeros((count, sections))
        self._noise = _NOISE * np.abs(full_moments).max(axis=1, keepdims=True)
        stiffness = np.broadcast_to(influence.stiffness, (count, sections, sections))
        self._tableau = np.concatenate([-stiffness, full_moments[:, :, None]], axis=2)

    @property
    def _each(self) -> Array:
        return np.arange(len(self.numbers))

    def keep(self, rows: Array) -> None:
        if rows.all():
            return
        self.numbers, self.load_factor, self._noise = self.numbers[rows], self.load_factor[rows], self._noise[rows]
        self._strengths, self._moments, self._sides = self._strengths[rows], self._moments[rows], self._sides[rows]
        self._tableau = self._tableau[rows]

    def load_to_next_failure(self) -> Array:
        """Raise each frame's load until a section reaches its strength, and return that section."""
        is_sound, by_load = self._sides == 0, self._tableau[:, :, -1]
        rates = np.where(is_sound & (np.abs(by_load) > self._noise), by_load, 0.0)
        room = np.sign(rates) * self._strengths - self._moments
        waits = np.divide(room, rates, out=np.full(rates.shape, np.inf), where=rates != 0)
        usage = np.where(is_sound, np.abs(self._moments) / self._strengths, 0.0)
        is_overloaded = usage.max(axis=1) > 1 + _NOISE
        section = np.where(is_overloaded, usage.argmax(axis=1), waits.argmin(axis=1))
        rise = np.where(is_overloaded, 0.0, np.clip(waits[self._each, section], 0, 2))  # past 1 the frame stands
        self.load_factor = self.load_factor + rise
        self._moments += rates * rise[:, None]
        return section

    def is_mechanism(self, section: Array, is_failing: Array) -> Array:
        """Whether the failure of `section` is collapse. Where it would turn a hinge backwards, that one locks."""
        each = self._each
        side = np.sign(self._moments[each, section])
        backwards = np.where(self._brittle, 0.0, -self._sides * side[:, None] * self._tableau[each, :, section])
        has_no_stiffness = -self._tableau[each, section, section] < DEPENDENT
        locks = is_failing & has_no_stiffness & (backwards.max(axis=1) > _BACKWARDS)
        if locks.any():
            tableaux, hinge = self._tableau[locks], backwards[locks].argmax(axis=1)
            _exchange(tableaux, hinge)
            self._tableau[locks] = tableaux
            self._sides[each[locks], hinge] = 0
        return -self._tableau[each, section, section] < np.where(locks, _DEPENDENT_AFTER_LOCKING, DEPENDENT)

    def fail(self, section: Array) -> None:
        """Release the section, and pass the moment that it cannot keep to the sound ones."""
        each = self._each
        side = np.sign(self._moments[each, section])
        kept = np.where(self._brittle[section], 0.0, side * self._strengths[each, section])
        change = kept - self._moments[each, section]
        _exchange(self._tableau, section)
        self._sides[each, section] = side
        self._moments += np.where(self._sides == 0, self._tableau[each, :, section], 0.0) * change[:, None]
        self._moments[each, section] = kept


def _exchange(tableaux: Array, section: Array) -> None:
    """Swap the roles of a section's moment and rotation, in each frame's tableau: one Gauss–Jordan step."""
    each = np.arange(len(section))
    pivot = tableaux[each, section, section]
    row, column = tableaux[each, section] / pivot[:, None], tableaux[each, :, section]
    tableaux -= np.einsum("ni,nj->nij", column, row)
    tableaux[each, section] = -row
    tableaux[each, :, section] = column / pivot[:, None]
    tableaux[each, section, section] = 1 / pivot
