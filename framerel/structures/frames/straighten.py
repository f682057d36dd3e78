"""Takes the rounding out of a frame's coordinates, where it would make an arch.

In plastic theory a member without `npl` carries any axial force. A rafter between two pins, with a node typed 0.3 mm
off its line, is then an arch that needs no bending strength. The same happens with any members that are meant to be in
line, or parallel, and nearly are.

All such places show in the matrix A that takes the members' axial forces to the forces on the nodes. A small singular
value σ of A is a set of large axial forces that nearly balance among themselves. If moving the nodes by a hair makes σ
zero, they are moved.
"""

from dataclasses import dataclass, replace

import numpy as np

from framerel.numerics import Array, has_rows_apart
from framerel.structures.frames.frame import Frame

ROUNDING = 1 / 500
"""An arch with less rise than this share of its span is a straight line: a centimetre in 5 m."""
FLAT = 1 / 40
"""Real arches and trusses are deeper than this share of their span."""

_LARGEST_KINK = 0.05
"""In radians, and σ is about the kink. Rounding to a millimetre turns even a 40 mm member by less."""
_FLAT_KINK = 0.2
"""A flat arch has kinks up to this. Looking so far is slow in a large frame, and is done only if it has such a kink."""
_ZERO = 1e-12
"""A singular value below this is the noise of the arithmetic."""
_CARRYING = 0.2
"""A member belongs to an arch if it has this share of the arch's largest force."""
_STEPS = 12
"""Newton's steps. Each doubles the digits, so four are usual."""
_DAMPING = 1e-9
"""Keeps still, in each step, the nodes whose place does not matter."""


@dataclass(frozen=True)
class Straightened:
    """`flat_arches` has the members of each arch that is left in `frame`: too high for rounding, yet very flat."""

    frame: Frame
    flat_arches: list[list[int]]


@dataclass(frozen=True)
class _Arch:
    members: list[int]
    rise_to_span: float


class _AxialStatics:
    """The singular values of A, each with a motion of the nodes (a column of `motions`) and a set of `forces`."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        free = frame.free(2)
        motions, self.values, forces = np.linalg.svd(frame.axial_matrix()[free])
        self.forces = forces.T
        self.motions = np.zeros((*free.shape, len(motions)))
        self.motions[free] = motions
        self.rank = int(np.count_nonzero(self.values > _ZERO))

    def sways(self, which: Array) -> Array:
        """How far each member's start moves across the member, against its end: (member, motion)."""
        start, end = self.frame.ends.T
        motions = self.motions[:, :, which]
        return np.einsum("bx,bxm->bm", self.frame.across, motions[start] - motions[end])

    def arch(self, at: int) -> _Arch:
        """The arch of one singular value. Its rise is twice the least move of every node that would make σ zero."""
        frame, forces = self.frame, self.forces[:, at]
        by_turn = self.sways(np.array([at]))[:, 0] * forces
        by_coordinate = by_turn @ _turns(frame)
        members = np.flatnonzero(np.abs(forces) >= _CARRYING * np.abs(forces).max())
        span = np.linalg.norm(np.ptp(frame.xy[frame.ends[members].ravel()], axis=0))
        with np.errstate(divide="ignore"):
            rise = 2 * self.values[at] / np.abs(by_coordinate).sum()
        return _Arch(members.tolist(), float(rise / span))

    def step(self, lost: Array) -> Array:
        """The least move of the nodes that makes the values `lost` zero, and keeps those zero that are so already.

        With U and V the motions and forces of all these values, it solves Uᵀ·A·V = 0 by least squares.
        """
        frame = self.frame
        idle_motions = np.r_[lost, self.rank : self.motions.shape[2]]
        idle_forces = np.r_[lost, self.rank : len(frame.members)]
        sways, forces = self.sways(idle_motions), self.forces[:, idle_forces]
        residual = (sways[:, : len(lost)] * forces[:, : len(lost)]) @ self.values[lost]
        movable = np.repeat(frame.free(2).any(axis=1), 2)
        turns = _turns(frame)[:, movable]
        normal = turns.T @ ((sways @ sways.T) * (forces @ forces.T)) @ turns
        normal += _DAMPING * np.abs(normal).max() * np.eye(len(normal))
        move = np.zeros(len(movable))
        move[movable] = np.linalg.solve(normal, -turns.T @ residual)
        return move.reshape(-1, 2)


def _turns(frame: Frame) -> Array:
    """The angle by which each member turns for a unit change in each coordinate."""
    members = np.arange(len(frame.members))
    turns = np.zeros((len(members), len(frame.nodes), 2))
    turns[members, frame.ends[:, 1]] = frame.across / frame.lengths[:, None]
    turns[members, frame.ends[:, 0]] = -frame.across / frame.lengths[:, None]
    return turns.reshape(len(members), -1)


def _moved(frame: Frame, move: Array) -> Frame:
    nodes = [replace(node, x=x, y=y) for node, (x, y) in zip(frame.nodes, (frame.xy + move).tolist(), strict=True)]
    return Frame(nodes, frame.members, frame.loads)


def _without(statics: _AxialStatics, lost: Array) -> Frame | None:
    """The frame in which the singular values `lost` are zero, or None if no small move gives one."""
    typed, rank = statics.frame, statics.rank - len(lost)
    for _ in range(_STEPS):
        move = statics.step(lost)
        turned = _turns(typed) @ (statics.frame.xy + move - typed.xy).ravel()
        if np.abs(turned).max() > _LARGEST_KINK:
            return None
        statics = _AxialStatics(_moved(statics.frame, move))
        if statics.rank <= rank:
            return statics.frame
        lost = np.arange(rank, statics.rank)
    return None


def _has_flat_kink(frame: Frame) -> bool:
    """Whether two members meet nearly in line, but not as nearly as rounding would leave them."""
    at_node = (frame.ends[:, :, None] == np.arange(len(frame.nodes))).any(axis=1).astype(np.float32)
    angles = np.abs(frame.along @ frame.across.T)[at_node @ at_node.T > 0]
    return bool(((angles > _LARGEST_KINK) & (angles < _FLAT_KINK)).any())


def straightened(frame: Frame) -> Straightened:
    """The frame with every arch made straight that is no higher than `ROUNDING`."""
    matrix = frame.axial_matrix()[frame.free(2)]
    suspect = _FLAT_KINK if _has_flat_kink(frame) else _LARGEST_KINK
    if has_rows_apart(min(matrix, matrix.T, key=len), suspect):
        return Straightened(frame, [])
    values = np.linalg.svd(matrix, compute_uv=False)
    small = np.flatnonzero((values > _ZERO) & (values < suspect))
    if not len(small):
        return Straightened(frame, [])
    statics = _AxialStatics(frame)
    arches = {at: statics.arch(at) for at in small.tolist()}
    rounded = [at for at, arch in arches.items() if arch.rise_to_span <= ROUNDING]
    straight = _without(statics, np.array(rounded)) if rounded else None
    if straight is not None:
        arches = {at: arch for at, arch in arches.items() if at not in rounded}
    return Straightened(straight or frame, [arch.members for arch in arches.values() if arch.rise_to_span < FLAT])
