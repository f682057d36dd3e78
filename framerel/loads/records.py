"""Fits to a record of annual maxima, with 95 % confidence limits and goodness of fit."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import Warnings, require, require_choice, require_positive, warn_if
from framerel.loads import gev
from framerel.loads.outliers import outliers
from framerel.numerics import SEED, Array
from framerel.probability.laws import GUMBEL_SD, log_one_minus_exp_exp
from framerel.probability.samples import checked_sample

METHODS = ("gumbel", "moments", "mle", "gev")
_LEAST_YEARS, _LEAST_YEARS_GEV = 5, 10
_SHORT_RECORD, _SHORT_RECORD_GEV = 20, 30
"""A shorter record than the first is refused, and than the second warned of. GEV has a third parameter to find."""
_LONGEST_EXTRAPOLATION = 10
"""Times the record's length."""
_SIGNIFICANCE = 0.05
_TAILS = (0.025, 0.975)
_DOUBTFUL_SHAPE = 0.5
"""Above it the law has no sd; below −0.5 the theory of the confidence limits fails."""

_MOST_NEWTON_STEPS = 100
_TOLERANCE = 1e-12
_MOST_SHRINKING = 4
"""A Newton step may divide the scale by this at most, so that it stays positive."""
_REDUCED_RANGE = (-6, 400)
"""Keeps A² finite for a value that the fitted law all but excludes."""
_SIMULATED_RECORDS = 10_000
_SIMULATED_VALUES = 2_000_000
"""Enough records for a p-value within 0.005; fewer of a long one, to bound the memory."""


def _fit_gumbel(samples: Array, method: str) -> tuple[Array, Array]:
    """Location and scale of each row, as columns."""
    n = samples.shape[-1]
    mean = samples.mean(axis=-1, keepdims=True)
    sd = samples.std(axis=-1, ddof=1, keepdims=True)
    if method == "gumbel":  # Gumbel's small-sample factors, as fitted in the paper on trusses, eq. 14
        to_location = 0.45 + 0.34 * n**-0.69
        to_scale = 0.78 + 1.54 * n**-0.75
        return mean - to_location * sd, to_scale * sd
    scale = sd / GUMBEL_SD
    if method == "moments":
        return mean - np.euler_gamma * scale, scale
    return _gumbel_by_likelihood(samples, mean, scale)


def _gumbel_by_likelihood(samples: Array, mean: Array, scale: Array) -> tuple[Array, Array]:
    """Newton's method on the likelihood equation of the scale, from the `scale` given."""
    lowest = samples.min(axis=-1, keepdims=True)
    x = samples - lowest  # so that no weight overflows
    for _ in range(_MOST_NEWTON_STEPS):
        weights = np.exp(-x / scale)
        total = weights.mean(axis=-1, keepdims=True)
        first = (weights * x).mean(axis=-1, keepdims=True) / total
        second = (weights * x**2).mean(axis=-1, keepdims=True) / total
        step = (scale - (mean - lowest) + first) / (1 + (second - first**2) / scale**2)
        if np.all(np.abs(step) < _TOLERANCE * scale):
            break
        scale = np.maximum(scale - step, scale / _MOST_SHRINKING)
    return lowest - scale * np.log(total), scale


def _anderson_darling(reduced: Array) -> Array:
    """A² of sorted rows of Gumbel reduced variates."""
    n = reduced.shape[-1]
    reduced = np.clip(reduced, *_REDUCED_RANGE)
    log_below = -np.exp(-reduced)
    log_above = log_one_minus_exp_exp(-reduced)
    return -n - (log_below + log_above[..., ::-1]) @ (2 * np.arange(n) + 1) / n


def _gev_statistic(ordered: Array) -> Array:
    location, scale, shape = gev.fit_l_moments(ordered)
    y = (ordered - location) / scale
    reduced = gev.reduced_variate(y, shape)
    outside_the_range = np.isnan(reduced)
    return _anderson_darling(np.where(outside_the_range, np.copysign(np.inf, y), reduced))


