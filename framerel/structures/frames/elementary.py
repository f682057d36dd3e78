"""The elementary mechanisms of a frame: beam, storey and joint.

Every mechanism is a sum of these. Without axial force there are as many as sections less the redundancy.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from framerel.numerics import Array
from framerel.structures.frames.equilibrium import Statics
from framerel.structures.frames.model import Check, Elementary

_IN_LINE = 0.01
"""Two members that meet at a smaller angle, in radians, are one straight run with a rounded node."""
_LEVEL = 0.1
"""A run with a smaller slope is a beam, and a steeper one makes a storey sway."""
_NO_STRETCH = 1e-6
"""A motion that changes the members' lengths by less than this is free."""
_INDEPENDENT = (0.02, 1e-7)
"""How much of a gauge must be new. Clearly new ones go first, so that rounding cannot make a basis of near twins."""


@dataclass(frozen=True)
class _Gauge:
    """Reads, from the displacements, the turn of a straight run of members or the kink at a node in one."""

    kind: str
    name: str
    row: Array


def elementary_mechanisms(statics: Statics, checks: Sequence[Check]) -> list[Elementary]:
    """Their displacements run over the freedoms that have an equation."""
    members = statics.frame.members
    inside = {check.section: members[check.member].id for check in checks if check.bends and not check.at_end}
    beams = [Elementary("beam", name, section=section) for section, name in inside.items()]
    return beams + _translations(statics) + _joints(statics, checks)


def _joints(statics: Statics, checks: Sequence[Check]) -> list[Elementary]:
    """A node can turn alone if each member that is rigidly joined to it has a section of its own there."""
    section_at = {(check.member, int(check.start)): check.section for check in checks if check.at_end and check.bends}
    found = []
    for node, ends in enumerate(statics.joints):
        sections = {section_at[end] for end in ends if end in section_at}
        if statics.free[node, 2] and len(sections) == len(ends):
            turn = np.zeros(statics.free.shape)
            turn[node, 2] = 1
            found.append(Elementary("joint", statics.frame.nodes[node].id, turn[statics.free], turn[statics.free]))
    return found


def _translations(statics: Statics) -> list[Elementary]:
    """The motions of the frame with every joint pinned, in a basis where each moves just one gauge."""
    motions = _pin_jointed_motions(statics)
    if not motions.shape[1]:
        return []
    chosen = _independent(_gauges(statics), motions)
    readings = np.array([gauge.row for gauge in chosen]) @ motions
    shapes = motions @ np.linalg.pinv(readings)
    return [Elementary(one.kind, one.name, shape, one.row) for one, shape in zip(chosen, shapes.T, strict=True)]


def _pin_jointed_motions(statics: Statics) -> Array:
    """A column for each way in which the nodes can move while no member changes its length."""
    moving = statics.free.copy()
    moving[:, 2] = False
    if not moving.any():
        return np.empty((0, 0))
    stretching = statics.frame.axial_matrix()[moving[:, :2]]
    squared_stretches, vectors = np.linalg.eigh(stretching @ stretching.T)
    free_motions = vectors[:, squared_stretches < _NO_STRETCH**2]
    motions = np.zeros((*moving.shape, free_motions.shape[1]))
    motions[moving] = free_motions
    return motions[statics.free]


def _gauges(statics: Statics) -> list[_Gauge]:
    """First the kinks inside straight runs, then the turns of the runs, from the steepest down."""
    frame = statics.frame
    members = np.arange(len(frame.members))
    turns = np.zeros((len(members), *statics.free.shape))
    turns[members, frame.ends[:, 1], :2] = frame.across / statics.lengths[:, None]
    turns[members, frame.ends[:, 0], :2] = -frame.across / statics.lengths[:, None]
    turns = turns[:, statics.free]

    gauges, run_of = [], members.copy()
    members_at = np.bincount(frame.ends.ravel())
    for node, ends in enumerate(statics.joints):
        if len(ends) == members_at[node] == 2 and frame.nodes[node].support is None:
            (one, _), (other, _) = ends
            if abs(frame.along[one] @ frame.across[other]) < _IN_LINE:
                gauges.append(_Gauge("beam", frame.nodes[node].id, turns[one] - turns[other]))
                run_of[run_of == run_of[other]] = run_of[one]

    slopes = np.abs(frame.along[:, 1]).round(2)
    for first in sorted(np.unique(run_of), key=lambda member: -slopes[member]):
        run = np.flatnonzero(run_of == first)
        mean_turn = frame.lengths[run] @ turns[run] / frame.lengths[run].sum()
        gauges.append(_Gauge("beam" if slopes[first] < _LEVEL else "storey", frame.members[first].id, mean_turn))
    return gauges


def _independent(gauges: Sequence[_Gauge], motions: Array) -> list[_Gauge]:
    """The first gauges that tell all the motions apart."""
    readings = np.array([gauge.row for gauge in gauges]) @ motions
    chosen = []
    for least in _INDEPENDENT:
        for gauge, reading in zip(gauges, readings, strict=True):
            size = np.linalg.norm(reading)
            if size > least:
                chosen.append(gauge)
                readings -= np.outer(readings @ reading, reading) / size**2
    return chosen
