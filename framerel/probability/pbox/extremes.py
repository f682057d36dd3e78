"""Searches the means and sds of p-boxes, inside their intervals too, for the laws with the highest score."""

from collections.abc import Callable, Sequence

import numpy as np

from framerel.numerics import SEED, Array
from framerel.probability.laws import Law
from framerel.probability.pbox.box import PBox

Shares = tuple[float, ...]
"""How far along its interval each parameter is: the first box's mean, its sd, the second box's mean, and so on."""

_RANDOM_STARTS = 24
"""Where the score may have several peaks, so many mixtures of ends and middles compete to be the start."""
_MOST_WAYS = 4  # more would leave little work for the search itself
_LEAST_PARTS, _MOST_PARTS = 2, 8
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
    ways_to_fail: Array,
    widest_first: bool,
    monotone: bool,
) -> tuple[list[Law], bool]:
    """One parameter at a time, until none improves. Also whether it got that far: a score of −∞ means "no more work".

    `mean_effects` is 1 for a variable whose larger values raise the score, −1 if they lower it, and 0 if either.
    The means of those last start at the ends that each design point of `ways_to_fail` leans to, since moving one at a
    time may never get there.
    """

    def laws_at(shares: Shares) -> list[Law]:
        return [box.at(*shares[2 * at : 2 * at + 2]) for at, box in enumerate(boxes)]

    scores: dict[Shares, float] = {}

    def score(shares: Shares) -> float:
        if shares not in scores:
            scores[shares] = score_of_laws(laws_at(shares))
        return scores[shares]

    def corner(means: Array, widest: bool) -> Shares:
        means = np.where(mean_effects == 0, means, mean_effects > 0)
        return tuple(share for mean in means.tolist() for share in (float(mean), float(widest)))

    free = _free_parameters(boxes, searched, mean_effects)
    parts = {at: _LEAST_PARTS if monotone or at % 2 else _parts_of_mean(boxes[at // 2]) for at in free}
    leanings = [side * point > 0 for side in (1, -1) for point in ways_to_fail[:_MOST_WAYS]]
    middle = np.full(len(boxes), 0.5)
    means = [*leanings, middle] if widest_first else [middle, *leanings]
    starts = [corner(one, widest_first) for one in means]
    starts.append(corner(means[0], not widest_first))
    best = _climbed(score, max(starts, key=score), parts)
    is_whole = min(scores.values()) > -np.inf
    if not monotone:
        rival = max(_random_starts(starts[0], free), key=score)
        if score(rival) > score(best):
            best = _climbed(score, rival, parts)
    return laws_at(best), is_whole


def _parts_of_mean(box: PBox) -> int:
    """The scatter smooths pf, so that no peak is much narrower than one sd."""
    if not box.sd_low:
        return _MOST_PARTS
    return int(np.clip(np.ceil((box.mean_high - box.mean_low) / box.sd_low), _LEAST_PARTS, _MOST_PARTS))


def _climbed(score: Callable[[Shares], float], best: Shares, parts: dict[int, int]) -> Shares:
    for _ in range(_MOST_SWEEPS):
        before = score(best)
        for at, count in parts.items():
            best = _best_along(score, best, at, count)
        if score(best) < before + _LEAST_GAIN:
            break
    return best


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
