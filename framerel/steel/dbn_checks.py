"""The checks of DBN V.2.6-198 on many members and many sets of forces at once. Sections work elastically."""

from collections.abc import Sequence

import numpy as np

from framerel.numerics import Array
from framerel.steel import dbn
from framerel.steel.demands import TINY, Demands, largest
from framerel.steel.eurocode_checks import column
from framerel.steel.members import MY, MZ, SAME_LENGTH, VZ, MemberForces, N, SteelMember
from framerel.steel.sections import Form, Section

_LEAST_ECCENTRICITY = 0.1  # of the table of φe; below it the compression is central
_PURE_BENDING = 1e9  # the eccentricity that stands for no compression


def shear_area(section: Section) -> float:
    """I·t/S at the neutral axis."""
    walls = 2 if section.form.is_hollow or section.form is Form.TWO_ANGLES else 1
    return section.iy * walls * section.tw / (section.wpl_y / 2)


def _flange_to_web(section: Section) -> float:
    """A_f/A_w. The sections that the code's row for an I does not describe take its worst."""
    if section.form.is_i or section.form is Form.BOX:
        webs = 2 if section.form is Form.BOX else 1
        return section.b * section.tf / (webs * (section.h - 2 * section.tf) * section.tw)
    return 1.0


class DbnChecks:
    """`working_factor` is γ_c. Its methods take forces as (member, set, station, force), which include γ_n."""

    def __init__(self, members: Sequence[SteelMember], forces: Sequence[MemberForces], working_factor: float) -> None:
        sections = [member.section for member in members]
        self.ry = 1000 * column([member.steel.ry for member in members])
        self._strength = self.ry * working_factor
        self._area, self._wy, self._wz = (
            column([getattr(one, name) for one in sections]) for name in ("area", "wel_y", "wel_z")
        )
        self._shear_area = column([shear_area(section) for section in sections])
        self._flange_to_web = column([_flange_to_web(section) for section in sections])
        self._is_tube = column([section.form is Form.TUBE for section in sections])
        self._curve = tuple(np.array([dbn.CURVES[dbn.curve_of(section)] for section in sections]).T[..., None])

        self.reduced = [
            dbn.reduced_slenderness(column(one), self.ry) for one in zip(*map(_slenderness, members), strict=True)
        ]
        self.phi = [dbn.phi_of_member(reduced, *self._curve) for reduced in self.reduced]
        self.phi_b = [
            column([_phi_b(member, own, side) for member, own in zip(members, forces, strict=True)]) for side in (0, 1)
        ]

    def utilisations(self, forces: Array) -> Array:
        """(member, set, check): the first five of eurocode_checks.Check. Each is proportional to the forces."""
        direct = np.abs(forces[..., N]) / self._area[..., None]
        about_y = np.abs(forces[..., MY]) / self._wy[..., None]
        about_z = np.abs(forces[..., MZ]) / self._wz[..., None]
        bending = np.where(self._is_tube[..., None], np.hypot(about_y, about_z), about_y + about_z)
        shear = largest(np.abs(forces[..., VZ])) / self._shear_area / dbn.SHEAR_SHARE

        demands = Demands.of(forces)
        weak = demands.moment_z / self._wz
        by_side = [moment / (phi_b * self._wy) for moment, phi_b in zip(demands.moments, self.phi_b, strict=True)]
        lateral = np.maximum(
            *(np.where((phi_b < 1) & (one > 0), one + weak, 0) for one, phi_b in zip(by_side, self.phi_b, strict=True))
        )
        phi_beam = np.where(by_side[0] >= by_side[1], *self.phi_b)
        stresses = largest(direct + bending), shear, *self._compression(demands, phi_beam), lateral
        return np.stack(stresses, axis=-1) / self._strength[..., None]

    def _compression(self, demands: Demands, phi_beam: Array) -> tuple[Array, Array]:
        """The stresses N/(φ·A) in the plane of My and out of it."""
        direct = demands.compression / self._area
        phi_y, c, phi_z = self.compression_factors(demands, phi_beam)
        in_plane, out_of_plane = direct / phi_y, direct / (c * phi_z)
        return np.where(self.reduced[0] > 0, in_plane, 0), np.where(self.reduced[1] > 0, out_of_plane, 0)

    def compression_factors(self, demands: Demands, phi_beam: Array) -> tuple[Array, Array, Array]:
        """φe about y, c, and φe about z.

        The code's formula for bending both ways was not found. So buckling about z with Mz is checked as a plane of its
        own, and My lowers it by the factor c. A round tube takes the resultant moment in both planes instead.
        """
        direct = demands.compression / self._area + TINY
        is_skew = self._is_tube & (demands.moment_z > 0)
        about_y, about_z = (
            np.where(is_skew, np.hypot(demands.moment_y, demands.moment_z), moment)
            for moment in (demands.moment_y, demands.moment_z)
        )
        eccentricity_y = np.minimum(about_y / self._wy / direct, _PURE_BENDING)
        eccentricity_z = np.minimum(about_z / self._wz / direct, _PURE_BENDING)
        c = dbn.out_of_plane_factor(eccentricity_y, self.reduced[1], self.phi[1], phi_beam, self._curve)
        c = np.where(is_skew, 1.0, c)
        return self.phi_e(0, eccentricity_y, self._flange_to_web), c, self.phi_e(1, eccentricity_z, 1.0)

    def phi_e(self, axis: int, eccentricity: Array, flange_to_web: Array | float) -> Array:
        """Past the table its last value stands: the member is then a beam, whose other checks govern."""
        reduced, phi = np.broadcast_arrays(self.reduced[axis], self.phi[axis], eccentricity)[:2]
        effective = dbn.shape_factor(reduced, eccentricity, flange_to_web) * eccentricity
        tabulated = np.minimum(dbn.phi_e(reduced, effective), phi)
        nearly_central = phi + (tabulated - phi) * effective / _LEAST_ECCENTRICITY
        return np.where(effective < _LEAST_ECCENTRICITY, nearly_central, tabulated)


def _slenderness(member: SteelMember) -> tuple[float, float]:
    s = member.section
    if s.form is Form.ANGLE:  # about its diagonal
        return member.length_y * (s.area / s.iy) ** 0.5, max(member.length_y, member.length_z) * (
            s.area / s.least_inertia
        ) ** 0.5
    return member.length_y * (s.area / s.iy) ** 0.5, member.length_z * (s.area / s.iz) ** 0.5


def _phi_b(member: SteelMember, forces: MemberForces, side: int) -> float:
    """Under a hogging moment the load is taken on the compressed flange."""
    shape = member.shape if isinstance(member.shape, str) else ""
    is_unbraced = member.lateral_lengths[side] * SAME_LENGTH >= (forces.span or member.length_y)
    if member.shape is None and is_unbraced and forces.is_loaded_in_span:
        shape = "udl"
    level = member.load_level if side == 0 else "top"
    shapes = [shape, "udl"] if member.load_level == "top" and is_unbraced and shape != "point" else [shape]
    ry, length = 1000 * member.steel.ry, member.lateral_lengths[side]
    return min(dbn.phi_b(member.section, ry, length, one, level) for one in shapes)
