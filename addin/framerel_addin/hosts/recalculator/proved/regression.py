"""Statistics of pairs, and least squares."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from framerel_addin.hosts.recalculator.block import Block
from framerel_addin.hosts.recalculator.forms import Form, from_engine
from framerel_addin.hosts.recalculator.parameters import ARRAY, FLAG, NUMBER, ONLY_NUMBERS
from framerel_addin.hosts.recalculator.values import Declined, Failure, Rows, declined

_NO_SCATTER = 1e-6  # of 1 - R², below which the residuals lose too many digits
_WORST_CONDITION = 1e3  # of the scaled variables; normal equations square it, and ten digits must be left


def _pairs(first: Block, second: Block) -> tuple[list[float], list[float]]:
    """Without the pairs in which either is no number."""
    if len(first.cells) != len(second.cells):
        raise Failure("Na")
    if dict in first.kinds | second.kinds or first.shape != second.shape:
        raise Declined("its ranges hold errors, or differ in shape")
    pairs = [pair for pair in zip(first.cells, second.cells, strict=True) if set(map(type, pair)) == {float}]
    firsts, seconds = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    if len(set(firsts)) < 2 or len(set(seconds)) < 2:
        raise Declined("its numbers do not vary")
    return firsts, seconds


def _of_pairs(name: str) -> Callable[..., float]:
    return lambda *arguments: from_engine(name, *arguments[:-2], *_pairs(*arguments[-2:]))


def _as_columns(known_y: Rows, known_x: Rows | None) -> tuple[Any, Any]:
    """A row for each observation."""
    y: Any = np.array(known_y)
    x = np.arange(1.0, y.size + 1).reshape(y.shape) if known_x is None else np.array(known_x)
    if y.shape[0] == 1:
        y, x = y.T, x.T
    if y.shape[1] != 1 or len(x) != len(y):
        raise Declined("its ranges are not one row or column of results, with variables of the same length")
    return y, x


def _require_independent(x: Any, has_intercept: bool) -> None:
    """Excel drops a variable that the others explain; the engine does not."""
    terms = np.column_stack([x, np.ones(len(x))]) if has_intercept else x
    lengths = np.linalg.norm(terms, axis=0)
    if len(x) < terms.shape[1] or not lengths.all() or np.linalg.cond(terms / lengths) > _WORST_CONDITION:
        raise Declined("its variables depend on each other, or nearly so")


def _line(known_y: Rows, known_x: Rows | None, has_intercept: bool, with_statistics: bool) -> Rows:
    y, x = _as_columns(known_y, known_x)
    _require_independent(x, has_intercept)
    rows = from_engine("LINEST", y.tolist(), x.tolist(), has_intercept, with_statistics)
    if with_statistics:
        explained = rows[2][0]
        if not has_intercept or type(explained) is not float:
            raise Declined("its statistics are not proved for these arguments")
        if explained > 1 - _NO_SCATTER:
            # On an exact line, the standard errors and F are rounding noise.
            noise = declined("LINEST: its statistics of an exact fit are rounding noise")
            rows[1:] = [[noise] * len(rows[0])] * len(rows[1:])
    return rows


def _trend(name: str, known_y: Rows, known_x: Rows | None, new_x: Rows | None, has_intercept: bool) -> Rows:
    y, x = _as_columns(known_y, known_x)
    _require_independent(x, has_intercept)
    if x.shape[1] > 1:
        raise Declined("it is proved for one variable alone")
    wanted = np.array(new_x or known_x or x.reshape(np.shape(known_y)))
    values = from_engine(name, y.tolist(), x.tolist(), wanted.reshape(-1, 1).tolist(), has_intercept)
    return np.reshape(values, wanted.shape).tolist()


_GROWING = ONLY_NUMBERS.proved_for(lambda rows: np.min(rows) > 0)
_KNOWN = ONLY_NUMBERS.optional(None, skipped=None)
_TRUE, _FALSE = FLAG.optional(True, skipped=True).single(), FLAG.optional(False, skipped=False).single()
_PAIRED = "CORREL PEARSON RSQ SLOPE INTERCEPT STEYX COVAR COVARIANCE.P COVARIANCE.S"

FORMS = [
    *(Form(name, ARRAY, ARRAY, by=_of_pairs(name)) for name in _PAIRED.split()),
    *(Form(name, NUMBER, ARRAY, ARRAY, by=_of_pairs(name)) for name in ("FORECAST", "FORECAST.LINEAR")),
    *(
        Form(name, ONLY_NUMBERS, ONLY_NUMBERS, proved=lambda first, second: np.shape(first) == np.shape(second))
        for name in ("SUMX2MY2", "SUMX2PY2", "SUMXMY2")
    ),
    Form("LINEST", ONLY_NUMBERS, _KNOWN, _TRUE, _FALSE, by=_line, gives_array=True),
    Form("TREND", ONLY_NUMBERS, _KNOWN, _KNOWN, _TRUE, by=partial(_trend, "TREND"), gives_array=True),
    Form("GROWTH", _GROWING, _KNOWN, _KNOWN, _TRUE, by=partial(_trend, "GROWTH"), gives_array=True),
]
