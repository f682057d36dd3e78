"""Snow and wind as random processes (Pichugin, Makhinko, Makhinko 2007, eq. 12–22)."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike
from scipy.special import gammaln

from framerel.errors import Warnings, require, require_positive, warn_if
from framerel.loads.maxima import Maximum
from framerel.numerics import LARGEST_EXPONENT, Array, find_root, floats, gauss_legendre
from framerel.probability.laws import Gumbel, weibull_shape

DAYS_A_YEAR = 365.25
WINTER_SHARE = 0.411
"""Of the year, for which snow lies."""
BANDWIDTH = 3.0
"""The paper's ratio of the process's local maxima to its crossings of the mean."""
WIND_FREQUENCY = 5.5
"""The paper's effective frequency of wind, per day."""
Coefficients = tuple[float, ...]

_ROUGH_BELOW = 10
"""Years. The tabulated logarithms were fitted to long periods."""
_HIGHEST_SNOW_LEVEL = 1e3
_HIGHEST_WIND_HAZARD = 200
"""Far above any characteristic maximum: the upper ends of the search for γ0."""
_AREA_WIDTH = 40
_AREA_NODES = 400
"""A typed density is integrated over so many standard deviations, at so many points."""
_AREA_TOLERANCE = 0.05
"""Coefficients that were rounded in print miss an area of 1 by less."""


@dataclass(frozen=True)
class Process:
    """A load with standard deviation `sd` (q̂, Pa) and coefficient of variation `v`.

    `mu` is the pair (μ1, μ2) that the combination of snow with wind needs.
    """

    v: float
    sd: float
    mu: Coefficients | None

    def level(self, years: Array) -> tuple[Array, Array, Warnings]:
        """The characteristic maximum γ0 and intensity λ0."""
        raise NotImplementedError

    def maximum(self, years: ArrayLike) -> Maximum:
        years = floats(years)
        require_positive(years=years)
        gamma0, lambda0, warnings = self.level(years)
        return process_maximum(floats(self.sd / self.v), floats(self.sd), gamma0, lambda0, warnings)


def process_maximum(
    mean: Array, sd: Array, gamma0: Array, lambda0: Array, warnings: Warnings, psi: ArrayLike = 1.0
) -> Maximum:
    """mode = mean + γ0·sd and scale = sd/λ0."""
    process = {"gamma0": gamma0, "lambda0": lambda0, "process_mean": mean, "process_sd": sd}
    return Maximum(Gumbel.from_mode(mean + gamma0 * sd, sd / lambda0), warnings, process, psi)


@dataclass(frozen=True)
class TabulatedProcess(Process):
    """γ0 and λ0 as a·ln(b + T) + c (eq. 15, 16, 21, 22)."""

    gamma: Coefficients
    intensity: Coefficients

    def level(self, years: Array) -> tuple[Array, Array, Warnings]:
        shortest = max(-self.gamma[1], -self.intensity[1])
        require(
            years > shortest,
            "years is {years}: the period is too short for the tabulated process model, which needs more than "
            "{shortest} years; use the code model",
            years=years,
            shortest=shortest,
        )
        gamma0, lambda0 = (a * np.log(b + years) + c for a, b, c in (self.gamma, self.intensity))
        require(
            (lambda0 > 0) & (gamma0 > 0),
            "years is {years}: the tabulated process model gives no positive γ0 and λ0 for this period; use the "
            "code model",
            years=years,
        )
        warnings = warn_if(
            years < _ROUGH_BELOW,
            "the tabulated process model is an asymptotic fit, and rough below 10 years; years is {years}",
            years=years,
        )
        return gamma0, lambda0, warnings


def _log_cycles(frequency: float, years: Array) -> Array:
    return np.log(frequency * DAYS_A_YEAR * years / (BANDWIDTH * np.sqrt(2 * np.pi)))


def _require_crossing(gamma0: Array, years: Array) -> None:
    require(
        np.isfinite(gamma0),
        "years is {years}: the process crosses no level even once in so short a period",
        years=years,
    )


@dataclass(frozen=True)
class SnowProcess(Process):
    """The density exp(C0 + C1·γ + C2·γ² + C3·γ³) on γ ≥ −1/V, and `frequency` per day (eq. 12–14)."""

    frequency: float
    density: Coefficients

    def level(self, years: Array) -> tuple[Array, Array, Warnings]:
        require(self.density[3] < 0, "snow_c3 must be below 0; found {found}", found=self.density[3])
        log_density = Polynomial(self.density)
        slope = log_density.deriv()
        cycles = _log_cycles(self.frequency * WINTER_SHARE, years)
        turns = [root.real for root in map(complex, slope.roots()) if root.imag == 0 and root.real > -1 / self.v]
        # The density may have two humps; the largest root lies on the last falling branch that reaches N = 1.
        gamma0 = np.full(years.shape, np.nan)
        for start in sorted([-1 / self.v, *turns]):
            root = find_root(lambda gamma: cycles + log_density(gamma), start, _HIGHEST_SNOW_LEVEL, tolerance=1e-15)
            gamma0 = np.where(np.isnan(root), gamma0, root)
        _require_crossing(gamma0, years)
        return gamma0, -slope(gamma0), self._area_warning(log_density)

    def _area_warning(self, log_density: Polynomial) -> Warnings:
        nodes, weights = gauss_legendre(_AREA_NODES)
        density = np.exp(np.minimum(log_density(_AREA_WIDTH * nodes - 1 / self.v), LARGEST_EXPONENT))
        area = _AREA_WIDTH * weights @ density
        return warn_if(
            abs(area - 1) > _AREA_TOLERANCE, "snow_c0 to snow_c3 give a density of area {area}, not 1", area=area
        )


@dataclass(frozen=True)
class WindProcess(Process):
    """A Weibull density, and `frequency` per day (eq. 17–20).

    With z the load over its mean, the Weibull law is 1 − exp(−g·z^b).
    """

    frequency: float = WIND_FREQUENCY

    def level(self, years: Array) -> tuple[Array, Array, Warnings]:
        v, b = self.v, float(weibull_shape(self.v))
        g = np.exp(b * gammaln(1 + 1 / b))
        cycles = _log_cycles(self.frequency, years) + np.log(b * g)

        def log_crossings(gamma: Array) -> Array:
            z = gamma * v + 1
            return cycles + (b - 1) * np.log(z) + np.log(gamma * v**2 + 1) / 2 - g * z**b

        highest = ((_HIGHEST_WIND_HAZARD / g) ** (1 / b) - 1) / v
        gamma0 = find_root(log_crossings, 0.0, highest, tolerance=1e-15)
        _require_crossing(gamma0, years)
        z = gamma0 * v + 1
        lambda0 = g * b * v * z ** (b - 1) - (b - 1) * v / z - v**2 / (2 * (gamma0 * v**2 + 1))
        return gamma0, lambda0, ()
