"""COUNTIF and its kin.

The engine knows the letter case of ASCII only, so it is given small letters. It passes over errors in what it sums, so
those are looked for first.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from framerel.errors import excerpt
from framerel_addin.hosts.recalculator.block import Block
from framerel_addin.hosts.recalculator.forms import Form, from_engine
from framerel_addin.hosts.recalculator.operators import sort_key
from framerel_addin.hosts.recalculator.parameters import RANGE, Parameter
from framerel_addin.hosts.recalculator.values import Declined, Failure, Rows, number_in, shown

_SIGN = re.compile("(<>|<=|>=|<|>|=|)(.*)", re.DOTALL)
_MOST_STARS = 5  # each one multiplies the work on a text that does not match
_NEAR = 1e-13  # only numbers this near need their 15 digits compared
_LABEL = re.compile("[0-9]{1,2}-[0-9]{1,2}")
_FIRST_TYPED_DATE = 10_000  # days; a year of two digits means 1930 at the earliest
_TEXT_MARK = "ж"
"""Put before every text, so that the engine takes none for a number, a date or a logical value."""


def has_wildcards(text: str) -> bool:
    return "*" in text or "?" in text or "~" in text


def plain_pattern(text: str) -> str:
    """In small letters. * is any text, ? any one character, and ~ makes the next one literal."""
    if re.search(r"~(?![*?~])", text.replace("~~", "")) or text.count("*") > _MOST_STARS:
        raise Declined(f'the pattern "{excerpt(text)}" is not proved')
    return text.lower()


def _criterion(value: Any) -> tuple[str, Any]:
    """The sign of comparison, which may be none, and the value to compare with."""
    if type(value) is not str:
        return "", 0.0 if value is None else value
    sign, text = _SIGN.findall(value)[0]
    if text.startswith("#") and not text[1:2].isdigit():
        raise Declined(f'the criterion "{excerpt(value)}" is not proved')
    if text.upper() in ("TRUE", "FALSE"):
        return sign, text.upper() == "TRUE"
    number = None if has_wildcards(text) else number_in(text)
    return sign, plain_pattern(text) if number is None else number


def _for_engine(block: Block, sign: str, wanted: Any) -> tuple[Rows, Any]:
    """The range and the criterion, each reduced to the kind of value that is compared."""
    is_equality = sign in ("", "=", "<>")
    if type(wanted) is float:
        _require_clear(block, wanted)
        if sign in ("", "=") and wanted >= _FIRST_TYPED_DATE:
            for cell in block.cells:
                if type(cell) is str:
                    number_in(cell)
        return _numbers_of(block, texts_count=sign in ("", "=")), f"{sign}{wanted!r}"
    if type(wanted) is str and not is_equality:
        if not wanted:
            raise Declined(f'the criterion "{sign}" is not proved')
        for text in (wanted, *(cell for cell in block.cells if type(cell) is str)):
            sort_key(text)
    if type(wanted) is str and wanted:
        return _texts_of(block), f"{sign}{_TEXT_MARK}{wanted}"
    if not is_equality:
        raise Declined("the order of logical values in a criterion is not proved")
    # A blank, a logical value or an error.
    equal = [wanted]
    if wanted == "":
        equal = [None] if sign else [None, ""]
    marks = [[float(type(cell) is not float and cell in equal)] for cell in block.cells]
    return marks, float(sign != "<>")


@lru_cache(maxsize=64)
def _numbers_of(block: Block, texts_count: bool) -> Rows:
    """A number typed as text equals the number, yet also differs from it."""
    read = [_number_unless_label(cell) if texts_count and type(cell) is str else cell for cell in block.cells]
    return [[cell if type(cell) is float else _TEXT_MARK] for cell in read]


def _number_unless_label(text: str) -> float | None:
    """A bar's label such as 1-2 may be read as a date, which no small number equals."""
    return None if _LABEL.fullmatch(text) else number_in(text)


@lru_cache(maxsize=64)
def _texts_of(block: Block) -> Rows:
    return [[_TEXT_MARK + cell.lower() if type(cell) is str else 0.0] for cell in block.cells]


def _require_clear(block: Block, wanted: float) -> None:
    for cell in block.near(wanted, _NEAR * max(abs(wanted), 1)):
        if cell != wanted and (shown(cell) == shown(wanted) or abs(wanted) < 1):
            raise Declined("a number differs from the criterion only past the 15th digit, where spreadsheets disagree")


def _conditions(pairs: tuple[Any, ...]) -> list[Any]:
    blocks = pairs[::2]
    if not all(block.is_reference for block in blocks):
        raise Declined("it takes ranges, not arrays")
    if len({block.shape for block in blocks}) > 1:
        raise Failure("Value")
    return [part for block, wanted in zip(blocks, pairs[1::2], strict=True) for part in _for_engine(block, *wanted)]


def _count(*pairs: Any) -> float:
    return from_engine("COUNTIFS", *_conditions(pairs))


def _with_several(name: str) -> Callable[..., Any]:
    def evaluate(values: Block, *pairs: Any) -> Any:
        if values.shape != pairs[0].shape:
            raise Failure("Value")
        conditions = _conditions(pairs)
        if dict in values.kinds:
            places = [[float(at) if type(cell) is dict else _TEXT_MARK] for at, cell in enumerate(values.cells, 1)]
            if first := from_engine("MINIFS", places, *conditions):
                raise Failure(values.cells[int(first) - 1]["kind"])
        numbers = _numbers_of(values, texts_count=False)
        if name == "AVERAGE" and not from_engine("COUNTIFS", numbers, f"<>{_TEXT_MARK}", *conditions):
            raise Failure("Div")
        return from_engine(f"{name}IFS", numbers, *conditions)

    return evaluate


def _with_one(name: str) -> Callable[..., Any]:
    def evaluate(block: Block, criterion: Any, values: Block | None) -> Any:
        if values and values.shape != block.shape:
            raise Declined("its two ranges differ in size")
        return _with_several(name)(values or block, block, criterion)

    return evaluate


_CRITERION = Parameter("criterion", _criterion)

FORMS = [
    Form("COUNTIF", RANGE, _CRITERION, by=_count),
    Form("COUNTIFS", RANGE, _CRITERION, repeats=2, by=_count),
    *(Form(f"{name}IF", RANGE, _CRITERION, RANGE.optional(None), by=_with_one(name)) for name in ("SUM", "AVERAGE")),
    *(
        Form(f"{name}IFS", RANGE, RANGE, _CRITERION, repeats=2, by=_with_several(name))
        for name in ("SUM", "AVERAGE", "MAX", "MIN")
    ),
]
