"""What a member's checks need of its forces: the peaks along it, and the shape of its moment diagram."""

from dataclasses import dataclass

import numpy as np

from framerel.numerics import TINY, Array
from framerel.steel.members import MY, MZ, QUARTERS, N

TINY = TINY
_LARGEST_C1 = 2.3
END_PEAK_C2 = 1.0
"""The least C2 where the peak moment is at an end. It is on the safe side for a cantilever that is loaded on top."""
_SPREAD_C2, _POINT_C2 = 0.403, 0.47
"""C2 over C1 and over the span's free moment as a share of the peak, from NCCI SN003's four loadings."""
_NO_SPAN_LOAD = 0.02  # of the peak moment


@dataclass(frozen=True)
class Demands:
    """Of forces whose last two axes are the station and the force. `moments` are the sagging and the hogging peak."""

    compression: Array
    moments: tuple[Array, Array]
    moment_z: Array

    @classmethod
    def of(cls, forces: Array) -> "Demands":
        moments = np.maximum(largest(forces[..., MY]), 0), np.maximum(largest(-forces[..., MY]), 0)
        return cls(np.maximum(largest(-forces[..., N]), 0), moments, largest(np.abs(forces[..., MZ])))

    @property
    def moment_y(self) -> Array:
        return np.maximum(*self.moments)


def largest(values: Array) -> Array:
    """Along the stations. They are few, and numpy is slow to reduce a short last axis."""
    result = values[..., 0].copy()
    for station in range(1, values.shape[-1]):
        np.maximum(result, values[..., station], out=result)
    return result


def diagram_c1(moments: Array) -> Array:
    """By the quarter points (Kirby and Nethercot, as in AISC 360): 1.14 for a udl, 1.67 for a triangle."""
    peak = largest(np.abs(moments)) + TINY
    first, middle, last = (np.abs(moments[..., at]) for at in range(-QUARTERS, 0))
    return np.minimum(12.5 * peak / (2.5 * peak + 3 * first + 4 * middle + 3 * last), _LARGEST_C1)


def diagram_c2(moments: Array, c1: Array) -> tuple[Array, Array]:
    """C2; and the way of the load in the span: 1 down, −1 up, and 0 if the diagram is straight."""
    peak = largest(np.abs(moments)) + TINY
    start, end = moments[..., 0], moments[..., -QUARTERS - 1]
    first, middle, last = (
        moments[..., at] - start - share * (end - start) for at, share in ((-3, 0.25), (-2, 0.5), (-1, 0.75))
    )
    free = np.abs(middle) / peak
    fullness = np.abs(first + last) / (2 * np.abs(middle) + _NO_SPAN_LOAD * peak)  # 0.5 for a point load, 0.75 spread
    c2 = c1 * free * np.interp(fullness, (0.5, 0.73), (_POINT_C2, _SPREAD_C2))
    peaks_at_an_end = np.maximum(np.abs(start), np.abs(end)) >= (1 - _NO_SPAN_LOAD) * peak
    return np.maximum(c2, END_PEAK_C2 * peaks_at_an_end), np.sign(middle) * (free > _NO_SPAN_LOAD)


def diagram_cm(moments: Array) -> Array:
    """By the quarter points (BS 5950-1, Table 26), which gives Table B.3's 0.6 + 0.4ψ, 0.95 and 0.9."""
    highest, lowest = largest(moments), -largest(-moments)
    peak = np.where(highest >= -lowest, highest, lowest)
    quarters = moments[..., -QUARTERS:] / np.where(peak == 0, 1, peak)[..., None]
    by_mean = 0.2 + quarters @ (0.1, 0.6, 0.1)
    return np.clip(np.maximum(by_mean, 0.8 * largest(np.abs(quarters))), 0.4, 1)
