"""Seeded calls of every function that `calc` evaluates, and the cells that they read."""

import random
from dataclasses import dataclass, replace

from openpyxl.utils import FORMULAE

from framerel_addin.hosts.recalculator.parameters import UNPROVED
from framerel_addin.hosts.recalculator.proved.units import UNITS

# Logical values stay out of the ranges: LibreOffice takes them for numbers, and Excel does not.
COLUMNS = {
    "A": [10, 20, 30, 40, 55, 70],
    "B": [2.5, -1.25, 7.1, 0.3, 2.5, 12],
    "C": [10, None, 30, None, 50, 0],
    "D": ["балка", "Колона", "beam", "Tie 2", "BEAM", "ФЕРМА"],
    "E": [3, "beam", None, -4, "Колона", 2.5],
    "F": [1, 2, "=1/0", 4, "=NA()", 6],
    "G": [90, 55, 30, 12, 2.5, -1],
    "H": [4, 1, -2, 9, 6, 12],
    "I": [1, 5, 0.5, 3, 7, 2],
    "J": [2, 1, 6, -1, 2, 8],
    "K": ["angle", "beam", "column", "plate", "tie", "truss"],
    "L": [0.1, 0.25, 0.05, 0.3, 0.2, 0.1],
}
CELLS = {f"{column}{row}": value for column, values in COLUMNS.items() for row, value in enumerate(values, 1)}
BLANK, WORD, ERROR = "C2", "D3", "F3"

_LINES = [f"{column}1:{column}6" for column in COLUMNS]
_WORDS = """ "beam" | "Колона" | "БАЛКА" | "a" | "о" | "Tie 2" | " two  words " | "Розкіс №3, їжак" | "e" | "" """
_CRITERIA = """ 30 | 2.5 | 0 | A3 | C2 | ">2.5" | "<=10" | "<>30" | "=30" | "beam" | "КОЛОНА" | "b*" | "?i*"
    | "<>beam" | "<>" | "=" """
_FORMATS = """ "0" | "0.0" | "0.00" | "0.000" | "#,##0.00" | "0%" | "0.0%" | "0.00E+00" | "0.0#" | "000" | "#.00"
    | "$0.00" | "0.0°"
    | "0.0"" kN""\" """
_NUMBERS = "0 1 2 3 5 -1 -2 -5 0.5 0.1 0.3 0.05 2.1 7.1 2.5 -2.5 2.675 1.005 -0.0001 1E-9 12 30 355 1234.567 B3 B2 A1"
_ODD_SHARE = 0.08


def _listed(text):
    return [part.strip() for part in text.split("|")] if "|" in text else text.split()


_POOLS = {
    "number": _listed(_NUMBERS),
    "whole number": _listed("0 1 1 2 2 3 3 4 5 6 9 12 -1 2.7"),
    "probability": _listed("0.5 0.05 0.95 0.3 0.001 0.999 7.2E-5 1E-9 0 1 L2"),
    "day": _listed("45000 45351 36526 44196 46022 45657.75 44255 45000.3125 45016"),
    "unit of time": _listed('"d" "M" "y"'),
    "cash flow": _listed("{-100,30,40,50} {-1000;1100} {-70,12,15,18,21,26} {-10,40,2} B1:B6"),
    "year": _listed("2024 2026 2000 1999"),
    "rate": _listed("0.05 0.12/12 0 0.2"),
    "code": _listed("10 32 65 97 49 126 1031 946 1999 4"),
    "flag": _listed("TRUE FALSE 1 0"),
    "flags": _listed("TRUE FALSE TRUE A1>5 0 2 A1:A6 C1:C6 E1:E6 D1:D6"),
    "text": _listed(_WORDS) + _listed("D1 D2 1.5 B2 1/3") + ['"20Б1\xa0"', '"a"&CHAR(10)&"b"&CHAR(9)'],
    "texts": _listed(_WORDS) + _LINES,
    "value": _listed('30 35 2.5 0 -7 100 A2 "beam" "колона" "b*" "plate" "rod"'),
    "value or error": _listed(f'30 2.5 0 "beam" D2 {BLANK} {ERROR} F5'),
    "range": [*_LINES, *_LINES, *_listed("A1:B6 A1:E6 K1:L6 H1:J3 A1:C1")],
    "table": _listed("A1:E6 A1:E6 K1:L6 D1:J6 C1:D6 G1:J6 H1:J6"),
    "table of numbers": _listed("A1:C6 G1:J6 H1:J6 H3:J6 H5:J6"),
    "numbers": _LINES + _listed(f"H1:J3 2.5 7 {{1,2;4,8}} {BLANK} {WORD}"),
    "whole numbers": _listed("12 18 7 0 A1:A6"),
    "matrix": _listed("H1:J3 H4:J6 H1:I2 {2,1;1,3} A1:A6 B1:B6 G1:G6 H1:H3 H1:J1 C1:C6"),
    "criterion": _listed(_CRITERIA),
    "format": _listed(_FORMATS),
}
# LibreOffice takes any text for a flag, and gives an error for a criterion that is one. Excel does neither.
_ODD_ONES = {"flag": [BLANK], "criterion": [BLANK, WORD, '"3"']}
_USUAL_ODD_ONES = [BLANK, WORD, ERROR, '"3"']


@dataclass(frozen=True)
class DrawnCall:
    name: str
    text: str
    is_array: bool = False


def saved_name(name):
    """As a file spells it."""
    return name if name in FORMULAE or name == "ISO.CEILING" else f"_xlfn.{name}"


def drawn_calls(form, count, seed=0):
    rng = random.Random(f"{form.name} {seed}")
    texts = {f"{saved_name(form.name)}({','.join(_arguments(form, rng))})" for _ in range(count)}
    return [DrawnCall(form.name, text, form.gives_array) for text in sorted(texts)]


def _arguments(form, rng):
    parameters = list(form.parameters)
    if form.repeats:
        parameters += parameters[-form.repeats :] * rng.choice([0, 0, 1, 2])
    while parameters and parameters[-1].default is not UNPROVED and rng.random() < 0.4:
        parameters.pop()
    if form.name == "CONVERT":
        return [rng.choice(_POOLS["number"]), *_units_of_one_kind(rng)]
    if form.name == "HLOOKUP":  # LibreOffice loses its way in a row of numbers and texts
        parameters[1] = replace(parameters[1], name="table of numbers")
    return [_argument(parameter, rng) for parameter in parameters]


def _argument(parameter, rng):
    if parameter.is_single and rng.random() < _ODD_SHARE:
        return rng.choice(_ODD_ONES.get(parameter.name, _USUAL_ODD_ONES))
    return rng.choice(_POOLS[parameter.name])


def _units_of_one_kind(rng):
    first = rng.choice(list(UNITS))
    second = rng.choice([unit for unit in UNITS if UNITS[unit][0] == UNITS[first][0]])
    return f'"{first}"', f'"{second}"'
