"""Snow on a roof and wind on a wall by DBN V.1.2-2:2006 with its amendments 1 and 2. The figures are second-hand."""

from dataclasses import dataclass

import numpy as np

from framerel.errors import Warnings, require, require_choice, require_positive, warn_if
from framerel.loads.sites import CHARACTERISTIC, Site

_PERIOD_FACTORS = {
    "snow": {1: 0.24, 5: 0.55, 10: 0.69, 20: 0.83, 40: 0.96, 50: 1, 60: 1.04,
             80: 1.1, 100: 1.14, 150: 1.22, 200: 1.26, 300: 1.34, 500: 1.44},
    "wind": {5: 0.55, 10: 0.69, 15: 0.77, 25: 0.87, 40: 0.96, 50: 1,
             70: 1.07, 100: 1.14, 150: 1.22, 200: 1.28, 300: 1.35, 500: 1.45},
}  # fmt: skip
"""γ_fm by the return period in years."""
_HEIGHTS = (5, 10, 20, 40, 60, 80, 100, 150, 200)
_HEIGHT_FACTORS = {
    "I": ((0.9, 1.2, 1.35, 1.6, 1.75, 1.9, 1.95, 2.15, 2.3), (1.4, 1.8, 1.95, 2.25, 2.45, 2.65, 2.7, 2.95, 3.1)),
    "II": ((0.7, 0.9, 1.15, 1.45, 1.65, 1.75, 1.85, 2.1, 2.2), (1.2, 1.5, 1.85, 2.2, 2.45, 2.6, 2.7, 3, 3.15)),
    "III": ((0.4, 0.6, 0.85, 1.15, 1.35, 1.5, 1.6, 1.85, 2.05), (0.9, 1.2, 1.55, 2, 2.25, 2.45, 2.6, 2.9, 3.2)),
    "IV": ((0.2, 0.4, 0.65, 1, 1.1, 1.2, 1.25, 1.35, 1.45), (0.6, 1, 1.4, 1.95, 2.25, 2.5, 2.7, 3.1, 3.4)),
}
"""C_h by terrain: for a stiff structure, and for a flexible one."""
TERRAINS = tuple(_HEIGHT_FACTORS)
STIFF_PERIOD = 0.25  # seconds
_TWO_SOURCES_HEIGHT = 60  # m; above it the figures have one source
_LOWLAND, _HIGHEST = 500, 2100  # m; Hoverla is 2,061
_FULL_SNOW_PITCH, _NO_SNOW_PITCH = 25, 60  # degrees
_DRIFT_PITCHES, _DRIFT = (20, 30), 1.25
_SHAPE_RATIOS = (0, 0.5, 1, 2)
_WINDWARD_SLOPE = {0: (0, -0.6, -0.7, -0.8), 20: (0.2, -0.4, -0.7, -0.8), 40: (0.4, 0.3, -0.2, -0.4), 60: (0.8,) * 4}
_LEE_SLOPE = (-0.4, -0.4, -0.5, -0.8)
"""C_aer of a duopitch roof, by its pitch and by the eaves' height over the span. From memory of scheme 2."""


def period_factor(load: str, years: float) -> float:
    """γ_fm. Below the table's first period, its first value holds."""
    table = _PERIOD_FACTORS[load]
    require_positive(years=years)
    require(
        years <= max(table), "the code's factors end at {limit} years; found {found}", limit=max(table), found=years
    )
    return float(np.interp(years, list(table), list(table.values())))


@dataclass(frozen=True)
class CodeLoad:
    """In Pa. `shape` is μ for snow and C_h for wind; `drift` is the factor on the lee slope of a duopitch roof."""

    ground: float
    shape: float
    altitude_factor: float
    period_factor: float
    warnings: Warnings
    drift: float = 1.0

    @property
    def characteristic(self) -> float:
        return self.ground * self.shape * self.altitude_factor

    @property
    def design(self) -> float:
        return self.period_factor * self.characteristic


def snow_load(site: Site, years: float, pitch: float, altitude: float = 0) -> CodeLoad:
    """γ_fm·S0·μ·C_alt, with C_e = 1, on a plain roof of `pitch` degrees at `altitude` metres."""
    require(0 <= pitch <= 90, "pitch must be from 0 to 90 degrees; found {found}", found=pitch)
    shape = float(np.interp(pitch, (_FULL_SNOW_PITCH, _NO_SNOW_PITCH), (1, 0)))
    by_altitude = 1.4 * _kilometres(altitude) + 0.3 if altitude >= _LOWLAND else 1.0
    drift = _DRIFT if _DRIFT_PITCHES[0] <= pitch <= _DRIFT_PITCHES[1] else 1.0
    ground, doubts = _ground(site, "snow", altitude)
    return CodeLoad(ground, shape, by_altitude, period_factor("snow", years), doubts, drift)


def wind_load(
    site: Site, years: float, height: float, terrain: str, altitude: float = 0, period: float | None = None
) -> CodeLoad:
    """γ_fm·W0·C_h·C_alt, to be multiplied by C_aer. With no natural `period`, C_h is that of a flexible structure."""
    require_choice("terrain", terrain, TERRAINS)
    require(
        0 < height <= _HEIGHTS[-1],
        "height must be from {low} to {high}; found {found}",
        low=0,
        high=_HEIGHTS[-1],
        found=height,
    )
    is_flexible = period is None or period > STIFF_PERIOD
    shape = float(np.interp(height, _HEIGHTS, _HEIGHT_FACTORS[terrain][is_flexible]))
    by_altitude = 2 * _kilometres(altitude) if altitude > _LOWLAND else 1.0
    ground, doubts = _ground(site, "wind", altitude)
    doubts += warn_if(height > _TWO_SOURCES_HEIGHT, "above 60 m, Ch has one second-hand source; check it in the code")
    doubts += warn_if(
        period is not None and is_flexible,
        "the dynamic factor Cd of a flexible structure is not included; apply it yourself",
    )
    return CodeLoad(ground, shape, by_altitude, period_factor("wind", years), doubts)


@dataclass(frozen=True)
class RoofWind:
    windward: float
    leeward: float


def roof_wind(pitch: float, ratio: float) -> RoofWind:
    """C_aer of a closed building's two slopes, in wind across the ridge. `ratio` is the eaves' height over the span."""
    require(0 <= pitch <= 90, "pitch must be from 0 to 90 degrees; found {found}", found=pitch)
    require_positive(ratio=ratio)
    by_pitch = [np.interp(ratio, _SHAPE_RATIOS, row) for row in _WINDWARD_SLOPE.values()]
    windward = np.interp(pitch, list(_WINDWARD_SLOPE), by_pitch)
    return RoofWind(float(windward), float(np.interp(ratio, _SHAPE_RATIOS, _LEE_SLOPE)))


def _kilometres(altitude: float) -> float:
    return altitude / 1000


def _ground(site: Site, load: str, altitude: float) -> tuple[float, Warnings]:
    name = CHARACTERISTIC[load]
    require(name in site.parameters, "site lacks {missing}", missing=name)
    require(
        -100 <= altitude <= _HIGHEST and not (0 < altitude < _HIGHEST / 1000 and altitude % 1),
        "altitude is in metres above the sea, up to {limit}; found {found}",
        limit=_HIGHEST,
        found=altitude,
    )
    return site.parameters[name], site.doubts_of(load)
