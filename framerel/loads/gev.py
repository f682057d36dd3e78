"""The generalised extreme-value law, F = exp(−(1 + ξ·y)^(−1/ξ)): ξ > 0 is a heavy tail, ξ < 0 a bounded one."""

import numpy as np
from scipy.special import boxcox, gammaln

from framerel.errors import SolverError
from framerel.numerics import Array, find_root

_SHAPE_LIMIT = 1.0
_OPTIONS = {"xatol": 1e-8, "fatol": 1e-11, "maxiter": 3000}


def standard_value(reduced: Array | float, shape: Array | float) -> Array:
    """y at the Gumbel reduced variate −ln(−ln F)."""
    return boxcox(np.exp(reduced), shape)


def reduced_variate(y: Array, shape: Array | float) -> Array:
    """The inverse of `standard_value`; NaN outside the law's range."""
    shape = np.where(np.abs(shape) < 1e-12, 1e-12, shape)
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.log1p(shape * y) / shape


def standard_moments(shape: float) -> tuple[float, float]:
    """Mean and sd of y; infinite from ξ = 1 and from ξ = 0.5."""
    shape = 1e-5 if abs(shape) < 1e-5 else shape
    first, second = gammaln(1 - shape), gammaln(1 - 2 * shape)
    mean = np.expm1(first) / shape if shape < 1 else np.inf
    return mean, np.exp(first) * np.sqrt(np.expm1(second - 2 * first)) / abs(shape) if shape < 0.5 else np.inf


def fit_l_moments(ordered: Array) -> tuple[Array, Array, Array]:
    """Location, scale and ξ of each sorted row (Hosking, Wallis and Wood 1985)."""
    n = ordered.shape[-1]
    rank = np.arange(n)
    b0, b1, b2 = (
        np.mean(ordered * w, axis=-1, keepdims=True)
        for w in (1, rank / (n - 1), rank * (rank - 1) / ((n - 1) * (n - 2)))
    )
    c = (2 * b1 - b0) / (3 * b2 - b0) - np.log(2) / np.log(3)
    k = np.maximum(7.8590 * c + 2.9554 * c**2, -0.99) + 1e-12
    scale = (2 * b1 - b0) * k / (np.exp(gammaln(1 + k)) * -np.expm1(-k * np.log(2)))
    return b0 + scale * np.expm1(gammaln(1 + k)) / k, scale, -k


def _deviance(sample: Array, location: float, log_scale: float, shape: float) -> float:
    t = reduced_variate((sample - location) * np.exp(-log_scale), shape)
    if abs(shape) >= _SHAPE_LIMIT or not np.all(np.abs(t) < 500):
        return 1e100
    return float(2 * np.sum(log_scale + (1 + shape) * t + np.exp(-t)))


def fit_likelihood(sample: Array) -> tuple[float, float, float]:
    """Location, scale and ξ by maximum likelihood, for a sample of mean 0 and sd 1."""
    from scipy.optimize import minimize

    simplex = np.array([-0.45, -0.25, 0.0]) + np.vstack([np.zeros(3), 0.1 * np.eye(3)])
    best = minimize(
        lambda p: _deviance(sample, *p),
        simplex[0],
        method="Nelder-Mead",
        options=_OPTIONS | {"initial_simplex": simplex},
    )
    if not best.success or abs(best.x[2]) > 0.98 * _SHAPE_LIMIT or best.x[1] < -8:
        raise SolverError("the record does not settle the shape of a GEV law; use a Gumbel method")
    return best.x[0], np.exp(best.x[1]), best.x[2]


def profile_limits(sample: Array, fit: tuple[float, float, float], reduced: float) -> tuple[float, float]:
    """95 % profile-likelihood limits of the value at a reduced variate; NaN for a side that the record leaves open."""
    from scipy.optimize import minimize

    location, scale, shape = fit
    least = _deviance(sample, location, np.log(scale), shape)
    value = location + scale * standard_value(reduced, shape)

    def excess(level: Array) -> Array:
        def deviance(p: Array) -> float:
            return _deviance(sample, level - np.exp(p[0]) * standard_value(reduced, p[1]), p[0], p[1])

        starts = [(np.log(scale) + stretch, xi) for stretch in (-0.3, 0, 0.5) for xi in np.linspace(-0.8, 0.9, 18)]
        best = minimize(
            deviance, min(map(np.array, starts), key=deviance), method="Nelder-Mead", options={"fatol": 1e-7}
        )
        return np.asarray(best.fun - least - 3.841459)

    def limit(sign: float) -> float:
        steps = value + sign * np.concatenate([[0], 0.5 * 2.0 ** np.arange(10)])
        outer = next((i for i in range(1, len(steps)) if excess(steps[i]) > 0), None)
        return np.nan if outer is None else float(find_root(excess, steps[outer - 1], steps[outer], 1e-5))

    return limit(-1.0), limit(1.0)