def _simulated_records(n: int) -> Array:
    count = min(_SIMULATED_RECORDS, _SIMULATED_VALUES // n)
    return np.sort(np.random.default_rng(SEED).gumbel(size=(count, n)), axis=1)


@lru_cache(maxsize=16)
def _simulated_fits(n: int, method: str) -> tuple[Array, Array, Array]:
    """Location, scale and A² of standard Gumbel records. Their laws hold for every Gumbel record of this length."""
    samples = _simulated_records(n)
    location, scale = _fit_gumbel(samples, method)
    return location[:, 0], scale[:, 0], _anderson_darling((samples - location) / scale)


@dataclass(frozen=True)
class MaximaFit:
    """`location`, `scale` and `shape` (ξ) are of the annual law; `mean` and `sd` of the largest value in `years`."""

    ordered: Array
    years: float
    method: str
    location: float
    scale: float
    shape: float

    def value_at(self, reduced: Array | float) -> Array:
        """The fitted value at a Gumbel reduced variate."""
        return self.location + self.scale * gev.standard_value(reduced, self.shape)

    @property
    def _return_variate(self) -> float:
        require(self.years > 1, "a return period must be above 1 year; years is {years}", years=self.years)
        return -np.log(-np.log1p(-1 / self.years))

    @property
    def return_value(self) -> float:
        """The value exceeded with probability 1/years in a year."""
        return float(self.value_at(self._return_variate))

    @property
    def mean(self) -> float:
        return float(
            self.value_at(np.log(self.years))
            + self.scale * self.years**self.shape * gev.standard_moments(self.shape)[0]
        )

    @property
    def sd(self) -> float:
        return float(self.scale * self.years**self.shape * gev.standard_moments(self.shape)[1])

    @cached_property
    def limits(self) -> tuple[float, float]:
        """Of the return value: from the simulated pivot for a Gumbel law, by profile likelihood for GEV."""
        if self.method == "gev":
            mean, sd = self.ordered.mean(), self.ordered.std()
            fit = (self.location - mean) / sd, self.scale / sd, self.shape
            low, high = gev.profile_limits((self.ordered - mean) / sd, fit, self._return_variate)
            return mean + sd * low, mean + sd * high
        location, scale, _ = _simulated_fits(len(self.ordered), self.method)
        low, high = self.value_at(np.quantile((self._return_variate - location) / scale, _TAILS))
        return float(low), float(high)

    @property
    def _reduced(self) -> Array:
        return gev.reduced_variate((self.ordered - self.location) / self.scale, self.shape)

    @property
    def anderson_darling(self) -> float:
        return float(_anderson_darling(self._reduced))

    @property
    def kolmogorov(self) -> float:
        n = len(self.ordered)
        return float(np.abs(np.exp(-np.exp(-self._reduced)) - (np.arange(n) + 0.5) / n).max() + 0.5 / n)

    @cached_property
    def p_value(self) -> float:
        """The share of simulated records that fit worse, by A². GEV refits each by L-moments."""
        if self.method == "gev":
            shape = gev.fit_l_moments(self.ordered)[2]
            simulated = _gev_statistic(gev.standard_value(_simulated_records(len(self.ordered)), shape))
            return float(np.mean(simulated >= _gev_statistic(self.ordered)))
        return float(np.mean(_simulated_fits(len(self.ordered), self.method)[2] >= self.anderson_darling))

    @property
    def plotting_positions(self) -> Array:
        """Reduced variates of the sorted record on Gumbel paper, from i/(N + 1)."""
        n = len(self.ordered)
        return -np.log(-np.log(np.arange(1, n + 1) / (n + 1)))

    @property
    def warnings(self) -> Warnings:
        n = len(self.ordered)
        doubtful = self.ordered[outliers(self.ordered)]
        return (
            warn_if(
                len(doubtful) > 0,
                "these maxima stand far above the rest; check them, since each steers a fit: {values}",
                values=doubtful.tolist(),
            )
            + warn_if(
                n < (_SHORT_RECORD_GEV if self.method == "gev" else _SHORT_RECORD),
                "{count} years is a short record for this method; read the confidence limits",
                count=n,
            )
            + warn_if(
                self.p_value < _SIGNIFICANCE,
                "the law fits the record badly (Anderson–Darling p = {p}); look at it on Gumbel paper",
                p=self.p_value,
            )
            + warn_if(
                self.years > _LONGEST_EXTRAPOLATION * n,
                "a period of {years} years is more than ten times the record",
                years=self.years,
            )
            + warn_if(
                abs(self.shape) >= _DOUBTFUL_SHAPE,
                "the GEV shape is {shape}; beyond ±0.5 the fit is not to be trusted",
                shape=self.shape,
            )
        )


def fit_maxima(sample: ArrayLike, years: float, method: str = "gumbel") -> MaximaFit:
    """Fit annual maxima by Gumbel's method, moments, maximum likelihood (`mle`), or as `gev` by maximum likelihood."""
    require_choice("method", method, METHODS)
    require_positive(years=years)
    ordered = checked_sample(sample, _LEAST_YEARS_GEV if method == "gev" else _LEAST_YEARS)
    if method == "gev":
        mean, sd = ordered.mean(), ordered.std()
        location, scale, shape = gev.fit_likelihood((ordered - mean) / sd)
        return MaximaFit(ordered, years, method, mean + sd * location, sd * scale, shape)
    locations, scales = _fit_gumbel(ordered, method)
    return MaximaFit(ordered, years, method, locations.item(), scales.item(), 0.0)
