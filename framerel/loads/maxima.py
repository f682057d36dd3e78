"""The largest load in a period, and the code model of it."""

from dataclasses import dataclass, field
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import Warnings, require_positive, warn_if
from framerel.numerics import Array, floats
from framerel.probability.laws import GUMBEL_SD, Gumbel, Law

CODE_SLOPES = {"snow": 0.193, "wind": 0.196}
"""c in γ_fm = 1 + c·ln(T/50), fitted to the factors of DBN V.1.2-2:2006 within 0.01 for T ≥ 5."""
_CODE_FITS_FROM = 5
RETURN_PERIOD = 50
"""Of a characteristic value, in years."""
_SDS_ABOVE_THE_MEAN = 2.5923
"""Where that value lies in a Gumbel law."""


@dataclass(frozen=True)
class Maximum:
    """The largest load, or load effect, in a period.

    `mode` and `scale` are those of the Gumbel law with its mean and sd. `process` holds what the process model alone
    has: `gamma0`, `lambda0`, and the mean and sd of the process.
    """

    law: Law
    warnings: Warnings = ()
    process: dict[str, Array] = field(default_factory=dict)
    psi: ArrayLike = 1.0

    @property
    def mean(self) -> Array:
        return self.law.mean[()]

    @property
    def sd(self) -> Array:
        return self.law.sd[()]

    @property
    def scale(self) -> Array:
        return self.sd / GUMBEL_SD

    @property
    def mode(self) -> Array:
        return self.mean - np.euler_gamma * self.scale


def short_life_warning(years: Array | float) -> Warnings:
    return warn_if(
        years < _CODE_FITS_FROM,
        "the code model follows the code's factors from 5 years up; years is {years}",
        years=years,
    )


class LoadModel(Protocol):
    def maximum(self, years: ArrayLike) -> Maximum:
        """The largest load in `years`, in Pa."""


@dataclass(frozen=True)
class AnnualMaxima:
    """Independent Gumbel years. `from_code` marks parameters that stand for the code's table of factors."""

    location: float
    scale: float
    from_code: bool = False
    doubts: Warnings = ()

    @classmethod
    def from_characteristic(cls, load: str, value: float) -> "AnnualMaxima":
        """From S0 or W0 of DBN V.1.2-2:2006: mode = value·(1 + c·ln(T/50)), scale = c·value."""
        slope = CODE_SLOPES[load]
        return cls(value * (1 - slope * np.log(RETURN_PERIOD)), slope * value, from_code=True)

    @classmethod
    def from_moments(cls, mean: float, sd: float) -> "AnnualMaxima":
        law = Gumbel(mean, sd)
        return cls(float(law.mode), float(law.scale))

    @classmethod
    def from_variation(cls, value: float, v: float) -> "AnnualMaxima":
        """From a value exceeded with probability 0.02 a year, and V of the annual maximum (EN 1991-1-3, Annex D)."""
        mean = value / (1 + _SDS_ABOVE_THE_MEAN * v)
        return cls.from_moments(mean, v * mean)

    def maximum(self, years: ArrayLike) -> Maximum:
        years = floats(years)
        require_positive(years=years)
        warnings = short_life_warning(years) if self.from_code else ()
        warnings = warnings or warn_if(
            years < 1, "annual maxima say nothing of a part of a year; years is {years}", years=years
        )
        mode = self.location + self.scale * np.log(years)
        return Maximum(Gumbel.from_mode(mode, np.full(years.shape, self.scale)), self.doubts + warnings)
