"""Units as headers state them, for the functions that work in kN and m."""

import re
from functools import lru_cache
from typing import NamedTuple

from framerel.errors import InputError, excerpt
from framerel_addin.cells.values import Label

_TONNE = 9.80665
_FORCES = {"kn": 1.0, "кн": 1.0, "mn": 1e3, "мн": 1e3, "n": 1e-3, "н": 1e-3, "dan": 1e-2, "дан": 1e-2}
_FORCES |= dict.fromkeys(("tonf", "ton", "tf", "тс", "t", "т"), _TONNE)
_FORCES |= dict.fromkeys(("kgf", "кгс", "kg", "кг"), _TONNE / 1000)
_FORCES |= {"kips": 4.4482216, "kip": 4.4482216, "lbf": 4.4482216e-3, "lb": 4.4482216e-3}
_LENGTHS = {"mm": 1e-3, "мм": 1e-3, "cm": 1e-2, "см": 1e-2, "m": 1.0, "м": 1.0, "ft": 0.3048, "in": 0.0254}
_UNIT = re.compile(f"({'|'.join(_FORCES)})??([ ·⋅∙×*./-]*)({'|'.join(_LENGTHS)})?\\^?([²2]?)")
_CYRILLIC_TWINS = str.maketrans("khmtc", "кнмтс")


class Quantity(NamedTuple):
    """Its powers of force and of length."""

    force: int
    length: int
    usual: str


FORCE, LENGTH, MOMENT = Quantity(1, 0, "kN"), Quantity(0, 1, "m"), Quantity(1, 1, "kNm")
LINE_LOAD, BENDING_STIFFNESS = Quantity(1, -1, "kN/m"), Quantity(1, 2, "kNm²")


@lru_cache(maxsize=256)
def _parse(unit: str) -> tuple[tuple[int, int], float] | None:
    text = unit.strip().lower()
    match = _UNIT.fullmatch(text if text.isascii() else text.translate(_CYRILLIC_TWINS)) or _UNIT.fullmatch(text)
    if not match or not (match[1] or match[3]):
        return None
    force, joint, length, squared = match.groups()
    power = (2 if squared else 1) * (-1 if "/" in joint else 1) if length else 0
    return (int(bool(force)), power), _FORCES.get(force, 1.0) * _LENGTHS.get(length, 1.0) ** power


def is_unit_of(unit: str, quantity: Quantity) -> bool:
    parsed = _parse(unit)
    return parsed is not None and parsed[0] == quantity[:2]


def size_of(unit: str, quantity: Quantity, place: Label) -> float:
    """In kN and m."""
    parsed = _parse(unit)
    if parsed is None or parsed[0] != quantity[:2]:
        raise InputError(
            "{place} is headed with the unit '{found}'; expected one such as {usual}",
            place=place,
            found=excerpt(unit),
            usual=quantity.usual,
        )
    return parsed[1]
