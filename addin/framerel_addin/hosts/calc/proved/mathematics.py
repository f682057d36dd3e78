"""Functions of single numbers, and of money over time."""

import math
import random
from collections.abc import Callable

from framerel_addin.hosts.calc.block import Block
from framerel_addin.hosts.calc.forms import Form, from_engine
from framerel_addin.hosts.calc.operators import power
from framerel_addin.hosts.calc.parameters import (
    COUNT,
    NOT_NEGATIVE,
    NUMBER,
    NUMBERS,
    POSITIVE,
    STRICT_NUMBER,
    WHOLE,
    Parameter,
    Takes,
)
from framerel_addin.hosts.calc.values import Declined, Failure

_LARGEST_ANGLE = 2**27  # Excel's sine gives #NUM! from here
_LARGEST_EXPONENT = 700  # e to this power is near the largest number
_LARGEST_FACTORIAL = 170
_LARGEST_WHOLE = 2**53

_ANGLE = NUMBER.within(lambda angle: abs(angle) < _LARGEST_ANGLE)
_SINE = NUMBER.within(lambda sine: abs(sine) <= 1)
_ZERO = NUMBER.optional(0.0, skipped=0.0)


def _moderate(number: float) -> bool:
    return abs(number) < _LARGEST_EXPONENT


def _infinite_at_zero(name: str) -> Callable[[float], float]:
    def evaluate(number: float) -> float:
        if number == 0:
            raise Failure("Div")
        return from_engine(name, number)

    return evaluate


def _logarithm(number: float, base: float) -> float:
    if base == 1:
        raise Failure("Div")
    return from_engine("LOG10", number) if base == 10 else from_engine("LOG", number, base)


def _angle_of(x: float, y: float) -> float:
    if x == y == 0:
        raise Failure("Div")
    return from_engine("ATAN2", x, y)


def _choices(name: str) -> Callable[[float, float], float]:
    def evaluate(items: float, chosen: float) -> float:
        if chosen > items:
            raise Failure("Num")
        return from_engine(name, items, chosen)

    return evaluate


def _whole_numbers(block: Block) -> list[int]:
    if block.kinds != {float} or not all(0 <= cell < _LARGEST_WHOLE and cell.is_integer() for cell in block.cells):
        raise Declined("it is proved for whole numbers alone")
    return [int(cell) for cell in block.cells]


_WHOLE_NUMBERS = Parameter("whole numbers", _whole_numbers, Takes.RANGE)


def _least_common_multiple(*groups: list[int]) -> int:
    multiple = math.lcm(*(number for group in groups for number in group))
    if multiple >= _LARGEST_WHOLE:
        raise Failure("Num")
    return multiple


def _is_a_loan(rate: float, periods: float, _first: float, _second: float, due: float) -> bool:
    return 0 <= rate <= 1 and 1 <= periods <= 1000 and due in (0, 1)


FORMS = [
    *(Form(name, NUMBER) for name in ("ABS", "SIGN", "DEGREES", "RADIANS", "ATAN", "ACOT", "ASINH", "TANH")),
    *(Form(name, NUMBER, proved=_moderate) for name in ("SINH", "COSH", "SECH")),
    *(Form(name, _ANGLE) for name in ("SIN", "COS", "TAN", "SEC")),
    *(Form(name, _ANGLE, by=_infinite_at_zero(name)) for name in ("COT", "CSC")),
    *(Form(name, NUMBER, by=_infinite_at_zero(name), proved=_moderate) for name in ("COTH", "CSCH")),
    *(Form(name, _SINE) for name in ("ASIN", "ACOS")),
    *(Form(name, POSITIVE) for name in ("LN", "LOG10")),
    Form("ACOSH", NUMBER.within(lambda number: number >= 1)),
    Form("ATANH", NUMBER.within(lambda number: abs(number) < 1)),
    Form("ACOTH", NUMBER.within(lambda number: abs(number) > 1)),
    Form("ATAN2", NUMBER, NUMBER, by=_angle_of),
    Form("EXP", NUMBER, by=lambda number: power(math.e, number) if number > _LARGEST_EXPONENT else math.exp(number)),
    Form("LOG", POSITIVE, POSITIVE.optional(10.0), by=_logarithm),
    Form("POWER", NUMBER, NUMBER, by=power),
    Form("SQRT", NOT_NEGATIVE),
    Form("SQRTPI", STRICT_NUMBER.within(lambda number: number >= 0)),
    Form("PI"),
    Form("FACT", WHOLE.within(lambda number: 0 <= number <= _LARGEST_FACTORIAL)),
    *(
        Form(name, COUNT, COUNT, by=_choices(name), proved=lambda items, _: items <= _LARGEST_FACTORIAL)
        for name in ("COMBIN", "PERMUT")
    ),
    Form("GCD", _WHOLE_NUMBERS, repeats=1, by=lambda *groups: math.gcd(*(n for group in groups for n in group))),
    Form("LCM", _WHOLE_NUMBERS, repeats=1, by=_least_common_multiple),
    *(Form(name, STRICT_NUMBER, by=math.erf) for name in ("ERF", "ERF.PRECISE")),
    *(Form(name, STRICT_NUMBER, by=math.erfc) for name in ("ERFC", "ERFC.PRECISE")),
    *(Form(name, POSITIVE, by=math.lgamma) for name in ("GAMMALN", "GAMMALN.PRECISE")),
    Form("GAMMA", NUMBER.within(lambda number: number > 0 or not number.is_integer()), by=math.gamma),
    *(Form(name, STRICT_NUMBER, STRICT_NUMBER.optional(0.0)) for name in ("DELTA", "GESTEP")),
    Form("RAND", by=random.random),
    Form(
        "RANDBETWEEN",
        WHOLE,
        WHOLE,
        by=lambda low, high: random.randint(int(low), int(high)),
        proved=lambda low, high: low <= high,
    ),
    *(Form(name, NUMBER, NUMBER, NUMBER, _ZERO, _ZERO, proved=_is_a_loan) for name in ("PMT", "PV", "FV")),
    Form(
        "NPV",
        NUMBER,
        NUMBERS,
        repeats=1,
        by=lambda rate, *groups: from_engine("NPV", rate, [[value for group in groups for value in group]]),
        proved=lambda rate, *groups: rate >= 0 and any(groups),
    ),
]
