"""What the collapse programme needs to know of a structure, however it was described.

Moments are in units of `unit`, and forces in `unit` over a typical length. A position is a share of a member's length.
`forces` are the unknowns of the equilibrium equations, and `loads` the factors on the load cases.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from framerel.errors import Message, Warnings, require, warn_if
from framerel.numerics import Array
from framerel.structures.frames.equilibrium import Statics

MAX_SECTIONS = 1500
NAMES_SHOWN = 10
"""A message lists at most this many members or cases."""
NO_COLLAPSE = Message("no mechanism can be brought to collapse by these loads: they do no work in bending")


def require_few_sections(count: int) -> None:
    require(count <= MAX_SECTIONS, "the frame has more than {limit} sections, which is the limit", limit=MAX_SECTIONS)


@dataclass(frozen=True)
class Section:
    """A place where a hinge can form, with one random strength.

    A joint of two equal members belongs to both. A section `inside` a member is a load point or a moving peak.
    """

    name: Message | str
    members: tuple[int, ...]
    mp: float
    inside: bool = False


@dataclass(frozen=True)
class Check:
    """The yield condition of one section in one member, at `start` or anywhere up to `stop`.

    With (a, b, n) the `columns` of the member's unknowns, at the position s

        moment      = (1 − s)·forces[a] + s·forces[b] + (1, s, s²)·bending·loads
        axial force = forces[n] + (1, s)·thrust·loads

    A check that does not `bend`, at a pin or in a bar, limits the axial force alone.
    """

    section: int
    member: int
    mp: float
    columns: tuple[int, int, int]
    start: float
    stop: float
    bending: Array
    thrust: Array
    npl: float | None = None
    at_end: bool = True
    bends: bool = True

    @property
    def moves(self) -> bool:
        """Whether it follows the peak of the moment under a distributed load."""
        return self.stop > self.start

    def moment(self, position: float, forces: Array, loads: Array) -> float:
        from_ends = (1 - position) * forces[self.columns[0]] + position * forces[self.columns[1]]
        return float(from_ends + position ** np.arange(3) @ self.bending @ loads)

    def peak(self, forces: Array, loads: Array) -> float:
        """Where the moment turns, or the nearer end of the stretch if that is outside it."""
        _, linear, square = self.bending @ loads
        if not self.moves or square == 0:
            return self.start
        slope_at_start = forces[self.columns[1]] - forces[self.columns[0]] + linear
        return float(min(max(-slope_at_start / (2 * square), self.start), self.stop))

    def row(self, position: float, unknowns: int) -> tuple[Array, Array]:
        """The moment as columns and coefficients over the `unknowns` forces, and then the loads."""
        of_loads = position ** np.arange(3) @ self.bending
        columns = np.concatenate([self.columns[:2], unknowns + np.arange(len(of_loads))])
        values = np.concatenate([[1 - position, position], of_loads])
        return columns[values != 0], values[values != 0]


class CheckTable:
    """The fields of all checks as arrays, a row to a check. `npl` is 0 where axial force sets no limit."""

    def __init__(self, checks: Sequence[Check]) -> None:
        self.section = np.array([check.section for check in checks])
        self.columns = np.array([check.columns for check in checks])
        self.mp = np.array([check.mp for check in checks])
        self.npl = np.array([check.npl or 0.0 for check in checks])
        self.start = np.array([check.start for check in checks], float)
        self.stop = np.array([check.stop for check in checks], float)
        self.at_end = np.array([check.at_end for check in checks])
        self.bends = np.array([check.bends for check in checks])
        self.moves = self.stop > self.start
        self.bending = np.array([check.bending for check in checks])
        self.thrust = np.array([check.thrust for check in checks])
        self.sag = -self.bending[:, 2] * self.moves[:, None]
        """Times the loads, its sign is that of the peak which a moving check follows."""

    def __len__(self) -> int:
        return len(self.section)


@dataclass(frozen=True)
class Elementary:
    """An elementary mechanism: beam, storey, joint, or an equation.

    It takes part in a mechanism whose displacements have a part along `gauge`, or that hinges at `section`.
    """

    kind: str
    name: str
    displacement: Array | None = None
    gauge: Array | None = None
    section: int | None = None


@dataclass(frozen=True)
class PlasticModel:
    """equilibrium·forces + loading·loads = 0, with forces[released] = 0.

    `steel` is mp·length of each member. A structure with a geometry has `chords`, each member's two end points as
    typed, the `statics` that its equations come from, and the `axial` setting that it was built with.
    """

    equilibrium: Array
    loading: Array
    released: Sequence[int]
    sections: Sequence[Section]
    checks: Sequence[Check]
    cases: Sequence[str]
    members: Sequence[str]
    steel: Array
    unit: float
    elementary: Sequence[Elementary]
    chords: Array | None = None
    warnings: Warnings = ()
    statics: Statics | None = None
    axial: str | None = None

    @property
    def unknowns(self) -> int:
        return self.equilibrium.shape[1]

    @property
    def redundancy(self) -> int:
        return self.unknowns - len(self.released) - len(self.equilibrium)

    @property
    def brittleness(self) -> Warnings:
        """The warning for a result of plastic theory, which takes every section to be ductile."""
        names = [member.id for member in self.statics.frame.members if member.brittle] if self.statics else []
        return warn_if(
            bool(names),
            "members {names} are brittle, but are taken as ductile here; FR_FAILURE_PATHS allows for it",
            names=names[:NAMES_SHOWN],
        )

    @cached_property
    def table(self) -> CheckTable:
        return CheckTable(self.checks)

    @property
    def can_squash(self) -> bool:
        """Whether axial force limits any section. If not, the collapse load is proportional to m0."""
        return bool(self.table.npl.any())

    @cached_property
    def gauges(self) -> Array:
        """A row for each elementary mechanism."""
        gauges = np.zeros((len(self.elementary), len(self.equilibrium)))
        for row, one in zip(gauges, self.elementary, strict=True):
            if one.gauge is not None:
                row[:] = one.gauge
        return gauges

    @cached_property
    def spokesmen(self) -> tuple[Array, Array]:
        """For each check, the check under whose name its hinge is told, and the sign that its rotation has there.

        A joint of two members has a check in each, and is told by the member that it belongs to.
        """
        own = {
            check.section: at
            for at, check in enumerate(self.checks)
            if check.member == self.sections[check.section].members[0]
        }
        names, signs = np.arange(len(self.checks)), np.ones(len(self.checks))
        for at, check in enumerate(self.checks):
            other = self.checks[own[check.section]]
            if other.member != check.member:
                names[at] = own[check.section]
                signs[at] = -1 if other.start == check.start else 1
        return names, signs

    @cached_property
    def neighbours(self) -> list[list[int]]:
        """For each section, the others that touch it: where its hinge could form instead."""
        sections_at = defaultdict[object, set[int]](set)
        if self.chords is not None:
            for check in self.checks:
                for position in (check.start, check.stop):
                    sections_at[self.point(check.member, position)].add(check.section)
        found: list[set[int]] = [set() for _ in self.sections]
        for touching in sections_at.values():
            for section in touching:
                found[section] |= touching - {section}
        return [sorted(others) for others in found]

    def point(self, member: int, s: float) -> tuple[float, float] | tuple[None, None]:
        """The coordinates of the position `s` in a member."""
        if self.chords is None:
            return None, None
        x, y = np.array([1 - s, s]) @ self.chords[member]
        return float(x), float(y)


def place_name(member: str, position: float) -> Message:
    if position == 0:
        return Message("{member} start", member=member)
    if position == 1:
        return Message("{member} end", member=member)
    return Message("{member} at {share}", member=member, share=round(position, 3))
