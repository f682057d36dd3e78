"""Searches the means and sds of p-boxes, inside their intervals too, for the laws with the highest score."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from framerel.numerics import SEED, Array
from framerel.probability.laws import Law
from framerel.probability.pbox.box import PBox

Shares = tuple[float, ...]
"""How far along its interval each parameter is: the first box's mean, its sd, the second box's mean, and so on."""

_RANDOM_STARTS = 24
"""Where the score may have several peaks, so many mixtures of ends and middles compete to be the start."""
_MONOTONE_PARTS = 2
_TURNING_PARTS = 8
"""Into how many parts an interval is cut for the first look."""
_HALVINGS = 4
_MOST_SWEEPS = 6
_LEAST_GAIN = 1e-4
"""In β: a sweep through all parameters that gains less is the last."""


def extreme_laws(
    boxes: Sequence[PBox],
    score_of_laws: Callable[[list[Law]], float],
    *,
    searched: Sequence[int],
    mean_effects: Array,
    widest_first: bool,
    monotone: bool,
) -> list[Law]:
    """One parameter at a time, until none improves.

    `mean_effects` is 1 for a variable whose larger values raise the score, −1 if they lower it, and 0 if either.
    """

    def laws_at(shares: Shares) -> list[Law]:
        return [box.at(*shares[2 * at : 2 * at + 2]) for at, box in enumerate(boxes)]

    @cache
    def score(shares: Shares) -> float:
        return score_of_laws(laws_at(shares))

    def corner(widest: bool) -> Shares:
        return tuple(share for effect in mean_effects for share in (float(effect > 0), float(widest)))

    free = _free_parameters(boxes, searched, mean_effects)
    starts = [corner(widest_first), corner(not widest_first)]
    if not monotone:
        starts += _random_starts(starts[0], free)
    best = max(starts, key=score)
    for _ in range(_MOST_SWEEPS):
        before = score(best)
        for at in free:
            best = _best_along(score, best, at, _MONOTONE_PARTS if monotone else _TURNING_PARTS)
        if score(best) < before + _LEAST_GAIN:
            break
    return laws_at(best)


def _free_parameters(boxes: Sequence[PBox], searched: Sequence[int], mean_effects: Array) -> list[int]:
    free = []
    for at in searched:
        box = boxes[at]
        best_mean_is_known = box.only_shifts and mean_effects[at] != 0
        if box.mean_low < box.mean_high and not best_mean_is_known:
            free.append(2 * at)
        if box.sd_low < box.sd_high:
            free.append(2 * at + 1)
    return free


def _random_starts(corner: Shares, free: list[int]) -> list[Shares]:
    ends_and_middles = np.random.default_rng(SEED).integers(0, 3, (_RANDOM_STARTS, len(corner))) / 2
    is_free = np.isin(np.arange(len(corner)), free)
    return [tuple(start) for start in np.where(is_free, ends_and_middles, corner).tolist()]


def _best_along(score: Callable[[Shares], float], shares: Shares, at: int, parts: int) -> Shares:
    """The best value of one share: on a grid, then by halving wherever the grid bends towards a peak."""

    def moved(share: float) -> Shares:
        return (*shares[:at], min(max(share, 0.0), 1.0), *shares[at + 1 :])

    grid = np.linspace(0, 1, parts + 1).tolist()
    values = [score(moved(share)) for share in grid]
    best = max([shares, moved(grid[int(np.argmax(values))])], key=score)
    if best[at] in (0, 1):
        end, near, far = values[:3] if best[at] == 0 else values[:-4:-1]
        if 3 * end - 4 * near + far >= 0:  # the parabola through these three still rises at the end
            return best
    step = 1 / parts
    for _ in range(_HALVINGS):
        step /= 2
        best = max([best, moved(best[at] - step), moved(best[at] + step)], key=score)
    return best
