"""From a frame's geometry to its equilibrium equations and its sections.

Each member has three unknowns: the bending moments at its start and end, positive with tension on the right of its
direction, and its axial force. Loads on it add the diagrams of a simply supported beam.
"""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from framerel.errors import InputError, Message, require, require_choice, warn_if
from framerel.numerics import Array
from framerel.structures.frames.elementary import elementary_mechanisms
from framerel.structures.frames.frame import Frame
from framerel.structures.frames.model import MAX_SECTIONS, NO_COLLAPSE, Check, PlasticModel, Section, place_name

AXIAL = ("none", "flat", "curve")
FLAT_FACTOR = 0.85


@dataclass
class SpanLoads:
    """By case and in the member's own axes: spread (along, across), and points {at: (along, across, moment)}."""

    spread: Array
    points: dict[float, Array] = field(default_factory=dict)

    def diagrams(self, s: float, length: float) -> tuple[Array, Array]:
        """`bending` and `thrust` of a Check, in the stretch between point loads that holds s."""
        along, across = self.spread
        bending = np.outer([0, -1, 1], across * length**2 / 2)
        thrust = np.outer([0.5, -1], along * length)
        for at, (push, force, moment) in self.points.items():
            bending += np.outer([0, at - 1, 0] if s < at else [-at, at, 0], force * length) + np.outer(
                [-1 if s > at else 0, 1, 0], moment
            )
            thrust[0] += push * ((s < at) - at)
        return bending, thrust


