"""The formulas of EN 1993-1-1:2005 for members, from second-hand sources. They take arrays, in consistent units."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from framerel.numerics import Array, floats
from framerel.steel.sections import MM, Form, Section

MODULUS = 210e6  # kPa
SHEAR_MODULUS = MODULUS / 2.6
IMPERFECTIONS = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
"""Table 6.1."""


def epsilon(fy: float) -> float:
    """Table 5.2, with fy in MPa."""
    return (235 / fy) ** 0.5


def flexural_curves(section: Section) -> tuple[str, str]:
    """Table 6.2, below S460: about y and about z."""
    is_thick = section.tf > 40 * MM
    if section.form is Form.ROLLED_I:
        if section.tf > 100 * MM:
            return "d", "d"
        return ("a", "b") if section.h / section.b > 1.2 and not is_thick else ("b", "c")
    if section.form is Form.WELDED_I:
        return ("c", "d") if is_thick else ("b", "c")
    if section.form.is_of_angles:
        return "b", "b"
    return ("a", "a") if section.is_hot_finished else ("c", "c")


def lateral_curve(section: Section) -> str:
    """Table 6.5 for a rolled I, and Table 6.4 for the rest."""
    is_deep = section.h / section.b > 2
    if section.form is Form.ROLLED_I:
        return "c" if is_deep else "b"
    return "c" if section.form is Form.WELDED_I and not is_deep else "d"


def reduction(
    slenderness: ArrayLike, imperfection: ArrayLike, plateau: ArrayLike = 0.2, weight: ArrayLike = 1.0
) -> Array:
    """χ by (6.49) and (6.56); with `plateau` 0.4 and `weight` 0.75, by (6.57)."""
    slenderness = floats(slenderness)
    squared = floats(weight) * slenderness**2
    phi = 0.5 * (1 + floats(imperfection) * (slenderness - plateau) + squared)
    chi = 1 / (phi + np.sqrt(np.maximum(phi**2 - squared, 0)))
    return np.where(slenderness > plateau, np.minimum(chi, 1), 1.0)


def rolled_lateral_reduction(slenderness: ArrayLike, imperfection: ArrayLike, kc: ArrayLike) -> Array:
    """χ_LT,mod by 6.3.2.3."""
    slenderness = floats(slenderness)
    f = np.minimum(1 - 0.5 * (1 - floats(kc)) * (1 - 2 * (slenderness - 0.8) ** 2), 1)
    chi = reduction(slenderness, imperfection, plateau=0.4, weight=0.75)
    return np.minimum(chi / f, 1 / np.maximum(slenderness, 1) ** 2)


def critical_force(inertia: ArrayLike, length: ArrayLike) -> Array:
    """Euler's; infinite at a length of 0."""
    with np.errstate(divide="ignore"):
        return np.pi**2 * MODULUS * floats(inertia) / floats(length) ** 2


def critical_moment(
    iz: ArrayLike, it: ArrayLike, iw: ArrayLike, length: ArrayLike, c1: ArrayLike = 1.0, c2_zg: ArrayLike = 0.0
) -> Array:
    """M_cr between forks (NCCI SN003). `c2_zg` is C2 times the load's height above the shear centre."""
    lateral = critical_force(iz, length)
    lever = np.sqrt(floats(iw) / iz + SHEAR_MODULUS * floats(it) / lateral + floats(c2_zg) ** 2) - c2_zg
    with np.errstate(invalid="ignore"):
        return np.where(np.isfinite(lateral), floats(c1) * lateral * lever, np.inf)


def end_moment_c1(ratio: float) -> float:
    """NCCI SN003, for a ratio ψ of the end moments."""
    return float(np.interp(ratio, (-1, -0.5, 0, 0.5, 1), (2.55, 2.33, 1.77, 1.31, 1)))


def web_share(section: Section) -> float:
    """a of 6.2.9.1(5). A box takes the lesser of its two; in other sections N and M interact linearly."""
    if not (section.form.is_i or section.form is Form.BOX):
        return 0.0
    flange = section.h if section.form is Form.BOX else section.b
    return min(1 - 2 * flange * section.tf / section.area, 0.5)


def shear_area(section: Section) -> float:
    """6.2.6(3), along z, with η = 1."""
    s = section
    match s.form:
        case Form.ROLLED_I:
            return s.area - 2 * s.b * s.tf + (s.tw + 2 * s.radius) * s.tf
        case Form.CHANNEL:
            return s.area - 2 * s.b * s.tf + (s.tw + s.radius) * s.tf
        case Form.WELDED_I:
            return (s.h - 2 * s.tf) * s.tw
        case Form.BOX:
            return s.area * s.h / (s.b + s.h)
        case Form.TUBE:
            return 2 * s.area / np.pi
    return s.area / 3  # the upright legs, at the elastic peak of 1.5 times the mean stress


@dataclass(frozen=True)
class Interaction:
    """Annex B, with each factor as k = constant + slope·n. n is N/(χ·N_Rk), about y for k_yy and about z for k_zz."""

    constant: Array
    slope: Array

    def at(self, n: ArrayLike) -> Array:
        return self.constant + self.slope * n


def k_yy(slenderness: Array, cm: Array, is_plastic: Array) -> Interaction:
    """Table B.1."""
    return Interaction(
        cm, cm * np.where(is_plastic, np.minimum(slenderness - 0.2, 0.8), 0.6 * np.minimum(slenderness, 1))
    )


def k_zz(slenderness: Array, cm: Array, is_plastic: Array, is_hollow: Array) -> Interaction:
    """Table B.1."""
    of_open = cm * np.minimum(2 * slenderness - 0.6, 1.4)
    return Interaction(cm, np.where(is_plastic & ~is_hollow, of_open, k_yy(slenderness, cm, is_plastic).slope))


def k_zy_twisting(slenderness_z: Array, cm_lt: Array, is_plastic: Array) -> Interaction:
    """Table B.2. A stocky plastic member may take 0.6 + λ̄z instead, if that is less."""
    slope = -np.where(is_plastic, 0.1, 0.05) * np.minimum(slenderness_z, 1) / (cm_lt - 0.25)
    return Interaction(np.ones_like(slope), slope)
