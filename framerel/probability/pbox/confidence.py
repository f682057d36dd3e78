"""From a small sample to confidence intervals of its mean and sd, right for the chosen law."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from framerel.errors import require, require_choice
from framerel.numerics import SEED, Array, find_root
from framerel.probability.laws import LAWS, make_law
from framerel.probability.pbox.box import PBox
from framerel.probability.samples import checked_sample


def pbox_from_sample(sample: ArrayLike, law: str = "normal", confidence: float = 0.95) -> PBox:
    """Each of the two intervals has the stated confidence on its own."""
    require_choice("law", law, tuple(name for name in LAWS if name != "constant"))
    require(0.5 <= confidence <= 0.999, "confidence must lie between 0.5 and 0.999; found {found}", found=confidence)
    x = checked_sample(sample, 3)
    n, tails = len(x), np.array([1 - confidence, 1 + confidence]) / 2
    require(
        not LAWS[law].positive or x[0] > 0,
        "{name} must be above 0 for a {law} law; found {found}",
        name="sample",
        law=law,
        found=x[0],
    )
    if law == "normal":
        means, sds = (
            x.mean() + special.stdtrit(n - 1, tails) * x.std(ddof=1) / np.sqrt(n),
            x.std(ddof=1) * np.sqrt((n - 1) / special.chdtri(n - 1, tails)),
        )
    else:
        with np.errstate(over="ignore", invalid="ignore"):
            means, sds = (np.quantile(np.nan_to_num(one, nan=1e300), tails) for one in _plausible_moments(x, law))
    require(
        not LAWS[law].positive or sds[1] < 100 * means[0],
        "sample is too short or too scattered to bound a {law} law",
        law=law,
    )
    return PBox(law, *map(float, means), *map(float, sds))


def _plausible_moments(x: Array, law: str) -> tuple[Array, Array]:
    """Generalised pivots (Weerahandi 1993): the mean and sd that would have turned each simulated sample into this
    one.
    """
    rng, n = np.random.default_rng(SEED), len(x)
    draws = int(np.clip(2_000_000 // n, 2000, 40_000))
    if law == "gamma":
        return _gamma_moments(x, rng)
    standard = make_law({"lognormal": "normal", "weibull": "gumbel"}.get(law, law), 0, 1).from_u(
        rng.standard_normal((draws, n))
    )
    y = np.log(x) * (-1 if law == "weibull" else 1) if LAWS[law].positive else x
    sd = y.std(ddof=1) / standard.std(axis=1, ddof=1)
    mean = y.mean() - sd * standard.mean(axis=1)
    if law == "lognormal":
        return np.exp(mean + sd**2 / 2), np.exp(mean + sd**2 / 2) * np.sqrt(np.expm1(sd**2))
    if law == "weibull":  # −ln x is Gumbel
        t = sd * np.sqrt(6) / np.pi
        first = np.exp(np.euler_gamma * t - mean + special.gammaln(1 + t))
        return first, first * np.sqrt(np.expm1(special.gammaln(1 + 2 * t) - 2 * special.gammaln(1 + t)))
    return mean, sd


def _gamma_moments(x: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """The shape from ln(mean/geometric mean), taken as a gamma variable of its exact mean and variance; then the
    scale.
    """
    n, statistic, levels = len(x), np.log(x.mean()) - np.log(x).mean(), (np.arange(400) + 0.5) / 400

    def excess(log_shape: Array) -> Array:
        shape = np.exp(log_shape)
        mean = special.digamma(n * shape) - special.digamma(shape) - np.log(n)
        variance = special.polygamma(1, shape) / n - special.polygamma(1, n * shape)
        return np.log(special.gammaincinv(mean**2 / variance, levels) * variance / mean / statistic)

    guess = np.full(len(levels), -np.log(statistic))
    shape = np.repeat(np.exp(find_root(excess, guess - 10, guess + 5, 1e-7)), 100)
    scale = x.sum() / np.maximum(rng.gamma(n * np.nan_to_num(shape, nan=1e-3)), 1e-300)
    return shape * scale, np.sqrt(shape) * scale
