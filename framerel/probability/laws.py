"""The eight laws, each given by its mean and standard deviation.

Parameters may be arrays. Both tails are exact: nothing is computed as 1 − cdf. `u` is the standard normal variable of
the same probability as x.
"""

import copy
import math
from collections.abc import Callable
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special
from scipy.special import log_ndtr, ndtr, ndtri_exp

from framerel.errors import require, require_choice
from framerel.numerics import LARGEST_EXPONENT, TINY, Array, find_root, floats, log1mexp

GUMBEL_SD = np.pi / np.sqrt(6)
"""sd / scale of a Gumbel law."""
LARGEST = 1e100
"""Of a mean, an sd or a measured value: its square, and sums of squares, still fit a double."""
GREATEST_V = 100
_LEAST_V = 1e-9
"""The range of sd/mean in which the shape of a positive law can be found to full accuracy."""
_DIFFERENCE = 1e-5
"""The step in u of a central difference: the cube root of a double's precision, which makes its error least."""
_AROUND = _DIFFERENCE * np.array([-1, 0, 1])
_LOG_PRECISION = -36
"""1 + exp(y) rounds to 1 below it."""
_LEAST_LOG = -690
"""exp of anything less loses digits, and then underflows."""
_FARTHEST_U = 37.5
"""Φ(−u) underflows past it."""
_SERIES_BELOW = 3e-4
"""Of 1/shape of a Weibull law. Below it the difference of two ln Γ has fewer good digits than its series."""
_SHAPE_BRACKET = (-1, 1.5)
"""About the first guess of ln(1/shape): wide enough for every allowed sd/mean."""
_ORDINARY_U = 30
"""Further out, a tail's probability nears the end of a double's range."""


def _log(x: ArrayLike) -> Array:
    """ln x, and −∞ for x ≤ 0."""
    with np.errstate(divide="ignore"):
        return np.log(np.maximum(x, 0.0))


def _log_hazard(u: Array) -> Array:
    """ln(−ln Φ(−u)), the reduced variate of the extreme-value laws."""
    if not np.count_nonzero(u <= -_ORDINARY_U):
        return np.log(-log_ndtr(-u))
    return np.where(u > -_ORDINARY_U, _log(-log_ndtr(-u)), log_ndtr(u))


def _exp(x: Array) -> Array:
    return np.exp(np.minimum(x, LARGEST_EXPONENT))


def log_one_minus_exp_exp(y: Array) -> Array:
    """ln(1 − exp(−exp(y)))."""
    return np.where(y < _LOG_PRECISION, y, log1mexp(-_exp(y)))


class Law:
    """A probability law. A subclass gives `from_u`, `logcdf` and `logsf`."""

    name: ClassVar[str]
    positive: ClassVar[bool] = False
    """Whether the law lives on x > 0, with a shape that depends on sd/mean. The others only shift and stretch."""

    def __init__(self, mean: ArrayLike, sd: ArrayLike) -> None:
        self.mean, self.sd = floats(mean), floats(sd)
        # Rows of no scatter are constants to every caller; any spread will do to keep their shape finite.
        all_scatter = np.count_nonzero(self.sd) == self.sd.size
        self._fit(self.sd if all_scatter else np.where(self.sd > 0, self.sd, np.abs(self.mean) + (self.mean == 0)))

    def _fit(self, sd: Array) -> None:
        self.scale = sd

    def from_u(self, u: Array) -> Array:
        """The value x whose probability is Φ(u)."""
        raise NotImplementedError

    def tangent(self, u: float) -> tuple[float, float]:
        """x and dx/du at one point, for a law with single parameters."""
        below, value, above = self.from_u(u + _AROUND).tolist()
        return value, (above - below) / (2 * _DIFFERENCE)

    def logcdf(self, x: Array) -> Array:
        raise NotImplementedError

    def logsf(self, x: Array) -> Array:
        raise NotImplementedError

    def cdf(self, x: Array) -> Array:
        return np.exp(self.logcdf(x))

    def sf(self, x: Array) -> Array:
        return np.exp(self.logsf(x))

    def to_u(self, x: Array) -> Array:
        below, above = self.logcdf(x), self.logsf(x)
        return np.where(below < above, 1.0, -1.0) * ndtri_exp(np.minimum(below, above))

    def select(self, pick: Callable[[Array], Array]) -> Self:
        """The same law with `pick` applied to each array of parameters."""
        chosen = copy.copy(self)
        vars(chosen).update({name: pick(value) for name, value in vars(self).items()})
        return chosen

    def rows(self, rows: Array) -> Self:
        """Some of a row of laws."""
        return self.select(lambda value: value[rows])

    def column(self, rows: Array | slice = slice(None)) -> Self:
        """The same as a column, so that each law can take a row of values."""
        return self.select(lambda value: value[rows, None])

    def __repr__(self) -> str:
        return f"{type(self).__name__}(mean={self.mean}, sd={self.sd})"


