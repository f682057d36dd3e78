"""From a small sample to confidence intervals of its mean and sd, right for the chosen law."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from framerel.errors import require, require_choice
from framerel.numerics import SEED, TINY, Array, find_root
from framerel.probability.laws import GREATEST_V, LAWS, make_law
from framerel.probability.pbox.box import PBox
from framerel.probability.samples import checked_sample

_CONFIDENCES = (0.5, 0.999)
"""Past the upper one, the simulated tails would rest on a handful of draws."""
_LEAST_VALUES = 3
_SIMULATED_VALUES = 2_000_000
_DRAWS = (2000, 40_000)
"""So many samples are simulated as fit the budget of values, within these limits."""
_UNDERLYING = {"lognormal": "normal", "weibull": "gumbel"}
"""The law of ln x, or of −ln x, which only shifts and stretches."""
_SHAPES = 400
_SCALES_PER_SHAPE = 100
"""For a gamma law. Each shape takes a root search, while a scale is only a draw."""
_LOG_SHAPE_BRACKET = (-10, 5)
"""About the first guess; wider below, where a short sample's shape has a long tail."""
_LEAST_SHAPE = 1e-3
"""Stands in where the root lies below that bracket."""


def pbox_from_sample(sample: ArrayLike, law: str = "normal", confidence: float = 0.95) -> PBox:
    """Each of the two intervals has the stated confidence on its own."""
    require_choice("law", law, tuple(name for name in LAWS if name != "constant"))
    least, most = _CONFIDENCES
    require(least <= confidence <= most, "confidence must lie between 0.5 and 0.999; found {found}", found=confidence)
    x = checked_sample(sample, _LEAST_VALUES)
    tails = np.array([1 - confidence, 1 + confidence]) / 2
    require(
        not LAWS[law].positive or x[0] > 0,
        "{name} must be above 0 for a {law} law; found {found}",
        name="sample",
        law=law,
        found=x[0],
    )
    if law == "normal":
        means, sds = _normal_intervals(x, tails)
    else:
        with np.errstate(over="ignore", invalid="ignore"):
            means, sds = (np.quantile(np.nan_to_num(one, nan=1 / TINY), tails) for one in _plausible_moments(x, law))
    require(
        not LAWS[law].positive or sds[1] < GREATEST_V * means[0],
        "sample is too short or too scattered to bound a {law} law",
        law=law,
    )
    return PBox(law, *map(float, means), *map(float, sds))


def _normal_intervals(x: Array, tails: Array) -> tuple[Array, Array]:
    """Student's interval of the mean, and the χ² interval of the sd."""
    n, sd = len(x), x.std(ddof=1)
    means = x.mean() + special.stdtrit(n - 1, tails) * sd / np.sqrt(n)
    sds = sd * np.sqrt((n - 1) / special.chdtri(n - 1, tails))
    return means, sds


def _plausible_moments(x: Array, law: str) -> tuple[Array, Array]:
    """The mean and sd that would have turned each of many simulated samples into this one.

    These are Weerahandi's (1993) generalised pivots.
    """
    rng = np.random.default_rng(SEED)
    if law == "gamma":
        return _gamma_moments(x, rng)
    draws = int(np.clip(_SIMULATED_VALUES // len(x), *_DRAWS))
    standard = make_law(_UNDERLYING.get(law, law), 0, 1).from_u(rng.standard_normal((draws, len(x))))

    def pivots(y: Array) -> tuple[Array, Array]:
        sd = y.std(ddof=1) / standard.std(axis=1, ddof=1)
        return y.mean() - sd * standard.mean(axis=1), sd

    if law == "lognormal":
        log_mean, log_sd = pivots(np.log(x))
        mean = np.exp(log_mean + log_sd**2 / 2)
        return mean, mean * np.sqrt(np.expm1(log_sd**2))
    if law == "weibull":
        log_mean, log_sd = pivots(-np.log(x))
        t = log_sd * np.sqrt(6) / np.pi  # 1/shape
        mean = np.exp(np.euler_gamma * t - log_mean + special.gammaln(1 + t))
        return mean, mean * np.sqrt(np.expm1(special.gammaln(1 + 2 * t) - 2 * special.gammaln(1 + t)))
    return pivots(x)


def _gamma_moments(x: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """First the shape, then the scale for each shape.

    The shape comes from ln(mean/geometric mean), taken as a gamma variable of its exact mean and variance.
    """
    n = len(x)
    statistic = np.log(x.mean()) - np.log(x).mean()
    levels = (np.arange(_SHAPES) + 0.5) / _SHAPES

    def excess(log_shape: Array) -> Array:
        shape = np.exp(log_shape)
        mean = special.digamma(n * shape) - special.digamma(shape) - np.log(n)
        variance = special.polygamma(1, shape) / n - special.polygamma(1, n * shape)
        return np.log(special.gammaincinv(mean**2 / variance, levels) * variance / mean / statistic)

    guess = np.full(len(levels), -np.log(statistic))
    low, high = _LOG_SHAPE_BRACKET
    log_shapes = find_root(excess, guess + low, guess + high, tolerance=1e-7)
    shape = np.repeat(np.exp(log_shapes), _SCALES_PER_SHAPE)
    standard_sums = rng.gamma(n * np.nan_to_num(shape, nan=_LEAST_SHAPE))
    scale = x.sum() / np.maximum(standard_sums, TINY)
    return shape * scale, np.sqrt(shape) * scale
