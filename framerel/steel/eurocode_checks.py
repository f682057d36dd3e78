"""The checks of EN 1993-1-1 on many members and many sets of forces at once, with γ_M = 1.

Each check is given as its gauge: the number by which the forces must be divided to meet it exactly. For a linear check
that is its utilisation. A gauge is proportional to the forces, which the reliability analysis relies on.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from framerel.numerics import Array
from framerel.steel import eurocode
from framerel.steel.demands import END_PEAK_C2, TINY, Demands, diagram_c1, diagram_c2, diagram_cm, largest
from framerel.steel.eurocode import IMPERFECTIONS, Interaction
from framerel.steel.members import (
    LOAD_LEVELS,
    MY,
    MZ,
    SAME_LENGTH,
    SHAPES,
    VZ,
    MemberForces,
    N,
    SteelMember,
    diagram_of,
)
from framerel.steel.sections import Form

_NO_COMPRESSION = 1e-3
"""Of the bending's utilisation. Less is the noise of an analysis, and does not make a held beam a column."""
_SWAY_CM = 0.9
"""The least C_m of a member that sways, which is one whose buckling length is above its span."""
_STOCKY_LATERALLY = 0.4
_BOX_EXPONENT = 1.66  # 6.2.9.1(6)


class Check(IntEnum):
    SECTION = 0
    SHEAR = 1
    ABOUT_Y = 2
    """(6.61)"""
    ABOUT_Z = 3
    """(6.62)"""
    LATERAL = 4
    CRITICAL_FORCE = 5
    CRITICAL_MOMENT = 6
    """The last two are no checks of the code: strong steel cannot lift a member past them."""


@dataclass(frozen=True)
class Terms:
    """A check of the form linear + square ≤ 1, where `square` grows with the square of the forces."""

    linear: Array
    square: Array

    @property
    def gauge(self) -> Array:
        return (self.linear + np.sqrt(np.maximum(self.linear**2 + 4 * self.square, 0))) / 2

    @property
    def utilisation(self) -> Array:
        """Past the limit, a negative square would bend the sum back down."""
        return np.where((self.square < 0) & (self.gauge > 1), self.gauge, self.linear + self.square)


def column(values: Sequence[float] | Sequence[bool]) -> Array:
    """One row for each member, against the axis of the sets of forces."""
    return np.array(values)[:, None]


