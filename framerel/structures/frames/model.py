"""What the collapse programme needs to know of a structure, however it was described.

Everything is scaled to be near 1: moments by `unit`, forces by `unit` over a typical length.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from framerel.errors import Message, Warnings
from framerel.numerics import Array

MAX_SECTIONS = 1500
NO_COLLAPSE = Message("no mechanism can be brought to collapse by these loads: they do no work in bending")


@dataclass(frozen=True)
class Section:
    """A place where a hinge can form, with one random strength. A joint of two equal members belongs to both."""

    name: Message | str
    members: tuple[int, ...]
    mp: float


@dataclass(frozen=True)
class Check:
    """The yield condition of one section in one member, at `start` or anywhere up to `stop` (shares of its length).

    At s the moment is (1 − s)·z[a] + s·z[b] + (1, s, s²)·bending·q and the axial force is z[n] + (1, s)·thrust·q, where
    `columns` is (a, b, n), z holds the unknowns and q the factors on the load cases.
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

    @property
    def moves(self) -> bool:
        return self.stop > self.start

    @property
    def at_end(self) -> bool:
        return not self.moves and self.start in (0, 1)

    def moment(self, s: float, z: Array, q: Array) -> float:
        return float((1 - s) * z[self.columns[0]] + s * z[self.columns[1]] + np.array([1, s, s * s]) @ self.bending @ q)

    def axial_force(self, s: float, z: Array, q: Array) -> float:
        return float(z[self.columns[2]] + np.array([1, s]) @ self.thrust @ q)

    def peak(self, z: Array, q: Array, tilt: float = 0.0) -> float:
        """Where the moment, plus `tilt`·s, turns; the nearer end if that is outside."""
        _, linear, square = self.bending @ q
        if not self.moves or square == 0:
            return self.start
        return float(
            min(max((z[self.columns[0]] - z[self.columns[1]] - linear - tilt) / (2 * square), self.start), self.stop)
        )

    def row(self, s: float, unknowns: int, thrust_weight: float = 0.0) -> tuple[Array, Array]:
        """Columns and coefficients, over z and then q, of the moment plus `thrust_weight` times the axial force."""
        loads = np.array([1, s, s * s]) @ self.bending + thrust_weight * np.array([1, s]) @ self.thrust
        columns = np.concatenate([self.columns, unknowns + np.arange(len(loads))])
        values = np.concatenate([[1 - s, s, thrust_weight], loads])
        return columns[values != 0], values[values != 0]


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
    """equilibrium·z + loading·q = 0, with z[released] = 0. `steel` is mp·length of each member."""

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
    """Each member's two end points, if the structure has a geometry."""
    warnings: Warnings = field(default=())

    @property
    def unknowns(self) -> int:
        return self.equilibrium.shape[1]

    @property
    def redundancy(self) -> int:
        return self.unknowns - len(self.released) - len(self.equilibrium)

    @cached_property
    def gauges(self) -> Array:
        blank = np.zeros(len(self.equilibrium))
        return np.array([blank if one.gauge is None else one.gauge for one in self.elementary]).reshape(
            len(self.elementary), -1
        )

    @cached_property
    def neighbours(self) -> list[list[int]]:
        """For each section, the others that touch it: where its hinge could form instead."""
        places: dict[object, set[int]] = {}
        for check in self.checks if self.chords is not None else ():
            for s in (check.start, check.stop):
                places.setdefault(self.point(check.member, s), set()).add(check.section)
        found: list[set[int]] = [set() for _ in self.sections]
        for group in places.values():
            for section in group:
                found[section] |= group - {section}
        return [sorted(others) for others in found]

    def point(self, member: int, s: float) -> tuple[float, float] | tuple[None, None]:
        if self.chords is None:
            return None, None
        x, y = np.array([1 - s, s]) @ self.chords[member]
        return float(x), float(y)


def place_name(member: str, s: float) -> Message:
    if s in (0, 1):
        return Message("{member} end", member=member) if s else Message("{member} start", member=member)
    return Message("{member} at {share}", member=member, share=round(s, 3))
