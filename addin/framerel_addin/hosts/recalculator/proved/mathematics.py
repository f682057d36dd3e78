"""Functions of single numbers, and of money over time."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import chain

from framerel_addin.hosts.recalculator.block import Block
from framerel_addin.hosts.recalculator.forms import Form, failing, from_engine
from framerel_addin.hosts.recalculator.parameters import (
    COUNT,
    EXACTLY_WHOLE,
    NOT_NEGATIVE,
    NUMBER,
    NUMBERS,
    POSITIVE,
    STRICT_NUMBER,
    WHOLE,
    Parameter,
    Takes,
)
from framerel_addin.hosts.recalculator.values import Declined, Failure, shown

_LARGEST_ANGLE = 2**27  # Excel's sine gives #NUM! from here
_LARGEST_EXPONENT = 700  # e to this power is near the largest number
_LARGEST_FACTORIAL = 170
_LARGEST_FACTOR = 100_000  # of GCD and LCM, so that a multiple of three such numbers is exact
_MOST_FACTORS = 1024  # of a power that is multiplied out
_LOWEST_RATE = 1e-4  # below it, the formulas of a loan lose digits
_MOST_RETURN = 5  # times the outlay
_MOST_PERIODS = 600  # fifty years of months
_MOST_INTEREST = 10  # times the debt; past it, the parts of an instalment lose digits

_ANGLE = NUMBER.within(lambda angle: abs(angle) < _LARGEST_ANGLE)
_SINE = NUMBER.within(lambda sine: abs(sine) <= 1)
_ZERO = NUMBER.optional(0.0, skipped=0.0)
_RATE = Parameter("rate", NUMBER.read)


def _is_moderate(number: float) -> bool:
    return abs(number) < _LARGEST_EXPONENT


def _is_zero(*numbers: float) -> bool:
    return not any(numbers)


def _power(base: float, exponent: float) -> float:
    if base == 0 and exponent <= 0:
        raise Failure("Div" if exponent else "Num")
    if base < 0 and not exponent.is_integer():
        if shown(1 / exponent) % 2 == 1:
            raise Declined("spreadsheets differ on an odd root of a negative number")
        raise Failure("Num")
    try:
        return _power_as_excel(base, exponent)
    except OverflowError:
        raise Failure("Num") from None


def _power_as_excel(base: float, exponent: float) -> float:
    """By Excel's steps, which give its last digit. A sheet that takes finite differences depends on that digit."""
    if exponent == 0.5 or base == 0:
        return math.sqrt(base)
    if not exponent.is_integer():
        return math.exp(exponent * math.log(base))
    if not 0 < exponent <= _MOST_FACTORS:
        return base**exponent
    result, count = 1.0, int(exponent)
    while count:
        count, is_odd = divmod(count, 2)
        result *= base if is_odd else 1
        base *= base
    return result


def _logarithm(number: float, base: float) -> float:
    if base == 1:
        raise Failure("Div")
    return from_engine("LOG10", number) if base == 10 else from_engine("LOG", number, base)


def _whole_numbers(block: Block) -> list[float]:
    if block.kinds != {float} or not all(0 <= cell <= _LARGEST_FACTOR and cell.is_integer() for cell in block.cells):
        raise Declined("it is proved for whole numbers alone")
    return block.cells


def _of_all(name: str) -> Callable[..., float]:
    return lambda *groups: from_engine(name, *chain.from_iterable(groups))


def _is_a_loan(rate: float, periods: float, _first: float, _second: float, due: float) -> bool:
    return (rate == 0 or _LOWEST_RATE <= rate <= 1) and 1 <= periods <= _MOST_PERIODS and due in (0, 1)


def _is_an_instalment(rate: float, period: float, periods: float, debt: float, rest: float, due: float) -> bool:
    """The engine is wrong for payments at the start of a period."""
    is_short = rate * periods < _MOST_INTEREST
    return due == 0 and 1 <= period <= periods and is_short and _is_a_loan(rate, periods, debt, rest, due)


