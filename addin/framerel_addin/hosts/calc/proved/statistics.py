"""Sums and statistics of ranges. The engine is given their numbers alone."""

import functools
import math
import operator
from collections.abc import Callable
from itertools import chain
from typing import Any

from framerel_addin.hosts.calc.block import Block
from framerel_addin.hosts.calc.forms import Form, from_engine
from framerel_addin.hosts.calc.operators import last_sum
from framerel_addin.hosts.calc.parameters import (
    ARRAY,
    FLAG,
    NUMBER,
    NUMBERS,
    ONLY_NUMBERS,
    RANGE,
    SHARE,
    WHOLE,
    Parameter,
    Takes,
)
from framerel_addin.hosts.calc.values import Declined, Failure, Rows, as_number, number_in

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
        return from_engine(name, [numbers])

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
    "PRODUCT": lambda numbers: math.prod(numbers) if numbers else 0.0,
    "SUMSQ": lambda numbers: total([number * number for number in numbers]),
    **{name: _of_at_least(name, 1, "Num") for name in ("MEDIAN", "AVEDEV", "DEVSQ")},
    **{name: _of_at_least(name, 2) for name in ("STDEV", "STDEV.S", "VAR", "VAR.S")},
    **{name: _of_at_least(name, 1) for name in ("STDEVP", "STDEV.P", "VARP", "VAR.P")},
    **{name: _of_positive(name) for name in ("GEOMEAN", "HARMEAN")},
    "SKEW": _varying("SKEW", 3),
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
    if len({block.shape for block in blocks}) > 1:
        raise Failure("Value")
    for block in blocks:
        block.require_no_error()
        if block.shape == (1, 1) and block.kinds != {float}:
            raise Declined("a single value in it is no number")
    factors = [[cell if type(cell) is float else 0.0 for cell in block.cells] for block in blocks]
    return total([math.prod(terms) for terms in zip(*factors, strict=True)])


def _ranked(descending: bool) -> Callable[[list[float], float], float]:
    def evaluate(numbers: list[float], rank: float) -> float:
        if not 1 <= rank <= len(numbers):
            raise Failure("Num")
        if not rank.is_integer():
            raise Declined("its rank is no whole number")
        return sorted(numbers, reverse=descending)[int(rank) - 1]

    return evaluate


def _quantile(name: str) -> Callable[[list[float], float], float]:
    def evaluate(numbers: list[float], place: float) -> float:
        if not numbers:
            raise Failure("Num")
        return from_engine(name, [numbers], place)

    return evaluate


def _rank(name: str) -> Callable[[float, list[float], bool], float]:
    def evaluate(number: float, numbers: list[float], ascending: bool) -> float:
        if number not in numbers:
            raise Declined("the number is not in its list")
        return from_engine(name, number, [numbers], float(ascending))

    return evaluate


def _pairs(first: Block, second: Block) -> tuple[Rows, Rows]:
    """Without the pairs in which either is no number."""
    if len(first.cells) != len(second.cells):
        raise Failure("Na")
    if dict in first.kinds | second.kinds or first.shape != second.shape:
        raise Declined("its ranges hold errors, or differ in shape")
    pairs = [pair for pair in zip(first.cells, second.cells, strict=True) if set(map(type, pair)) == {float}]
    firsts, seconds = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    if len(set(firsts)) < 2 or len(set(seconds)) < 2:
        raise Declined("its numbers do not vary")
    return [firsts], [seconds]


def _of_pairs(name: str) -> Callable[..., float]:
    return lambda *arguments: from_engine(name, *arguments[:-2], *_pairs(*arguments[-2:]))


def _is_one_line(known_y: Rows, known_x: Rows, *_: Any) -> bool:
    """One variable with two values at least."""
    shape = len(known_y), len(known_y[0])
    return 1 in shape and shape == (len(known_x), len(known_x[0])) and len(set(chain.from_iterable(known_x))) > 1


def _fits_with_scatter(known_y: Rows, known_x: Rows, has_intercept: bool, with_statistics: bool) -> bool:
    """On an exact line, the statistics after the first row are rounding noise."""
    if not _is_one_line(known_y, known_x):
        return False
    if not with_statistics:
        return True
    return has_intercept and from_engine("RSQ", known_y, known_x) < 1 - _NO_SCATTER


_NO_SCATTER = 1e-6  # of R², below which the residuals lose too many digits
_SUBTOTALS = ("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV", "STDEVP", "SUM", "VAR", "VARP")
_SKIPS_HIDDEN_ROWS = 100  # added to SUBTOTAL's code
_AGGREGATES = (*_SUBTOTALS, "MEDIAN", None, "LARGE", "SMALL")
_SKIPS_ERRORS = (2, 3, 6, 7)  # of AGGREGATE's options


def _named_statistic(name: str, blocks: tuple[Block, ...]) -> Any:
    if name in ("LARGE", "SMALL"):
        sample, rank = blocks
        return _ranked(name == "LARGE")(sample.numbers, as_number(rank.cells[0]))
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
_TRUE, _FALSE = FLAG.optional(True, skipped=True), FLAG.optional(False, skipped=False)
_PAIRED = "CORREL PEARSON RSQ SLOPE INTERCEPT STEYX COVAR COVARIANCE.P COVARIANCE.S SUMX2MY2 SUMX2PY2 SUMXMY2"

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
    Form("LARGE", NUMBERS, NUMBER, by=_ranked(descending=True)),
    Form("SMALL", NUMBERS, NUMBER, by=_ranked(descending=False)),
    *(Form(name, NUMBERS, SHARE, by=_quantile(name)) for name in ("PERCENTILE", "PERCENTILE.INC", "PERCENTILE.EXC")),
    *(Form(name, NUMBERS, _QUARTER, by=_quantile(name)) for name in ("QUARTILE", "QUARTILE.INC", "QUARTILE.EXC")),
    *(Form(name, NUMBER, NUMBERS, _FALSE, by=_rank(name)) for name in ("RANK", "RANK.EQ", "RANK.AVG")),
    *(Form(name, ARRAY, ARRAY, by=_of_pairs(name)) for name in _PAIRED.split()),
    *(Form(name, NUMBER, ARRAY, ARRAY, by=_of_pairs(name)) for name in ("FORECAST", "FORECAST.LINEAR")),
    Form("LINEST", ONLY_NUMBERS, ONLY_NUMBERS, _TRUE, _FALSE, proved=_fits_with_scatter, gives_array=True),
    Form("TREND", ONLY_NUMBERS, ONLY_NUMBERS, ONLY_NUMBERS, _TRUE, proved=_is_one_line, gives_array=True),
]
