"""How a mechanism moves the frame, for drawing it."""

from dataclasses import dataclass

import numpy as np

from framerel.structures.frames.mechanism import NEGLIGIBLE, Mechanism


@dataclass(frozen=True)
class MovedPoint:
    """At the share `position` of a member's length. The largest movement of a mechanism is 1."""

    member: int
    position: float
    dx: float
    dy: float
    is_hinge: bool


def shape_of(mechanism: Mechanism) -> list[MovedPoint]:
    """The ends and hinges of the members that move or hinge; between these a member stays straight."""
    model, statics = mechanism.model, mechanism.model.statics
    if statics is None:
        return []
    frame = statics.frame
    of_nodes = np.zeros(statics.free.shape)
    of_nodes[statics.free] = -mechanism.displacement
    members = np.array([model.checks[check].member for check in mechanism.checks])
    is_main = mechanism.main_sections
    hinges = {(hinge.member, hinge.position) for hinge in mechanism.hinges if is_main[hinge.section]}

    places, movements = [], []
    for member, (start, end) in enumerate(frame.ends):
        positions = np.array(sorted({0.0, 1.0} | {position for owner, position in hinges if owner == member}))
        moved = np.outer(1 - positions, of_nodes[start, :2]) + np.outer(positions, of_nodes[end, :2])
        own = members == member
        for at, rotation in zip(mechanism.positions[own], mechanism.rotations[own], strict=True):
            sag = rotation * statics.lengths[member] * np.minimum(positions * (1 - at), at * (1 - positions))
            moved -= np.outer(sag, frame.across[member])
        places += [(member, position) for position in positions.tolist()]
        movements += list(moved)

    sizes = np.linalg.norm(movements, axis=1)
    largest = sizes.max() or 1.0
    moving = {member for (member, _), size in zip(places, sizes, strict=True) if size > NEGLIGIBLE * largest}
    shown = moving | {member for member, _ in hinges}
    return [
        MovedPoint(member, position, float(dx / largest), float(dy / largest), (member, position) in hinges)
        for (member, position), (dx, dy) in zip(places, movements, strict=True)
        if member in shown
    ]