class EurocodeChecks:
    """Its methods take forces as (member, set, station, force). `is_plastic` is true of classes 1 and 2."""

    def __init__(self, members: Sequence[SteelMember], forces: Sequence[MemberForces], is_plastic: Array) -> None:
        self._sections = [member.section for member in members]
        self.is_plastic = is_plastic[:, None]
        self.fy = 1000 * column([member.steel.fy for member in members])
        self._is = {form: column([section.form is form for section in self._sections]) for form in Form}
        self._is_hollow = self._is[Form.BOX] | self._is[Form.TUBE]
        self._set_sections()
        self._set_flexural(members)
        self._set_diagrams(members, forces)

    def _of_sections(self, name: str) -> Array:
        return column([getattr(section, name) for section in self._sections])

    def _set_sections(self) -> None:
        area, h, tw, tf = map(self._of_sections, ("area", "h", "tw", "tf"))
        self.squash = area * self.fy
        self.moment_y, self.moment_z = (
            np.where(self.is_plastic, self._of_sections(f"wpl_{axis}"), self._of_sections(f"wel_{axis}")) * self.fy
            for axis in "yz"
        )
        self.shear = column([eurocode.shear_area(section) for section in self._sections]) * self.fy / np.sqrt(3)
        self._is_plastic_i = (self._is[Form.ROLLED_I] | self._is[Form.WELDED_I]) & self.is_plastic
        self._is_plastic_box = self._is[Form.BOX] & self.is_plastic
        self._web_share = np.where(self.is_plastic, column([eurocode.web_share(one) for one in self._sections]), 0.0)
        # The share of the moment that shear can take away, by (6.30); for other sections all of it.
        of_i = (h - 2 * tf) ** 2 * tw / 4 * self.fy / self.moment_y
        self.lost_to_shear = np.where(self._is[Form.ROLLED_I] | self._is[Form.WELDED_I], of_i, 1.0)

    def _set_flexural(self, members: Sequence[SteelMember]) -> None:
        lengths = column([member.length_y for member in members]), column([member.length_z for member in members])
        # A single angle buckles about its diagonal, unless it is held both ways.
        is_angle = self._is[Form.ANGLE]
        lengths = lengths[0], np.where(is_angle, np.maximum(*lengths), lengths[1])
        inertias = (
            self._of_sections("iy"),
            np.where(is_angle, self._of_sections("least_inertia"), self._of_sections("iz")),
        )
        criticals = [eurocode.critical_force(*pair) for pair in zip(inertias, lengths, strict=True)]
        curves = [eurocode.flexural_curves(section) for section in self._sections]
        self.critical_force = np.minimum(*criticals)
        self.slenderness = [np.sqrt(self.squash / critical) for critical in criticals]
        self.chi = [
            eurocode.reduction(slenderness, column([IMPERFECTIONS[pair[axis]] for pair in curves]))
            for axis, slenderness in enumerate(self.slenderness)
        ]

    def _set_diagrams(self, members: Sequence[SteelMember], forces: Sequence[MemberForces]) -> None:
        diagrams = [diagram_of("uniform" if member.shape is None else member.shape) for member in members]
        pairs = list(zip(members, forces, strict=True))
        self._by_stations = column([member.shape is None and own.has_diagram for member, own in pairs])
        self._c1, self._kc, self._cm = (column([getattr(one, name) for one in diagrams]) for name in ("c1", "kc", "cm"))
        self._sways = column(
            [bool(own.span) and member.length_y > SAME_LENGTH * (own.span or 0) for member, own in pairs]
        )
        self._lateral_imperfection = column([IMPERFECTIONS[eurocode.lateral_curve(one)] for one in self._sections])

        self._levels = column([LOAD_LEVELS[member.load_level] * member.section.h for member in members])
        spans = column([own.span or member.length_y for member, own in pairs])
        longest = column([max(member.lateral_lengths) for member in members])
        self._is_piece = self._by_stations & (spans > 0) & (longest > SAME_LENGTH * spans)
        self._is_subdivided = self._by_stations & (longest > 0) & (longest * SAME_LENGTH < spans)
        self._torsion = self._of_sections("iz"), self._of_sections("it"), self._of_sections("iw")
        self._lengths, self._uniform_critical, self._span_lengths = [], [], []
        for side in (0, 1):
            length = column([member.lateral_lengths[side] for member in members])
            height = column([_typed_height(member, side) for member in members])
            uniform = eurocode.critical_moment(*self._torsion, length, 1.0, height)
            is_stocky = self._is_hollow & (self.moment_y < _STOCKY_LATERALLY**2 * uniform)
            cannot_twist = is_stocky | self._is[Form.TUBE] | self._is[Form.ANGLE] | self._is[Form.TWO_ANGLES]
            self._lengths.append(np.where(cannot_twist, 0.0, length))
            self._uniform_critical.append(np.where(cannot_twist, np.inf, uniform))
            self._span_lengths.append(np.maximum(length, spans))
        self._span_critical = [eurocode.critical_moment(*self._torsion, length) for length in self._span_lengths]

    # Cross-sections

    def at_stations(self, forces: Array, hardening: float) -> tuple[Array, Array]:
        """6.2.9 with 6.2.8, and 6.2.6. Biaxial bending of an I takes the exponents 2 and 1 at any axial force."""
        gain = np.where(self.is_plastic, hardening, 1.0)
        n = np.abs(forces[..., N]) / self.squash[..., None]
        my = np.abs(forces[..., MY]) / (gain * self.moment_y)[..., None]
        v = np.abs(forces[..., VZ]) / self.shear[..., None]
        mz = np.abs(forces[..., MZ]) / (gain * self.moment_z)[..., None] if forces[..., MZ].any() else None

        m = my if mz is None else self._biaxial(my, mz)
        gauge = np.maximum(m, n + (1 - self._web_share[..., None] / 2) * m)
        if mz is not None:
            gauge = np.where(self._is_plastic_i[..., None], (mz + np.sqrt(mz**2 + 4 * gauge**2)) / 2, gauge)
        high_shear = 2 * v > gauge
        if high_shear.any():
            lost = np.broadcast_to(self.lost_to_shear[..., None], v.shape)[high_shear]
            gauge[high_shear] = _with_shear(gauge[high_shear], v[high_shear], lost)
        return gauge, v

    def _biaxial(self, my: Array, mz: Array) -> Array:
        """A plastic I has its mz added afterwards."""
        m = np.where(self._is_plastic_i[..., None], my, my + mz)
        if self._is_hollow.any():
            of_box = (my**_BOX_EXPONENT + mz**_BOX_EXPONENT) ** (1 / _BOX_EXPONENT)
            m = np.where(self._is_plastic_box[..., None], of_box, m)
            m = np.where(self._is[Form.TUBE][..., None], np.hypot(my, mz), m)
        return m

    # Buckling

    def _lateral_reduction(self, critical: Array, kc: Array | float) -> Array:
        slenderness = np.sqrt(self.moment_y / critical)
        of_rolled = eurocode.rolled_lateral_reduction(slenderness, self._lateral_imperfection, kc)
        if self._is[Form.ROLLED_I].all():
            return of_rolled
        return np.where(self._is[Form.ROLLED_I], of_rolled, eurocode.reduction(slenderness, self._lateral_imperfection))

    def lateral(self, forces: Array, demands: Demands) -> list[tuple[Array, Array]]:
        """χ_LT and M_cr, for sagging and for hogging.

        A diagram from stations is that of the whole span. Where restraints stand between, their places are unknown: the
        moment is then uniform between them, or the span unrestrained, whichever is the stronger. The stations of a mere
        piece of the buckling length say nothing of its diagram.
        """
        results = []
        c1_of_span = diagram_c1(forces[..., MY]) if self._by_stations.any() else None
        uniforms, of_spans = self._uniform_critical, self._span_critical
        if c1_of_span is not None and self._levels.any():
            uniforms, of_spans = self._with_height(forces[..., MY], c1_of_span)
        for moment, uniform, of_span in zip(demands.moments, uniforms, of_spans, strict=True):
            critical = self._c1 * uniform
            chi = self._lateral_reduction(critical, self._kc)
            if c1_of_span is not None:
                c1 = np.maximum(c1_of_span * moment / (demands.moment_y + TINY), 1)
                by_diagram = np.where(self._by_stations & ~self._is_piece, c1 * of_span, TINY**0.25)
                chi = np.maximum(chi, self._lateral_reduction(by_diagram, c1**-0.5))
                critical = np.maximum(critical, by_diagram)
            results.append((chi, critical))
        return results

    def _with_height(self, moments: Array, c1: Array) -> tuple[list[Array], list[Array]]:
        """M_cr under a uniform moment, between the restraints and over the span, with the load's height by stations."""
        c2, downward = diagram_c2(moments, c1)
        # A load that lifts a top flange steadies it. That is not counted on, but a load below then does harm.
        level = np.where(downward < 0, np.maximum(-self._levels, 0), self._levels)
        usual = level * np.where(level > 0, SHAPES["udl"].c2, np.minimum(c2, SHAPES["udl"].c2) * downward)
        own = np.where(level > 0, level * c2, usual)
        uniforms = [
            np.where(self._by_stations, eurocode.critical_moment(*self._torsion, length, 1.0, usual), typed)
            for length, typed in zip(self._lengths, self._uniform_critical, strict=True)
        ]
        return uniforms, [eurocode.critical_moment(*self._torsion, length, 1.0, own) for length in self._span_lengths]

    def equivalent_moments(self, forces: Array) -> tuple[Array, Array, Array]:
        """C_my, C_mLT and C_mz. A typed shape describes the bending about y."""
        if not self._by_stations.any():
            return self._cm, self._cm, np.ones_like(self._cm)
        cm_lt = np.where(self._by_stations, diagram_cm(forces[..., MY]), self._cm)
        cm_y = np.where(self._by_stations & self._sways, np.maximum(cm_lt, _SWAY_CM), cm_lt)
        cm_lt = np.where(self._is_piece | self._is_subdivided, 1.0, cm_lt)
        return cm_y, cm_lt, np.where(self._by_stations, diagram_cm(forces[..., MZ]), 1.0)

    def beam_column(
        self, n: Sequence[Array], my: Array, mz: Array, cm: Sequence[Array], twists: Array
    ) -> tuple[Terms, Terms]:
        """(6.61) and (6.62) by Annex B. `n` is about y and z, `my` includes χ_LT, and `cm` is C_my, C_mLT and C_mz."""
        (ny, nz), (cm_y, cm_lt, cm_z), plastic = n, cm, self.is_plastic
        kyy = eurocode.k_yy(self.slenderness[0], cm_y, plastic)
        kzz = eurocode.k_zz(self.slenderness[1], cm_z, plastic, self._is_hollow)
        of_y, of_z = _times(kyy, ny, my), _times(kzz, nz, mz)
        yz_share, zy_share = np.where(plastic, 0.6, 1.0), np.where(plastic, 0.6, 0.8)
        about_y = Terms(ny + of_y.linear + yz_share * of_z.linear, of_y.square + yz_share * of_z.square)

        held = Terms(zy_share * of_y.linear, zy_share * of_y.square)
        twisting = _times(eurocode.k_zy_twisting(self.slenderness[1], cm_lt, plastic), nz, my)
        stocky = Terms((0.6 + self.slenderness[1]) * my, np.zeros_like(my))
        held, twisting, stocky = (
            Terms(nz + one.linear + of_z.linear, one.square + of_z.square) for one in (held, twisting, stocky)
        )
        may_be_stocky = plastic & (self.slenderness[1] < 0.4) & (stocky.gauge < twisting.gauge)
        return about_y, _either(twists, _either(may_be_stocky, stocky, twisting), held)

    def terms(self, forces: Array, hardening: float = 1.0) -> list[Terms]:
        """One for each Check. A check of buckling is 0 where the member cannot buckle that way."""
        demands = Demands.of(forces)
        sides = list(zip(demands.moments, self.lateral(forces, demands), strict=True))
        my = np.maximum(*(moment / (chi * self.moment_y) for moment, (chi, _) in sides))
        twisting = np.maximum(
            *(np.where(np.isfinite(critical), moment / (chi * self.moment_y), 0) for moment, (chi, critical) in sides)
        )
        twists = twisting > _NO_COMPRESSION * my
        mz = demands.moment_z / self.moment_z
        n = [demands.compression / (chi * self.squash) for chi in self.chi]
        cm = self.equivalent_moments(forces)

        is_compressed = demands.compression / self.squash > _NO_COMPRESSION * (my + mz)
        is_column = is_compressed & (np.isfinite(self.critical_force) | twists)
        none = Terms(np.zeros_like(my), np.zeros_like(my))
        about_y, about_z = (_either(is_column, one, none) for one in self.beam_column(n, my, mz, cm, twists))
        linear = [
            *map(largest, self.at_stations(forces, hardening)),
            np.where(twists, twisting + cm[2] * mz, 0),
            demands.compression / self.critical_force,
            np.maximum(*(moment / critical for moment, (_, critical) in sides)),
        ]
        section, shear, *others = (Terms(one, none.square) for one in linear)
        return [section, shear, about_y, about_z, *others]

    def gauges(self, forces: Array, hardening: float = 1.0) -> Array:
        """(member, set, Check)."""
        return np.stack([one.gauge for one in self.terms(forces, hardening)], axis=-1)


def _typed_height(member: SteelMember, side: int) -> float:
    """C2 times the load's height, with no stations. Only a simple span tells by its moment which way the load acts."""
    level = LOAD_LEVELS[member.load_level] * member.section.h
    if member.shape in ("udl", "point"):
        return diagram_of(member.shape).c2 * (level if side == 0 else max(-level, 0))
    c2 = END_PEAK_C2 if isinstance(member.shape, float | int) else SHAPES["udl"].c2
    return c2 * (max(level, 0) if side == 0 else abs(level))


def _times(factor: Interaction, n: Array, m: Array) -> Terms:
    return Terms(factor.constant * m, factor.slope * n * m)


def _either(condition: Array, first: Terms, second: Terms) -> Terms:
    return Terms(np.where(condition, first.linear, second.linear), np.where(condition, first.square, second.square))


def _with_shear(gauge: Array, v: Array, lost: Array) -> Array:
    """The root of gauge/g + lost·(2·v/g − 1)² = 1. Past g = v the shear check itself governs."""
    a, b, c = 4 * lost * v**2, gauge - 4 * lost * v, lost - 1
    return np.maximum(2 * a / (np.sqrt(b**2 - 4 * a * c) - b + TINY), gauge)
