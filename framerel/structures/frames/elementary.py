"""The elementary mechanisms of a frame: beam, storey and joint. There are sections − redundancy of them."""

from collections.abc import Sequence

import numpy as np

from framerel.numerics import Array
from framerel.structures.frames.frame import Frame
from framerel.structures.frames.model import Check, Elementary


def elementary_mechanisms(
    frame: Frame, free: Array, joints: Sequence[Sequence[tuple[int, int]]], checks: Sequence[Check]
) -> list[Elementary]:
    """Displacements run over the freedoms marked in `free`; `joints` lists the rigid member ends at each node."""
    inner = {check.section: frame.members[check.member].id for check in checks if not check.at_end}
    found = [Elementary("beam", name, section=section) for section, name in inner.items()] + _translations(
        frame, free, joints
    )
    ends = {(check.member, int(check.start)): check.section for check in checks if check.at_end}
    for node, meeting in enumerate(joints):
        sections = {ends[end] for end in meeting if end in ends}
        if free[node, 2] and len(sections) == len(meeting):
            turn = np.zeros(free.shape)
            turn[node, 2] = 1
            found.append(Elementary("joint", frame.nodes[node].id, turn[free], turn[free]))
    return found


def _translations(frame: Frame, free: Array, joints: Sequence[Sequence[tuple[int, int]]]) -> list[Elementary]:
    """The motions of the frame with every joint pinned, in a basis where each turns one run of members, or kinks
    one.
    """
    moving = free.copy()
    moving[:, 2] = False
    if not moving.any():
        return []
    vectors, values, _ = np.linalg.svd(frame.axial_matrix()[moving[:, :2]])
    motions = np.zeros((*free.shape, len(vectors) - np.count_nonzero(values > 1e-8)))
    motions[moving] = vectors[:, len(vectors) - motions.shape[2] :]
    motions = motions[free]

    bars = np.arange(len(frame.members))
    turns = np.zeros((len(bars), *free.shape))
    turns[bars, frame.ends[:, 1], :2] = frame.across * (frame.lengths.mean() / frame.lengths[:, None])
    turns[bars, frame.ends[:, 0], :2] = -turns[bars, frame.ends[:, 1], :2]
    turns = turns[:, free]

    candidates, run = [], bars.copy()
    degree = np.bincount(frame.ends.ravel())
    for node, meeting in enumerate(joints):
        if len(meeting) == degree[node] == 2 and frame.nodes[node].support is None:
            (a, _), (b, _) = meeting
            if abs(frame.along[a] @ frame.across[b]) < 1e-6:
                candidates.append((frame.nodes[node].id, turns[a] - turns[b], True))
                run[run == run[b]] = run[a]
    for first in sorted(np.unique(run), key=lambda at: -round(abs(frame.along[at, 1]), 6)):
        lengths = frame.lengths * (run == first)
        candidates.append((frame.members[first].id, lengths @ turns / lengths.sum(), abs(frame.along[first, 1]) < 0.1))

    chosen, basis = [], np.empty((0, motions.shape[1]))
    for candidate in candidates:
        seen = candidate[1] @ motions
        seen -= basis @ seen @ basis
        if np.linalg.norm(seen) > 1e-7:
            chosen.append(candidate)
            basis = np.vstack([basis, seen / np.linalg.norm(seen)])
    if not chosen:
        return []
    shapes = motions @ np.linalg.pinv(np.array([gauge for _, gauge, _ in chosen]) @ motions)
    return [
        Elementary("beam" if is_beam else "storey", name, shape, gauge)
        for (name, gauge, is_beam), shape in zip(chosen, shapes.T, strict=True)
    ]
