"""The statistics of a steel member, as ratios to the typed values, and the design rules that go with them.

The defaults are those of the JRC's 2024 study of the Eurocodes' reliability, taken from its authors' code.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from framerel.errors import require, require_between, require_choice
from framerel.loads.maxima import CODE_SLOPES
from framerel.probability.laws import GUMBEL_SD

PERMANENT, VARIABLE = ("self-weight", "dead"), ("snow", "wind", "imposed")
KINDS = PERMANENT + VARIABLE
PERIOD = 5
"""Years for which an imposed load stays the same."""
CODES, CLASSES, CATEGORIES = ("EN", "DBN"), ("RC1", "RC2", "RC3"), ("А", "Б", "В")
_REFERENCE_YEARS = 50
_LONGEST_LIFE = 500
# Each statistic is a ratio near 1. These ranges hold every published one, and refuse a value in MPa, kPa or percent.
_LEAST_MEAN, _LARGEST_MEAN = 0.2, 3
_LARGEST_V = 0.6
_LEAST_SCALE, _LARGEST_MODE = 0.01, 2
_HARDENING = (1, 1.3)
_LEAST_EFFECT_V = 0.01
"""The methods need some scatter that every way of failing shares."""
_WORKING_FACTORS = (0.5, 1.2)
"""A little wider than the γ_c that DBN V.2.6-198 lists."""


@dataclass(frozen=True)
class Factor:
    """A random factor by its mean and coefficient of variation."""

    mean: float
    v: float

    def __post_init__(self) -> None:
        require(
            _LEAST_MEAN <= self.mean <= _LARGEST_MEAN and 0 <= self.v <= _LARGEST_V,
            "a statistic is a ratio, with a mean from 0.2 to 3 and v up to 0.6; found {mean} and {v}",
            mean=self.mean,
            v=self.v,
        )

    @property
    def log_sd(self) -> float:
        return float(np.sqrt(np.log1p(self.v**2)))

    @property
    def log_mean(self) -> float:
        return float(np.log(self.mean) - self.log_sd**2 / 2)


@dataclass(frozen=True)
class Peaks:
    """The Gumbel law of the largest load in a year; for an imposed load, in its PERIOD."""

    mode: float
    scale: float

    def __post_init__(self) -> None:
        require(
            _LEAST_SCALE <= self.scale <= 1 and abs(self.mode) <= _LARGEST_MODE,
            "the law of a load's maxima is a ratio to the typed load; found the mode {mode} and the scale {scale}",
            mode=self.mode,
            scale=self.scale,
        )

    @classmethod
    def of_slope(cls, slope: float) -> "Peaks":
        """The code's: the typed load is the mode of the largest in 50 years."""
        return cls(1 - slope * float(np.log(_REFERENCE_YEARS)), slope)

    @classmethod
    def of_imposed(cls, mean: float, v: float) -> "Peaks":
        """From the largest in 50 years."""
        scale = v * mean / GUMBEL_SD
        return cls(mean - scale * float(np.euler_gamma + np.log(_REFERENCE_YEARS / PERIOD)), scale)


IMPOSED_MAXIMUM = 0.74, 0.26
_FACTORS = {
    "self-weight": Factor(1, 0.025),
    "dead": Factor(1, 0.10),
    "snow": Factor(0.90, 0.26),
    "wind": Factor(0.84, 0.26),
    "imposed": Factor(1, 0.10),
}
_PEAKS = {name: Peaks.of_slope(slope) for name, slope in CODE_SLOPES.items()} | {
    "imposed": Peaks.of_imposed(*IMPOSED_MAXIMUM)
}


@dataclass(frozen=True)
class Statistics:
    """`strength_mean` and `strength_v` are of fy over its nominal value; None leaves them to each member's grade.

    `loads` has each kind's factor, which is fixed for life: normal for the permanent ones, lognormal for the rest.
    """

    strength_mean: float | None = None
    strength_v: float | None = None
    section: Factor = field(default=Factor(1, 0.05))
    buckling: Factor = field(default=Factor(1, 0.10))
    effects: Factor = field(default=Factor(1, 0.10))
    hardening: float = 1.15
    loads: dict[str, Factor] = field(default_factory=_FACTORS.copy)
    peaks: dict[str, Peaks] = field(default_factory=_PEAKS.copy)

    def __post_init__(self) -> None:
        require_between("hardening", self.hardening, *_HARDENING)
        require_between("effect_v", self.effects.v, _LEAST_EFFECT_V, _LARGEST_V)

    def with_load(self, kind: str, factor: Factor, peaks: Peaks | None = None) -> "Statistics":
        return replace(self, loads=self.loads | {kind: factor}, peaks=self.peaks | ({kind: peaks} if peaks else {}))


@dataclass(frozen=True)
class Design:
    """The code to check by. `category` of the member's responsibility and `working_factor`, γ_c, are DBN's."""

    code: str
    consequence_class: str
    years: float
    category: str = "Б"
    working_factor: float = 1.0

    def __post_init__(self) -> None:
        require_choice("code", self.code, CODES)
        require_choice("class", self.consequence_class, CLASSES)
        require_choice("category", self.category, CATEGORIES)
        require_between("years", self.years, 1, _LONGEST_LIFE)
        require_between("gamma_c", self.working_factor, *_WORKING_FACTORS)
