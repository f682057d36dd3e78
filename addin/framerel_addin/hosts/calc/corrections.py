"""Where formualizer 0.13 differs from a spreadsheet, and what stands in for it.

Found by comparing it with LibreOffice, which a test repeats: scalar functions do not spread over arrays, comparison
and & use 17 digits and know the letter case of ASCII only, and TEXT has no scientific format.
"""

import operator
import re
from collections.abc import Callable
from functools import cache
from typing import Any

import formualizer

from framerel_addin.hosts.calc.syntax import Unsupported

SCALAR = frozenset(
    """ABS ACOS ASIN ATAN ATAN2 CEILING COS COSH DEGREES EXACT EXP FACT FIND FIXED FLOOR INT ISBLANK ISERR ISERROR
    ISEVEN
    ISLOGICAL ISNA ISNONTEXT ISNUMBER ISODD ISTEXT LEFT LEN LN LOG LOG10 LOWER MID MOD NORM.DIST NORM.INV NORM.S.DIST
    NORM.S.INV NORMDIST NORMINV NORMSDIST NORMSINV NOT POWER PROPER RADIANS REPT RIGHT ROUND ROUNDDOWN ROUNDUP SEARCH
    SIGN SIN SINH SQRT SUBSTITUTE TAN TANH TEXT TRIM TRUNC UPPER VALUE YEAR MONTH DAY DATE""".split()  # noqa: SIM905
)
REPLACED = frozenset({"UPPER", "LOWER", "PROPER", "SEARCH", "TEXT"})
_OPERATORS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}
_PLAIN_FORMAT = re.compile(r"(#,##)?0+(\.0*#*)?%?|[dmyhs.:/ -]+", re.IGNORECASE)


def error(kind: str) -> dict[str, str]:
    """An error value, as the engine passes it."""
    return {"type": "Error", "kind": kind}


def new_engine() -> Any:
    settings = formualizer.EvaluationConfig()
    settings.enable_parallel = False
    return formualizer.Workbook(config=formualizer.WorkbookConfig(eval_config=settings, enable_changelog=False))


@cache
def _scratch() -> Any:
    engine = new_engine()
    engine.add_sheet("S")
    engine.set_temporal_egress("serial")
    return engine


def _evaluate(name: str, values: tuple[Any, ...]) -> Any:
    """One of the engine's own functions, on single values."""
    engine = _scratch()
    for row, value in enumerate(values, 1):
        engine.set_value("S", row, 1, value)
    engine.set_formula("S", 1, 2, f"={name}({','.join(f'A{row + 1}' for row in range(len(values)))})")
    return engine.evaluate_cell("S", 1, 2)


@cache
def engine_knows(name: str) -> bool:
    if name in ("LET", "LAMBDA", "INDIRECT"):
        return True
    try:
        result = _evaluate(name, (1.0,))
    except Exception:
        return False
    return not (isinstance(result, dict) and result["kind"] == "Name")


def spread(function: Callable[..., Any], *arguments: Any) -> Any:
    """`function` for each cell of the arguments, with a spreadsheet's broadcasting."""
    grids = [argument if isinstance(argument, list) else [[argument]] for argument in arguments]
    height, width = max(map(len, grids)), max(len(grid[0]) for grid in grids)

    def cell(grid: list[list[Any]], row: int, column: int) -> Any:
        row, column = row * (len(grid) > 1), column * (len(grid[0]) > 1)
        return grid[row][column] if row < len(grid) and column < len(grid[0]) else error("Na")

    result = [
        [function(*(cell(grid, row, column) for grid in grids)) for column in range(width)] for row in range(height)
    ]
    return result if height * width > 1 else result[0][0]


def _first_error(values: tuple[Any, ...]) -> Any:
    return next((value for value in values if isinstance(value, dict)), None)


def _as_text(value: Any) -> str:
    if isinstance(value, str) or value is None:
        return value or ""
    if isinstance(value, bool):
        return str(value).upper()
    return f"{value:.15g}".upper()


def join(*values: Any) -> Any:
    return _first_error(values) or "".join(map(_as_text, values))


def compare(sign: str, left: Any, right: Any) -> Any:
    """Numbers to 15 digits, then text in any case, then logical values; a blank is the other side's nothing."""

    def rank(value: Any, other: Any) -> tuple[int, Any]:
        if value is None:
            value = 0.0 if other is None else type(other)()
        if isinstance(value, bool):
            return 2, value
        return (1, value.casefold()) if isinstance(value, str) else (0, float(f"{value:.15g}"))

    return _first_error((left, right)) or _OPERATORS[sign](rank(left, right), rank(right, left))


def scalar_function(name: str, *values: Any) -> Any:
    if name not in REPLACED:
        return _evaluate(name, values)
    if found := _first_error(values):
        return found
    if name == "SEARCH":
        return _evaluate(name, (*(_as_text(value).lower() for value in values[:2]), *values[2:]))
    if name != "TEXT":
        return {"UPPER": str.upper, "LOWER": str.lower, "PROPER": str.title}[name](_as_text(values[0]))
    code = _as_text(values[-1])
    if (match := re.fullmatch(r"0(?:\.(0+))?E\+(0+)", code, re.IGNORECASE)) and isinstance(values[0], float):
        digits, exponent = f"{values[0]:.{len(match[1] or '')}E}".split("E")
        return f"{digits}E{int(exponent):+0{len(match[2]) + 1}d}"
    if not _PLAIN_FORMAT.fullmatch(code):
        raise Unsupported(f'the engine lacks the TEXT format "{code}"')
    return _evaluate(name, values)
