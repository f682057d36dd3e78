"""The largest sum of snow, wind and imposed load in a service life.

Snow and wind have one peak a year each, and the two are taken to coincide. An imposed load stays for a PERIOD of five
years. With standard Gumbel variables Y, the largest sum in one period is

    M = c·Y_imposed + max over five years of (a·Y_snow + b·Y_wind)

M is tabulated once against its own reduced variate y = −ln(−ln F), in which it is nearly straight. The largest of n
periods then has M at y + ln n.
"""

from functools import cache

import numpy as np

from framerel.numerics import TINY, Array
from framerel.steel.model import PERIOD

_RATIOS = 13
"""Nodes of each ratio of the scales. Between them M is right to about 0.02 of the largest scale."""
_STEP = 0.5
_REDUCED = np.arange(-5, 24 + _STEP, _STEP)
_INTEGRATED = np.arange(-3.5, 40, _STEP)
"""The reduced variate of the lesser term. Its density is smooth, so this step gives eight digits."""
_TINY = TINY


def _straight(at: Array, nodes: Array, values: Array) -> Array:
    """Interpolated, and straight on past the ends."""
    slopes = np.diff(values) / np.diff(nodes)
    below, above = np.minimum(at - nodes[0], 0), np.maximum(at - nodes[-1], 0)
    return np.interp(at, nodes, values) + slopes[0] * below + slopes[-1] * above


def _sum_of(major: Array, minor: Array) -> Array:
    """The sum of two independent variables. Each, and the sum, is given by its values at _REDUCED."""
    if minor[-1] == minor[0]:
        return major + minor
    lesser = _straight(_INTEGRATED, _REDUCED, minor)
    weights = _STEP * np.exp(-_INTEGRATED - np.exp(-_INTEGRATED))
    levels = major + _straight(np.minimum(_REDUCED, 1) / 2, _REDUCED, minor)
    hazards = np.exp(-np.maximum(_straight(levels[:, None] - lesser, major, _REDUCED), -6))
    below, above = np.exp(-hazards) @ weights, -np.expm1(-hazards) @ weights
    hazard = np.where(above < 0.5, -np.log1p(-np.minimum(above, 0.5)), -np.log(below + _TINY))
    return _straight(_REDUCED, -np.log(hazard), levels)


@cache
def _table() -> Array:
    """M by (lesser over greater of a and b; c over that greater plus c; y), for that greater plus c = 1."""
    ratios = np.linspace(0, 1, _RATIOS)
    table = np.empty((_RATIOS, _RATIOS, len(_REDUCED)))
    for row, ratio in zip(table, ratios, strict=True):
        weather = _straight(_REDUCED + np.log(PERIOD), _REDUCED, _sum_of(_REDUCED, ratio * _REDUCED))
        for cell, share in zip(row, ratios, strict=True):
            terms = (1 - share) * weather, share * _REDUCED
            cell[:] = _sum_of(*terms) if share <= 0.5 else _sum_of(*terms[::-1])
    return table


def _between(position: Array, count: int) -> tuple[Array, Array]:
    index = np.clip(position, 0, count - 2).astype(np.intp)
    return index, position - index


def largest_sum(snow: Array, wind: Array, imposed: Array, reduced: Array, years: float) -> tuple[Array, Array]:
    """M for the scales a, b and c, at the `reduced` variate of the life's largest; and its slope against that."""
    greater = np.maximum(snow, wind) + _TINY
    total = greater + imposed
    row, down = _between(np.minimum(snow, wind) / greater * (_RATIOS - 1), _RATIOS)
    column, across = _between(imposed / total * (_RATIOS - 1), _RATIOS)
    level, up = _between((reduced + np.log(years / PERIOD) - _REDUCED[0]) / _STEP, len(_REDUCED))

    flat, depth = _table().ravel(), len(_REDUCED)
    first = (row * _RATIOS + column) * depth + level

    def plane(at: Array) -> Array:
        near, far = flat[at], flat[at + _RATIOS * depth]
        near += across * (flat[at + depth] - near)
        far += across * (flat[at + (_RATIOS + 1) * depth] - far)
        return near + down * (far - near)

    low = plane(first)
    rise = plane(first + 1) - low
    return total * (low + up * rise), total * rise / _STEP
