"""Yield and buckling of a truss's bars under its random loads, with p-boxes."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from framerel.errors import Message, Warnings, require, require_choice, require_not_negative, require_positive
from framerel.numerics import Array
from framerel.probability.pbox.bounds import Bounds, pbox_bounds
from framerel.probability.pbox.box import PBox
from framerel.structures.trusses.buckling import (
    CURVES,
    buckling_stress,
    buckling_stress_formula,
    curve_warning,
    require_same_units,
    slenderness_warning,
)
from framerel.structures.trusses.truss import Truss

_CANDIDATES = 3
"""Cornell's index ranks the bars only roughly, so the bounds are worked out for this many of the weakest."""
_REACH = 6.0
"""Standard deviations of a bar's force. A sign that it does not take within them is not checked."""
_TIE_DIGITS = 6
"""Bars whose Cornell's indices agree to these decimals are alike, as in a symmetric truss."""
_STEADY = 0.15
"""The largest coefficient of variation of a permanent load. A load that scatters more may be absent."""
YIELDS, BUCKLES = Message("yields"), Message("buckles")


class LoadedTruss:
    """Each of `loads` is a factor on the load case of its name. With one case, they are parts of its factor.

    `forces` has a row for each bar and a column for each of `loads`. The truss's own weight is known only by its
    deflection `self_weight`, so it is taken to be spread as the mean loads that press the node down.
    """

    def __init__(self, truss: Truss, modulus: PBox, loads: Mapping[str, PBox], self_weight: float) -> None:
        require_positive(E=modulus.mean_low)
        require_not_negative(self_weight=self_weight)
        require(bool(loads), "variables needs a row for each load, beside E")
        several = len(truss.cases) > 1
        odd = sorted(set(loads) ^ set(truss.cases))
        require(
            not several or not odd,
            "variables must have one row for each load case, and no others; look at {names}",
            names=odd,
        )
        cases = [truss.cases.index(name) if several else 0 for name in loads]
        self.truss, self.modulus, self.self_weight = truss, modulus, self_weight
        self.boxes = {f"P{at}": box for at, box in enumerate(loads.values())}
        self.flexibilities = truss.case_flexibilities[cases]
        self.forces = truss.case_forces[:, cases]
        self._means = np.array([_middle(box) for box in loads.values()])
        self._sds = np.array([box.sd_high for box in loads.values()])
        self._may_be_absent = np.array([_may_be_absent(box) for box in loads.values()])
        self._sags = self.flexibilities * self._means / _middle(modulus)
        require(self._sags.max() > 0, "the loads do not move the node down; a downward load has a negative fy")

    @property
    def mean_deflection(self) -> float:
        """While no variable load lifts the node."""
        return float(self._sags[(self._sags > 0) | ~self._may_be_absent].sum()) + self.self_weight

    @property
    def relief(self) -> float:
        """The share of the downward deflection that variable loads take away."""
        return float(-self._sags[(self._sags < 0) & self._may_be_absent].sum() / self._sags[self._sags > 0].sum())

    @property
    def own_forces(self) -> Array:
        presses = self._sags > 0
        return self.forces @ (self._means * presses) * self.self_weight / self._sags[presses].sum()

    def acting(self, sign: int) -> Array:
        """`forces` for a check of tension (1) or compression (−1), without the variable loads that relieve."""
        return np.where((sign * self.forces * self._means < 0) & self._may_be_absent, 0.0, self.forces)

    def mean_forces(self, sign: int) -> Array:
        return self.acting(sign) @ self._means + self.own_forces

    def force_sds(self, sign: int) -> Array:
        return np.linalg.norm(self.acting(sign) * self._sds, axis=1)

    @cached_property
    def slenderness(self) -> Array:
        """0 for a bar with no radius."""
        return self.truss.lengths / [bar.radius or np.inf for bar in self.truss.members]


def _middle(box: PBox) -> float:
    return (box.mean_low + box.mean_high) / 2


def _may_be_absent(box: PBox) -> bool:
    return box.law == "gumbel" or box.sd_high > _STEADY * abs(_middle(box))


@dataclass(frozen=True)
class BarCheck:
    """One bar in tension or in compression, at the mean loads and the least mean strength and E."""

    number: int
    bar: str
    force: float
    resistance: float
    cornell: float
    is_compressed: bool

    @property
    def mode(self) -> Message:
        return BUCKLES if self.is_compressed else YIELDS

    @property
    def utilisation(self) -> float:
        return max(-self.force if self.is_compressed else self.force, 0.0) / self.resistance


