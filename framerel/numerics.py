"""Small numerical tools that work on whole arrays and cost nothing to import."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
SEED = 20070413
"""Every sampling method starts from this seed unless told otherwise, so that a cell always shows the same digits."""
TINY = 1e-300
"""Added to a divisor, or put under a logarithm, that may be exactly 0."""
LARGEST_EXPONENT = 700.0
"""exp of anything much larger is past the range of a double."""
TIE_DECIMALS = 9
"""Results are ranked after rounding to so many, so that of equal ones the first leads on every processor."""
_LN_HALF = -0.693
"""Where the two forms of ln(1 − exp(x)) are equally exact (Mächler 2012)."""
_TWO_ROUNDINGS = 4e-16
"""A bracket cannot be narrower than this share of its ends."""
_MOST_ROOT_STEPS = 200
"""Halving alone would exhaust a double's digits in about 60."""


def floats(value: ArrayLike) -> Array:
    return np.asarray(value, dtype=float)


def dots(one: Array, other: Array) -> Array:
    """The scalar product of each row of `one` with the same row of `other`."""
    return np.einsum("...i,...i->...", one, other)


def lengths(rows: Array) -> Array:
    return np.sqrt(dots(rows, rows))


def unit_rows(rows: Array) -> Array:
    """Each row at length 1; a row of zeros stays so."""
    return rows / np.maximum(lengths(rows), np.finfo(float).tiny)[..., None]


def has_rows_apart(matrix: Array, least: float) -> bool:
    """Whether the matrix has a singular value above `least` for each row: ten times as quick as finding them."""
    try:
        np.linalg.cholesky(matrix @ matrix.T - least**2 * np.eye(len(matrix)))
    except np.linalg.LinAlgError:
        return False
    return True


def log1mexp(x: ArrayLike) -> Array:
    """ln(1 − exp(x)) for x ≤ 0, exact at both ends."""
    x = np.minimum(x, 0.0)
    with np.errstate(divide="ignore"):
        return np.where(x > _LN_HALF, np.log(-np.expm1(x)), np.log1p(-np.exp(x)))


@cache
def gauss_legendre(count: int) -> tuple[Array, Array]:
    """Nodes and weights on [0, 1]."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2


def find_root(function: Callable[[Array], Array], low: ArrayLike, high: ArrayLike, tolerance: float = 1e-12) -> Array:
    """Roots of an elementwise function between `low` and `high`, by Chandrupatla's method (1997).

    `tolerance` is a share of the first bracket. The result is NaN where the ends do not differ in sign.
    As in the paper, a is the newest point, b the other end of the bracket, and c the point last dropped.
    """
    a, b = np.broadcast_arrays(floats(low), floats(high))
    fa, fb = function(a), function(b)
    a, b, fa, fb = np.broadcast_arrays(a, b, fa, fb)
    bracketed = np.sign(fa) * np.sign(fb) <= 0
    width = tolerance * np.abs(b - a) + TINY
    step = np.full(a.shape, 0.5)
    done = ~bracketed | (fa == 0) | (fb == 0)
    for _ in range(_MOST_ROOT_STEPS):
        if done.all():
            break
        x = np.where(done, a, a + step * (b - a))
        fx = np.where(done, fa, function(x))
        same = np.sign(fx) == np.sign(fa)
        c, fc = np.where(same, a, b), np.where(same, fa, fb)
        b, fb = np.where(same, b, a), np.where(same, fb, fa)
        a, fa = x, fx
        with np.errstate(all="ignore"):
            least = (width + _TWO_ROUNDINGS * np.abs(a)) / np.abs(b - a)
            done = done | (least > 0.5) | (fa == 0)
            xi = (a - b) / (c - b)
            phi = (fa - fb) / (fc - fb)
            is_smooth = (phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi)
            quadratic = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            step = np.where(is_smooth, quadratic, 0.5)
            step = np.where(done, 0.0, np.clip(step, least, 1 - least))
    nearer = np.where(np.abs(fa) <= np.abs(fb), a, b)
    return np.where(bracketed, nearer, np.nan)
