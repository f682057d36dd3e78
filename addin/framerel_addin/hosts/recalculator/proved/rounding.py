"""Rounding. A spreadsheet rounds the 15 digits that it shows, so those are what the engine is given.

Its FLOOR and CEILING round a binary quotient, and make 7 of FLOOR(7.1, 0.1). So they are made of its ROUND's kin.
"""

from framerel_addin.hosts.recalculator.forms import Form, failing, from_engine
from framerel_addin.hosts.recalculator.parameters import NUMBER, STRICT_NUMBER, WHOLE, Parameter
from framerel_addin.hosts.recalculator.values import DIGITS, Declined, Failure, as_number, shown

_MOST_DECIMALS = 22  # up to it, a power of ten is exact
_LARGEST_QUOTIENT = 1e12  # Excel's MOD gives #NUM! a little above it


def _has_few_digits(number: float, decimals: float = 0) -> bool:
    return abs(decimals) <= _MOST_DECIMALS and abs(number) < 10.0**DIGITS


def _to_multiple(number: float, step: float, rounding: str) -> float:
    """`rounding` names the function that makes the count of steps whole."""
    if number == 0 or step == 0:
        return 0.0
    if abs(number / step) > _LARGEST_QUOTIENT:
        raise Declined("it is not proved for so small a step")
    return from_engine(rounding, shown(number / step), 0.0) * step


def _floor(number: float, step: float) -> float:
    if step == 0 and number != 0:
        raise Failure("Div")
    if number > 0 > step:
        raise Failure("Num")
    return _to_multiple(number, step, "ROUNDUP" if number < 0 < step else "ROUNDDOWN")


def _ceiling(number: float, step: float) -> float:
    if number > 0 > step:
        raise Failure("Num")
    return _to_multiple(number, step, "ROUNDDOWN" if number < 0 < step else "ROUNDUP")


def _floor_math(number: float, step: float, towards_zero: float = 0) -> float:
    return _to_multiple(number, abs(step), "ROUNDDOWN" if number > 0 or towards_zero else "ROUNDUP")


def _ceiling_math(number: float, step: float, from_zero: float = 0) -> float:
    return _to_multiple(number, abs(step), "ROUNDUP" if number > 0 or from_zero else "ROUNDDOWN")


def _nearest_multiple(number: float, step: float) -> float:
    if number * step < 0:
        raise Failure("Num")
    if step and shown(number / step) % 1 == 0.5 and number / step % 1 != 0.5:
        raise Declined("spreadsheets differ on a number midway between two multiples of a fraction")
    return _to_multiple(number, step, "ROUND")


def _is_clear_of_whole(number: float) -> bool:
    """False where the 15 digits shown make a whole number, and the binary number is none."""
    return _has_few_digits(number) and (number.is_integer() or not shown(number).is_integer())


def _divides_clearly(number: float, divisor: float) -> bool:
    """False where the quotient is whole to 15 digits, and the binary remainder is not 0."""
    if divisor == 0:
        return True
    quotient = number / divisor
    is_exact = number % divisor == 0 and quotient.is_integer()
    return abs(quotient) < _LARGEST_QUOTIENT and (is_exact or not shown(quotient).is_integer())


def _is_by_zero(_number: float, divisor: float) -> bool:
    return divisor == 0


SHOWN = Parameter("number", lambda value: shown(as_number(value)), skipped=0.0)
_DECIMALS = Parameter(WHOLE.name, lambda value: float(int(SHOWN.read(value))), skipped=0.0)
_STEP = NUMBER.optional(1.0)
_MODE = NUMBER.optional(0.0, skipped=0.0)

FORMS = [
    *(Form(name, SHOWN, _DECIMALS, proved=_has_few_digits) for name in ("ROUND", "ROUNDUP", "ROUNDDOWN")),
    Form("TRUNC", SHOWN, _DECIMALS.optional(0.0, skipped=0.0), proved=_has_few_digits),
    Form("INT", SHOWN, proved=_has_few_digits),
    Form("FLOOR", NUMBER, NUMBER, by=_floor),
    Form("CEILING", NUMBER, NUMBER, by=_ceiling),
    Form("FLOOR.MATH", NUMBER, _STEP, _MODE, by=_floor_math),
    Form("CEILING.MATH", NUMBER, _STEP, _MODE, by=_ceiling_math),
    Form("FLOOR.PRECISE", NUMBER, _STEP, by=_floor_math),
    *(Form(name, NUMBER, _STEP, by=_ceiling_math) for name in ("CEILING.PRECISE", "ISO.CEILING")),
    Form("MROUND", STRICT_NUMBER, STRICT_NUMBER, by=_nearest_multiple),
    *(Form(name, NUMBER, proved=_is_clear_of_whole) for name in ("EVEN", "ODD")),
    *(Form(name, STRICT_NUMBER, proved=_is_clear_of_whole) for name in ("ISEVEN", "ISODD")),
    Form("MOD", NUMBER, NUMBER, by=failing("MOD", "Div", _is_by_zero), proved=_divides_clearly),
    Form("QUOTIENT", STRICT_NUMBER, STRICT_NUMBER, by=failing("QUOTIENT", "Div", _is_by_zero), proved=_divides_clearly),
]
