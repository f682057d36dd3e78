"""The operators.

The engine does the arithmetic, once texts have been read as numbers here. Comparison and & have stand-ins: the
engine's use 17 digits where a spreadsheet uses 15, and know the letter case of ASCII only.
"""

import math
import operator
import re
from collections.abc import Callable
from functools import partial
from typing import Any

from framerel.errors import excerpt
from framerel_addin.hosts.recalculator.engine import ask_operator
from framerel_addin.hosts.recalculator.values import (
    Declined,
    as_number,
    as_text,
    checked,
    finite,
    first_declined,
    fitted,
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


def as_operand(value: Any) -> Any:
    """A number or an error, or an array of them."""
    if type(value) is float or type(value) is dict:
        return value
    if type(value) is list:
        return [[as_operand(cell) for cell in row] for row in value]
    return guarded(as_number, value)


def on_arrays(sign: str, left: Any, right: Any) -> Any:
    """Arithmetic. The engine would refuse arrays of different sizes, which a spreadsheet fills with #N/A."""
    operands = as_operand(left), as_operand(right)
    if list not in map(type, operands):
        return ask_operator(sign, *operands)
    return guarded(lambda: ask_operator(sign, *fitted(operands)))


def last_sum(left: float, right: float) -> float:
    """So =0.1+0.2-0.3 is 0, though =(0.1+0.2-0.3) is not."""
    total = left + right
    return 0.0 if abs(total) < _CANCELLED * math.ulp(left) else finite(total)


def sort_key(value: float | str | bool) -> tuple[int, Any]:
    """Numbers come first, then texts in any letter case, then logical values."""
    if isinstance(value, str):
        if not _PLAINLY_ORDERED.fullmatch(value.lower()):
            raise Declined(f'the place of the text "{excerpt(value)}" in the alphabet depends on regional settings')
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
    if type(left) is str and (sign in ("=", "<>") or not left or not right or left.lower() == right.lower()):
        return COMPARISONS[sign](left.lower(), right.lower())
    return COMPARISONS[sign](sort_key(left), sort_key(right))


def within_limit(text: str) -> str:
    if len(text) > MAX_TEXT:
        raise Declined(f"it makes a text of over {MAX_TEXT:,} characters")
    return text


def _for_each_cell(function: Callable[..., Any], *operands: Any) -> Any:
    if list in map(type, operands):
        return guarded(spread, partial(_for_each_cell, function), operands)
    return first_declined(operands) or guarded(function, *operands)


STAND_INS: dict[str, Callable[..., Any]] = {
    **{sign: partial(_for_each_cell, partial(compare, sign)) for sign in COMPARISONS},
    "&": partial(_for_each_cell, lambda *values: within_limit("".join(map(as_text, values)))),
    "last+": partial(_for_each_cell, lambda left, right: last_sum(as_number(left), as_number(right))),
    "last-": partial(_for_each_cell, lambda left, right: last_sum(as_number(left), -as_number(right))),
}
