"""A collapse mechanism: its hinges, the energy that they absorb, and the work of the loads.

By virtual work, a frame whose sections have the factors `strength` on their mp and npl cannot carry the factors `loads`
on its cases if the mechanism's margin is negative:

    margin = dissipation·strength − work·loads
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from framerel.errors import Message
from framerel.numerics import Array
from framerel.structures.frames.model import PlasticModel, place_name

CURVE_POWER = 1.5
"""A section yields at |M|/mp + (|N|/npl)^1.5 = 1 (Chichulin and Chichulina, eq. 11)."""
NEGLIGIBLE = 1e-8
"""A smaller share of a mechanism's energy is the noise of the arithmetic."""
_MINOR = 0.03
"""A hinge, or an elementary mechanism, with less than this share of the largest is a side effect.

Rounded coordinates cause such, and so does axial force: a hinge that also shortens makes the members about it give way.
"""
_POSITION_DIGITS = 9


@dataclass(frozen=True)
class Hinge:
    """`rotation` has the sign of the moment, and the largest of a mechanism is 1 in size. It is 0 in pure squash."""

    section: int
    member: int
    position: float
    rotation: float


@dataclass(frozen=True, eq=False)
class Mechanism:
    """The `checks` that yield, each with its position, rotation and plastic stretch; and how the nodes move.

    `work` is that of each load case. `m0` is the factor on mp at which `dissipation` holds.
    """

    model: PlasticModel
    checks: Array
    positions: Array
    rotations: Array
    stretches: Array
    displacement: Array
    work: Array
    m0: float

    def at_m0(self, m0: float) -> "Mechanism":
        """The same motion in a frame with another factor on its mp."""
        return replace(self, m0=m0)

    @cached_property
    def energies(self) -> Array:
        """What each hinge absorbs: the most that M·rotation + N·stretch can be on the yield curve."""
        if not self.model.can_squash:
            return self._in_pure_bending
        return self._by_bending + self._by_stretching

    @property
    def _in_pure_bending(self) -> Array:
        return self.m0 * self.model.table.mp[self.checks] * np.abs(self.rotations)

    @property
    def _in_pure_squash(self) -> Array:
        return self.model.table.npl[self.checks] * np.abs(self.stretches)

    @cached_property
    def _root_of_usage(self) -> Array:
        """√(N/npl) where the curve's normal has the direction of the motion; 1 at the curve's tip."""
        in_squash = self._in_pure_squash
        return in_squash / np.maximum(CURVE_POWER * self._in_pure_bending, in_squash + np.finfo(float).tiny)

    @property
    def _by_bending(self) -> Array:
        return self._in_pure_bending * (1 - self._root_of_usage**3)

    @property
    def _by_stretching(self) -> Array:
        return self._in_pure_squash * self._root_of_usage**2

    @property
    def bending_dissipation(self) -> Array:
        """The part of `dissipation` that the moments absorb. It is also the rise for a relative rise in mp alone."""
        return np.bincount(self.model.table.section[self.checks], self._by_bending, len(self.model.sections))

    @cached_property
    def dissipation(self) -> Array:
        """The energy absorbed in each section of the frame."""
        return np.bincount(self.model.table.section[self.checks], self.energies, len(self.model.sections))

    def load_factor(self, strength: Array, loads: Array) -> float:
        """The factor on `loads` at which it forms; infinite if they do no work in it."""
        work = self.work @ loads
        return float(self.dissipation @ strength / work) if work > 0 else np.inf

    @cached_property
    def peaks(self) -> Array:
        """A row for each moving hinge, whose product with the loads is positive if the hinge is at a peak.

        Under a reversed load the moment has a trough there, and the mechanism does not exist.
        """
        table = self.model.table
        is_moving = table.moves[self.checks] & (self.rotations != 0)
        return table.sag[self.checks[is_moving]] * np.sign(self.rotations[is_moving, None])

    @property
    def main_sections(self) -> Array:
        """For each section of the frame, whether it yields by more than a side effect."""
        return self.dissipation > _MINOR * self.dissipation.max()

    @cached_property
    def family(self) -> frozenset[int]:
        """Mechanisms of one family differ only in where a moving hinge sits, in axial forces, or in side effects."""
        sections = self.model.table.section[self.checks]
        turns = self.rotations * self.model.spokesmen[1][self.checks]
        is_positive = np.where(turns == 0, self.stretches, turns) > 0
        return frozenset((2 * sections + is_positive)[self.main_sections[sections]].tolist())

    @cached_property
    def hinges(self) -> tuple[Hinge, ...]:
        """One for each section that yields, in the order of the sections."""
        sections = self.model.table.section[self.checks]
        sizes = np.bincount(sections, np.abs(self.rotations))
        largest = sizes.max() or 1.0
        spokesmen, signs = self.model.spokesmen
        hinges = []
        for section in np.unique(sections).tolist():
            parts = np.flatnonzero(sections == section)
            main = parts[self.energies[parts].argmax()]
            check = self.model.checks[spokesmen[self.checks[main]]]
            position = round(float(self.positions[main]), _POSITION_DIGITS) if check.moves else check.start
            side = np.sign(self.rotations[main]) * signs[self.checks[main]]
            hinges.append(Hinge(section, check.member, position, float(side * sizes[section] / largest) + 0.0))
        return tuple(hinges)

    @cached_property
    def elementary(self) -> tuple[int, ...]:
        """The elementary mechanisms that it is made of."""
        readings = np.abs(self.model.gauges @ self.displacement)
        scale = max(np.abs(self.rotations).max(), np.abs(self.stretches).max())
        is_moved = (readings > _MINOR * scale).tolist()
        sections = set(np.flatnonzero(self.main_sections).tolist())
        return tuple(at for at, one in enumerate(self.model.elementary) if is_moved[at] or one.section in sections)

    @property
    def kind(self) -> str:
        """The kind of its one elementary mechanism, or "combined"; "axial" if members only stretch or squash."""
        kinds = [self.model.elementary[at].kind for at in self.elementary]
        kinds = [kind for kind in kinds if kind != "joint"]
        if not self.rotations.any() or (not kinds and self.stretches.any()):
            return "axial"
        if not kinds:
            return "joint"
        return kinds[0] if len(kinds) == 1 or set(kinds) == {"beam"} else "combined"


def hinge_name(model: PlasticModel, hinge: Hinge) -> Message | str:
    """By its true position. A peak that has reached an end is told apart from that end's own section."""
    section = model.sections[hinge.section]
    if model.chords is None:
        return section.name
    if section.inside and hinge.position in (0, 1):
        return Message("{member} span", member=model.members[hinge.member])
    return place_name(model.members[hinge.member], hinge.position)
