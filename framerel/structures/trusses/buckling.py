"""The buckling factor φ, and the deflection at which each compressed bar of a truss buckles."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import (
    InputError,
    Warnings,
    require,
    require_choice,
    require_not_negative,
    require_positive,
    warn_if,
)
from framerel.numerics import Array, floats
from framerel.steel import dbn
from framerel.structures.trusses.truss import Truss

CURVES = (*dbn.CURVES, "paper")
_PAPER_FACTOR = 0.034
PAPER_RANGE = 3.8
PAPER_PEAK = (2 * _PAPER_FACTOR) ** -0.5
"""The λ̄ at which φ·λ̄² of the paper's formula is largest."""
TIE = 1e-9
"""Of bars that differ by less than this share, the first governs, whatever the processor's last digits."""
_YIELD_STRAINS = (1e-4, 0.02)
"""Steels lie between 0.001 and 0.005. A mixture of units is out by 1,000 or more."""
_SLENDERNESSES = (3, 500)
"""Outside these, the radius is likelier to be in another unit than the bar to be real."""
_MOST_NAMED = 10


def phi_of(reduced: Array, curve: str) -> Array:
    """φ at the reduced slenderness λ̄. "paper" is 1 − 0.034·λ̄², for hollow sections."""
    require_choice("curve", curve, CURVES)
    if curve == "paper":
        return 1 - _PAPER_FACTOR * reduced**2
    return dbn.phi(reduced, *dbn.CURVES[curve])


def buckling_stress(slenderness: Array, strength: float, modulus: float, curve: str) -> Array:
    """φ·strength. Past its peak the paper's formula would make stronger steel the weaker, so it stays at the peak."""
    reduced = slenderness * np.sqrt(strength / modulus)
    counted = np.minimum(reduced, PAPER_PEAK) if curve == "paper" else reduced
    share = np.divide(counted, reduced, out=np.ones_like(reduced), where=reduced > 0)
    return phi_of(counted, curve) * share**2 * strength


def buckling_stress_formula(slenderness: float, strength: str, modulus: str, curve: str) -> str:
    """The same as the text of a limit state, in the two variables named.

    The code's cap of 7.6/λ̄² holds at every λ̄ here. That changes φ by under 1 %, and keeps the stress monotone.
    """
    squared = f"({slenderness**2!r}*MAX({strength}/{modulus},0))"
    per_squared = f"{modulus}/{slenderness**2!r}"
    if curve == "paper":
        counted = f"MIN({squared},{PAPER_PEAK**2!r})"
        return f"(1-{_PAPER_FACTOR}*{counted})*{counted}*{per_squared}"
    alpha, beta, _ = dbn.CURVES[curve]
    delta = f"({dbn.EULER}*({1 - alpha!r}+{beta!r}*SQRT({squared}))+{squared})"
    phi = f"{2 * dbn.EULER}/({delta}+SQRT({delta}^2-{4 * dbn.EULER}*{squared}))"
    return f"MIN({phi}*{strength},{strength},{dbn.SLENDER_LIMIT}*{per_squared})"


@dataclass(frozen=True)
class BucklingFactor:
    phi: Array
    reduced: Array
    warnings: Warnings


def buckling_factor(slenderness: ArrayLike, strength: ArrayLike, modulus: ArrayLike, curve: str) -> BucklingFactor:
    """λ̄ = λ·√(strength/modulus)."""
    slenderness = floats(slenderness)
    strength = floats(strength)
    modulus = floats(modulus)
    require_not_negative(slenderness=slenderness)
    require_positive(strength=strength, modulus=modulus)
    require_same_units(strength / modulus)
    reduced = slenderness * np.sqrt(strength / modulus)
    phi = phi_of(reduced, curve)
    require(phi > 0, "the paper's formula gives no positive φ at λ̄ = {found}; use the curve a, b or c", found=reduced)
    return BucklingFactor(phi, reduced, curve_warning(reduced, curve))


def curve_warning(reduced: Array | float, curve: str) -> Warnings:
    return warn_if(
        (reduced > PAPER_RANGE) & (curve == "paper"),
        "the paper's formula falls far below the code's curves past λ̄ = 3.8; λ̄ is {found}",
        found=reduced,
    )


def require_same_units(strain: ArrayLike) -> None:
    strain = floats(strain)
    least, most = _YIELD_STRAINS
    require(
        (strain > least) & (strain < most),
        "strength/modulus is {found}, which no steel has; give both in the same unit",
        found=strain,
    )


class CompressedBars:
    """Bar `places[i]` buckles at the deflection φ·(strength/E)·reach[i], under loads in the typed proportions."""

    def __init__(self, truss: Truss) -> None:
        require(truss.flexibility > 0, "the loads do not move the node down; a downward load has a negative fy")
        self.places = np.flatnonzero(truss.forces < 0)
        require(len(self.places) > 0, "no bar is compressed, so none can buckle")
        self.ids = [truss.members[at].id for at in self.places]
        blank = [truss.members[at].id for at in self.places if truss.members[at].radius is None]
        require(not blank, "members lacks radius for the compressed bars {names}", names=blank[:_MOST_NAMED])
        self.forces = truss.forces[self.places]
        self.slenderness = truss.lengths[self.places] / [truss.members[at].radius for at in self.places]
        self.reach = truss.areas[self.places] * truss.flexibility / -self.forces
        self.warnings = slenderness_warning(self.ids, self.slenderness)


def slenderness_warning(names: Sequence[str], slenderness: Array) -> Warnings:
    least, most = _SLENDERNESSES
    odd = [name for name, value in zip(names, slenderness, strict=True) if not least < value < most]
    return warn_if(
        bool(odd),
        "length/radius is outside 3 to 500 for {names}; give radius in the unit of x and y",
        names=odd[:_MOST_NAMED],
    )


@dataclass(frozen=True)
class Buckling:
    bars: CompressedBars
    factor: BucklingFactor
    deflections: Array
    warnings: Warnings

    @property
    def limit_deflection(self) -> float:
        return float(self.deflections.min())

    @property
    def governing(self) -> str:
        return self.bars.ids[int(np.argmax(self.deflections <= self.limit_deflection * (1 + TIE)))]


def buckling(truss: Truss, strength: float, modulus: float, curve: str) -> Buckling:
    """The paper on trusses, eq. 18. The deflection is that of all the load which the bars carry."""
    bars = CompressedBars(truss)
    try:
        factor = buckling_factor(bars.slenderness, strength, modulus, curve)
    except InputError as error:
        raise InputError(error.message.first()) from None
    return Buckling(
        bars,
        factor,
        factor.phi * strength / modulus * bars.reach,
        bars.warnings + tuple(warning.first() for warning in factor.warnings),
    )
