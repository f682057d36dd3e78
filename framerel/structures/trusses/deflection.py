"""The reliability of a truss by its deflection, with p-boxes: at the design stage and in service."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from framerel.errors import InputError, Warnings, require, require_not_negative, require_positive
from framerel.numerics import Array, find_root
from framerel.probability.pbox.bounds import Bounds, pbox_bounds
from framerel.probability.pbox.box import PBox
from framerel.structures.trusses.buckling import CompressedBars, curve_warning, phi_of, require_same_units
from framerel.structures.trusses.truss import Truss


@dataclass(frozen=True)
class TrussCheck:
    """`coefficient` is k, the load per unit E, at the design stage; in service it is the strength/E that is needed."""

    bounds: Bounds
    coefficient: float
    governing: str = ""
    notes: Warnings = ()

    @property
    def warnings(self) -> Warnings:
        return self.notes + self.bounds.warnings


def deflection_check(
    truss: Truss, modulus: PBox, loads: Mapping[str, PBox], limit: float, self_weight: float, kind: str = "envelope"
) -> TrussCheck:
    """The margin (limit − self_weight)·E − Σ S·P (the paper on trusses, eq. 7 and 10).

    Each of `loads` is a factor on the load case of its name. If the truss has one case, they are parts of its factor.
    """
    require_positive(limit=limit, E=modulus.mean_low)
    require_not_negative(self_weight=self_weight)
    require(self_weight < limit, "self_weight alone, {found}, reaches the limit", found=self_weight)
    require(bool(loads), "variables needs a row for each load, beside E")
    several = len(truss.cases) > 1
    odd = sorted(set(loads) ^ set(truss.cases))
    require(
        not several or not odd,
        "variables must have one row for each load case, and no others; look at {names}",
        names=odd,
    )
    flexibilities = {name: truss.case_flexibilities[truss.cases.index(name) if several else 0] for name in loads}
    require(
        sum(flexibilities[name] * (box.mean_low + box.mean_high) for name, box in loads.items()) > 0,
        "the loads do not move the node down; a downward load has a negative fy",
    )
    margin = f"{limit - self_weight!r}*E" + "".join(
        f"-({float(value)!r})*P{at}" for at, value in enumerate(flexibilities.values())
    )
    boxes = {"E": modulus} | {f"P{at}": box for at, box in enumerate(loads.values())}
    return TrussCheck(pbox_bounds(margin, boxes, kind), (limit - self_weight) / (truss.flexibility or np.nan))


def monitor(
    truss: Truss, modulus: PBox, strength: PBox, measured: float, curve: str, kind: str = "envelope"
) -> TrussCheck:
    """That a bar buckles at the `measured` deflection (eq. 20).

    Each bar's limit deflection depends on strength and E only through their ratio, and rises with it. So the margin
    is exactly strength − ratio·E, with the ratio that the neediest bar asks for.
    """
    require_positive(measured=measured, E=modulus.mean_low, strength=strength.mean_low)
    usual = strength.mean_high / modulus.mean_low
    require_same_units(usual)
    bars = CompressedBars(truss)

    def surplus(ratio: Array) -> Array:
        reduced = bars.slenderness * np.sqrt(ratio)
        if curve == "paper":  # past its peak the formula would make stronger steel the weaker
            reduced = np.minimum(reduced, 0.068**-0.5)
        return phi_of(reduced, curve) * reduced**2 / bars.slenderness**2 * bars.reach - measured

    needed = find_root(surplus, np.zeros(len(bars.ids)), 1000 * usual)
    for at in np.flatnonzero(np.isnan(needed))[:1]:
        raise InputError(
            "at the measured deflection bar {name} has buckled whatever its strength; check the unit of measured",
            name=bars.ids[at],
        )
    worst = int(np.argmax(needed >= needed.max() * (1 - 1e-9)))
    reduced = float(bars.slenderness.max() * np.sqrt(usual))
    notes = bars.warnings + curve_warning(reduced, curve)
    return TrussCheck(
        pbox_bounds(f"strength-{float(needed[worst])!r}*E", {"strength": strength, "E": modulus}, kind),
        float(needed[worst]),
        bars.ids[worst],
        notes,
    )