class Normal(Law):
    name = "normal"

    def from_u(self, u: Array) -> Array:
        return self.mean + self.scale * u

    def tangent(self, u: float) -> tuple[float, float]:
        scale = float(self.scale)
        return float(self.mean) + scale * u, scale

    def to_u(self, x: Array) -> Array:
        return (x - self.mean) / self.scale

    def logcdf(self, x: Array) -> Array:
        return log_ndtr(self.to_u(x))

    def logsf(self, x: Array) -> Array:
        return log_ndtr(-self.to_u(x))

    def cdf(self, x: Array) -> Array:
        return ndtr(self.to_u(x))

    def sf(self, x: Array) -> Array:
        return ndtr(-self.to_u(x))


class Lognormal(Normal):
    name = "lognormal"
    positive = True

    def _fit(self, sd: Array) -> None:
        self.scale = np.sqrt(np.log1p((sd / self.mean) ** 2))
        self.location = np.log(self.mean) - self.scale**2 / 2

    def from_u(self, u: Array) -> Array:
        return _exp(self.location + self.scale * u)

    def tangent(self, u: float) -> tuple[float, float]:
        scale = float(self.scale)
        value = math.exp(min(float(self.location) + scale * u, LARGEST_EXPONENT))
        return value, scale * value

    def to_u(self, x: Array) -> Array:
        return (_log(x) - self.location) / self.scale


class Gumbel(Law):
    """Of maxima: F(x) = exp(−exp(−(x − mode)/scale))."""

    name = "gumbel"

    @classmethod
    def from_mode(cls, mode: ArrayLike, scale: ArrayLike) -> Self:
        return cls(floats(mode) + np.euler_gamma * floats(scale), GUMBEL_SD * floats(scale))

    def _fit(self, sd: Array) -> None:
        self.scale = sd / GUMBEL_SD
        self.mode = self.mean - np.euler_gamma * self.scale

    def from_u(self, u: Array) -> Array:
        return self.mode - self.scale * _log_hazard(-u)

    def tangent(self, u: float) -> tuple[float, float]:
        if abs(u) > _ORDINARY_U:
            return super().tangent(u)
        scale, hazard = float(self.scale), -float(log_ndtr(u))
        density_over_cdf = math.exp(hazard - u * u / 2) / math.sqrt(2 * math.pi)
        return float(self.mode) - scale * math.log(hazard), scale * density_over_cdf / hazard

    def logcdf(self, x: Array) -> Array:
        return -_exp((self.mode - x) / self.scale)

    def logsf(self, x: Array) -> Array:
        return log_one_minus_exp_exp((self.mode - x) / self.scale)

    def sf(self, x: Array) -> Array:
        return -np.expm1(self.logcdf(x))


def weibull_shape(v: ArrayLike) -> Array:
    """The shape b with v² = Γ(1 + 2/b)/Γ(1 + 1/b)² − 1."""
    v = floats(v)

    def excess(log_t: Array) -> Array:
        t = np.exp(log_t)
        series = t**2 * (np.pi**2 / 6 - t * (2 * special.zeta(3) - t * 3.5 * special.zeta(4)))
        exact = special.gammaln(1 + 2 * t) - 2 * special.gammaln(1 + t)
        return np.log(np.where(t < _SERIES_BELOW, series, np.maximum(exact, TINY)) / np.log1p(v**2))

    guess = np.log(np.log1p(v))
    low, high = _SHAPE_BRACKET
    return np.exp(-find_root(excess, guess + low, guess + high, tolerance=1e-14))


class Weibull(Law):
    """Of two parameters: F(x) = 1 − exp(−(x/scale)^shape)."""

    name = "weibull"
    positive = True

    def _fit(self, sd: Array) -> None:
        self.shape = weibull_shape(sd / self.mean)
        self.location = np.log(self.mean) - special.gammaln(1 + 1 / self.shape)

    def from_u(self, u: Array) -> Array:
        return _exp(self.location + _log_hazard(u) / self.shape)

    def logcdf(self, x: Array) -> Array:
        return log_one_minus_exp_exp(self.shape * (_log(x) - self.location))

    def logsf(self, x: Array) -> Array:
        return -_exp(self.shape * (_log(x) - self.location))


