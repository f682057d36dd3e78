"""The units that the headers of one call's tables state. None is converted, so they must agree."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

from framerel.errors import Warnings, require, warn_if
from framerel_addin.cells.values import Label

_FORCES = {"kn": "kN", "кн": "kN", "mn": "MN", "мн": "MN", "n": "N", "н": "N"}
_FORCES |= dict.fromkeys(("tf", "тс", "t", "т"), "tf") | dict.fromkeys(("kgf", "кгс", "kg", "кг"), "kgf")
_LENGTHS = {"mm": "mm", "мм": "mm", "cm": "cm", "см": "cm", "m": "m", "м": "m"}
_UNIT = re.compile(f"({'|'.join(_FORCES)})??[ ·*./-]*({'|'.join(_LENGTHS)})?[²2]?")
_MEASURED = {"x", "y", "z", "area", "radius", "mp", "npl", "m", "fx", "fy", "fz"}
_MEASURED |= {"qx", "qy", "qz", "qx_plan", "qy_plan", "qz_plan"}
"""The columns whose units meet in one equation. Those of stiffness count only against each other."""
_STATED: ContextVar["StatedUnits"] = ContextVar("units")


class StatedUnits:
    def __init__(self) -> None:
        self._forces: dict[str, str] = {}
        self._lengths: dict[str, str] = {}

    def add(self, column: str, unit: str) -> None:
        force, length = _parts(unit)
        for found, known in ((force, self._forces), (length, self._lengths)):
            if found:
                known.setdefault(found, f"{column} [{unit}]")

    @property
    def warnings(self) -> Warnings:
        """Not a refusal, since m0 or a case's factor may be doing the conversion."""
        mixed = [shown for known in (self._forces, self._lengths) if len(known) > 1 for shown in known.values()]
        return warn_if(
            bool(mixed),
            "the headers state units that do not agree, and none is converted: {columns}",
            columns=list(dict.fromkeys(mixed)),
        )


@contextmanager
def stated_units() -> Iterator[StatedUnits]:
    token = _STATED.set(StatedUnits())
    try:
        yield _STATED.get()
    finally:
        _STATED.reset(token)


def require_share(unit: str, label: Label) -> None:
    """`unit` is the one that the header of `at` states."""
    require(
        not (unit and _parts(unit)[1]),
        "{place} gives at in {unit}, but at is the share of the member's length, from 0 to 1",
        place=label,
        unit=unit,
    )


def take_note_of(units: Mapping[str, str]) -> None:
    """`units` has the unit that each column's header states."""
    if stated := _STATED.get(None):
        for column in sorted(_MEASURED & units.keys()):
            stated.add(column, units[column])


def _parts(unit: str) -> tuple[str | None, str | None]:
    """Its unit of force and its unit of length."""
    match = _UNIT.fullmatch(unit.strip().lower())
    return (_FORCES.get(match[1]), _LENGTHS.get(match[2])) if match else (None, None)
