"""A collapse as the user sees it: its hinges, and the shape of the frame."""

from dataclasses import dataclass

import numpy as np

from framerel.errors import Message
from framerel.numerics import Array
from framerel.structures.frames.shape import MovedPoint
from framerel.structures.stability.influence import bending_by_slopes
from framerel.structures.stability.limits import Event
from framerel.structures.stability.path import Path

EVENTS = {
    Event.HINGE: Message("plastic hinge"),
    Event.TENSION: Message("yield in tension"),
    Event.SLACK: Message("goes slack"),
    Event.SQUASH: Message("yield in compression"),
    Event.FIRST_YIELD: Message("first yield of a class 3 section"),
    Event.BUCKLING: Message("buckling of a bar"),
}
_DRAWN = (0.0, 0.25, 0.5, 0.75, 1.0)


@dataclass(frozen=True)
class Hinge:
    """At the share `position` of a member's length. It formed at the load `factor`, and has its forces at collapse."""

    member: int
    position: float
    factor: float
    event: Event
    moment: float
    axial: float


def hinges_of(path: Path) -> list[Hinge]:
    """In the order in which they formed. One that has closed again is left out."""
    if path.peak is None:
        return []
    loaded, response = path.peak.equations.loaded, path.peak.response
    limits, stations = loaded.limits, loaded.influence.stations
    hinges: dict[int, Hinge] = {}
    for limit, factor in path.formed.items():
        station, member = limits.stations[limit], int(limits.members[limit])
        axial = response[loaded.axial_rows[limit]] + path.factor * stations.thrust[station] @ loaded.sample.factors
        hinge = Hinge(
            member=member,
            position=0.5 if stations.is_bar[member] else float(stations.positions[station]),
            factor=factor,
            event=Event(limits.events[limit]),
            moment=float(response[loaded.moment_rows[limit]] * stations.statics.unit),
            axial=float(axial * stations.statics.force_unit),
        )
        hinges.setdefault(station, hinge)
    return list(hinges.values())


def deflected_shape(path: Path) -> list[MovedPoint]:
    """At collapse, with a largest movement of 1."""
    assert path.peak is not None
    influence, state = path.peak.equations.loaded.influence, path.peak.state
    statics, frame = influence.stations.statics, influence.stations.statics.frame
    of_nodes, hinges = _node_movements(path), {(one.member, one.position) for one in hinges_of(path)}
    places, movements = [], []
    for member, (start, end) in enumerate(frame.ends):
        drawn = _DRAWN[::4] if influence.stations.is_bar[member] else _DRAWN
        positions = np.array(sorted({*drawn, *(position for owner, position in hinges if owner == member)}))
        slopes = state[: influence.slope_count][influence.owners == member]
        bulge = -statics.lengths[member] * bending_by_slopes(positions)[:, : len(slopes)] @ slopes
        straight = np.outer(1 - positions, of_nodes[start]) + np.outer(positions, of_nodes[end])
        places += [(member, position) for position in positions.tolist()]
        movements += list(straight + np.outer(bulge, frame.across[member]))
    scaled = np.array(movements) / (np.linalg.norm(movements, axis=1).max() or 1.0)
    return [
        MovedPoint(*place, dx, dy, place in hinges) for place, (dx, dy) in zip(places, scaled.tolist(), strict=True)
    ]


def _node_movements(path: Path) -> Array:
    """The best fit to the chords' rotations and the members' elastic stretches."""
    assert path.peak is not None
    influence, state = path.peak.equations.loaded.influence, path.peak.state
    statics, frame = influence.stations.statics, influence.stations.statics.frame
    members, free = np.arange(len(frame.members)), frame.free(2)
    equations = np.zeros((2, len(members), len(frame.nodes), 2))
    for way, directions in enumerate((frame.along, frame.across)):
        equations[way, members, frame.ends[:, 0]] = -directions
        equations[way, members, frame.ends[:, 1]] = directions
    stiffnesses = np.array([member.ea or np.inf for member in frame.members]) / statics.force_unit
    strains = state[influence.slope_count : influence.size] / stiffnesses
    changes = np.concatenate([strains, state[influence.chords]]) * np.tile(statics.lengths, 2)
    movements = np.zeros(free.shape)
    movements[free] = np.linalg.lstsq(equations[..., free].reshape(len(changes), -1), changes, rcond=None)[0]
    return movements
