"""CONVERT, for the units of structures. The engine knows no force or pressure."""

from framerel.errors import excerpt
from framerel_addin.hosts.recalculator.forms import Form
from framerel_addin.hosts.recalculator.parameters import STRICT_NUMBER, Parameter
from framerel_addin.hosts.recalculator.values import Declined, Failure, as_text

# The international yard and pound of 1959, and standard gravity.
_INCH, _POUND, _GRAVITY = 0.0254, 0.45359237, 9.80665
_PREFIXES = {"G": 1e9, "M": 1e6, "k": 1e3, "h": 1e2, "da": 10, "": 1, "d": 0.1, "c": 0.01, "m": 1e-3, "u": 1e-6}


def _prefixed(symbol: str, size: float = 1) -> dict[str, float]:
    return {prefix + symbol: factor * size for prefix, factor in _PREFIXES.items()}


_LENGTHS = _prefixed("m") | {"in": _INCH, "ft": 12 * _INCH, "yd": 36 * _INCH, "mi": 63_360 * _INCH}
_SIZES = {
    "length": _LENGTHS,
    "area": {f"{unit}{sign}2": size**2 for unit, size in _LENGTHS.items() for sign in ("", "^")} | {"ha": 1e4},
    "volume": {f"{unit}{sign}3": size**3 for unit, size in _LENGTHS.items() for sign in ("", "^")} | {"l": 1e-3},
    "mass": _prefixed("g", 1e-3) | {"lbm": _POUND, "ozm": _POUND / 16, "ton": 2000 * _POUND},
    "force": _prefixed("N") | {"lbf": _POUND * _GRAVITY},
    "pressure": _prefixed("Pa") | {"psi": _POUND * _GRAVITY / _INCH**2, "atm": 101_325},
    "speed": {"m/s": 1, "km/h": 1 / 3.6, "mph": 63_360 * _INCH / 3600},
    "time": {"sec": 1, "s": 1, "mn": 60, "min": 60, "hr": 3600, "day": 86_400, "d": 86_400, "yr": 365.25 * 86_400},
}
UNITS = {unit: (quantity, size, 0.0) for quantity, sizes in _SIZES.items() for unit, size in sizes.items()} | {
    "C": ("temperature", 1.0, 0.0),
    "K": ("temperature", 1.0, 273.15),
    "F": ("temperature", 5 / 9, 32.0),
}
"""The quantity, the unit's size, and its reading at the quantity's zero."""


def _convert(number: float, source: str, target: str) -> float:
    for unit in (source, target):
        if unit not in UNITS:
            raise Declined(f'the unit "{excerpt(unit)}" is not proved')
    source_quantity, source_size, source_zero = UNITS[source]
    target_quantity, target_size, target_zero = UNITS[target]
    if source_quantity != target_quantity:
        raise Failure("Na")
    return (number - source_zero) * source_size / target_size + target_zero


_UNIT = Parameter("unit", as_text, spreads=False)

FORMS = [Form("CONVERT", STRICT_NUMBER, _UNIT, _UNIT, by=_convert)]
