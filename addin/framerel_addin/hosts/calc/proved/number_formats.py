"""TEXT and FIXED, for the formats that mean the same in every English spreadsheet."""

import re
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from framerel_addin.hosts.calc.forms import from_engine
from framerel_addin.hosts.calc.proved.dates import is_day
from framerel_addin.hosts.calc.values import DIGITS, Declined, as_text, number_in

_QUOTED = '(?:"[^"]*"| )*'
_NUMBER_FORMAT = re.compile(
    rf"(?P<before>{_QUOTED})(?P<grouped>#,##)?(?P<whole>#*0*)(?:\.(?P<decimals>0*#*))?"
    rf"(?:E\+(?P<exponent>0+)|(?P<percent>%))?(?P<after>{_QUOTED})"
)
_DATE_FORMAT = re.compile(r"(?:(?:d{1,4}|m{1,4}|yy|yyyy)(?:[./ ,-]+|$))+", re.IGNORECASE)
_MOST_DECIMALS = 30


def _rounded(number: Decimal, decimals: int) -> Decimal:
    return number.scaleb(decimals).to_integral_value(ROUND_HALF_UP).scaleb(-decimals)


def _digits_of(number: float) -> Decimal:
    return Decimal(f"{number:.{DIGITS}g}")


def fixed(number: float, decimals: float, without_commas: bool) -> str:
    if abs(decimals) > _MOST_DECIMALS:
        raise Declined("it is not proved for so many digits")
    rounded = _rounded(_digits_of(number), int(decimals))
    if number < 0 and not rounded:
        raise Declined("spreadsheets differ on the sign of a negative number that rounds to 0")
    return f"{rounded:{'' if without_commas else ','}.{max(int(decimals), 0)}f}"


def formatted(value: Any, code: str) -> str:
    layout = _NUMBER_FORMAT.fullmatch(code)
    is_plain = layout is not None and bool(layout["whole"])
    if not (is_plain or _DATE_FORMAT.fullmatch(code) or code.lower() == "@"):
        raise Declined(f'the format "{code[:40]}" is not proved')
    number = number_in(value) if type(value) is str else 0.0 if value is None else value
    if type(number) is not float or code == "@":
        return as_text(value)
    if layout and is_plain:
        return _as_number(number, layout)
    if not is_day(number):
        raise Declined("its number is no date")
    return from_engine("TEXT", float(int(number)), code.lower())


def _as_number(number: float, layout: re.Match[str]) -> str:
    decimals = layout["decimals"] or ""
    size = _digits_of(abs(number)) * (100 if layout["percent"] else 1)
    ending = layout["percent"] or ""
    if layout["exponent"]:
        if layout["whole"] != "0" or layout["grouped"]:
            raise Declined(f'the format "{layout[0][:40]}" is not proved')
        exponent = _rounded(size, len(decimals) - size.adjusted()).adjusted() if size else 0
        size = size.scaleb(-exponent)
        ending = f"E{exponent:+0{len(layout['exponent']) + 1}d}"

    rounded = _rounded(size, len(decimals))
    whole, _, fraction = f"{rounded:{',' if layout['grouped'] else ''}.{len(decimals)}f}".partition(".")
    whole = whole.lstrip("0").zfill(layout["whole"].count("0"))
    fraction = fraction.rstrip("0").ljust(decimals.count("0"), "0")
    if layout["grouped"] and layout["whole"] != "0":
        raise Declined(f'the format "{layout[0][:40]}" is not proved')
    point = "" if layout["decimals"] is None else "."
    sign = "-" if number < 0 and rounded else ""
    before, after = (layout[part].replace('"', "") for part in ("before", "after"))
    return f"{sign}{before}{whole}{point}{fraction}{ending}{after}"
