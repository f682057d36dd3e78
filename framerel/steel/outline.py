"""The properties of a cross-section from its outline. In an outline, y runs across and z up."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from framerel.numerics import Array

_ARC_STEPS = 48  # of a rounded corner; its area is then right to 0.02 %
_HALVINGS = 30  # of the search for the plastic neutral axis

Corner = tuple[float, float, float]
"""y, z, and the radius that rounds it."""
_EQUAL_HALVES = 1e-6
"""The plastic modulus is least at the true axis, so its error is about the square of this."""


def rounded(corners: Sequence[Corner]) -> Array:
    """The points of a polygon with rounded corners."""
    points = np.array(corners)[:, :2]
    parts = []
    for at, (*_, radius) in enumerate(corners):
        corner = points[at]
        if not radius:
            parts.append(corner[None])
            continue
        back, on = (_unit(points[other % len(points)] - corner) for other in (at - 1, at + 1))
        half_angle = np.arccos(back @ on) / 2
        centre = corner + _unit(back + on) * radius / np.sin(half_angle)
        start = corner + back * radius / np.tan(half_angle) - centre
        turn = (np.pi - 2 * half_angle) * np.sign(on[0] * back[1] - on[1] * back[0])
        angles = np.arctan2(start[1], start[0]) + np.linspace(0, turn, _ARC_STEPS + 1)
        parts.append(centre + radius * np.column_stack([np.cos(angles), np.sin(angles)]))
    return np.vstack(parts)


def _unit(vector: Array) -> Array:
    return vector / np.hypot(*vector)


@dataclass(frozen=True)
class Bending:
    """About one axis through the centroid."""

    inertia: float
    elastic_modulus: float
    plastic_modulus: float


class Outline:
    """Solid parts run anticlockwise, and holes clockwise."""

    def __init__(self, *loops: Array) -> None:
        self._starts = np.vstack(loops)
        self._ends = np.vstack([np.roll(loop, -1, axis=0) for loop in loops])

    def turned(self, angle: float) -> "Outline":
        rotation = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        other = Outline(self._starts)
        other._starts, other._ends = self._starts @ rotation, self._ends @ rotation
        return other

    def _moments_above(self, level: float) -> Array:
        """∫ (z − level)ⁿ dA over what lies above `level`, for n = 0, 1, 2, by Green's theorem."""
        (y0, z0), (y1, z1) = self._starts.T, self._ends.T
        slope = np.divide(y1 - y0, z1 - z0, out=np.zeros_like(y0), where=z1 != z0)
        low, high = np.maximum(z0, level), np.maximum(z1, level)
        heights = np.array([low, (low + high) / 2, high])
        widths = y0 + slope * (heights - z0)
        weights = np.array([[1], [4], [1]]) * (high - low) / 6  # Simpson's rule, which is exact for a cubic
        return np.array([np.sum(weights * widths * (heights - level) ** power) for power in range(3)])

    @property
    def area(self) -> float:
        return float(self._moments_above(self._starts[:, 1].min())[0])

    def bending(self) -> Bending:
        """About the level axis."""
        bottom, top = self._starts[:, 1].min(), self._starts[:, 1].max()
        area, first, second = self._moments_above(bottom)
        centroid = bottom + first / area
        inertia = second - first**2 / area

        low, high, level = bottom, top, centroid
        for _ in range(_HALVINGS):
            area_above, first_above, _ = self._moments_above(level)
            if abs(2 * area_above / area - 1) < _EQUAL_HALVES:
                break
            low, high = (level, high) if area_above > area / 2 else (low, level)
            level = (low + high) / 2
        plastic = 2 * first_above - area * (centroid - level)
        return Bending(float(inertia), float(inertia / max(top - centroid, centroid - bottom)), float(plastic))
