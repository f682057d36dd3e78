"""Sections, grades, and the code's snow and wind loads."""

from dataclasses import dataclass
from typing import Any

from framerel.errors import Warnings
from framerel.loads.coefficients import CodeLoad, roof_wind, snow_load, wind_load
from framerel.steel.grades import find_grade
from framerel.steel.names import find_section
from framerel.steel.sections import Section
from framerel_addin.cells.names import Names
from framerel_addin.cells.sites import make_site
from framerel_addin.cells.values import read_text
from framerel_addin.functions.declaration import Argument, Example, Function, Item
from framerel_addin.functions.loads import SITE, YEARS

TERRAINS = Names({"I": "1", "II": "2", "III": "3", "IV": "4|ІV"})
_ALTITUDE = Argument("altitude", "Above the sea, m; it counts from 500 m. Blank: lower", optional=True)
_CM, _MM = 100, 1000  # in a metre


@dataclass(frozen=True)
class _Named:
    section: Section
    warnings: Warnings


def _property(name: str, text: str, power: int) -> Item:
    return Item(name, text, lambda found: getattr(found.section, name) * _CM**power)


def _size(name: str, text: str) -> Item:
    return Item(name, f"{text}, mm", lambda found: round(getattr(found.section, name) * _MM, 6))


def _snow(site: Any, years: float, pitch: float, altitude: float | None) -> CodeLoad:
    return snow_load(make_site(site, "code"), years, pitch, altitude or 0)


def _wind(
    site: Any, years: float, height: float, terrain: str, altitude: float | None, period: float | None
) -> CodeLoad:
    return wind_load(make_site(site, "code"), years, height, terrain, altitude or 0, period)


_OF_BOTH_LOADS = (
    Item("c_alt", "C_alt, for the altitude", "altitude_factor"),
    Item("gamma_fm", "γ_fm, for the return period", "period_factor"),
    Item("design", "The characteristic load times γ_fm, Pa"),
)

FUNCTIONS = (
    Function(
        "FR_SECTION",
        "Properties of a steel section, computed from its dimensions. y is the strong axis.",
        (
            Argument(
                "section",
                "Such as IPE 300, HEA 200, 35Б1, I20, 20П, L75x6, 2L75x6, RHS 200x100x6, CHS 159x5, I 600x200x8x12",
                read_text,
            ),
        ),
        lambda name: _Named(*find_section(name)),
        (
            _property("area", "cm²", 2),
            _property("iy", "Second moment about y, cm⁴", 4),
            _property("iz", "Second moment about z, cm⁴", 4),
            _property("wel_y", "Elastic modulus about y, cm³", 3),
            _property("wel_z", "Elastic modulus about z, cm³", 3),
            _property("wpl_y", "Plastic modulus about y, cm³", 3),
            _property("wpl_z", "Plastic modulus about z, cm³", 3),
            _property("it", "Torsion constant, cm⁴", 4),
            _property("iw", "Warping constant, cm⁶", 6),
            _property("mass", "kg/m", 0),
            Item("name", "The section as it was understood", "section.name"),
            _size("h", "Depth"),
            _size("b", "Width"),
            _size("tw", "Thickness of the web"),
            _size("tf", "Thickness of the flange"),
        ),
        Example(("IPE 300",), 53.81, "ArcelorMittal's catalogue", tolerance=1e-3),
        vectorised=True,
    ),
    Function(
        "FR_STEEL",
        "Strength of a steel grade, MPa. The figures are second-hand: check them in the standard.",
        (Argument("grade", "S235, S275, S355, or С235 to С440", read_text), Argument("thickness", "mm")),
        find_grade,
        (
            Item("fy", "Nominal yield stress; of rolled shapes, where plate differs"),
            Item(
                "mean",
                "Mean yield stress; for С grades our own cautious stand-in",
                lambda grade: grade.fy * grade.mean_ratio,
            ),
            Item("sd", "Its standard deviation", lambda grade: grade.fy * grade.mean_ratio * grade.v),
            Item("ry", "DBN's design strength, fy/γ_m"),
        ),
        Example(("С255", 12), 245, "DSTU 8539"),
    ),
    Function(
        "FR_SNOW_LOAD",
        "Snow on a plain roof by DBN V.1.2-2, with no drifts. The coefficients are second-hand.",
        (SITE, YEARS, Argument("pitch", "Of the roof, degrees"), _ALTITUDE),
        _snow,
        (
            Item("characteristic", "S0·μ·C_alt on plan, Pa"),
            Item("s0", "Ground snow load, Pa", "ground"),
            Item("mu", "μ, for the pitch", "shape"),
            Item("mu_lee", "μ on the lee slope of a duopitch roof", lambda load: load.shape * load.drift),
            *_OF_BOTH_LOADS,
        ),
        Example(("Kyiv", 100, 6), 1550 * 1.14, "DBN V.1.2-2", "design"),
    ),
    Function(
        "FR_WIND_LOAD",
        "Wind pressure by DBN V.1.2-2, to be multiplied by C_aer. The coefficients are second-hand.",
        (
            SITE,
            YEARS,
            Argument("height", "Above the ground, m"),
            Argument("terrain", "I (open sea or plain), II (farmland), III (suburbs) or IV (town)", TERRAINS.read),
            _ALTITUDE,
            Argument(
                "period",
                "The structure's natural period, s. Blank: over 0.25, which gives the higher C_h",
                optional=True,
            ),
        ),
        _wind,
        (
            Item("characteristic", "W0·C_h·C_alt, Pa"),
            Item("w0", "Basic wind pressure, Pa", "ground"),
            Item("c_h", "C_h, for the height and terrain", "shape"),
            *_OF_BOTH_LOADS,
        ),
        Example(("Kyiv", 50, 10, "II"), 370 * 1.5, "DBN V.1.2-2"),
    ),
    Function(
        "FR_ROOF_WIND",
        "C_aer of a closed building's duopitch roof by DBN V.1.2-2, in wind across the ridge. The figures are from "
        "memory.",
        (Argument("pitch", "Of the roof, degrees"), Argument("ratio", "The height of the eaves over the span")),
        roof_wind,
        (Item("windward", "Of the windward slope; suction is negative"), Item("leeward", "Of the other slope")),
        Example((10, 0.5), -0.5, "DBN V.1.2-2, by interpolation"),
    ),
)
