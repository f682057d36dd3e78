"""Sums and statistics of ranges. The engine is given their numbers alone."""

import functools
import operator
from collections import Counter
from collections.abc import Callable
from itertools import chain
from typing import Any

from framerel_addin.hosts.recalculator.block import Block
from framerel_addin.hosts.recalculator.forms import Form, failing, from_engine
from framerel_addin.hosts.recalculator.operators import last_sum
from framerel_addin.hosts.recalculator.parameters import (
    ARRAY,
    FLAG,
    NUMBER,
    NUMBERS,
    RANGE,
    SHARE,
    WHOLE,
    Parameter,
    Takes,
)
from framerel_addin.hosts.recalculator.values import Declined, Failure, as_number, number_in

Statistic = Callable[[list[float]], Any]


def total(numbers: list[float]) -> float:
    """Term by term, as Excel adds: a more exact sum would give another result where terms cancel."""
    if not numbers:
        return 0.0
    return last_sum(functools.reduce(operator.add, numbers[:-1], 0.0), numbers[-1])


def average(numbers: list[float]) -> float:
    if not numbers:
        raise Failure("Div")
    return total(numbers) / len(numbers)


def _of_at_least(name: str, fewest: int, otherwise: str = "Div") -> Statistic:
    def evaluate(numbers: list[float]) -> Any:
        if len(numbers) < fewest:
            raise Failure(otherwise)
        return from_engine(name, numbers)

    return evaluate


def _varying(name: str, fewest: int) -> Statistic:
    enough = _of_at_least(name, fewest)
    return lambda numbers: enough(numbers if len(set(numbers)) > 1 else [])


def _of_positive(name: str) -> Statistic:
    enough = _of_at_least(name, 1, "Num")

    def evaluate(numbers: list[float]) -> Any:
        if not numbers:
            raise Declined("it has no number")
        return enough(numbers if min(numbers) > 0 else [])

    return evaluate


STATISTICS: dict[str, Statistic] = {
    "SUM": total,
    "AVERAGE": average,
    "MAX": lambda numbers: max(numbers, default=0.0),
    "MIN": lambda numbers: min(numbers, default=0.0),
    "PRODUCT": lambda numbers: from_engine("PRODUCT", numbers or [0.0]),
    "SUMSQ": lambda numbers: from_engine("SUMSQ", numbers or [0.0]),
    **{name: _of_at_least(name, 1, "Num") for name in ("MEDIAN", "AVEDEV", "DEVSQ")},
    **{name: _of_at_least(name, 2) for name in ("STDEV", "STDEV.S", "VAR", "VAR.S")},
    **{name: _of_at_least(name, 1) for name in ("STDEVP", "STDEV.P", "VARP", "VAR.P")},
    **{name: _of_positive(name) for name in ("GEOMEAN", "HARMEAN")},
    "SKEW": _varying("SKEW", 3),
    "SKEW.P": _varying("SKEW.P", 3),
    "KURT": _varying("KURT", 4),
}


def _of_all(statistic: Statistic) -> Callable[..., Any]:
    return lambda *groups: statistic(groups[0] if len(groups) == 1 else list(chain.from_iterable(groups)))


def _with_texts_as_zero(block: Block) -> list[float]:
    """As AVERAGEA reads."""
    if block.is_typed_value:
        return [as_number(block.cells[0])]
    block.require_no_error()
    if not block.is_reference and block.kinds != {float}:
        raise Declined("its array holds something other than numbers")
    return [0.0 if type(cell) is str else float(cell) for cell in block.cells if cell is not None]


def _count_of_numbers(block: Block) -> int:
    if block.is_typed_value:
        value = block.cells[0]
        return number_in(value) is not None if type(value) is str else type(value) in (float, bool)
    return sum(type(cell) is float for cell in block.cells)


def _count_of_filled(block: Block) -> int:
    return len(block.cells) - block.cells.count(None)


def _sum_of_products(*blocks: Block) -> float:
    for block in blocks:
        if block.shape != blocks[0].shape:
            raise Failure("Value")
        block.require_no_error()
        if block.shape == (1, 1) and block.kinds != {float}:
            raise Declined("a single value in it is no number")
    factors = [[cell if type(cell) is float else 0.0 for cell in block.cells] for block in blocks]
    return from_engine("SUMPRODUCT", *factors)


def _ranked(name: str) -> Callable[[list[float], float], float]:
    def evaluate(numbers: list[float], rank: float) -> float:
        if not rank.is_integer():
            raise Declined("its rank is no whole number")
        if not 1 <= rank <= len(numbers):
            raise Failure("Num")
        return from_engine(name, numbers, rank)

    return evaluate


def _quantile(name: str) -> Callable[[list[float], float], float]:
    return failing(name, "Num", lambda numbers, _place: not numbers)


