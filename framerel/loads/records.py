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


def _fit_gumbel(samples: Array, method: str) -> tuple[Array, Array]:
    """Location and scale of each row, as columns."""
    n = samples.shape[-1]
    mean, sd = samples.mean(axis=-1, keepdims=True), samples.std(axis=-1, ddof=1, keepdims=True)
    if method == "gumbel":  # Gumbel's small-sample factors, as fitted in the paper on trusses, eq. 14
        return mean - (0.45 + 0.34 * n**-0.69) * sd, (0.78 + 1.54 * n**-0.75) * sd
    scale = sd / GUMBEL_SD
    if method == "moments":
        return mean - np.euler_gamma * scale, scale
    lowest = samples.min(axis=-1, keepdims=True)
    x = samples - lowest
    for _ in range(100):
        weights = np.exp(-x / scale)
        total = weights.mean(axis=-1, keepdims=True)
        first, second = ((weights * x**power).mean(axis=-1, keepdims=True) / total for power in (1, 2))
        step = (scale - (mean - lowest) + first) / (1 + (second - first**2) / scale**2)
        if np.all(np.abs(step) < 1e-12 * scale):
            break
        scale = np.maximum(scale - step, scale / 4)
    return lowest - scale * np.log(total), scale


def _anderson_darling(reduced: Array) -> Array:
    """A² of sorted rows of Gumbel reduced variates."""
    n = reduced.shape[-1]
    reduced = np.clip(reduced, -6, 400)
    return -n - (-np.exp(-reduced) + log_one_minus_exp_exp(-reduced)[..., ::-1]) @ (2 * np.arange(n) + 1) / n


def _gev_statistic(ordered: Array) -> Array:
    location, scale, shape = gev.fit_l_moments(ordered)
    y = (ordered - location) / scale
    reduced = gev.reduced_variate(y, shape)
    return _anderson_darling(np.where(np.isnan(reduced), np.sign(y) * 1e3, reduced))


def _simulated_records(n: int) -> Array:
    return np.sort(np.random.default_rng(SEED).gumbel(size=(min(10_000, 2_000_000 // n), n)), axis=1)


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
        low, high = self.value_at(np.quantile((self._return_variate - location) / scale, [0.025, 0.975]))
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
                n < (30 if self.method == "gev" else 20),
                "{count} years is a short record for this method; read the confidence limits",
                count=n,
            )
            + warn_if(
                self.p_value < 0.05,
                "the law fits the record badly (Anderson–Darling p = {p}); look at it on Gumbel paper",
                p=self.p_value,
            )
            + warn_if(
                self.years > 10 * n, "a period of {years} years is more than ten times the record", years=self.years
            )
            + warn_if(
                abs(self.shape) >= 0.5,
                "the GEV shape is {shape}; beyond ±0.5 the fit is not to be trusted",
                shape=self.shape,
            )
        )


def fit_maxima(sample: ArrayLike, years: float, method: str = "gumbel") -> MaximaFit:
    """Fit annual maxima by Gumbel's method, moments, maximum likelihood (`mle`), or as `gev` by maximum likelihood."""
    require_choice("method", method, METHODS)
    require_positive(years=years)
    ordered = checked_sample(sample, 10 if method == "gev" else 5)
    if method == "gev":
        mean, sd = ordered.mean(), ordered.std()
        location, scale, shape = gev.fit_likelihood((ordered - mean) / sd)
        return MaximaFit(ordered, years, method, mean + sd * location, sd * scale, shape)
    locations, scales = _fit_gumbel(ordered, method)
    return MaximaFit(ordered, years, method, locations.item(), scales.item(), 0.0)
