"""The reliability of a truss by its deflection, with p-boxes: at the design stage and in service."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from framerel.errors import InputError, Message, Warnings, require, require_positive, warn_if
from framerel.numerics import TIE_DECIMALS, Array, find_root
from framerel.probability.pbox.bounds import Bounds, pbox_bounds
from framerel.probability.pbox.box import PBox
from framerel.structures.trusses.buckling import (
    PAPER_PEAK,
    TIE,
    CompressedBars,
    curve_warning,
    phi_of,
    require_same_units,
)
from framerel.structures.trusses.strength import LoadedTruss, bar_checks, weakest_bar
from framerel.structures.trusses.truss import Truss

_STRONGEST_STRAIN = 690 / 206_000
"""Yield stress over E of the strongest steel in buildings."""
_USUAL_TARGET = 3.8
"""EN 1990, Table B2: class 2 in 50 years."""
_ANY_STRENGTH = 1000
"""Times the given strength: the upper end of the search."""
SLIGHT_RELIEF = 0.05
"""Of the deflection. Less, as from a sideways wind, needs no warning."""
RELIEF = Message("a variable load that lifts the node is counted as always there; check the deflection without it too")


@dataclass(frozen=True)
class TrussCheck:
    """`coefficient` is k, the load per unit E, at the design stage; in service it is the strength/E that is needed."""

    bounds: Bounds
    coefficient: float
    governing: str = ""
    notes: Warnings = ()
    relief: float = 0.0

    @property
    def warnings(self) -> Warnings:
        return self.notes + self.bounds.warnings


def deflection_check(
    truss: Truss,
    modulus: PBox,
    loads: Mapping[str, PBox],
    limit: float,
    self_weight: float,
    kind: str = "envelope",
    strength: PBox | None = None,
) -> TrussCheck:
    """The margin (limit − self_weight)·E − Σ S·P (the paper on trusses, eq. 7 and 10).

    Each of `loads` is a factor on the load case of its name. If the truss has one case, they are parts of its factor.
    `strength` serves only to warn of a bar that fails first.
    """
    require_positive(limit=limit)
    require(self_weight < limit, "self_weight alone, {found}, reaches the limit", found=self_weight)
    loaded = LoadedTruss(truss, modulus, loads, self_weight)
    terms = [f"({float(value)!r})*{name}" for name, value in zip(loaded.boxes, loaded.flexibilities, strict=True)]
    margin = "-".join([f"{limit - self_weight!r}*E", *terms])
    return TrussCheck(
        pbox_bounds(margin, {"E": modulus} | loaded.boxes, kind),
        (limit - self_weight) / (truss.flexibility or np.nan),
        notes=_strength_warning(loaded, strength, limit) + warn_if(loaded.relief > SLIGHT_RELIEF, RELIEF.template),
        relief=loaded.relief,
    )


def _strength_warning(loaded: LoadedTruss, strength: PBox | None, limit: float) -> Warnings:
    """On the most favourable curve. With no strength, only a bar that fails in the strongest steel is named."""
    strongest = _STRONGEST_STRAIN * loaded.modulus.mean_low
    try:
        checks = bar_checks(loaded, strength or PBox("constant", strongest, strongest, 0, 0), "a")
    except InputError as error:
        return (error.message,)
    first = max(checks, key=lambda check: round(check.utilisation, TIE_DECIMALS))
    fails_at = loaded.mean_deflection / first.utilisation
    if fails_at < limit:
        warning = Message(
            "bar {name} {mode} at a deflection of {found}, before the limit; this β is for deflection alone, so "
            "check FR_TRUSS_STRENGTH",
            name=first.bar,
            mode=first.mode,
            found=float(f"{fails_at:.3g}"),
        )
        return (warning,)
    if strength is None:
        return ()
    bounds, weakest = weakest_bar(loaded, strength, checks, "a", "envelope")
    return warn_if(
        bounds.beta_low < _USUAL_TARGET,
        "bar {name} {mode} with a β as low as {found}; this β is for deflection alone, so check FR_TRUSS_STRENGTH",
        name=weakest.bar,
        mode=weakest.mode,
        found=round(bounds.beta_low, 2),
    )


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
            reduced = np.minimum(reduced, PAPER_PEAK)
        return phi_of(reduced, curve) * reduced**2 / bars.slenderness**2 * bars.reach - measured

    needed = find_root(surplus, np.zeros(len(bars.ids)), _ANY_STRENGTH * usual)
    for at in np.flatnonzero(np.isnan(needed))[:1]:
        raise InputError(
            "at the measured deflection bar {name} has buckled whatever its strength; check the unit of measured",
            name=bars.ids[at],
        )
    worst = int(np.argmax(needed >= needed.max() * (1 - TIE)))
    reduced = float(bars.slenderness.max() * np.sqrt(usual))
    notes = bars.warnings + curve_warning(reduced, curve)
    return TrussCheck(
        pbox_bounds(f"strength-{float(needed[worst])!r}*E", {"strength": strength, "E": modulus}, kind),
        float(needed[worst]),
        bars.ids[worst],
        notes,
    )
