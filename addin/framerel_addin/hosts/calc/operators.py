"""The operators. The engine's own compare 17 digits, know the letter case of ASCII only, and guess at texts."""

import math
import operator
import re
from collections.abc import Callable
from functools import partial
from typing import Any

from framerel_addin.hosts.calc.values import (
    Declined,
    Failure,
    as_number,
    as_text,
    checked,
    finite,
    first_declined,
    guarded,
    shown,
    spread,
)

COMPARISONS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}
MAX_TEXT = 32_767
_CANCELLED = 8
"""A formula's last sum is 0 if it comes to fewer units than this in the last place of its first term."""
# The texts whose order is that of their characters' codes, in every language.
_PLAINLY_ORDERED = re.compile("[a-z0-9 ]*|[а-я0-9 ]*")


def last_sum(left: float, right: float) -> float:
    """So =0.1+0.2-0.3 is 0, though =(0.1+0.2-0.3) is not."""
    total = left + right
    return 0.0 if abs(total) < _CANCELLED * math.ulp(left) else total


def _divide(left: float, right: float) -> float:
    if right == 0:
        raise Failure("Div")
    return left / right


def power(base: float, exponent: float) -> float:
    if base == 0 and exponent <= 0:
        raise Failure("Div" if exponent else "Num")
    if base < 0 and not exponent.is_integer():
        if shown(1 / exponent) % 2 == 1:
            raise Declined("spreadsheets differ on an odd root of a negative number")
        raise Failure("Num")
    try:
        return base**exponent
    except OverflowError:
        raise Failure("Num") from None


_ARITHMETIC: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divide,
    "^": power,
    "last+": last_sum,
    "last-": lambda left, right: last_sum(left, -right),
}


def sort_key(value: float | str | bool) -> tuple[int, Any]:
    """Numbers come first, then texts in any letter case, then logical values."""
    if isinstance(value, str):
        if not _PLAINLY_ORDERED.fullmatch(value.lower()):
            raise Declined(f'the place of the text "{value[:40]}" in the alphabet depends on regional settings')
        return 1, value.lower()
    return (2 if type(value) is bool else 0), value


def compare(sign: str, left: Any, right: Any) -> bool:
    """A blank is the other side's nothing: 0, "" or FALSE."""
    checked(left)
    checked(right)
    if left is None:
        left = 0.0 if right is None else type(right)()
    if right is None:
        right = type(left)()
    if type(left) is not type(right):
        order = (float, str, bool)
        return COMPARISONS[sign](order.index(type(left)), order.index(type(right)))
    if type(left) is float:
        return COMPARISONS[sign](shown(left), shown(right))
    if type(left) is str and (sign in ("=", "<>") or not left or not right):
        return COMPARISONS[sign](left.lower(), right.lower())
    return COMPARISONS[sign](sort_key(left), sort_key(right))


def within_limit(text: str) -> str:
    if len(text) > MAX_TEXT:
        raise Declined(f"it makes a text of over {MAX_TEXT:,} characters")
    return text


def _on_single_values(sign: str, left: Any, right: Any) -> Any:
    if sign in _ARITHMETIC:
        return finite(_ARITHMETIC[sign](as_number(left), as_number(right)))
    if sign == "&":
        return within_limit(as_text(left) + as_text(right))
    return compare(sign, left, right)


def _operate(sign: str, left: Any, right: Any) -> Any:
    if unknown := first_declined((left, right)):
        return unknown
    if type(left) is list or type(right) is list:
        return spread(partial(_operate, sign), (left, right))
    return guarded(_on_single_values, sign, left, right)


def chain(signs: tuple[str, ...], result: Any, *operands: Any) -> Any:
    """Operators of one rank, from left to right."""
    for sign, operand in zip(signs, operands, strict=True):
        result = _operate(sign, result, operand)
    return result
