"""COUNTIF and its kin. The engine's know the letter case of ASCII only, and pass over errors in what they sum."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from framerel_addin.hosts.calc.block import Block
from framerel_addin.hosts.calc.forms import Form
from framerel_addin.hosts.calc.operators import COMPARISONS, sort_key
from framerel_addin.hosts.calc.parameters import RANGE, Parameter
from framerel_addin.hosts.calc.proved.statistics import STATISTICS
from framerel_addin.hosts.calc.values import Declined, Failure, number_in, shown

_SIGN = re.compile("(<>|<=|>=|<|>|=|)(.*)", re.DOTALL)
_MOST_STARS = 5  # each one multiplies the work on a text that does not match


@lru_cache(maxsize=1024)
def wildcard_pattern(text: str) -> re.Pattern[str]:
    """* is any text, ? any one character, and ~ makes the next one literal."""
    if re.search(r"~(?![*?~])", text.replace("~~", "")) or text.count("*") > _MOST_STARS:
        raise Declined(f'the pattern "{text[:40]}" is not proved')
    parts = re.findall(r"~.|.", text.lower(), re.DOTALL)
    return re.compile("".join({"*": ".*", "?": "."}.get(part) or re.escape(part[-1]) for part in parts), re.DOTALL)


def has_wildcards(text: str) -> bool:
    return any(sign in text for sign in "*?~")


def _criterion(value: Any) -> tuple[str, Any]:
    """The sign of comparison, which may be none, and the value to compare with."""
    if type(value) is dict:
        raise Declined("its criterion is an error value")
    if type(value) is not str:
        return "", 0.0 if value is None else value
    sign, text = _SIGN.fullmatch(value).groups()  # type: ignore[union-attr]
    if text.startswith("#") or (not text and sign not in ("", "=", "<>")):
        raise Declined(f'the criterion "{value[:40]}" is not proved')
    if text.upper() in ("TRUE", "FALSE"):
        return sign, text.upper() == "TRUE"
    number = None if has_wildcards(text) else number_in(text)
    return sign, text if number is None else number


def _test(sign: str, wanted: Any) -> Callable[[type, Any], bool]:
    """Whether a cell of this type and value meets the criterion. Its text comes in small letters."""
    if sign == "<>":
        equals = _test("=", wanted)
        # A number typed as text equals the number, and also differs from it.
        return lambda kind, cell: (kind is str and type(wanted) is float) or not equals(kind, cell)
    if wanted == "":
        return lambda kind, cell: cell is None or (cell == "" and not sign)
    if sign not in ("", "="):
        return lambda kind, cell: kind is type(wanted) and COMPARISONS[sign](*_in_order(cell, wanted))
    if type(wanted) is str:
        pattern = wildcard_pattern(wanted)
        return lambda kind, cell: kind is str and pattern.fullmatch(cell) is not None
    if type(wanted) is float:
        return lambda kind, cell: _equals_number(kind, cell, wanted)
    return lambda kind, cell: kind is bool and cell == wanted


def _in_order(cell: Any, wanted: Any) -> tuple[Any, Any]:
    if type(cell) is float:
        _require_clear(cell, wanted)
    return sort_key(cell), sort_key(wanted)


def _require_clear(cell: float, wanted: float) -> None:
    if cell != wanted and abs(cell - wanted) <= _NEAR * abs(wanted) and shown(cell) == shown(wanted):
        raise Declined("a number differs from the criterion only past the 15th digit, where spreadsheets disagree")


_NEAR = 1e-13  # only numbers this near need their 15 digits compared


def _equals_number(kind: type, cell: Any, wanted: float) -> bool:
    if kind is str:
        return number_in(cell) == wanted
    if kind is float:
        _require_clear(cell, wanted)
    return kind is float and cell == wanted


@lru_cache(maxsize=256)
def _meeting(block: Block, sign: str, wanted: Any, _kind: type) -> frozenset[int]:
    test = _test(sign, wanted)
    places = {at for (kind, cell), found in block.places.items() if test(kind, cell) for at in found}
    if sign == "<>" and dict in block.kinds:
        places |= {at for at, cell in enumerate(block.cells) if type(cell) is dict}
    return frozenset(places)


def _meeting_all(pairs: tuple[Any, ...]) -> frozenset[int]:
    blocks = pairs[::2]
    if not all(block.is_reference for block in blocks):
        raise Declined("it takes ranges, not arrays")
    if len({block.shape for block in blocks}) > 1:
        raise Failure("Value")
    found = [
        _meeting(block, sign, wanted, type(wanted)) for block, (sign, wanted) in zip(blocks, pairs[1::2], strict=True)
    ]
    return frozenset.intersection(*found)


def _with_several(name: str) -> Callable[..., Any]:
    def evaluate(values: Block, *pairs: Any) -> Any:
        if values.shape != pairs[0].shape:
            raise Failure("Value")
        chosen = [values.cells[at] for at in sorted(_meeting_all(pairs))]
        return STATISTICS[name](Block([chosen]).numbers)

    return evaluate


def _with_one(name: str) -> Callable[..., Any]:
    def evaluate(block: Block, criterion: Any, values: Block | None) -> Any:
        if values and values.shape != block.shape:
            raise Declined("its two ranges differ in size")
        return _with_several(name)(values or block, block, criterion)

    return evaluate


_CRITERION = Parameter("criterion", _criterion)

FORMS = [
    Form("COUNTIF", RANGE, _CRITERION, by=lambda *pair: len(_meeting_all(pair))),
    Form("COUNTIFS", RANGE, _CRITERION, repeats=2, by=lambda *pairs: len(_meeting_all(pairs))),
    *(Form(f"{name}IF", RANGE, _CRITERION, RANGE.optional(None), by=_with_one(name)) for name in ("SUM", "AVERAGE")),
    *(
        Form(f"{name}IFS", RANGE, RANGE, _CRITERION, repeats=2, by=_with_several(name))
        for name in ("SUM", "AVERAGE", "MAX", "MIN")
    ),
]
