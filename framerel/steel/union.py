"""The β of a few linear normal margins in series, for many members at once.

`betas` is (member, margin), and `directions` (member, margin, variable), of length 1.
"""

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from framerel.numerics import Array
from framerel.steel.margins import standard_points

_LINES = 192
"""The later margins only add to the first, so an error of a few per cent in their part is under 0.005 in β."""
_LEAST_SLOPE = 1e-3
_TWINS = 1e-6  # of 1 − ρ²


def most_telling(betas: Array, directions: Array, count: int) -> Array:
    """The places of the `count` margins that add most to the probability, each to those before it."""
    rows = np.arange(len(betas))
    log_pfs = log_ndtr(-betas)
    typical = betas + 1 / np.maximum(betas, 1)  # where its failures lie
    log_new = np.zeros_like(betas)
    chosen = []
    for _ in range(min(count, betas.shape[1])):
        best = np.argmax(log_pfs + log_new, axis=1)
        chosen.append(best)
        rho = np.einsum("mcv,mv->mc", directions, directions[rows, best])
        spread = np.sqrt(np.maximum(1 - rho**2, _TWINS))
        log_new = np.minimum(log_new, log_ndtr((betas[rows, best, None] - rho * typical) / spread))
        log_new[rows, best] = -np.inf
    return np.stack(chosen, axis=1)


def series_beta(betas: Array, directions: Array) -> Array:
    """Each margin adds, along lines in its own direction, the stretch on which no likelier margin has failed."""
    order = np.argsort(betas, axis=1, kind="stable")
    betas = np.take_along_axis(betas, order, 1)
    directions = np.take_along_axis(directions, order[..., None], 1)
    rho = directions @ directions.transpose(0, 2, 1)
    along = directions @ standard_points(_LINES, directions.shape[-1]).T

    def crossing(line: int, others: slice) -> Array:
        """How far along each of its lines the first of the `others` fails."""
        slopes = rho[:, others, line, None]
        aside = along[:, others] - slopes * along[:, line, None]
        return np.min((betas[:, others, None] - aside) / np.maximum(slopes, _LEAST_SLOPE), axis=1)

    pf = ndtr(-betas[:, 0])
    for line in range(1, betas.shape[1]):
        pf += np.maximum(ndtr(-betas[:, line, None]) - ndtr(-crossing(line, slice(line))), 0).mean(axis=1)
    result = -ndtri(np.minimum(pf, 1))
    if (betas[:, 0] < 0).any():  # failure is the rule, so it is survival that needs the digits
        result = np.where(betas[:, 0] < 0, ndtri(ndtr(crossing(0, slice(None))).mean(axis=1)), result)
    return np.minimum(result, betas[:, 0])
