"""Matrices, which the engine lacks and numpy computes, and the functions that shape arrays."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from framerel_addin.hosts.recalculator.block import Block, key_of
from framerel_addin.hosts.recalculator.forms import Form, from_engine
from framerel_addin.hosts.recalculator.parameters import (
    ARRAY,
    FLAG,
    MATRIX,
    NUMBER,
    NUMBERS,
    ROWS,
    WHOLE,
    Parameter,
    Takes,
)
from framerel_addin.hosts.recalculator.values import MAX_ARRAY_CELLS, Declined, Failure, Rows, as_flag

_WORST_CONDITION = 1e10
"""Of a matrix scaled to rows and columns of size 1. Past it, under six digits of an inverse are sure."""


def _product(left: Rows, right: Rows) -> Rows:
    """Term by term, as Excel adds."""
    if len(left[0]) != len(right):
        raise Failure("Value")
    if len(left) * len(right[0]) > MAX_ARRAY_CELLS:
        raise Declined("its result is too large")
    result = np.zeros((len(left), len(right[0])))
    with np.errstate(all="ignore"):
        for column, row in zip(np.array(left).T, np.array(right), strict=True):
            result += np.outer(column, row)
    return _finite(result)


def _finite(matrix: Any) -> Rows:
    if not np.isfinite(matrix).all():
        raise Declined("its result overflows")
    return (matrix + 0.0).tolist()


def _is_singular(rows: Rows) -> bool:
    """True only where every program finds it so. Near that, each has its own rounding noise for an answer."""
    matrix: Any = np.array(rows)
    if matrix.shape[0] != matrix.shape[1]:
        raise Failure("Value")
    if not (matrix.any(axis=0).all() and matrix.any(axis=1).all()):
        return True
    matrix /= np.abs(matrix).max(axis=1, keepdims=True)
    matrix /= np.abs(matrix).max(axis=0, keepdims=True)
    sizes = np.linalg.svd(matrix, compute_uv=False)
    if sizes[-1] * _WORST_CONDITION < sizes[0]:
        raise Declined("its matrix is singular, or nearly so")
    return False


def _inverse(rows: Rows) -> Rows:
    if _is_singular(rows):
        raise Failure("Num")
    return _finite(np.linalg.inv(rows))


def _determinant(rows: Rows) -> float:
    with np.errstate(all="ignore"):
        return 0.0 if _is_singular(rows) else float(np.linalg.det(rows))


def _shape(block: Block) -> tuple[int, int]:
    if block.shape == (1, 1):
        block.require_no_error()
    return block.shape


def _transposed(rows: Rows) -> Rows:
    return [list(column) for column in zip(*rows, strict=True)]


def _filter(table: Block, chosen: Block, fallback: Block | None) -> Rows:
    if str in chosen.kinds:
        raise Declined("its condition holds texts")
    height, width = table.shape
    if chosen.shape not in ((height, 1), (1, width)):
        raise Declined("its condition is not one row or column of the table")
    by_rows = chosen.shape == (height, 1)
    lines = table.rows if by_rows else _transposed(table.rows)
    flags = [as_flag(cell) for cell in chosen.cells]
    kept = [line for line, flag in zip(lines, flags, strict=True) if flag]
    if not kept:
        return fallback.rows if fallback else []
    return kept if by_rows else _transposed(kept)


def _unique(rows: Rows, by_columns: bool, only_once: bool) -> Rows:
    groups: dict[tuple[Any, ...], Rows] = {}
    for line in _transposed(rows) if by_columns else rows:
        if any(type(cell) is dict for cell in line):
            raise Declined("its range holds errors")
        groups.setdefault(tuple(map(key_of, line)), []).append(line)
    kept = [group[0] for group in groups.values() if len(group) == 1 or not only_once]
    return _transposed(kept) if by_columns else kept


def _sorts_plainly(rows: Rows, key: float, order: float, by_columns: bool) -> bool:
    """By numbers, or by texts whose order is the same in every language."""
    lines = rows if by_columns else _transposed(rows)
    if not (1 <= key <= len(lines) and order in (1, -1)):
        return False
    keys = lines[int(key) - 1]
    return all(type(cell) is float for cell in keys) or all(_is_plain_word(cell) for cell in keys)


def _is_plain_word(cell: Any) -> bool:
    return type(cell) is str and cell.isascii() and cell[:1].isalpha() and cell.replace(" ", "").isalnum()


def _stacked(name: str, size: Callable[[Rows], int]) -> Form:
    return Form(name, ROWS, repeats=1, proved=lambda *parts: len(set(map(size, parts))) == 1, gives_array=True)


def _frequencies(sample: list[float], limits: list[float]) -> Rows:
    if not sample or not limits or limits != sorted(set(limits)):
        raise Declined("its limits do not rise")
    return from_engine("FREQUENCY", [sample], [limits])


def _is_small(height: float, width: float = 0, *_: float) -> bool:
    return height >= 1 and 1 <= height * (width or height) <= MAX_ARRAY_CELLS


def _cuts_within(rows: Rows, *counts: float) -> bool:
    return all(0 < abs(count) < size for count, size in zip(counts, (len(rows), len(rows[0])), strict=False))


def _picks_within(size: Callable[[Rows], int], rows: Rows, *places: float) -> bool:
    return all(1 <= abs(place) <= size(rows) for place in places)


def _width(rows: Rows) -> int:
    return len(rows[0])


_PLACE = WHOLE.single()
_ONE = NUMBER.optional(1.0, skipped=1.0)
_FIRST = WHOLE.optional(1.0, skipped=1.0)
_NO = FLAG.optional(False, skipped=False)
_LIMITS = Parameter("numbers", lambda block: block.line() and block.numbers, Takes.ARRAY)
_SAMPLE = NUMBERS.taking(Takes.ARRAY)

FORMS = [
    Form("ROWS", ARRAY, by=lambda block: _shape(block)[0]),
    Form("COLUMNS", ARRAY, by=lambda block: _shape(block)[1]),
    Form("MMULT", MATRIX, MATRIX, by=_product, gives_array=True),
    Form("MINVERSE", MATRIX, by=_inverse, gives_array=True),
    Form("MDETERM", MATRIX, by=_determinant),
    Form("MUNIT", WHOLE, by=lambda size: np.eye(int(size)).tolist(), proved=_is_small, gives_array=True),
    Form("TRANSPOSE", ROWS.taking(Takes.ENTERED_ARRAY), by=_transposed, gives_array=True),
    Form("FREQUENCY", _SAMPLE, _LIMITS, by=_frequencies, gives_array=True),
    Form("SEQUENCE", WHOLE, WHOLE.optional(1.0, skipped=1.0), _ONE, _ONE, proved=_is_small, gives_array=True),
    Form("FILTER", ARRAY, ARRAY, ARRAY.optional(None), by=_filter, gives_array=True),
    Form("UNIQUE", ROWS, _NO, _NO, by=_unique, gives_array=True),
    Form("SORT", ROWS, _FIRST, _ONE, _NO, proved=_sorts_plainly, gives_array=True),
    _stacked("HSTACK", len),
    _stacked("VSTACK", _width),
    Form("CHOOSEROWS", ROWS, _PLACE, repeats=1, proved=partial(_picks_within, len), gives_array=True),
    Form("CHOOSECOLS", ROWS, _PLACE, repeats=1, proved=partial(_picks_within, _width), gives_array=True),
    *(Form(name, ROWS, gives_array=True) for name in ("TOCOL", "TOROW")),
    *(Form(name, ROWS, WHOLE, proved=_cuts_within, gives_array=True) for name in ("TAKE", "DROP")),
]
