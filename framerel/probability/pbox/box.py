"""A p-box and the two laws that bound it."""

from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import require
from framerel.numerics import Array, floats
from framerel.probability.laws import LAWS, Law, make_law
from framerel.probability.variables import sample_from_u

_RIM_FOR_BOUNDARIES = 25
_RIM_FOR_CDF = 200
"""Laws along each edge of the box. The boundaries take fewer, since sampling evaluates each winner at every point."""
_COMPARED_AT = np.linspace(-12, 12, 97)
"""The values of u at which the laws compete: as far out as any target β, in steps of a quarter."""


class Boundary(Law):
    """The law whose every quantile is the largest (or least) of those of several laws."""

    name = "boundary"

    def __init__(self, laws: list[Law], upper: bool) -> None:
        self.laws, self.upper = laws, upper
        self.mean, self.sd = laws[0].mean, max(law.sd for law in laws)

    def from_u(self, u: Array) -> Array:
        return reduce(np.maximum if self.upper else np.minimum, (sample_from_u(law, u) for law in self.laws))


@dataclass(frozen=True)
class PBox:
    law: str
    mean_low: float
    mean_high: float
    sd_low: float
    sd_high: float

    def __post_init__(self) -> None:
        for name, low, high in (("mean", self.mean_low, self.mean_high), ("sd", self.sd_low, self.sd_high)):
            require(low <= high, "{name}_low is {low}, above {name}_high, {high}", name=name, low=low, high=high)
        make_law(self.law, self.mean_low, self.sd_high, ("mean_low", "sd_high"))
        make_law(self.law, self.mean_high, self.sd_low, ("mean_high", "sd_low"))

    @property
    def precise(self) -> bool:
        return self.mean_low == self.mean_high and self.sd_low == self.sd_high

    @property
    def only_shifts(self) -> bool:
        """Whether a larger mean moves the whole law up. It does not where the shape depends on sd/mean."""
        return not LAWS[self.law].positive

    def at(self, mean_share: float, sd_share: float) -> Law:
        return make_law(
            self.law,
            self.mean_low + mean_share * (self.mean_high - self.mean_low),
            self.sd_low + sd_share * (self.sd_high - self.sd_low),
        )

    @property
    def blurred(self) -> Law:
        """One law that scatters about as widely as all those of the box."""
        half_range = (self.mean_high - self.mean_low) / 2
        return make_law(self.law, self.mean_low + half_range, self.sd_high + half_range)

    def _rim(self, count: int) -> Law:
        """Laws round the edge of the box, as a column.

        A quantile scales with mean and sd together, so it has no extreme inside.
        """
        count = 2 if self.only_shifts else count
        means = np.linspace(self.mean_low, self.mean_high, count)
        sds = np.linspace(self.sd_low, self.sd_high, count)
        along_means = [(mean, sd) for mean in means for sd in sds[[0, -1]]]
        along_sds = [(mean, sd) for mean in means[[0, -1]] for sd in sds]
        pairs = np.unique(along_means + along_sds, axis=0)
        return make_law(self.law, pairs[:, :1], pairs[:, 1:])

    @cached_property
    def boundaries(self) -> tuple[Law, Law]:
        """The laws of the least and of the largest values."""
        rim = self._rim(_RIM_FOR_BOUNDARIES)
        values = np.where(rim.sd > 0, rim.from_u(_COMPARED_AT), rim.mean)

        def boundary(winners: Array, upper: bool) -> Law:
            laws = [make_law(self.law, rim.mean[at, 0], rim.sd[at, 0]) for at in np.unique(winners)]
            return laws[0] if len(laws) == 1 else Boundary(laws, upper)

        return boundary(values.argmin(axis=0), False), boundary(values.argmax(axis=0), True)

    def cdf(self, x: ArrayLike) -> tuple[Array, Array]:
        """The least and the largest P(X ≤ x)."""
        rim, x = self._rim(_RIM_FOR_CDF), floats(x)
        values = np.where(rim.sd > 0, rim.cdf(x.ravel()), x.ravel() >= rim.mean)
        return values.min(axis=0).reshape(x.shape), values.max(axis=0).reshape(x.shape)
