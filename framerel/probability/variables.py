"""Random variables as functions of independent standard normal ones."""

from collections.abc import Container, Iterable, Mapping
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from framerel.numerics import TINY, Array
from framerel.probability.correlation import checked_matrix, factor, nataf
from framerel.probability.laws import Gamma, Law

_TABLE = np.linspace(-12, 12, 4801)
_TABLES_KEPT = 400  # more than a limit state has variables, or each would be made anew at every call
_FEW, _MANY = 20, 100  # points


@lru_cache(maxsize=_TABLES_KEPT)
def _gamma_table(shape: float) -> Array:
    return np.log(np.maximum(Gamma(shape, np.sqrt(shape)).from_u(_TABLE), TINY))


def sample_from_u(law: Law, z: Array) -> Array:
    """`law.from_u` for a law with single parameters.

    The gamma law is slow. Where the points have few distinct values, as in a difference stencil, each is worked out
    once. Many distinct ones go by a table, which is good to 1e-6.
    """
    if not isinstance(law, Gamma) or z.size <= _FEW:
        return law.from_u(z)
    is_sample = z.size > _MANY and np.count_nonzero(z[1:_MANY] == z[: _MANY - 1]) == 0
    if is_sample and np.abs(z).max() < _TABLE[-1]:
        table = _gamma_table(float(law.shape))
        place = (z - _TABLE[0]) / (_TABLE[1] - _TABLE[0])
        below = place.astype(int)
        return law.scale * np.exp(table[below] + (place - below) * (table[below + 1] - table[below]))
    distinct, places = np.unique(z, return_inverse=True)
    return law.from_u(distinct)[places]


class Variables:
    """Named laws, tied by the Nataf model. Only the random ones among `used` (by default, all) take up dimensions.

    `correlation` is Pearson's: one number, or a matrix over all the variables or over the random ones.
    """

    def __init__(
        self, laws: Mapping[str, Law], correlation: ArrayLike | None = None, used: Iterable[int] | None = None
    ) -> None:
        self.names, self.laws = list(laws), list(laws.values())
        every = [at for at, law in enumerate(self.laws) if law.sd > 0]
        self.random = every if used is None else sorted(set(every) & set(used))
        self.factor: Array | None = None
        self.means = np.array([law.mean for law in self.laws])
        if correlation is not None and every:
            listed = range(len(self.names)) if np.shape(correlation) == (len(self.names),) * 2 else every
            matrix = checked_matrix(correlation, [self.names[at] for at in listed])
            keep = [list(listed).index(at) for at in self.random]
            matrix = matrix[np.ix_(keep, keep)]
            if np.triu(matrix, 1).any():
                self.factor = factor(
                    nataf([self.laws[at] for at in self.random], matrix, [self.names[at] for at in self.random])
                )
        self.dimension = len(self.random) if self.factor is None else self.factor.shape[1]

    def to_x(self, u: Array, needed: Container[int] | None = None) -> Array:
        """From a point to a row of `u`, to a variable to a row. Rows that are not `needed` hold anything."""
        z = u.T if self.factor is None else self.factor @ u.T
        x = np.empty((len(self.laws), len(u)))
        if len(self.random) < len(self.laws):
            x[:] = self.means[:, None]
        for at, row in zip(self.random, z, strict=True):
            if needed is None or at in needed:
                x[at] = sample_from_u(self.laws[at], row)
        return x
