"""Steel grades by thickness. Stresses are in MPa and thicknesses in mm. The figures are second-hand."""

import math
import re
from dataclasses import dataclass

from framerel.errors import InputError, Warnings, excerpt, require_positive, warn_if
from framerel.spelling import as_seen

Steps = tuple[float, dict[float, float]]
"""The least thickness that is made; and the yield stress up to and including each thickness."""

_EN: dict[str, Steps] = {  # EN 10025-2
    "S235": (0, {16: 235, 40: 225}),
    "S275": (0, {16: 275, 40: 265}),
    "S355": (0, {16: 355, 40: 345}),
}
_SHAPES: dict[str, Steps] = {  # DSTU 8539:2015
    "С245": (4, {20: 245, 40: 235}),
    "С255": (4, {10: 255, 20: 245, 40: 235}),
    "С345": (4, {10: 345, 20: 325, 40: 305}),
    "С355": (8, {16: 355, 40: 345}),
    "С390": (8, {10: 390, 20: 380, 40: 370}),
}
_PLATES: dict[str, Steps] = {  # DSTU 8539:2015; С440 from GOST 27772-2015
    "С235": (2, {4: 235}),
    "С245": (2, {3.9: 245, 30: 235}),
    "С255": (2, {3.9: 255, 20: 245, 40: 235}),
    "С345": (2, {10: 345, 20: 325, 40: 305, 60: 285, 80: 275, 160: 265}),
    "С355": (8, {16: 355, 40: 345, 60: 335, 80: 325, 100: 315, 160: 295}),
    "С390": (8, {50: 390}),
    "С440": (8, {50: 440}),
}
_OLD_STOCK: dict[str, Steps] = {  # SNiP II-23-81*
    "С235": (2, {20: 235, 40: 225}),
    "С275": (2, {20: 275}),
    "С285": (4, {10: 285, 20: 275}),
    "С375": (2, {10: 375, 20: 355, 40: 335}),
}
GRADES = (*_EN, *sorted({*_SHAPES, *_PLATES, *_OLD_STOCK}))
_CONTROLLED, _UNCONTROLLED = 1.025, 1.05
"""γ_m of DBN V.2.6-198, table 7.2: with the control of DSTU 8539, and without."""
_EN_SCATTER, _UKRAINIAN_SCATTER = (1.20, 0.05), (1.15, 0.08)
"""The mean over the nominal, and v. The first is the JRC's; the second our own cautious stand-in."""


@dataclass(frozen=True)
class Grade:
    name: str
    fy: float
    material_factor: float
    warnings: Warnings = ()

    @property
    def is_ukrainian(self) -> bool:
        return self.name not in _EN

    @property
    def mean_ratio(self) -> float:
        return (_UKRAINIAN_SCATTER if self.is_ukrainian else _EN_SCATTER)[0]

    @property
    def v(self) -> float:
        return (_UKRAINIAN_SCATTER if self.is_ukrainian else _EN_SCATTER)[1]

    @property
    def ry(self) -> float:
        return self.fy / self.material_factor


def grade_name(typed: str) -> str:
    """S355J2 is S355; C245 with a Latin C is С245."""
    match = re.fullmatch(
        r"([SC])(\d{3})(?:[JK][R02]|[JK]\dH|JRH|K|Д|\d)?(?:\+N|\+AR)?", as_seen(re.sub(r"[\s-]", "", typed.upper()))
    )
    name = match and {"S": "S", "C": "С"}[match[1]] + match[2]
    if not name or name not in GRADES:
        raise InputError(
            "the grade '{found}' is unknown; expected one of {choices}", found=excerpt(typed), choices=GRADES
        )
    return name


def find_grade(typed: str, thickness: float, is_plate: bool = False) -> Grade:
    """Welded and hollow sections are of plate. A rolled shape thicker than its table takes plate's, if lower."""
    name = grade_name(typed)
    require_positive(thickness=thickness)
    tables = (_EN, _PLATES, _SHAPES, _OLD_STOCK) if is_plate else (_EN, _SHAPES, _OLD_STOCK, _PLATES)
    known = [(table, *table[name]) for table in tables if name in table]
    thinner = math.inf
    for table, least, steps in known:
        if thickness <= max(steps):
            fy = next(stress for limit, stress in steps.items() if thickness <= limit)
            fy = min(fy, thinner)
            factor = _CONTROLLED if table is _SHAPES or table is _PLATES else _UNCONTROLLED
            return Grade(name, float(fy), factor, _thinness(name, thickness, min(least for _, least, _ in known)))
        thinner = min(thinner, *steps.values())
    raise InputError(
        "{name} is tabulated up to {limit} mm; found {found}",
        name=name,
        limit=max(max(steps) for *_, steps in known),
        found=thickness,
    )


def _thinness(name: str, thickness: float, least: float) -> Warnings:
    return warn_if(
        thickness < least or thickness < 1,
        "{name} is tabulated from {limit} mm, and its first value is taken for {found} mm",
        name=name,
        limit=max(least, 1),
        found=thickness,
    )
