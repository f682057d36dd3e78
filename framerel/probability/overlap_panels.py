"""The resistance–load integral by adaptive Gauss panels, for laws with kinks and for the far tails.

The integrand is φ(u) times the other law's tail, which rises along u. So the tail's values at the ends of a panel bound
the panel's share from both sides. Every probability here is a logarithm.
"""

import numpy as np
from scipy.special import log_ndtr

from framerel.numerics import LARGEST_EXPONENT, Array, gauss_legendre, log1mexp
from framerel.probability.laws import Law

_OUTWARD = np.concatenate([np.arange(1.5, 15, 1.5), 15 * 1.6 ** np.arange(15)])
_CUTS = np.concatenate([-_OUTWARD[::-1], [0.0], _OUTWARD])
"""The first panels' ends in u: evenly spaced over ordinary values of β, then ever wider."""
_LEAST_U = -9
"""The tail is smallest on this side, so less than Φ(−9) of the result lies beyond."""
_ORDERS = (7, 12)
"""Of two Gauss rules. Their difference is the error of the first, and so a safe one for the second."""
_NEGLIGIBLE = 25
"""A panel that holds at most e^−25 of the result is dropped."""
_NOTHING = -1e200
"""A logarithm below this stands for a probability of 0."""
_ACCURACY = 19
"""A panel is done when its error is below e^−19 of the result."""
_ROUNDING_OF_LOGS = 1e-4
"""Far out a logarithm is so large that its own rounding exceeds that accuracy, which is eased in proportion."""
_GENTLE_RISE = 40
"""If either factor changes by more than e^40 along a panel, both rules may miss its peak and still agree."""
_NARROWEST = 1e-13
"""A panel this narrow, relative to its place, is at the end of a double's digits."""
_MOST_HALVINGS = 70
_MOST_PANELS = 500_000
"""Bounds the memory. A row that is unfinished by then has no result."""


def log_overlap(own: Law, other: Law, below: bool) -> Array:
    """ln P(other is below, or above, own), for each row of the laws; NaN where the panels do not converge."""
    integrand = _Integrand(own, other, below)
    row, a, b = integrand.first_panels()
    total = np.full(len(own.mean), -np.inf)
    at_least = np.full(len(own.mean), -np.inf)
    for _ in range(_MOST_HALVINGS):
        tail_a, tail_b = integrand.log_tail(row, np.column_stack([a, b])).T
        beyond_a = log_ndtr(-a)
        mass = beyond_a + log1mexp(log_ndtr(-b) - beyond_a)
        np.maximum.at(at_least, row, beyond_a + tail_a)
        matters = (mass + tail_b > at_least[row] - _NEGLIGIBLE) & (tail_b > _NOTHING)
        row, a, b, tail_a, tail_b, mass = (column[matters] for column in (row, a, b, tail_a, tail_b, mass))

        rough, fine = (integrand.gauss(row, a, b, mass + tail_b, order) for order in _ORDERS)
        with np.errstate(divide="ignore"):
            value = np.log(fine) + mass + tail_b
            error = np.log(np.abs(fine - rough)) + mass + tail_b
        is_gentle = (tail_b - tail_a < _GENTLE_RISE) & (np.abs(b * b - a * a) / 2 < _GENTLE_RISE)
        is_accurate = error < at_least[row] - _ACCURACY + np.log1p(np.abs(mass) * _ROUNDING_OF_LOGS)
        is_narrowest = b - a < _NARROWEST * (1 + np.abs(a))
        done = (is_gentle & is_accurate) | is_narrowest
        np.logaddexp.at(total, row[done], value[done])

        row, a, b = row[~done], a[~done], b[~done]
        if not 0 < len(row) <= _MOST_PANELS:
            break
        middle = (a + b) / 2
        row = np.tile(row, 2)
        a = np.concatenate([a, middle])
        b = np.concatenate([middle, b])
    total[row] = np.nan
    return np.minimum(total, 0.0)


class _Integrand:
    """A panel is a row of the laws, and the ends a and b of a stretch of u."""

    def __init__(self, own: Law, other: Law, below: bool) -> None:
        self._own, self._other, self._below = own, other, below
        self._sign = 1.0 if below else -1.0

    def log_tail(self, row: Array, u: Array) -> Array:
        x = self._own.column(row).from_u(self._sign * u)
        other = self._other.column(row)
        return other.logcdf(x) if self._below else other.logsf(x)

    def first_panels(self) -> tuple[Array, Array, Array]:
        """Cut at the quantiles of both laws, so that no feature of either can hide inside a panel."""
        own_cuts = np.tile(_CUTS, (len(self._own.mean), 1))
        other_cuts = self._sign * self._own.column().to_u(self._other.column().from_u(_CUTS))
        cuts = np.sort(np.hstack([own_cuts, other_cuts]).clip(_LEAST_U, _CUTS[-1]), axis=1)
        row, column = np.nonzero(np.diff(cuts, axis=1) > 0)
        return row, cuts[row, column], cuts[row, column + 1]

    def gauss(self, row: Array, a: Array, b: Array, log_unit: Array, order: int) -> Array:
        """Each panel's integral, over exp(`log_unit`)."""
        nodes, weights = gauss_legendre(order)
        u = a[:, None] + (b - a)[:, None] * nodes
        exponents = self.log_tail(row, u) - u**2 / 2 - log_unit[:, None]
        values = np.exp(np.minimum(exponents, LARGEST_EXPONENT))
        return (b - a) * (values @ weights) / np.sqrt(2 * np.pi)