class Gamma(Law):
    name = "gamma"
    positive = True

    def _fit(self, sd: Array) -> None:
        self.shape = (self.mean / sd) ** 2
        self.scale = sd**2 / self.mean

    def from_u(self, u: Array) -> Array:
        shape, u = np.broadcast_arrays(self.shape, np.clip(u, -_FARTHEST_U, _FARTHEST_U))
        x, upper = np.empty(u.shape), u > 0
        x[upper] = special.gammainccinv(shape[upper], ndtr(-u[upper]))
        x[~upper] = special.gammaincinv(shape[~upper], ndtr(u[~upper]))
        return self.scale * x

    def _log_tail(self, x: Array, tail: Any, sign: float) -> Array:
        t = np.clip(x / self.scale, 0.0, 1 / TINY)
        exact = _log(tail(self.shape, t))
        if np.min(exact, initial=0.0) > _LEAST_LOG:
            return exact
        # Past the range of a double: the first term of the continued fraction.
        leading = special.xlogy(self.shape, t) - t - special.gammaln(self.shape)
        return np.where(exact > _LEAST_LOG, exact, leading - np.log(np.maximum(sign * (t - self.shape), TINY)))

    def logcdf(self, x: Array) -> Array:
        return self._log_tail(x, special.gammainc, -1.0)

    def logsf(self, x: Array) -> Array:
        return self._log_tail(x, special.gammaincc, 1.0)


class Uniform(Law):
    name = "uniform"

    def _fit(self, sd: Array) -> None:
        self.scale = np.sqrt(12) * sd
        self.low, self.high = self.mean - self.scale / 2, self.mean + self.scale / 2

    def from_u(self, u: Array) -> Array:
        tail = self.scale * ndtr(-np.abs(u))
        return np.where(u < 0, self.low + tail, self.high - tail)

    def logcdf(self, x: Array) -> Array:
        return _log(np.minimum((x - self.low) / self.scale, 1.0))

    def logsf(self, x: Array) -> Array:
        return _log(np.minimum((self.high - x) / self.scale, 1.0))


class Exponential(Law):
    """Starts at mean − sd, which is 0 when the two are equal."""

    name = "exponential"

    def _fit(self, sd: Array) -> None:
        self.scale, self.low = sd, self.mean - sd

    def from_u(self, u: Array) -> Array:
        return self.low - self.scale * log_ndtr(-u)

    def logcdf(self, x: Array) -> Array:
        return log1mexp(self.logsf(x))

    def logsf(self, x: Array) -> Array:
        return np.minimum((self.low - x) / self.scale, 0.0)


class Constant(Law):
    name = "constant"

    def from_u(self, u: Array) -> Array:
        return self.mean + np.zeros_like(u)

    def logcdf(self, x: Array) -> Array:
        return np.where(x >= self.mean, 0.0, -np.inf)

    def logsf(self, x: Array) -> Array:
        return np.where(x < self.mean, 0.0, -np.inf)


LAWS: dict[str, type[Law]] = {
    law.name: law for law in (Normal, Lognormal, Gumbel, Weibull, Gamma, Uniform, Exponential, Constant)
}


def _is_ordinary(mean: Any, sd: Any) -> bool:
    """Then every check of `make_law` holds, and needs no arrays."""
    return 0 < _LEAST_V * mean <= sd <= GREATEST_V * mean < LARGEST


def make_law(name: str, mean: ArrayLike, sd: ArrayLike, labels: tuple[Any, Any] = ("mean", "sd")) -> Law:
    """A checked law. `labels` name the two parameters in a refusal. A law with sd = 0 is a constant."""
    require_choice("law", name, tuple(LAWS))
    if type(mean) is type(sd) is float and _is_ordinary(mean, sd) and name != "constant":
        return LAWS[name](mean, sd)
    mean, sd = floats(mean), floats(sd)
    for label, value in zip(labels, (mean, sd), strict=True):
        require(
            np.abs(value) < LARGEST,
            "{name} must be a number below 1e100 in size; found {found}",
            name=label,
            found=value,
        )
    require(sd >= 0, "{name} must not be negative; found {found}", name=labels[1], found=sd)
    if name == "constant":
        require(sd == 0, "{name} must be 0 for a constant; found {found}", name=labels[1], found=sd)
    if not sd.any():
        return Constant(mean, sd)
    if LAWS[name].positive:
        require(mean > 0, "{name} must be above 0 for a {law} law; found {found}", name=labels[0], law=name, found=mean)
        require(
            (sd == 0) | ((sd >= _LEAST_V * mean) & (sd <= GREATEST_V * mean)),
            "{name} must lie between 1e-9 and 100 times the mean for a {law} law; found {found}",
            name=labels[1],
            law=name,
            found=sd,
        )
    return LAWS[name](mean, sd)
