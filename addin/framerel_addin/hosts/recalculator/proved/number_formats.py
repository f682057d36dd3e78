"""TEXT and FIXED, for the formats that mean the same in every English spreadsheet."""

import re
from typing import Any

from framerel.errors import excerpt
from framerel_addin.hosts.recalculator.forms import from_engine
from framerel_addin.hosts.recalculator.proved.dates import is_day, is_whole_seconds
from framerel_addin.hosts.recalculator.values import DIGITS, Declined, as_text, number_in, shown

_QUOTED = '(?:"[^"]*"|[ $°])*'
_NUMBER_FORMAT = re.compile(
    rf"(?P<before>{_QUOTED})(?P<whole>#,##0|#+0*|0+)(?:\.(?P<decimals>0+#*|#+))?"
    rf"(?:E\+(?P<exponent>0+)|(?P<percent>%))?(?P<after>{_QUOTED})"
)
_DATE = r"(?:(?:d{1,4}|m{1,4}|yy|yyyy)(?:[./ ,-]+|$))"
_DATE_FORMAT = re.compile(f"{_DATE}+", re.IGNORECASE)
_TIME_FORMAT = re.compile(f"(?P<date>{_DATE}*)hh?:mm(?::ss)?", re.IGNORECASE)
_MOST_DECIMALS = 15


def fixed(number: float, decimals: float, without_commas: bool) -> str:
    if abs(decimals) > _MOST_DECIMALS or abs(number) * 10 ** max(decimals, 0) >= 10.0**DIGITS:
        raise Declined("it is not proved for so many digits")
    rounded = from_engine("ROUND", shown(number), decimals)
    if number < 0 and not rounded:
        raise Declined("spreadsheets differ on the sign of a negative number that rounds to 0")
    return from_engine("FIXED", rounded, decimals, without_commas)


def formatted(value: Any, code: str) -> str:
    layout = _NUMBER_FORMAT.fullmatch(code)
    time = _TIME_FORMAT.fullmatch(code)
    if not (layout or time or _DATE_FORMAT.fullmatch(code) or code == "@"):
        raise Declined(f'the format "{excerpt(code)}" is not proved')
    number = 0.0 if value is None else value
    if type(value) is str:
        number = number_in(value)
    if type(number) is not float or code == "@":
        return as_text(value)
    if layout:
        return _as_number(number, layout)
    has_day = is_day(number) or (time and not time["date"] and number >= 0)
    if not has_day or (time and not is_whole_seconds(number)):
        raise Declined("its number is no date")
    return from_engine("TEXT", number if time else float(int(number)), code.lower())


def _as_number(number: float, layout: re.Match[str]) -> str:
    """The engine's TEXT has no exponent, no optional digits and no quoted text, so its FIXED gives the digits."""
    decimals = layout["decimals"] or ""
    size = abs(number) * (100 if layout["percent"] else 1)
    ending = layout["percent"] or ""
    if layout["exponent"]:
        if layout["whole"] != "0":
            raise Declined(f'the format "{excerpt(layout[0])}" is not proved')
        size, exponent = _in_powers_of_ten(size, len(decimals))
        ending = f"E{exponent:+0{len(layout['exponent']) + 1}d}"

    digits = fixed(size, len(decimals), without_commas="," not in layout["whole"])
    whole, _, fraction = digits.partition(".")
    whole = whole.lstrip("0").zfill(layout["whole"].count("0"))
    fraction = fraction.rstrip("0").ljust(decimals.count("0"), "0")
    point = "." if decimals else ""
    sign = "-" if number < 0 and digits.strip("0.") else ""
    before, after = (layout[part].replace('"', "") for part in ("before", "after"))
    return f"{sign}{before}{whole}{point}{fraction}{ending}{after}"


def _in_powers_of_ten(size: float, decimals: int) -> tuple[float, int]:
    mantissa, exponent = f"{size:.{DIGITS - 1}e}".split("e")
    if from_engine("ROUND", float(mantissa), float(decimals)) == 10:
        return 1.0, int(exponent) + 1
    return float(mantissa), int(exponent)