@dataclass(frozen=True)
class TrussStrength:
    """`bounds` are those of the `weakest` bar. `bars` has every check, the least reliable first."""

    bounds: Bounds
    weakest: BarCheck
    bars: list[BarCheck]
    strength: float
    modulus: float
    notes: Warnings

    @property
    def warnings(self) -> Warnings:
        return self.notes + self.bounds.warnings


def truss_strength(
    truss: Truss,
    modulus: PBox,
    strength: PBox,
    loads: Mapping[str, PBox],
    self_weight: float,
    curve: str,
    kind: str = "envelope",
) -> TrussStrength:
    """The margin of a bar is its area times its yield or buckling stress, less its force."""
    loaded = LoadedTruss(truss, modulus, loads, self_weight)
    checks = bar_checks(loaded, strength, curve)
    compressed = [check.number for check in checks if check.is_compressed]
    blank = [truss.members[at].id for at in sorted(compressed) if not truss.members[at].radius]
    require(not blank, "members lacks radius for the compressed bars {names}", names=blank[:10])

    bounds, weakest = weakest_bar(loaded, strength, checks, curve, kind)
    slenderness = loaded.slenderness[compressed]
    reduced = slenderness.max(initial=0.0) * np.sqrt(strength.mean_high / modulus.mean_low)
    notes = slenderness_warning([truss.members[at].id for at in compressed], slenderness)
    notes += curve_warning(float(reduced), curve)
    return TrussStrength(bounds, weakest, checks, strength.mean_low, modulus.mean_low, notes)


def bar_checks(loaded: LoadedTruss, strength: PBox, curve: str) -> list[BarCheck]:
    """The least reliable first. A bar with no radius is taken not to buckle."""
    require_choice("curve", curve, CURVES)
    require_positive(strength=strength.mean_low)
    require_same_units(strength.mean_high / loaded.modulus.mean_low)
    truss = loaded.truss
    in_compression = buckling_stress(loaded.slenderness, strength.mean_low, loaded.modulus.mean_low, curve)
    scatter = strength.sd_high / strength.mean_low

    checks = []
    for sign, stresses in ((1, strength.mean_low), (-1, in_compression)):
        forces, sds = loaded.mean_forces(sign), loaded.force_sds(sign)
        resistances = truss.areas * stresses
        spreads = np.hypot(sds, scatter * resistances) + np.finfo(float).eps * resistances
        indices = (resistances - sign * forces) / spreads
        for at in np.flatnonzero(sign * forces + _REACH * sds > 0).tolist():
            values = float(forces[at]), float(resistances[at]), round(float(indices[at]), _TIE_DIGITS)
            checks.append(BarCheck(at, truss.members[at].id, *values, is_compressed=sign < 0))
    return sorted(checks, key=lambda check: check.cornell)


def weakest_bar(
    loaded: LoadedTruss, strength: PBox, checks: list[BarCheck], curve: str, kind: str
) -> tuple[Bounds, BarCheck]:
    unlike = {check.cornell: check for check in reversed(checks)}
    candidates = [unlike[index] for index in sorted(unlike)[:_CANDIDATES]]
    bounded = [(_bounds(loaded, strength, check, curve, kind), check) for check in candidates]
    return max(bounded, key=lambda pair: pair[0].pf_high)


def _bounds(loaded: LoadedTruss, strength: PBox, check: BarCheck, curve: str, kind: str) -> Bounds:
    """In stresses."""
    boxes = {"fy": strength}
    stress = "fy"
    if check.is_compressed and loaded.slenderness[check.number]:
        boxes["E"] = loaded.modulus
        stress = buckling_stress_formula(float(loaded.slenderness[check.number]), "fy", "E", curve)
    sign = -1 if check.is_compressed else 1
    per_force = sign / loaded.truss.areas[check.number]
    terms = [f"({float(per_force * loaded.own_forces[check.number])!r})"]
    for (name, box), force in zip(loaded.boxes.items(), loaded.acting(sign)[check.number], strict=True):
        if force:
            boxes[name] = box
            terms.append(f"({float(per_force * force)!r})*{name}")
    return pbox_bounds("-".join([stress, *terms]), boxes, kind)
