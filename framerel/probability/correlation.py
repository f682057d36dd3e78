"""Correlation matrices: checking them, factoring them, and the Nataf model."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import InputError, require
from framerel.numerics import Array, find_root, floats
from framerel.probability.laws import Law

_ROUNDING = 1e-6
"""How far a typed matrix may miss symmetry or definiteness, for each row."""
_LAST_DIGITS = 1e-12
"""A computed correlation this near the end of its range is at the end."""
_NULL_EIGENVALUE = 1e-10
"""For each row: a smaller eigenvalue is rounding, and adds no rank."""
_NATAF_SLACK = 2e-3
"""A matrix on the edge of definiteness may step this far over it in the transformation; `factor` steps back."""
_HERMITE_DEGREE = 60
_HERMITE_NODES = 140
"""Enough terms for the most skewed laws, and over twice as many nodes, so that products of two are integrated."""
_NAMES_BLAMED = 3
"""The fewest variables whose correlations can contradict each other."""


def checked_matrix(correlation: ArrayLike, names: Sequence[str]) -> Array:
    """The full matrix from one number for all pairs or from a matrix, if variables can have it."""
    count, matrix = len(names), floats(correlation)
    if matrix.size == 1:
        common = matrix.item()
        require(abs(common) <= 1 + _LAST_DIGITS, "correlation must lie between −1 and 1; found {found}", found=common)
        matrix = np.where(np.eye(count), 1.0, common)
    require(
        matrix.shape == (count, count),
        "correlation must be one number, or a {count}×{count} matrix; found {found}",
        count=count,
        found="×".join(map(str, matrix.shape)),
    )
    for wrong, template in (
        (
            ~(np.abs(matrix) <= 1 + _ROUNDING),
            "correlation of {first} with {second} must lie between −1 and 1; found {found}",
        ),
        (
            np.diag(np.abs(np.diag(matrix) - 1) > _ROUNDING),
            "correlation of {first} with itself must be 1; found {found}",
        ),
        (
            np.abs(matrix - matrix.T) > _ROUNDING,
            "correlation is not symmetric: {first} with {second} is {found} one way only",
        ),
    ):
        for i, j in np.argwhere(wrong)[:1]:
            raise InputError(template, first=names[i], second=names[j], found=matrix[i, j])
    matrix = np.clip((matrix + matrix.T) / 2, -1, 1)
    _require_definite(matrix, names, _ROUNDING * count)
    return matrix


def _require_definite(matrix: Array, names: Sequence[str], slack: float) -> None:
    with suppress(np.linalg.LinAlgError):  # much the quicker proof
        np.linalg.cholesky(matrix + slack * np.eye(len(matrix)))
        return
    values, vectors = np.linalg.eigh(matrix)
    if values[0] < -slack:
        worst = sorted(np.argsort(-np.abs(vectors[:, 0]), kind="stable")[:_NAMES_BLAMED])
        raise InputError(
            "correlation is impossible: the values among {names} contradict each other (the matrix is not "
            "positive semi-definite; its least eigenvalue is {value})",
            names=[names[at] for at in worst],
            value=values[0],
        )


def factor(matrix: Array) -> Array:
    """Rows of unit length whose products are the matrix, in as many columns as its rank, the weightiest first."""
    values, vectors = np.linalg.eigh(matrix)
    keep = np.flatnonzero(values > _NULL_EIGENVALUE * len(values))[::-1]
    rows = vectors[:, keep] * np.sqrt(values[keep])
    rows *= np.where(rows.sum(axis=0) < 0, -1, 1)
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)


@cache
def _hermite() -> tuple[Array, Array]:
    """Nodes, and the weighted orthonormal Hermite polynomials from degree 1 up at them."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(_HERMITE_NODES)
    rows = [np.ones_like(nodes), nodes]
    for degree in range(1, _HERMITE_DEGREE):
        rows.append((nodes * rows[-1] - np.sqrt(degree) * rows[-2]) / np.sqrt(degree + 1))
    return nodes, np.array(rows[1:]) * weights / weights.sum()


def nataf(laws: Sequence[Law], pearson: Array, names: Sequence[str]) -> Array:
    """The correlation of the underlying normal variables that gives `laws` the correlation `pearson`.

    By Mehler's series, Pearson's value is a power series in the normal one, which holds up to ±1 itself.
    """
    nodes, basis = _hermite()
    series = np.array([basis @ ((law.from_u(nodes) - law.mean) / law.sd) for law in laws])
    series /= np.linalg.norm(series, axis=1, keepdims=True)
    first, second = np.nonzero(np.triu(pearson, 1))
    terms = (series[first] * series[second]).T
    wanted = pearson[first, second]

    def reached(normal: Array) -> Array:
        return normal * np.polynomial.polynomial.polyval(normal, terms, tensor=False)

    low, high = reached(-np.ones(len(first))), reached(np.ones(len(first)))
    for at in np.flatnonzero((wanted < low - _ROUNDING) | (wanted > high + _ROUNDING))[:1]:
        raise InputError(
            "correlation {found} of {first} with {second} is impossible: their laws allow {low} to {high} only",
            found=wanted[at],
            first=names[first[at]],
            second=names[second[at]],
            low=low[at],
            high=high[at],
        )
    normal = find_root(lambda normal: reached(normal) - wanted, -1.0, 1.0, tolerance=1e-14)
    normal[wanted <= low + _LAST_DIGITS] = -1.0
    normal[wanted >= high - _LAST_DIGITS] = 1.0
    matrix = np.eye(len(laws))
    matrix[first, second] = matrix[second, first] = normal
    _require_definite(matrix, names, _NATAF_SLACK)
    return matrix
