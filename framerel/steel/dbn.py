"""The formulas of DBN V.2.6-198:2014 for members, from second-hand sources. They take arrays.

The code calls the strong axis x and the weak one y; here they are y and z, as everywhere in this package.
"""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from framerel.numerics import Array, floats
from framerel.steel.sections import Form, Section
from framerel.tables import sections_of

MODULUS = 206e6  # kPa
SHEAR_SHARE = 0.58
"""R_s over R_y."""
CURVES = {"a": (0.03, 0.06, 3.8), "b": (0.04, 0.09, 4.4), "c": (0.04, 0.14, 5.8)}
"""α, β, and the λ̄ past which φ is at most 7.6/λ̄²."""
EULER = 9.87
"""π², as the code rounds it."""
SLENDER_LIMIT = 7.6
_STOCKY = 0.4
_STIFF_OUT_OF_PLANE = 3.14
_PSI = {
    # constant and slope up to α = 40; then constant, slope and curvature up to 400
    ("udl", "top"): (1.6, 0.08, 3.15, 0.04, 2.7e-5),
    ("udl", "bottom"): (3.8, 0.08, 5.35, 0.04, 2.7e-5),
    ("point", "top"): (1.75, 0.09, 3.3, 0.053, 4.5e-5),
    ("point", "bottom"): (5.05, 0.09, 6.6, 0.053, 4.5e-5),
}
_PSI_BRACED = (2.25, 0.07, 3.6, 0.04, 3.5e-5)
_CHANNEL_SHARE = 0.7


def curve_of(section: Section) -> str:
    """Unverified: the sources differ on boxes, so those take the lower of their two curves."""
    if section.form is Form.TUBE:
        return "a"
    return "b" if section.form.is_i or section.form is Form.BOX else "c"


def reduced_slenderness(slenderness: ArrayLike, ry: ArrayLike) -> Array:
    return floats(slenderness) * np.sqrt(floats(ry) / MODULUS)


def phi(reduced: ArrayLike, alpha: ArrayLike, beta: ArrayLike, slender: ArrayLike) -> Array:
    """φ of central compression, for a row of CURVES."""
    reduced = floats(reduced)
    delta = EULER * (1 - floats(alpha) + floats(beta) * reduced) + reduced**2
    value = np.minimum(2 * EULER / (delta + np.sqrt(delta**2 - 4 * EULER * reduced**2)), 1.0)
    return np.where(reduced > slender, np.minimum(value, SLENDER_LIMIT / np.maximum(reduced, 1) ** 2), value)


def phi_of_member(reduced: ArrayLike, *curve: ArrayLike) -> Array:
    """A stocky member does not buckle."""
    return np.where(floats(reduced) < _STOCKY, 1.0, phi(reduced, *curve))


def phi_b(section: Section, ry: float, length: float, shape: str = "", load_level: str = "top") -> float:
    """Lateral-torsional buckling. A span with a `shape` of udl or point is unbraced; any other is between braces."""
    if length == 0 or section.form.is_hollow or section.form.is_of_angles:
        return 1.0
    alpha = min(1.54 * section.it / section.iz * (length / section.h) ** 2, 400)
    level = "bottom" if load_level == "bottom" else "top"
    low, low_slope, high, slope, curvature = _PSI.get((shape, level), _PSI_BRACED)
    psi = low + low_slope * alpha if alpha <= 40 else high + slope * alpha - curvature * alpha**2
    elastic = psi * section.iz / section.iy * (section.h / length) ** 2 * MODULUS / ry
    if section.form is Form.CHANNEL:
        elastic *= _CHANNEL_SHARE
    return elastic if elastic <= 0.85 else min(0.68 + 0.21 * elastic, 1.0)


def shape_factor(reduced: Array, eccentricity: Array, flange_to_web: ArrayLike) -> Array:
    """η of an I or a box, between its rows for A_f/A_w of 0.25, 0.5 and 1."""
    m = np.minimum(eccentricity, 5)
    rows = [
        1.45 - 0.05 * m - 0.01 * (5 - m) * reduced,
        1.75 - 0.1 * m - 0.02 * (5 - m) * reduced,
        1.9 - 0.1 * m - 0.02 * (6 - m) * reduced,
    ]
    thin, middle, thick = (
        np.where(reduced > 5, slender, row) for slender, row in zip((1.2, 1.25, 1.3), rows, strict=True)
    )
    to_middle = np.clip((floats(flange_to_web) - 0.25) / 0.25, 0, 1)
    to_thick = np.clip((floats(flange_to_web) - 0.5) / 0.5, 0, 1)
    return thin + to_middle * (middle - thin) + to_thick * (thick - middle)


@cache
def _phi_e_table() -> tuple[Array, Array, Array]:
    table = np.array([row[0].split() for row in sections_of("framerel.steel", "phi_e.txt")[""]], float)
    return table[1:, 0], table[0, 1:], table[1:, 1:] / 1000


def phi_e(reduced: Array, effective_eccentricity: Array) -> Array:
    """In the plane of bending, by the code's table. The caller limits it to φ."""
    slendernesses, eccentricities, table = _phi_e_table()
    row, down = _place(reduced, slendernesses)
    column, across = _place(effective_eccentricity, eccentricities)
    upper = table[row, column] * (1 - across) + table[row, column + 1] * across
    lower = table[row + 1, column] * (1 - across) + table[row + 1, column + 1] * across
    beyond = (slendernesses[-1] / np.maximum(reduced, slendernesses[-1])) ** 2  # past the table, as Euler's
    return (upper * (1 - down) + lower * down) * beyond


def _place(values: Array, nodes: Array) -> tuple[Array, Array]:
    position = np.interp(values, nodes, np.arange(len(nodes)))
    index = np.minimum(position.astype(int), len(nodes) - 2)
    return index, position - index


def out_of_plane_factor(
    eccentricity: Array, reduced_z: Array, phi_z: Array, phi_beam: Array, curve: tuple[Array, ...]
) -> Array:
    """c. The code's c_max for λ̄ above 3.14 was not found, and is not applied."""
    beta = np.where(reduced_z > _STIFF_OUT_OF_PLANE, np.sqrt(phi(_STIFF_OUT_OF_PLANE, *curve) / phi_z), 1.0)
    low, high = np.minimum(eccentricity, 5), np.maximum(eccentricity, 10)
    of_column = np.minimum(beta / (1 + np.maximum(0.7, 0.65 + 0.05 * low) * low), 1)
    of_beam = 1 / (1 + high * phi_z / phi_beam)
    share = np.clip((eccentricity - 5) / 5, 0, 1)
    return of_column + share * (of_beam - of_column)
