"""The class of a cross-section by EN 1993-1-1:2005, Table 5.2."""

import numpy as np

from framerel.steel.eurocode import epsilon
from framerel.steel.sections import Form, Section

SLENDER = 4
_OUTSTAND, _INTERNAL, _TUBE = (9, 10, 14), (33, 38, 42), (50, 70, 90)
_SHEAR_BUCKLING = 72
"""6.2.6(6): a web of this many ε buckles in shear."""


def _first_met(ratio: float, limits: tuple[float, ...]) -> int:
    return next((number for number, limit in enumerate(limits, 1) if ratio <= limit), SLENDER)


def web_depth(section: Section) -> float:
    """Its flat part."""
    return section.h - 3 * section.tf if section.form is Form.BOX else section.h - 2 * (section.tf + section.radius)


def flange_class(section: Section, fy: float) -> int:
    """Of the parts that are wholly compressed in bending and in compression alike. `fy` is in MPa."""
    s, eps = section, epsilon(fy)
    match s.form:
        case Form.TUBE:
            return _first_met(s.h / s.tw / eps**2, _TUBE)
        case Form.BOX:
            return _first_met((s.b - 3 * s.tf) / s.tf / eps, _INTERNAL)
        case Form.ANGLE | Form.TWO_ANGLES:
            # As an outstand. The table's own row for angles is for their torsional buckling, and bars common sizes.
            is_stocky = (s.h - s.tf - s.radius) / s.tf <= _OUTSTAND[-1] * eps
            return 3 if is_stocky else SLENDER
    outstand = (s.b - s.tw) / (1 if s.form is Form.CHANNEL else 2) - s.radius
    return _first_met(outstand / s.tf / eps, _OUTSTAND)


def web_class(section: Section, fy: float, compressed_share: float, stress_ratio: float) -> int:
    """`compressed_share` is α of the plastic stresses, and `stress_ratio` ψ of the elastic ones."""
    if section.form is Form.TUBE or section.form.is_of_angles:
        return 1
    alpha = float(np.clip(compressed_share, 0.5, 1))
    psi = float(np.clip(stress_ratio, -1, 1))
    if alpha > 0.5:
        limits = 396 / (13 * alpha - 1), 456 / (13 * alpha - 1), 42 / (0.67 + 0.33 * psi)
    else:
        limits = 72, 83, 124
    return _first_met(web_depth(section) / section.tw / epsilon(fy), limits)


def class_under(section: Section, fy: float, compression: float) -> int:
    """Under a `compression` in kN, with as much bending about y as the section can still take."""
    squash = compression / (1000 * fy)
    webs = 2 if section.form is Form.BOX else 1
    share = 0.5 * (1 + squash / (webs * web_depth(section) * section.tw)) if compression > 0 else 0.5
    return max(flange_class(section, fy), web_class(section, fy, share, 2 * squash / section.area - 1))


def is_slender_under(section: Section, fy: float, compression: float, moment: float) -> bool:
    """Whether the web is of class 4 at this ratio of the forces."""
    direct = compression / section.area
    bending = moment / section.iy * web_depth(section) / 2
    return direct > 0 and web_class(section, fy, 1, (direct - bending) / (direct + bending)) == SLENDER


def buckles_in_shear(section: Section, fy: float) -> bool:
    has_web = section.form is not Form.TUBE and not section.form.is_of_angles
    return has_web and (section.h - 2 * section.tf) / section.tw > _SHEAR_BUCKLING * epsilon(fy)
