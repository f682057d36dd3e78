"""The generalised extreme-value law, F = exp(−(1 + ξ·y)^(−1/ξ)): ξ > 0 is a heavy tail, ξ < 0 a bounded one."""

from itertools import pairwise

import numpy as np
from scipy.special import boxcox, gammaln

from framerel.errors import SolverError
from framerel.numerics import Array, find_root

_SHAPE_LIMIT = 1.0
"""Below −1 the likelihood has no maximum, and above 1 the law has no mean."""
_AT_THE_LIMIT = 0.98
_COLLAPSED_LOG_SCALE = -8
"""A fit that ends so near that limit, or with so small a scale, has run away."""
_NEARLY_GUMBEL = 1e-12
_NEARLY_GUMBEL_MOMENTS = 1e-5
"""Stand for ξ = 0, by which the formulas divide. The moments lose more digits to it."""
_HOSKING = (7.8590, 2.9554)
"""k = −ξ as a quadratic in c, in the paper of 1985."""
_LEAST_K = -0.99
"""Γ(1 + k) has a pole at −1."""

_GUMBEL_START = (-0.45, -0.25, 0.0)
"""Location, ln scale and ξ of the Gumbel law of mean 0 and sd 1."""
_SIMPLEX_SIDE = 0.1
_OPTIONS = {"xatol": 1e-8, "fatol": 1e-11, "maxiter": 3000}
_FARTHEST_VARIATE = 500
_IMPOSSIBLE = 1e100
"""The deviance of a law that cannot have given the sample. Finite, since the simplex takes differences."""

_CHI_SQUARED_95 = 3.841459
"""With one degree of freedom."""
_LOG_STRETCHES = (-0.3, 0, 0.5)
_SHAPES = np.linspace(-0.8, 0.9, 18)
"""Each point of the profile starts from the best of this grid, since many starts lie outside the law's range."""
_DISTANCES = np.concatenate([[0], 0.5 * 2.0 ** np.arange(10)])
"""From the estimate, in sd of the sample. A limit further out than the last is left open."""
_PROFILE_OPTIONS = {"fatol": 1e-7}


def standard_value(reduced: Array | float, shape: Array | float) -> Array:
    """y at the Gumbel reduced variate −ln(−ln F)."""
    return boxcox(np.exp(reduced), shape)


def reduced_variate(y: Array, shape: Array | float) -> Array:
    """The inverse of `standard_value`; NaN outside the law's range."""
    shape = np.where(np.abs(shape) < _NEARLY_GUMBEL, _NEARLY_GUMBEL, shape)
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.log1p(shape * y) / shape


def standard_moments(shape: float) -> tuple[float, float]:
    """Mean and sd of y; infinite from ξ = 1 and from ξ = 0.5."""
    if abs(shape) < _NEARLY_GUMBEL_MOMENTS:
        shape = _NEARLY_GUMBEL_MOMENTS
    first, second = gammaln(1 - shape), gammaln(1 - 2 * shape)
    mean = np.expm1(first) / shape if shape < 1 else np.inf
    sd = np.exp(first) * np.sqrt(np.expm1(second - 2 * first)) / abs(shape) if shape < 0.5 else np.inf
    return mean, sd


def fit_l_moments(ordered: Array) -> tuple[Array, Array, Array]:
    """Location, scale and ξ of each sorted row (Hosking, Wallis and Wood 1985)."""
    n = ordered.shape[-1]
    rank = np.arange(n)
    b0, b1, b2 = (
        np.mean(ordered * w, axis=-1, keepdims=True)
        for w in (1, rank / (n - 1), rank * (rank - 1) / ((n - 1) * (n - 2)))
    )
    c = (2 * b1 - b0) / (3 * b2 - b0) - np.log(2) / np.log(3)
    linear, quadratic = _HOSKING
    k = np.maximum(linear * c + quadratic * c**2, _LEAST_K) + _NEARLY_GUMBEL
    scale = (2 * b1 - b0) * k / (np.exp(gammaln(1 + k)) * -np.expm1(-k * np.log(2)))
    location = b0 + scale * np.expm1(gammaln(1 + k)) / k
    return location, scale, -k


def _deviance(sample: Array, location: float, log_scale: float, shape: float) -> float:
    t = reduced_variate((sample - location) * np.exp(-log_scale), shape)
    if abs(shape) >= _SHAPE_LIMIT or not np.all(np.abs(t) < _FARTHEST_VARIATE):
        return _IMPOSSIBLE
    return float(2 * np.sum(log_scale + (1 + shape) * t + np.exp(-t)))


def fit_likelihood(sample: Array) -> tuple[float, float, float]:
    """Location, scale and ξ by maximum likelihood, for a sample of mean 0 and sd 1."""
    from scipy.optimize import minimize

    simplex = np.array(_GUMBEL_START) + np.vstack([np.zeros(3), _SIMPLEX_SIDE * np.eye(3)])
    best = minimize(
        lambda p: _deviance(sample, *p),
        simplex[0],
        method="Nelder-Mead",
        options=_OPTIONS | {"initial_simplex": simplex},
    )
    location, log_scale, shape = best.x
    if not best.success or abs(shape) > _AT_THE_LIMIT * _SHAPE_LIMIT or log_scale < _COLLAPSED_LOG_SCALE:
        raise SolverError("the record does not settle the shape of a GEV law; use a Gumbel method")
    return location, np.exp(log_scale), shape


def profile_limits(sample: Array, fit: tuple[float, float, float], reduced: float) -> tuple[float, float]:
    """95 % profile-likelihood limits of the value at a reduced variate; NaN for a side that the record leaves open."""
    from scipy.optimize import minimize

    location, scale, shape = fit
    least = _deviance(sample, location, np.log(scale), shape)
    value = location + scale * standard_value(reduced, shape)

    def excess(level: Array) -> Array:
        def deviance(parameters: Array) -> float:
            log_scale, xi = parameters
            return _deviance(sample, level - np.exp(log_scale) * standard_value(reduced, xi), log_scale, xi)

        starts = [np.array([np.log(scale) + stretch, xi]) for stretch in _LOG_STRETCHES for xi in _SHAPES]
        best = minimize(deviance, min(starts, key=deviance), method="Nelder-Mead", options=_PROFILE_OPTIONS)
        return np.asarray(best.fun - least - _CHI_SQUARED_95)

    def limit(sign: float) -> float:
        for inner, outer in pairwise(value + sign * _DISTANCES):
            if excess(outer) > 0:
                return float(find_root(excess, inner, outer, tolerance=1e-5))
        return np.nan

    return limit(-1.0), limit(1.0)
