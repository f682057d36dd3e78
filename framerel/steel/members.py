"""A steel member as it is drawn, and its forces."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from framerel.errors import require, require_choice
from framerel.numerics import TIE_DECIMALS, Array
from framerel.steel.eurocode import end_moment_c1
from framerel.steel.grades import Grade, find_grade
from framerel.steel.sections import MM, Form, Section

N, MY, MZ, VZ = range(4)
"""The columns of forces: tension and sagging are positive."""
QUARTERS = 3
"""The last rows of a member's forces are those at its quarter points."""
LOAD_LEVELS = {"top": 0.5, "centre": 0.0, "bottom": -0.5}
"""Of a load across the member, in depths above its centre."""
SAME_LENGTH = 1.05
"""Two lengths within this ratio are one length, measured a little differently."""
_CURVED = 0.1  # of the largest moment, by which a diagram departs from a straight line
_LONGEST = 150.0  # m; a longer buckling length is one in mm or cm


@dataclass(frozen=True)
class Diagram:
    """The factors of a moment diagram: C1 and C2 of M_cr, k_c of Table 6.6, and C_m of Table B.3."""

    c1: float
    c2: float
    kc: float
    cm: float


SHAPES = {
    "uniform": Diagram(1.0, 0.0, 1.0, 1.0),
    "udl": Diagram(1.127, 0.454, 0.94, 0.95),
    "point": Diagram(1.348, 0.630, 0.86, 0.90),
}


def diagram_of(shape: str | float) -> Diagram:
    """A number is the ratio ψ of the end moments."""
    if isinstance(shape, str):
        return SHAPES[shape]
    return Diagram(end_moment_c1(shape), 0.0, 1 / (1.33 - 0.33 * shape), max(0.6 + 0.4 * shape, 0.4))


@dataclass(frozen=True)
class SteelMember:
    """Lengths are in m, and one of 0 means held throughout.

    `length_lt` is between the restraints of the flange that a sagging moment compresses, and `length_lt_negative` of
    the other. With no `shape`, the moment diagram is taken from the stations, or else is uniform.
    """

    id: str
    section: Section
    grade: str
    length_y: float
    length_z: float
    length_lt: float
    length_lt_negative: float | None = None
    shape: str | float | None = None
    load_level: str = "centre"

    def __post_init__(self) -> None:
        for name in ("length_y", "length_z", "length_lt", "length_lt_negative"):
            length = getattr(self, name) or 0
            require(
                0 <= length <= _LONGEST,
                "{name} must be from 0 to {limit} m; found {found}",
                name=f"members ({self.id}): {name}",
                limit=_LONGEST,
                found=length,
            )
        require_choice("load_level", self.load_level, tuple(LOAD_LEVELS))
        require(
            self.shape is None or (self.shape in SHAPES if isinstance(self.shape, str) else -1 <= self.shape <= 1),
            "{name} must be uniform, udl, point, or the ratio of the end moments from −1 to 1; found {found}",
            name=f"members ({self.id}): shape",
            found=self.shape,
        )

    @property
    def lateral_lengths(self) -> tuple[float, float]:
        """Under a sagging moment, and under a hogging one. A deck holds one flange only."""
        if self.length_lt_negative is not None:
            return self.length_lt, self.length_lt_negative
        return self.length_lt, self.length_lt or self.length_y

    @cached_property
    def steel(self) -> Grade:
        is_plate = self.section.form is Form.WELDED_I or self.section.form.is_hollow
        return find_grade(self.grade, round(self.section.thickness / MM, 3), is_plate)


@dataclass(frozen=True)
class MemberForces:
    """Characteristic forces in kN and kNm: (case, station, N or MY or MZ or VZ).

    `positions` are the stations' shares of the length, if they are known, and `span` that length in m, if it is.
    """

    values: Array
    positions: Array | None = None
    span: float | None = None
    torsion: float = 0.0
    shear_y: float = 0.0
    """These two are the sums of the cases' largest values. They are not checked, so large ones are warned of."""

    @property
    def has_diagram(self) -> bool:
        return self.positions is not None and len(set(self.positions.tolist())) > 1

    @cached_property
    def is_loaded_in_span(self) -> bool:
        if self.positions is None or len(self.positions) < 3:
            return False
        moments = self.values[..., MY]
        straight = moments[:, :1] + (moments[:, -1:] - moments[:, :1]) * self.positions
        return bool(np.abs(moments - straight).max() > _CURVED * np.abs(moments).max())

    def with_quarters(self) -> Array:
        if self.positions is None or not self.has_diagram:
            return np.concatenate([self.values, np.repeat(self.values[:, :1], QUARTERS, axis=1)], axis=1)
        linear, curved = _quarter_weights(tuple(self.positions.round(TIE_DECIMALS).tolist()))
        quarters = linear @ self.values
        quarters[..., MY : MZ + 1] = curved @ self.values[..., MY : MZ + 1]
        return np.concatenate([self.values, quarters], axis=1)


@lru_cache(maxsize=1024)
def _quarter_weights(positions: tuple[float, ...]) -> tuple[Array, Array]:
    """For forces, and for moments. Three stations are taken to lie on a parabola, as under a distributed load."""
    quarters = np.array([0.25, 0.5, 0.75])
    linear = np.array([np.interp(quarters, positions, unit) for unit in np.eye(len(positions))]).T
    if len(set(positions)) != 3 or len(positions) != 3 or not 0.25 <= positions[1] <= 0.75:
        return linear, linear
    return linear, np.vander(quarters, 3) @ np.linalg.inv(np.vander(positions, 3))


def stacked(forces: Sequence[MemberForces]) -> Array:
    """(member, case, station, force). A member with fewer stations repeats its first."""
    tables = [one.with_quarters() for one in forces]
    most = max(table.shape[1] for table in tables)
    result = np.empty((len(tables), len(tables[0]), most, 4))
    for target, table in zip(result, tables, strict=True):
        target[:] = table[:, :1]
        target[:, most - table.shape[1] :] = table
    return result
