"""Each member's class, and what the checks do not cover in it."""

from dataclasses import dataclass

import numpy as np

from framerel.errors import Message
from framerel.numerics import TINY, Array
from framerel.steel import classes
from framerel.steel.demands import Demands, largest
from framerel.steel.members import VZ, MemberForces, SteelMember
from framerel.steel.sections import Form

_TRIFLE = 0.02
"""Of the yield stress. A slender part does not buckle under less, so it need not be refused for it."""
_NEAR_THE_WORST = 0.7
"""Of the member's highest stress. A web of class 4 loses less than the rest, so a lighter combination is safe."""
_MOSTLY_AXIAL = 0.25
"""The share of an angle's stress that may come from bending."""
_OWN_WEIGHT = 0.15
"""Of the yield stress. An angle that is bent by no more, as by its own weight, is still a bar."""
_MODERATE_SHEAR = 0.3
"""Of the plastic shear resistance. A web that is not of class 4 in bending buckles in shear only above it."""
CLASS_4 = Message("its section is of class 4 under these forces, and local buckling is not covered")
SHEAR_BUCKLING = Message("its web may buckle in shear, which is not covered")
BENT_ANGLE = Message("a single angle in bending is not covered")
TORSIONAL = Message("torsional buckling and eccentric ends of these compressed single angles are not checked: {names}")
BENT_ANGLES = Message("lateral-torsional buckling of these bent double angles is not checked: {names}")
TWISTED = Message("these members carry torsion or shear along y, which is not checked: {names}")
_SLIGHT_SHEAR = 0.15
"""Of the yield stress in shear, under characteristic loads. By von Mises, less takes under 3 % of the strength."""


@dataclass(frozen=True)
class Coverage:
    """A member with a `refusal` has no result. A `doubt` is a warning that lists the members which have it."""

    section_class: int
    refusal: Message | None = None
    doubt: Message | None = None


def coverages(members: list[SteelMember], design_forces: Array) -> list[Coverage]:
    """`design_forces` are those of EN 1990, whichever code is chosen, since β does not depend on that."""
    demands = Demands.of(design_forces)
    area, wy, wz = (np.array([[getattr(one.section, name)] for one in members]) for name in ("area", "wel_y", "wel_z"))
    direct = demands.compression / area
    bending = demands.moment_y / wy + demands.moment_z / wz
    stresses = direct + bending
    tension = largest(design_forces[..., 0]).max(axis=1) / area[:, 0]
    # Of the combinations near the worst, the one that is most nearly pure compression.
    is_near = stresses >= _NEAR_THE_WORST * stresses.max(axis=1, keepdims=True)
    at = np.arange(len(members)), np.argmax(is_near * direct / (stresses + TINY), axis=1)
    columns = (
        demands.compression.max(axis=1),
        demands.compression[at],
        demands.moment_y[at],
        bending.max(axis=1),
        tension,
        largest(np.abs(design_forces[..., VZ])).max(axis=1),
    )
    return [_coverage(member, *row) for member, *row in zip(members, *(one.tolist() for one in columns), strict=True)]


def _coverage(
    member: SteelMember, compression: float, thrust: float, moment: float, bending: float, tension: float, shear: float
) -> Coverage:
    """`thrust` and `moment` act together; `bending` and `tension` are the highest stresses."""
    section, fy = member.section, member.steel.fy
    trifle = _TRIFLE * 1000 * fy
    direct = compression / section.area
    section_class = classes.class_under(section, fy, compression)
    is_slender = section_class == classes.SLENDER and direct + bending > trifle
    if is_slender or (thrust / section.area > trifle and classes.is_slender_under(section, fy, thrust, moment)):
        return Coverage(classes.SLENDER, CLASS_4)
    if classes.buckles_in_shear(section, fy) and shear > _MODERATE_SHEAR * section.h * section.tw * 1000 * fy / 3**0.5:
        return Coverage(section_class, SHEAR_BUCKLING)

    is_bent = bending > max(_OWN_WEIGHT * 1000 * fy, _MOSTLY_AXIAL * (bending + max(direct, tension)))
    if section.form is Form.ANGLE and is_bent:
        return Coverage(section_class, BENT_ANGLE)
    if section.form is Form.ANGLE and direct > trifle:
        return Coverage(section_class, doubt=TORSIONAL)
    if section.form is Form.TWO_ANGLES and is_bent and any(member.lateral_lengths):
        return Coverage(section_class, doubt=BENT_ANGLES)
    return Coverage(section_class)


def is_twisted(member: SteelMember, forces: MemberForces) -> bool:
    """By St Venant's torsion, and the shear along y on a third of the section."""
    if not (forces.torsion or forces.shear_y):
        return False
    s = member.section
    enclosed = (s.h - s.tw) * (s.b - s.tw) * (np.pi / 4 if s.form is Form.TUBE else 1)
    modulus = 2 * enclosed * s.tw if s.form.is_hollow else s.it / s.thickness
    stress = forces.torsion / modulus + 3 * forces.shear_y / s.area
    return bool(stress > _SLIGHT_SHEAR * 1000 * member.steel.fy / 3**0.5)
