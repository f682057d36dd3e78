"""What a member's checks need of its forces: the peaks along it, and the shape of its moment diagram."""

from dataclasses import dataclass

import numpy as np

from framerel.numerics import Array
from framerel.steel.members import MY, MZ, QUARTERS, N

TINY = 1e-300
_LARGEST_C1 = 2.3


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


def diagram_cm(moments: Array) -> Array:
    """By the quarter points (BS 5950-1, Table 26), which gives Table B.3's 0.6 + 0.4ψ, 0.95 and 0.9."""
    highest, lowest = largest(moments), -largest(-moments)
    peak = np.where(highest >= -lowest, highest, lowest)
    quarters = moments[..., -QUARTERS:] / np.where(peak == 0, 1, peak)[..., None]
    by_mean = 0.2 + quarters @ (0.1, 0.6, 0.1)
    return np.clip(np.maximum(by_mean, 0.8 * largest(np.abs(quarters))), 0.4, 1)
