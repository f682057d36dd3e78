"""The actions and the settings: the load cases, the code, and any statistics that replace the defaults."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from framerel.errors import excerpt, require, require_positive
from framerel.steel import model
from framerel.steel.combinations import Action
from framerel.steel.model import IMPOSED_MAXIMUM, Design, Factor, Peaks, Statistics
from framerel_addin.cells.geometry import numbers, read_group
from framerel_addin.cells.names import Names
from framerel_addin.cells.program_headers import CASE_HEADERS
from framerel_addin.cells.steel.words import CATEGORIES, CODES, KINDS
from framerel_addin.cells.tables import Row, Table, read_pairs
from framerel_addin.cells.values import Grid, Label, read_id
from framerel_addin.cells.vocabulary import CLASSES, COLUMNS

_WEATHER = ("snow", "wind")
_OF_PEAKS = {
    **dict.fromkeys(_WEATHER, ("slope", "location", "scale", "characteristic")),
    "imposed": ("peak_mean", "peak_v"),
}
_OF_LOADS = {kind: ("mean", "v", *_OF_PEAKS.get(kind, ())) for kind in model.KINDS}
_OVERRIDES = tuple(dict.fromkeys(name for names in _OF_LOADS.values() for name in names))
_MODEL_FACTORS = {"section": "section", "buckling": "buckling", "effect": "effects"}
"""Each one's name in the settings, and in Statistics."""


def key_of(kind: str, name: str) -> str:
    return f"{kind.replace('-', '_')}_{name}"


_SPELLINGS = {
    "code": "норми|нормы|standard",
    "class": "клас|клас наслідків|класс|класс последствий|consequence class",
    "years": "термін експлуатації|термін|роки|срок службы|срок|лет|service life|life",
    "category": "категорія|категория",
    "gamma_c": "γc|коефіцієнт умов роботи|коэффициент условий работы",
    "hardening": "",
    **{key_of(factor, part): "" for factor in ("strength", *_MODEL_FACTORS) for part in ("mean", "v")},
    **{key_of(kind, name): "" for kind, names in _OF_LOADS.items() for name in names},
}
_READERS = {"code": CODES.read, "class": CLASSES.read, "category": CATEGORIES.read}
_MEMBER_SETTINGS = Names(_SPELLINGS)
_FRAME_SETTINGS = Names(_SPELLINGS | {"rho": COLUMNS.spellings["rho"]})
_NOT_COVERED = re.compile("crane|кран|seism|сейсм|accident|авар|особ|fatigue", re.IGNORECASE)


def _read_kind(value: Any, label: Label) -> str:
    require(
        not _NOT_COVERED.search(str(value)),
        "{place} is '{found}'; cranes, and seismic and accidental loads, are not covered",
        place=label,
        found=excerpt(value),
    )
    return KINDS.read(value, label)


_ACTIONS = Table(
    {"case": read_id, "kind": _read_kind},
    {"group": read_group, **numbers("factor", *_OVERRIDES)},
    other_headers=Names({**CASE_HEADERS.spellings, "kind": "type|action|nature", "factor": "γf|γ|gamma|load factor"}),
)


def read_actions(grid: Grid, label: Label) -> list[Row]:
    return _ACTIONS.read(grid, label)


def _read_settings(grid: Grid, label: Label, names: Names, *more: str) -> dict[str, Any]:
    settings = read_pairs(grid, label, names, _READERS)
    missing = [name for name in ("code", "class", "years", *more) if name not in settings]
    require(not missing, "{place} lacks {missing}", place=label, missing=missing)
    return settings


def read_member_settings(grid: Grid, label: Label) -> dict[str, Any]:
    return _read_settings(grid, label, _MEMBER_SETTINGS)


def read_frame_settings(grid: Grid, label: Label) -> dict[str, Any]:
    return _read_settings(grid, label, _FRAME_SETTINGS, "rho")


@dataclass(frozen=True)
class Basis:
    actions: list[Action]
    design: Design
    statistics: Statistics


def basis_of(rows: list[Row], settings: Mapping[str, Any]) -> Basis:
    actions = [Action(row["case"], row["kind"], row.get("group"), row.get("factor")) for row in rows]
    design = Design(
        settings["code"],
        settings["class"],
        settings["years"],
        settings.get("category", "Б"),
        settings.get("gamma_c", 1.0),
    )
    return Basis(actions, design, _statistics(_with_overrides(rows, settings)))


def _with_overrides(rows: list[Row], settings: Mapping[str, Any]) -> dict[str, Any]:
    values = dict(settings)
    for row in rows:
        for name in filter(row.__contains__, _OVERRIDES):
            place, kind = row.place(name), row["kind"]
            require(
                name in _OF_LOADS[kind], "{place} does not apply to a load of the kind {kind}", place=place, kind=kind
            )
            is_same = values.setdefault(key_of(kind, name), row[name]) == row[name]
            require(
                is_same,
                "{place} differs from another value for {kind}; the cases of one kind share their statistics",
                place=place,
                kind=kind,
            )
    return values


def _statistics(values: Mapping[str, Any]) -> Statistics:
    def factor(name: str, default: Factor) -> Factor:
        return Factor(values.get(key_of(name, "mean"), default.mean), values.get(key_of(name, "v"), default.v))

    usual = Statistics()
    factors: dict[str, Any] = {field: factor(name, getattr(usual, field)) for name, field in _MODEL_FACTORS.items()}
    peaks = {kind: _weather(kind, values) or usual.peaks[kind] for kind in _WEATHER}
    mean, v = IMPOSED_MAXIMUM
    peaks["imposed"] = Peaks.of_imposed(values.get("imposed_peak_mean", mean), values.get("imposed_peak_v", v))
    return replace(
        usual,
        strength_mean=values.get("strength_mean"),
        strength_v=values.get("strength_v"),
        hardening=values.get("hardening", usual.hardening),
        loads={kind: factor(kind, default) for kind, default in usual.loads.items()},
        peaks=peaks,
        **factors,
    )


def _weather(kind: str, values: Mapping[str, Any]) -> Peaks | None:
    """A fitted law is a ratio to the typed load, or else in the unit of the `characteristic` value that was typed."""
    given = {name: values[key] for name in _OF_PEAKS[kind] if (key := key_of(kind, name)) in values}
    if not given:
        return None
    if given.keys() == {"slope"}:
        return Peaks.of_slope(given["slope"])
    require(
        given.keys() - {"characteristic"} == {"location", "scale"},
        "give the law of {kind} either by slope, or by location and scale",
        kind=kind,
    )
    characteristic = given.get("characteristic", 1.0)
    require_positive(characteristic=characteristic)
    return Peaks(given["location"] / characteristic, given["scale"] / characteristic)