def _rank(name: str) -> Callable[[float, list[float], bool], float]:
    def evaluate(number: float, numbers: list[float], ascending: bool) -> float:
        if number not in numbers:
            raise Declined("the number is not in its list")
        return from_engine(name, number, numbers, float(ascending))

    return evaluate


def _mode(numbers: list[float]) -> float:
    counts = sorted(Counter(numbers).values())
    if not counts or counts[-1] == 1:
        raise Failure("Na")
    if counts[-2:] == [counts[-1]] * 2:
        raise Declined("spreadsheets differ on which of two values that are as frequent comes first")
    return from_engine("MODE", numbers)


_SUBTOTALS = ("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV", "STDEVP", "SUM", "VAR", "VARP")
_SKIPS_HIDDEN_ROWS = 100  # added to SUBTOTAL's code
_AGGREGATES = (*_SUBTOTALS, "MEDIAN", None, "LARGE", "SMALL")
_SKIPS_ERRORS = (2, 3, 6, 7)  # of AGGREGATE's options


def _named_statistic(name: str, blocks: tuple[Block, ...]) -> Any:
    if name in ("LARGE", "SMALL"):
        sample, rank = blocks
        return _ranked(name)(sample.numbers, as_number(rank.cells[0]))
    if not all(block.is_reference for block in blocks):
        raise Declined("it takes ranges alone")
    if name in ("COUNT", "COUNTA"):
        return sum(map(_count_of_numbers if name == "COUNT" else _count_of_filled, blocks))
    return STATISTICS[name]([number for block in blocks for number in block.numbers])


def _subtotal(code: float, *blocks: Block) -> Any:
    """Hidden rows and other subtotals in its ranges are declined before it is called."""
    if not (1 <= code % _SKIPS_HIDDEN_ROWS <= len(_SUBTOTALS) and 0 < code < 2 * _SKIPS_HIDDEN_ROWS):
        raise Failure("Value")
    return _named_statistic(_SUBTOTALS[int(code) % _SKIPS_HIDDEN_ROWS - 1], blocks)


def _aggregate(code: float, options: float, *blocks: Block) -> Any:
    name = _AGGREGATES[int(code) - 1] if 1 <= code <= len(_AGGREGATES) else None
    has_rank = len(blocks) == 2 and blocks[1].shape == (1, 1)
    if name is None or not 0 <= options <= 7 or (name in ("LARGE", "SMALL") and not has_rank):
        raise Declined("it is not proved for these arguments")
    if options in _SKIPS_ERRORS:
        blocks = tuple(
            Block([[None if type(cell) is dict else cell for cell in block.cells]], block.is_reference)
            if block.shape != (1, 1) or name not in ("LARGE", "SMALL")
            else block
            for block in blocks
        )
    return _named_statistic(name, blocks)


_LENIENT = Parameter("numbers", _with_texts_as_zero, Takes.RANGE)
_QUARTER = WHOLE.within(lambda quarter: 0 <= quarter <= 4)
_FALSE = FLAG.optional(False, skipped=False)

FORMS = [
    *(Form(name, NUMBERS, repeats=1, by=_of_all(statistic)) for name, statistic in STATISTICS.items()),
    *(
        Form(f"{name}A", _LENIENT, repeats=1, by=_of_all(STATISTICS[name]))
        for name in ("AVERAGE", "MAX", "MIN", "STDEV", "STDEVP", "VAR", "VARP")
    ),
    Form("COUNT", RANGE, repeats=1, by=lambda *blocks: sum(map(_count_of_numbers, blocks))),
    Form("COUNTA", RANGE, repeats=1, by=lambda *blocks: sum(map(_count_of_filled, blocks))),
    Form("COUNTBLANK", RANGE, by=lambda block: block.cells.count(None) + block.cells.count("")),
    Form("SUMPRODUCT", ARRAY, repeats=1, by=_sum_of_products),
    Form("SUBTOTAL", WHOLE, RANGE, repeats=1, by=_subtotal),
    Form("AGGREGATE", WHOLE, WHOLE, ARRAY, repeats=1, by=_aggregate),
    *(Form(name, NUMBERS, NUMBER, by=_ranked(name)) for name in ("LARGE", "SMALL")),
    *(Form(name, NUMBERS, SHARE, by=_quantile(name)) for name in ("PERCENTILE", "PERCENTILE.INC", "PERCENTILE.EXC")),
    *(Form(name, NUMBERS, _QUARTER, by=_quantile(name)) for name in ("QUARTILE", "QUARTILE.INC", "QUARTILE.EXC")),
    *(Form(name, NUMBER, NUMBERS, _FALSE, by=_rank(name)) for name in ("RANK", "RANK.EQ", "RANK.AVG")),
    *(Form(name, NUMBERS, by=_mode) for name in ("MODE", "MODE.SNGL")),
]
