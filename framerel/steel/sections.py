"""Cross-sections from their dimensions. Those are given in mm, and a Section holds m. y is the strong axis."""

from dataclasses import dataclass
from enum import Enum
from functools import lru_cache

import numpy as np

from framerel.errors import require
from framerel.steel.outline import Corner, Outline, rounded

DENSITY = 7850.0  # kg/m³
MM = 1e-3
_LARGEST, _THINNEST = 4000, 1.0  # mm


class Form(Enum):
    ROLLED_I = "rolled I"
    WELDED_I = "welded I"
    CHANNEL = "channel"
    ANGLE = "angle"
    TWO_ANGLES = "two angles"
    BOX = "rectangular hollow"
    TUBE = "circular hollow"

    @property
    def is_i(self) -> bool:
        return self in (Form.ROLLED_I, Form.WELDED_I)

    @property
    def is_hollow(self) -> bool:
        return self in (Form.BOX, Form.TUBE)

    @property
    def is_of_angles(self) -> bool:
        return self in (Form.ANGLE, Form.TWO_ANGLES)


@dataclass(frozen=True, eq=False)
class Section:
    """For angles, y is parallel to a leg, and two angles stand back to back about z.

    `least_inertia` is about the weakest axis, which in a single angle is the diagonal.
    """

    name: str
    form: Form
    h: float
    b: float
    tw: float
    tf: float
    radius: float
    area: float
    iy: float
    iz: float
    wel_y: float
    wel_z: float
    wpl_y: float
    wpl_z: float
    it: float
    iw: float
    least_inertia: float
    is_hot_finished: bool = False

    @property
    def mass(self) -> float:
        """In kg/m."""
        return DENSITY * self.area

    @property
    def thickness(self) -> float:
        return max(self.tw, self.tf)


def _section(
    name: str,
    form: Form,
    sizes: tuple[float, ...],
    outline: Outline,
    torsion: float,
    warping: float,
    is_hot: bool = False,
) -> Section:
    """`sizes` are h, b, tw, tf and the root radius."""
    strong, weak = outline.bending(), outline.turned(np.pi / 2).bending()
    least = outline.turned(np.pi / 4).bending().inertia if form is Form.ANGLE else min(strong.inertia, weak.inertia)
    h, b, tw, tf, radius = (size * MM for size in sizes)
    return Section(
        name=name,
        form=form,
        h=h,
        b=b,
        tw=tw,
        tf=tf,
        radius=radius,
        area=outline.area * MM**2,
        iy=strong.inertia * MM**4,
        iz=weak.inertia * MM**4,
        wel_y=strong.elastic_modulus * MM**3,
        wel_z=weak.elastic_modulus * MM**3,
        wpl_y=strong.plastic_modulus * MM**3,
        wpl_z=weak.plastic_modulus * MM**3,
        it=torsion * MM**4,
        iw=warping * MM**6,
        least_inertia=least * MM**4,
        is_hot_finished=is_hot,
    )


def _require_possible(name: str, is_possible: bool, *sizes: float) -> None:
    require(
        is_possible and min(sizes) >= _THINNEST and max(sizes) <= _LARGEST,
        "the section {name} has impossible dimensions; they are in mm, the outer ones first",
        name=name,
    )


def _flange_side(
    h: float, edge: float, web: float, tf: float, root: float, toe: float, slope: float, measured_at: float
) -> list[Corner]:
    """The right side of an I or a channel, upwards. A flange is `tf` thick at `measured_at` from its edge."""
    at_edge = tf - slope * measured_at
    at_web = at_edge + slope * (edge - web)
    lower = [(edge, -h / 2, 0.0), (edge, at_edge - h / 2, toe), (web, at_web - h / 2, root)]
    return lower + [(y, -z, radius) for y, z, radius in reversed(lower)]


@lru_cache(maxsize=1024)
def i_section(
    name: str, h: float, b: float, tw: float, tf: float, root: float = 0, toe: float = 0, slope: float = 0
) -> Section:
    """Welded if it has no root radius."""
    _require_possible(name, 2 * (tf + root) < h and tw + 2 * root < b, h, b, tw, tf)
    right = _flange_side(h, b / 2, tw / 2, tf, root, toe, slope, (b - tw) / 4)
    outline = Outline(rounded(right + [(-y, -z, radius) for y, z, radius in right]))
    torsion = (2 * b * tf**3 + (h - 2 * tf) * tw**3) / 3
    if root:  # El Darwish and Johnston's terms for the junctions and the flanges' ends
        circle = ((tf + root) ** 2 + tw * (root + tw / 4)) / (2 * root + tf)
        junction = -0.042 + 0.2204 * tw / tf + 0.1355 * root / tf - 0.0865 * root * tw / tf**2 - 0.0725 * (tw / tf) ** 2
        torsion += 2 * junction * circle**4 - 0.42 * tf**4
    of_flanges = min(tf * b**3 / 6, outline.turned(np.pi / 2).bending().inertia)  # sloping flanges have less
    form = Form.ROLLED_I if root else Form.WELDED_I
    return _section(name, form, (h, b, tw, tf, root), outline, torsion, of_flanges * (h - tf) ** 2 / 4)


