"""Where a frame can yield: member ends, load points, and the peak of the moment under a distributed load."""

from itertools import pairwise

import numpy as np

from framerel.errors import Message
from framerel.structures.frames.equilibrium import Statics
from framerel.structures.frames.model import Check, Section, place_name, require_few_sections

FLAT_FACTOR = 0.85
"""On the mp of columns, as a first allowance for axial force (Chichulin and Chichulina)."""
_COLUMN_SLOPE = np.sin(np.radians(45.2))
"""A member steeper than 45° is a column. The 0.2° keep a brace at 45° from turning into one by rounding."""
_SAME_MP = 1e-9
"""Members whose mp differ by less than this share are equally strong."""
_BESIDE = 1e-10
"""A step to one side of a load point, shorter than any distance between two of them."""


class Sections:
    """The sections of a frame, each with one random strength, and the checks that hold the forces within them."""

    def __init__(self, statics: Statics, axial: str) -> None:
        self._statics, frame = statics, statics.frame
        self._mp = np.array([member.mp for member in frame.members]) / statics.unit
        if axial == "flat":
            self._mp[np.abs(frame.along[:, 1]) > _COLUMN_SLOPE] *= FLAT_FACTOR
        self._npl = [
            member.npl / statics.force_unit if member.npl and axial == "curve" else None for member in frame.members
        ]
        self._joint_sections: dict[int, int] = {}
        self.sections: list[Section] = []
        self.checks: list[Check] = []
        for member in range(len(frame.members)):
            self._add_end(member, 0)
            self._add_inside(member)
            self._add_end(member, 1)
            require_few_sections(len(self.sections))

    def _new_section(self, name: Message, members: tuple[int, ...], inside: bool = False) -> int:
        self.sections.append(Section(name, members, float(self._mp[members[0]]), inside))
        return len(self.sections) - 1

    def _add_check(
        self, section: int, member: int, stretch: tuple[float, float], inside: float, bends: bool = True
    ) -> None:
        """`inside` tells on which side of each point load the stretch lies."""
        bending, thrust = self._statics.spans[member].diagrams(inside, self._statics.lengths[member])
        self.checks.append(
            Check(
                section=section,
                member=member,
                mp=float(self._mp[member]),
                columns=(3 * member, 3 * member + 1, 3 * member + 2),
                start=stretch[0],
                stop=stretch[1],
                bending=bending,
                thrust=thrust,
                npl=self._npl[member],
                at_end=not self.sections[section].inside,
                bends=bends,
            )
        )

    def _add_end(self, member: int, end: int) -> None:
        statics, frame = self._statics, self._statics.frame
        node = frame.ends[member, end]
        rigid_ends = len(statics.joints[node])
        is_free_tip = statics.is_bare(node) and rigid_ends == 1
        bends = not frame.members[member].is_released(end) and not is_free_tip
        if not bends and self._npl[member] is None:
            return
        if bends and statics.is_bare(node) and rigid_ends == 2:
            section = self._joint_section(node)
        else:
            section = self._new_section(place_name(frame.members[member].id, end), (member,))
        outside = 1 + _BESIDE if end else -_BESIDE
        self._add_check(section, member, (end, end), outside, bends)

    def _joint_section(self, node: int) -> int:
        """Two ends alone at a node have one moment, and are one section. It belongs to the weaker, or to both."""
        if node not in self._joint_sections:
            ends = self._statics.joints[node]
            least = min(self._mp[member] for member, _ in ends)
            weakest = [(member, end) for member, end in ends if self._mp[member] <= least * (1 + _SAME_MP)]
            first, its_end = weakest[0]
            name = place_name(self._statics.frame.members[first].id, its_end)
            self._joint_sections[node] = self._new_section(name, tuple(member for member, _ in weakest))
        return self._joint_sections[node]

    def _add_inside(self, member: int) -> None:
        span, name = self._statics.spans[member], self._statics.frame.members[member].id
        places = sorted(span.points)
        if not places:
            if span.is_bent:
                section = self._new_section(Message("{member} span", member=name), (member,), inside=True)
                self._add_check(section, member, (0.0, 1.0), 0.5)
            return
        edges = [0.0, *((left + right) / 2 for left, right in pairwise(places)), 1.0]
        for at, (before, after) in zip(places, pairwise(edges), strict=True):
            self._add_load_point(member, at, before, after)

    def _add_load_point(self, member: int, at: float, before: float, after: float) -> None:
        """A peak from `before` to `after` shares the point's strength, or one hinge would count twice."""
        span, owner = self._statics.spans[member], self._statics.frame.members[member]
        if owner.is_bar and self._npl[member] is None:
            return
        name = Message("{member} at {share}", member=owner.id, share=round(at, 3))
        section = self._new_section(name, (member,), inside=True)
        push, _, moment = span.points[at]
        self._add_check(section, member, (at, at), at - _BESIDE, not owner.is_bar)
        if moment.any() or (self._npl[member] and push.any()):  # the forces step here
            self._add_check(section, member, (at, at), at + _BESIDE, not owner.is_bar)
        for start, stop in ((before, at), (at, after)):
            if span.is_bent and stop > start:
                self._add_check(section, member, (start, stop), (start + stop) / 2)