def _is_an_investment(payments: list[float]) -> bool:
    """One outlay and then returns, so that there is one rate, and not far from where the search starts."""
    outlay, *returns = payments or [0]
    return outlay < 0 and min(returns, default=0) > 0 and -outlay < sum(returns) < -_MOST_RETURN * outlay


def _payments(block: Block) -> list[float]:
    block.line()
    return NUMBERS.read(block)


_WHOLE_NUMBERS = Parameter("whole numbers", _whole_numbers, Takes.RANGE)
_PAYMENTS = Parameter("numbers", _payments, Takes.RANGE)

FORMS = [
    *(Form(name, NUMBER) for name in ("ABS", "SIGN", "DEGREES", "RADIANS", "ATAN", "ACOT", "ASINH", "TANH")),
    *(Form(name, NUMBER, proved=_is_moderate) for name in ("SINH", "COSH", "SECH")),
    *(Form(name, _ANGLE) for name in ("SIN", "COS", "TAN", "SEC")),
    *(Form(name, _ANGLE, by=failing(name, "Div", _is_zero)) for name in ("COT", "CSC")),
    *(Form(name, NUMBER, by=failing(name, "Div", _is_zero), proved=_is_moderate) for name in ("COTH", "CSCH")),
    *(Form(name, _SINE) for name in ("ASIN", "ACOS")),
    *(Form(name, POSITIVE) for name in ("LN", "LOG10", "GAMMALN", "GAMMALN.PRECISE")),
    Form("ATANH", NUMBER.within(lambda number: abs(number) < 1)),
    Form("ACOSH", NUMBER.within(lambda number: number >= 1)),
    Form("ACOTH", NUMBER.within(lambda number: abs(number) > 1)),
    Form("ATAN2", NUMBER, NUMBER, by=failing("ATAN2", "Div", _is_zero)),
    Form("EXP", NUMBER),
    Form("LOG", POSITIVE, POSITIVE.optional(10.0), by=_logarithm),
    Form("POWER", NUMBER, NUMBER, by=_power),
    Form("SQRT", NOT_NEGATIVE),
    Form("SQRTPI", STRICT_NUMBER.within(lambda number: number >= 0)),
    Form("PI"),
    Form("FACT", WHOLE.within(lambda number: 0 <= number <= _LARGEST_FACTORIAL)),
    Form("FACTDOUBLE", STRICT_NUMBER, proved=lambda number: 0 <= number <= _LARGEST_FACTORIAL),
    *(
        Form(
            name,
            COUNT,
            COUNT,
            by=failing(name, "Num", lambda items, chosen: chosen > items),
            proved=lambda items, _: items <= _LARGEST_FACTORIAL,
        )
        for name in ("COMBIN", "PERMUT")
    ),
    Form("COMBINA", COUNT, COUNT, proved=lambda items, chosen: 1 <= chosen <= items <= _LARGEST_FACTORIAL / 2),
    *(Form(name, _WHOLE_NUMBERS, repeats=1, by=_of_all(name)) for name in ("GCD", "LCM")),
    Form("ERF", STRICT_NUMBER, STRICT_NUMBER.optional(None)),
    *(Form(name, STRICT_NUMBER) for name in ("ERF.PRECISE", "ERFC", "ERFC.PRECISE")),
    Form("GAMMA", NUMBER.within(lambda number: number > 0 or not number.is_integer())),
    *(Form(name, STRICT_NUMBER, STRICT_NUMBER.optional(0.0)) for name in ("DELTA", "GESTEP")),
    Form("RAND"),
    Form("RANDBETWEEN", WHOLE, WHOLE, proved=lambda low, high: low <= high),
    *(Form(name, _RATE, NUMBER, NUMBER, _ZERO, _ZERO, proved=_is_a_loan) for name in ("PMT", "PV", "FV")),
    *(
        Form(name, _RATE, EXACTLY_WHOLE, EXACTLY_WHOLE, NUMBER, _ZERO, _ZERO, proved=_is_an_instalment)
        for name in ("IPMT", "PPMT")
    ),
    Form("IRR", replace(_PAYMENTS, name="cash flow"), proved=_is_an_investment),
    Form("NPV", _RATE, _PAYMENTS, repeats=1, proved=lambda rate, *groups: rate >= 0 and all(groups)),
]
