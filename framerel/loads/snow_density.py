"""The density of the snow process from its moments: exp of a cubic in the standardised load γ."""

from functools import lru_cache

import numpy as np

from framerel.errors import InputError
from framerel.numerics import Array, gauss_legendre

_LOWEST, _HIGHEST = -12.0, 60
"""The range of γ that is integrated. It starts at no load, −1/V, where that is higher."""
_NODES = 400
_FIRST_GUESS = (-1.0, 0.0, -0.4, -0.01)
"""Nearly the standard normal density, with a tail that falls."""
_MOST_STEPS = 2000
"""Near the largest skewness that a V allows, the steps are heavily damped."""
_TOLERANCE = 1e-10
"""On each moment."""
_VANISHED = -60
"""ln of the density at the top of the range must be below this, or the range cuts the tail short."""
_LARGEST_LOG_DENSITY = 600
"""Keeps the sum of a wild trial step finite."""
_ROUNDING = 1e-14


@lru_cache(maxsize=256)
def snow_density(v: float, skewness: float) -> tuple[float, ...]:
    """C0…C3 from unit area, mean 0, variance 1 and the skewness: Newton's method on the convex entropy dual."""
    gamma, weights = _quadrature(max(-1 / v, _LOWEST))
    powers = gamma[:, None] ** np.arange(4)
    moments = np.array([1, 0, 1, skewness])

    def dual(c: Array) -> float:
        return float(weights @ np.exp(np.minimum(powers @ c, _LARGEST_LOG_DENSITY)) - c @ moments)

    c = np.array(_FIRST_GUESS)
    for _ in range(_MOST_STEPS):
        log_density = powers @ c
        mass = weights * np.exp(log_density)
        residual = mass @ powers - moments
        if np.abs(residual).max() < _TOLERANCE:
            if c[3] < 0 and log_density[-1] < _VANISHED:
                return tuple(map(float, c))
            break
        step = np.linalg.lstsq((powers.T * mass) @ powers, residual, rcond=None)[0]
        before = dual(c)
        while dual(c - step) > before + _ROUNDING:
            step /= 2
        c = c - step
    raise InputError(
        "no snow density with C3 < 0 has V = {v} and skewness {skewness}; check both", v=v, skewness=skewness
    )


def _quadrature(start: float) -> tuple[Array, Array]:
    """Gauss nodes, squared so that they crowd towards the start, where the mass is."""
    nodes, weights = gauss_legendre(_NODES)
    width = _HIGHEST - start
    return start + width * nodes**2, 2 * width * nodes * weights
