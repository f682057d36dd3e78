"""Rounding. A spreadsheet rounds the 15 digits that it shows, and the engine the binary number, so `decimal` does it."""

import decimal
import math
from collections.abc import Callable
from decimal import Decimal

from framerel_addin.hosts.calc.forms import Form
from framerel_addin.hosts.calc.parameters import NUMBER, STRICT_NUMBER
from framerel_addin.hosts.calc.values import DIGITS, Declined, Failure, shown

_MOST_DECIMALS = 300  # of the range of a float
_LARGEST_QUOTIENT = 1e12  # Excel's MOD gives #NUM! a little above it


def _decimal(number: float) -> Decimal:
    return Decimal(f"{number:.{DIGITS}g}")


def _to_decimals(direction: str) -> Callable[..., float]:
    def evaluate(number: float, decimals: float = 0) -> float:
        if abs(decimals) > _MOST_DECIMALS or abs(number) >= 10.0**DIGITS:
            raise Declined("it is not proved for so many digits")
        places = int(shown(decimals))
        return float(_decimal(number).scaleb(places).to_integral_value(direction).scaleb(-places))

    return evaluate


def _to_multiple(number: float, step: float, direction: str) -> float:
    if number == 0 or step == 0:
        return 0.0
    if abs(number / step) > _LARGEST_QUOTIENT:
        raise Declined("it is not proved for so small a step")
    return float(_decimal(number / step).to_integral_value(direction)) * step


def _floor(number: float, step: float) -> float:
    if step == 0 and number != 0:
        raise Failure("Div")
    if number > 0 > step:
        raise Failure("Num")
    return _to_multiple(number, step, decimal.ROUND_FLOOR)


def _ceiling(number: float, step: float) -> float:
    if number > 0 > step:
        raise Failure("Num")
    return _to_multiple(number, step, decimal.ROUND_CEILING)


def _floor_math(number: float, step: float, towards_zero: float = 0) -> float:
    return _to_multiple(number, abs(step), decimal.ROUND_DOWN if towards_zero else decimal.ROUND_FLOOR)


def _ceiling_math(number: float, step: float, from_zero: float = 0) -> float:
    return _to_multiple(number, abs(step), decimal.ROUND_UP if from_zero else decimal.ROUND_CEILING)


def _nearest_multiple(number: float, step: float) -> float:
    if number * step < 0:
        raise Failure("Num")
    if step and shown(number / step) % 1 == 0.5 and number / step % 1 != 0.5:
        raise Declined("spreadsheets differ on a number midway between two multiples of a fraction")
    return _to_multiple(number, step, decimal.ROUND_HALF_UP)


def _odd(number: float) -> float:
    odd = 2 * math.ceil((abs(number) + 1) / 2) - 1
    return -odd if number < 0 else odd


def _is_clear_of_whole(number: float) -> bool:
    """False where the 15 digits shown make a whole number, and the binary number is none."""
    return number.is_integer() or not shown(number).is_integer()


def _divides_clearly(number: float, divisor: float) -> bool:
    if divisor == 0 or math.fmod(number, divisor) == 0 == number / divisor % 1:
        return abs(number) <= _LARGEST_QUOTIENT * abs(divisor) or divisor == 0
    quotient = number / divisor
    return abs(quotient) < _LARGEST_QUOTIENT and not shown(quotient).is_integer()


def _by_division(operation: Callable[[float, float], float]) -> Callable[[float, float], float]:
    def evaluate(number: float, divisor: float) -> float:
        if divisor == 0:
            raise Failure("Div")
        return operation(number, divisor)

    return evaluate


_STEP = NUMBER.optional(1.0)
_MODE = NUMBER.optional(0.0, skipped=0.0)

FORMS = [
    Form("ROUND", NUMBER, NUMBER, by=_to_decimals(decimal.ROUND_HALF_UP)),
    Form("ROUNDUP", NUMBER, NUMBER, by=_to_decimals(decimal.ROUND_UP)),
    Form("ROUNDDOWN", NUMBER, NUMBER, by=_to_decimals(decimal.ROUND_DOWN)),
    Form("TRUNC", NUMBER, NUMBER.optional(0.0, skipped=0.0), by=_to_decimals(decimal.ROUND_DOWN)),
    Form("INT", NUMBER, by=_to_decimals(decimal.ROUND_FLOOR)),
    Form("FLOOR", NUMBER, NUMBER, by=_floor),
    Form("CEILING", NUMBER, NUMBER, by=_ceiling),
    Form("FLOOR.MATH", NUMBER, _STEP, _MODE, by=_floor_math),
    Form("CEILING.MATH", NUMBER, _STEP, _MODE, by=_ceiling_math),
    Form("FLOOR.PRECISE", NUMBER, _STEP, by=_floor_math),
    *(Form(name, NUMBER, _STEP, by=_ceiling_math) for name in ("CEILING.PRECISE", "ISO.CEILING")),
    Form("MROUND", STRICT_NUMBER, STRICT_NUMBER, by=_nearest_multiple),
    Form("EVEN", NUMBER, by=lambda number: _to_multiple(number, 2, decimal.ROUND_UP), proved=_is_clear_of_whole),
    Form("ODD", NUMBER, by=_odd, proved=_is_clear_of_whole),
    Form("ISEVEN", STRICT_NUMBER, by=lambda number: int(number) % 2 == 0, proved=_is_clear_of_whole),
    Form("ISODD", STRICT_NUMBER, by=lambda number: int(number) % 2 == 1, proved=_is_clear_of_whole),
    Form("MOD", NUMBER, NUMBER, by=_by_division(lambda number, divisor: number % divisor), proved=_divides_clearly),
    Form(
        "QUOTIENT",
        STRICT_NUMBER,
        STRICT_NUMBER,
        by=_by_division(lambda number, divisor: int(number / divisor)),
        proved=_divides_clearly,
    ),
]