@lru_cache(maxsize=1024)
def channel(name: str, h: float, b: float, tw: float, tf: float, root: float, toe: float, slope: float = 0) -> Section:
    """Torsion and warping are those of thin walls, without the fillets."""
    corners = [(0.0, h / 2, 0.0), (0.0, -h / 2, 0.0), *_flange_side(h, b, tw, tf, root, toe, slope, (b - tw) / 2)]
    outline = Outline(rounded(corners))
    width, depth = b - tw / 2, h - tf
    torsion = (2 * width * tf**3 + depth * tw**3) / 3
    flange, web = width * tf, depth * tw
    warping = flange * (width * depth) ** 2 / 12 * (3 * flange + 2 * web) / (6 * flange + web)
    return _section(name, Form.CHANNEL, (h, b, tw, tf, root), outline, torsion, warping)


@lru_cache(maxsize=1024)
def angles(name: str, b: float, t: float, root: float, toe: float, gap: float | None = None) -> Section:
    """One equal angle, or two back to back with a `gap`, which are taken to act as one."""
    one = rounded([(0, 0, 0), (b, 0, 0), (b, t, toe), (t, t, root), (t, b, toe), (0, b, 0)])
    torsion = (2 * b - t) * t**3 / 3
    if gap is None:
        return _section(name, Form.ANGLE, (b, b, t, t, root), Outline(one), torsion, 0.0)
    right = one + np.array([gap / 2, 0])
    outline = Outline(right, right[::-1] * (-1, 1))
    return _section(name, Form.TWO_ANGLES, (b, 2 * b + gap, t, t, root), outline, 2 * torsion, 0.0)


def _cold_formed_radius(t: float) -> float:
    """Of the outside of a corner, by GOST 30245 and EN 10219."""
    if t <= 6:
        return 2 * t
    return 2.5 * t if t <= 10 else 3 * t


@lru_cache(maxsize=1024)
def box(name: str, h: float, b: float, t: float, is_hot: bool) -> Section:
    outer, inner = (1.5 * t, t) if is_hot else (_cold_formed_radius(t), _cold_formed_radius(t) - t)
    _require_possible(name, 2 * max(outer, t + inner) <= min(h, b), h, b, t)

    def loop(inset: float, radius: float) -> np.ndarray:
        y, z = b / 2 - inset, h / 2 - inset
        return rounded([(y, -z, radius), (y, z, radius), (-y, z, radius), (-y, -z, radius)])

    middle = (outer + inner) / 2
    perimeter = 2 * (h + b - 2 * t) - 2 * middle * (4 - np.pi)
    enclosed = (h - t) * (b - t) - middle**2 * (4 - np.pi)
    torsion = t**3 * perimeter / 3 + 4 * enclosed**2 * t / perimeter
    outline = Outline(loop(0, outer), loop(t, inner)[::-1])
    return _section(name, Form.BOX, (h, b, t, t, outer), outline, torsion, 0.0, is_hot)


@lru_cache(maxsize=1024)
def tube(name: str, d: float, t: float, is_hot: bool) -> Section:
    _require_possible(name, 2 * t < d, d, t)
    outer, inner, wall = d * MM, (d - 2 * t) * MM, t * MM
    inertia = np.pi * (outer**4 - inner**4) / 64
    elastic, plastic = 2 * inertia / outer, (outer**3 - inner**3) / 6
    return Section(
        name=name,
        form=Form.TUBE,
        h=outer,
        b=outer,
        tw=wall,
        tf=wall,
        radius=0.0,
        area=np.pi * (outer**2 - inner**2) / 4,
        iy=inertia,
        iz=inertia,
        wel_y=elastic,
        wel_z=elastic,
        wpl_y=plastic,
        wpl_z=plastic,
        it=2 * inertia,
        iw=0.0,
        least_inertia=inertia,
        is_hot_finished=is_hot,
    )
