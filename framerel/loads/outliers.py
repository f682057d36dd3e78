"""Annual maxima that are too high to belong with the rest: most are errors of a station or of typing."""

import numpy as np
from numpy.typing import ArrayLike

from framerel.numerics import Array, floats

_QUARTILE_RANGE, _MEDIAN = 1.5725, 0.3665
"""Of the standard Gumbel law."""
_BY_CHANCE = 0.005
"""A sound record of Gumbel maxima has a value above the limit this seldom, were its quartiles exact."""
_GAP = 1.4
"""They are not exact, so an outlier must also be this many times the highest value under the limit."""
_FEWEST = 5


def outliers(maxima: ArrayLike) -> Array:
    """Whether each is one. The law is fitted by the quartiles, which the outliers themselves cannot steer."""
    values = floats(maxima)
    if len(values) < _FEWEST:
        return np.zeros(len(values), bool)
    lower, median, upper = np.quantile(values, [0.25, 0.5, 0.75])
    scale = (upper - lower) / _QUARTILE_RANGE
    limit = median + scale * (np.log(len(values) / _BY_CHANCE) - _MEDIAN)
    highest_sound = values[values <= limit].max()
    return (values > limit) & (values > highest_sound + (_GAP - 1) * abs(highest_sound))