class Statics:
    """`length` and `unit` are the scales of length and moment; all else here is scaled by them."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.length = float(frame.lengths.mean())
        self.unit = float(np.exp(np.mean([np.log(member.mp) for member in frame.members])))
        self.lengths = frame.lengths / self.length
        self.nodal = np.zeros((len(frame.nodes), 3, len(frame.cases)))
        self.spans = [SpanLoads(np.zeros((2, len(frame.cases)))) for _ in frame.members]
        self._read_loads()
        self.released = [
            3 * at + end for at, member in enumerate(frame.members) for end in (0, 1) if member.is_released(end)
        ]
        self.joints: list[list[tuple[int, int]]] = [[] for _ in frame.nodes]
        for at, member in enumerate(frame.members):
            for end in (0, 1):
                if not member.is_released(end):
                    self.joints[frame.ends[at, end]].append((at, end))
        self.free = frame.free(3)
        for node, ends in enumerate(self.joints):
            if self.free[node, 2] and not ends and not self.nodal[node, 2].any():
                self.free[node, 2] = False  # a full hinge: its own rotation means nothing
        self.equilibrium = self._matrix()[self.free]
        self.equilibrium[:, self.released] = 0
        frame.require_stable(self.equilibrium, np.nonzero(self.free)[0])

    def _read_loads(self) -> None:
        frame, force = self.frame, self.length / self.unit
        for load in frame.loads:
            case, place = frame.cases.index(load.case), f"loads ({load.case})"
            point = np.array([load.fx * force, load.fy * force, load.m / self.unit])
            if load.member is None:
                self.nodal[frame.node_number(str(load.node), place), :, case] += point
                continue
            at = frame.bar_number(load.member, place)
            (start, end), axes, length = frame.ends[at], np.array([frame.along[at], frame.across[at]]), self.lengths[at]
            spread = (
                (np.array([load.qx, load.qy]) + np.abs(frame.along[at, ::-1]) * [load.qx_plan, load.qy_plan])
                * force
                * self.length
            )
            self.spans[at].spread[:, case] += axes @ spread
            self.nodal[[start, end], :2, case] += spread * length / 2
            share = round(load.at or 0.0, 9)
            if share in (0, 1):
                self.nodal[end if share else start, :, case] += point
            elif point.any():
                self.spans[at].points.setdefault(share, np.zeros((3, len(frame.cases))))[:, case] += [
                    *(axes @ point[:2]),
                    point[2],
                ]
                couple = point[2] / length * frame.across[at]
                self.nodal[start, :2, case] += (1 - share) * point[:2] - couple
                self.nodal[end, :2, case] += share * point[:2] + couple

    def _matrix(self) -> Array:
        frame = self.frame
        matrix = np.zeros((len(frame.nodes), 3, 3 * len(frame.members)))
        matrix[:, :2, 2::3] = frame.axial_matrix()
        for at, (start, end) in enumerate(frame.ends):
            shear = np.outer(frame.across[at] / self.lengths[at], [1, -1])
            matrix[start, :2, 3 * at : 3 * at + 2], matrix[end, :2, 3 * at : 3 * at + 2] = shear, -shear
            matrix[start, 2, 3 * at], matrix[end, 2, 3 * at + 1] = 1, -1
        return matrix

    def is_bare(self, node: int) -> bool:
        """Whether nothing but its members puts a moment on the node."""
        return bool(self.free[node, 2]) and not self.nodal[node, 2].any()


class _Sections:
    def __init__(self, statics: Statics, axial: str, m0: float) -> None:
        self.statics, frame = statics, statics.frame
        steep = np.abs(frame.along[:, 1]) > np.abs(frame.along[:, 0]) + 1e-9
        self.mp = (
            np.array([member.mp for member in frame.members])
            / statics.unit
            * np.where(steep & (axial == "flat"), FLAT_FACTOR, 1)
        )
        # npl is typed as it is, so against mp, which m0 multiplies, it is that much the smaller.
        self.npl = [
            member.npl * statics.length / statics.unit / m0 if member.npl and axial == "curve" else None
            for member in frame.members
        ]
        self.sections: list[Section] = []
        self.checks: list[Check] = []
        done: dict[int, int] = {}
        for at in range(len(frame.members)):
            self._end(at, 0, done)
            self._inside(at)
            self._end(at, 1, done)
            require(
                len(self.sections) <= MAX_SECTIONS,
                "the frame has more than {limit} sections, which is the limit",
                limit=MAX_SECTIONS,
            )

    def _section(self, name: Message, members: tuple[int, ...]) -> int:
        self.sections.append(Section(name, members, self.mp[members[0]]))
        return len(self.sections) - 1

    def _check(self, section: int, member: int, start: float, stop: float, inside: float) -> None:
        diagrams = self.statics.spans[member].diagrams(inside, self.statics.lengths[member])
        columns = 3 * member, 3 * member + 1, 3 * member + 2
        self.checks.append(Check(section, member, self.mp[member], columns, start, stop, *diagrams, self.npl[member]))

    def _end(self, member: int, end: int, done: dict[int, int]) -> None:
        frame = self.statics.frame
        node = frame.ends[member, end]
        meeting, bare = self.statics.joints[node], self.statics.is_bare(node)
        if frame.members[member].is_released(end) or (bare and len(meeting) == 1):
            if self.npl[member] is None:
                return
            meeting = []  # no moment here, but it can be squashed
        if bare and len(meeting) == 2:
            if node not in done:
                least = min(self.mp[at] for at, _ in meeting)
                weakest = [(at, side) for at, side in meeting if self.mp[at] <= least * (1 + 1e-9)]
                done[node] = self._section(
                    place_name(frame.members[weakest[0][0]].id, weakest[0][1]), tuple(at for at, _ in weakest)
                )
            section = done[node]
        else:
            section = self._section(place_name(frame.members[member].id, end), (member,))
        self._check(section, member, end, end, end)

    def _inside(self, member: int) -> None:
        span, name = self.statics.spans[member], self.statics.frame.members[member].id
        bent = np.abs(span.spread[1]).max() > 1e-12 * np.abs(span.spread).max()
        places = sorted(span.points)
        if bent and not places:
            self._check(self._section(Message("{member} span", member=name), (member,)), member, 0.0, 1.0, 0.5)
        # A peak near a load point shares its strength: as a section of its own it would count one hinge twice.
        edges = [0.0, *((a + b) / 2 for a, b in pairwise(places)), 1.0]
        for before, at, after in zip(edges, places, edges[1:], strict=False):
            section, (push, _, moment) = self._section(place_name(name, at), (member,)), span.points[at]
            for side in (-1e-10, 1e-10)[: 1 + bool(moment.any() or (self.npl[member] and push.any()))]:
                self._check(section, member, at, at, at + side)
            for start, stop in ((before, at), (at, after)) if bent else ():
                self._check(section, member, start, stop, (start + stop) / 2)


def plastic_model(frame: Frame, axial: str | None = None, m0: float = 1.0) -> PlasticModel:
    """`axial`: "curve" is mp·(1 − (|N|/npl)^1.5) where npl is given; "flat" is 0.85·mp on members steeper than 45°."""
    require_choice("axial", axial or "none", AXIAL)
    has_npl = any(member.npl for member in frame.members)
    if axial == "curve" and not has_npl:
        raise InputError("axial is 'curve', but no member has npl; give npl, or choose 'flat'")
    statics = Statics(frame)
    found = _Sections(statics, axial or "none", m0)
    if not found.sections:
        raise InputError(NO_COLLAPSE)
    return PlasticModel(
        statics.equilibrium,
        statics.nodal[statics.free],
        statics.released,
        found.sections,
        found.checks,
        frame.cases,
        [member.id for member in frame.members],
        np.array([member.mp for member in frame.members]) * frame.lengths,
        statics.unit,
        elementary_mechanisms(frame, statics.free, statics.joints, found.checks),
        frame.xy[frame.ends],
        warn_if(has_npl and axial is None, "members has npl, but settings has no axial, so axial force is ignored"),
    )
