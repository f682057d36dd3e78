"""A root near 0 of a costly function with sampling noise: β less its target, against the logarithm of a size."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

Curve = Callable[[float], float]

_WIDEST = 28.0
"""e^28 is twelve orders of magnitude."""
_FIRST_STEP = 0.25
_GROWTH = 2.2
"""An ordinary answer is bracketed in a step or two, and the widest in seven."""
_SHORT_STEP = 0.04
"""4 % of the size: no window of useful width is stepped over."""
_PEAKS_TRIED = 4

_MOST_STEPS = 40
_FAR = 15
"""A value this large says only which side the root is on, so the bracket is halved."""
_LEAST_SHARE = 0.1
"""False position keeps this far from the ends, so that both of them move."""
_ABOVE_NOISE = 0.05
"""A smaller rise across the bracket gives no slope to trust."""
_STRAIGHT = 0.3
"""Over a smaller rise, the function is as good as a line."""


class Point(NamedTuple):
    t: float
    value: float


Bracket = tuple[Point, Point]


def bracket(function: Curve) -> Bracket | None:
    """Two points of opposite sign. The more promising side is followed first."""
    ends = dict.fromkeys((1, -1), Point(0.0, function(0.0)))

    def promise(side: int) -> tuple[bool, float, float]:
        """A side not yet tried comes first, then the one clearly nearer to 0, then the one less far out."""
        t, value = ends[side]
        return t != 0, round(abs(value), 1), abs(t)

    while open_sides := [side for side, end in ends.items() if abs(end.t) < _WIDEST]:
        side = min(open_sides, key=promise)
        last = ends[side]
        further = side * min(_WIDEST, max(_FIRST_STEP, _GROWTH * abs(last.t)))
        ends[side] = Point(further, function(further))
        if last.value * ends[side].value <= 0:
            return last, ends[side]
    return None


def bracket_by_stand_in(function: Curve, stand_in: Curve) -> Bracket | None:
    """Where β rises and falls again, as with too much reinforcement, the long steps of `bracket` may pass it by.

    So scan a cheap stand-in in short steps, and try the function where that comes nearest to the other side.
    """
    start = Point(0.0, function(0.0))
    places = np.arange(-_WIDEST, _WIDEST, _SHORT_STEP)
    towards = -np.sign(start.value) * np.array([stand_in(t) for t in places])
    peaks = 1 + np.flatnonzero((towards[1:-1] > towards[:-2]) & (towards[1:-1] >= towards[2:]))
    best = peaks[np.argsort(-towards[peaks], kind="stable")[:_PEAKS_TRIED]]
    for t in sorted(places[best].tolist(), key=abs):
        point = Point(t, function(t))
        if start.value * point.value <= 0:
            return start, point
    return None


def close_in(function: Curve, ends: Bracket) -> tuple[float, float]:
    """A point near the root and the slope there, by false position guarded with halving."""
    a, b = ends
    slope = (b.value - a.value) / (b.t - a.t)
    for _ in range(_MOST_STEPS):
        t = a.t + _share(a, b) * (b.t - a.t)
        point = Point(t, function(t))
        if point.value * a.value > 0:
            a = point
        else:
            b = point
        rise = b.value - a.value
        if abs(rise) > _ABOVE_NOISE:
            slope = rise / (b.t - a.t)
        if abs(rise) < _STRAIGHT:
            break
    slope = slope or 1.0
    return a.t - a.value / slope, slope


def _share(a: Point, b: Point) -> float:
    """How far from a towards b to try next."""
    if max(abs(a.value), abs(b.value)) > _FAR:
        return 0.5
    crossing = a.value / (a.value - b.value or 1.0)
    return float(np.clip(crossing, _LEAST_SHARE, 1 - _LEAST_SHARE))
