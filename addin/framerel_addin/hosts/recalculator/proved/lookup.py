"""Looking up. The engine's functions take a blank for 0, and know the letter case of ASCII only."""

import bisect
import re
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import Any

from framerel_addin.hosts.recalculator.block import Block, key_of
from framerel_addin.hosts.recalculator.forms import Form
from framerel_addin.hosts.recalculator.operators import sort_key
from framerel_addin.hosts.recalculator.parameters import ANY, ARRAY, FLAG, NUMBER, RANGE, UNPROVED, VALUE, WHOLE, Takes
from framerel_addin.hosts.recalculator.proved.criteria import has_wildcards, plain_pattern
from framerel_addin.hosts.recalculator.values import Declined, Failure, Rows, declined

_LONGEST_KEY = 255  # characters; Excel gives #VALUE! for a longer one
_WITH_WILDCARDS = 2  # XLOOKUP's match mode
_FROM_THE_END = -1  # XLOOKUP's search mode


def wildcard_pattern(text: str) -> re.Pattern[str]:
    parts = re.findall(r"~.|.", plain_pattern(text), re.DOTALL)
    return re.compile("".join({"*": ".*", "?": "."}.get(part) or re.escape(part[-1]) for part in parts), re.DOTALL)


def _equal_places(wanted: Any, line: Block, wildcards: bool) -> list[int]:
    if type(wanted) is str and len(wanted) > _LONGEST_KEY:
        raise Declined("the text looked for is too long")
    if wildcards and type(wanted) is str and has_wildcards(wanted):
        pattern = wildcard_pattern(wanted)
        return [at for at, cell in enumerate(line.cells) if type(cell) is str and pattern.fullmatch(cell.lower())]
    return line.places.get(key_of(wanted), [])


@lru_cache(maxsize=256)
def _ordered(line: Block, kind: Any, descending: bool) -> tuple[list[Any], list[int]]:
    """The values of one kind in rising order, and their places. Other kinds and blanks are passed over."""
    places = [at for at, cell in enumerate(line.cells) if type(cell) is kind]
    if descending:
        places.reverse()
    return [sort_key(line.cells[at]) for at in places], places


@lru_cache(maxsize=256)
def _is_ordered(line: Block, kind: Any, descending: bool) -> bool:
    return all(first <= second for first, second in pairwise(_ordered(line, kind, descending)[0]))


def _nearest_place(wanted: Any, line: Block, descending: bool) -> int:
    """The last value not past `wanted`. A spreadsheet halves the range, so disorder may give any answer."""
    # LOOKUP(2, 1/(…), …) is how sheets find the last match, in Excel and LibreOffice alike.
    finds_last_match = wanted == 2 and not descending and set(line.places) <= {key_of(1.0)}
    if (dict in line.kinds and not finds_last_match) or (type(wanted) is str and {str, float} <= line.kinds):
        raise Declined("spreadsheets differ on errors in a sorted range, and on numbers among its texts")
    kind: Any = type(wanted)
    keys, places = _ordered(line, kind, descending)
    key = sort_key(wanted)
    if not _is_ordered(line, kind, descending):
        # Halving still has one answer if all that is not past `wanted` comes first, and nothing equals it.
        below = [one < key for one in keys]
        if key in keys or below != sorted(below, reverse=True):
            raise Declined("its range is not sorted")
    at = bisect.bisect_left(keys, key) if descending else bisect.bisect_right(keys, key) - 1
    if not 0 <= at < len(keys):
        raise Failure("Na")
    if descending and keys[at] == key and keys.count(key) > 1:
        raise Declined("spreadsheets differ on equal values in a falling range")
    return places[at]


def _place(wanted: Any, line: Block, order: float) -> int:
    """From 0. `order` is MATCH's third argument."""
    if wanted is None:
        if order or 0.0 in line.cells or "" in line.cells:
            raise Declined("the value looked for is blank")
        raise Failure("Na")
    if order:
        return _nearest_place(wanted, line, descending=order < 0)
    places = _equal_places(wanted, line, wildcards=True)
    if not places:
        raise Failure("Na")
    return places[0]


def _require_a_table(block: Block) -> None:
    if block.shape == (1, 1) and (dict in block.kinds or not block.is_reference):
        block.require_no_error()
        raise Declined("a single value stands where a range belongs")


def _match(wanted: Any, line: Block, order: float) -> int:
    _require_a_table(line)
    if 1 not in line.shape:
        raise Failure("Na")
    return _place(wanted, line, order) + 1


def _require_within(number: float, count: int) -> int:
    if number < 1:
        raise Declined("its row or column number is below 1")
    if number > count:
        raise Failure("Ref")
    return int(number) - 1


def _down(wanted: Any, table: Block, column: float, is_sorted: bool) -> Any:
    _require_a_table(table)
    row = _place(wanted, table.columns[0], is_sorted)
    return table.rows[row][_require_within(column, table.shape[1])]


def _across(wanted: Any, table: Block, row: float, is_sorted: bool) -> Any:
    _require_a_table(table)
    column = _place(wanted, table.first_row, is_sorted)
    return table.rows[_require_within(row, table.shape[0])][column]


def _lookup(wanted: Any, table: Block, results: Block | None) -> Any:
    height, width = table.shape
    if results is None:
        return _across(wanted, table, height, True) if width > height else _down(wanted, table, width, True)
    _require_a_table(table)
    if len(table.line()) != len(results.line()):
        raise Declined("its two ranges differ in size")
    return results.cells[_place(wanted, table, order=1)]


def _modern_place(wanted: Any, line: Block, mode: float, direction: float) -> int | None:
    """As XLOOKUP searches: through all the range, for an equal value and then for the next smaller or larger."""
    _require_a_table(line)
    if mode not in (-1, 0, 1, _WITH_WILDCARDS) or direction not in (1, _FROM_THE_END):
        raise Declined("this mode of search is not proved")
    if 1 not in line.shape:
        raise Failure("Value")
    places = _equal_places(wanted, line, wildcards=mode == _WITH_WILDCARDS)
    if not places and mode in (-1, 1):
        if line.kinds != {type(wanted)}:
            raise Declined("its range holds values of several kinds")
        beyond = [cell for cell in line.cells if (sort_key(cell) > sort_key(wanted)) == (mode == 1)]
        nearest = (min if mode == 1 else max)(beyond, key=sort_key, default=None)
        places = line.places.get(key_of(nearest), [])
    return places[-1 if direction == _FROM_THE_END else 0] if places else None


def _xmatch(wanted: Any, line: Block, mode: float, direction: float) -> int:
    place = _modern_place(wanted, line, mode, direction)
    if place is None:
        raise Failure("Na")
    return place + 1


def _xlookup(wanted: Any, line: Block, results: Block, fallback: Any, mode: float, direction: float) -> Any:
    place = _modern_place(wanted, line, mode, direction)
    if line.shape == (1, 1) and results.shape != (1, 1):
        raise Declined("it looks in a single cell")
    axis = 0 if line.shape[1] == 1 else 1
    if results.shape[axis] != line.shape[axis]:
        raise Failure("Value")
    if place is None:
        if fallback is _NO_FALLBACK:
            raise Failure("Na")
        return fallback
    return [results.rows[place]] if axis == 0 else [[row[place]] for row in results.rows]


def part_of(shape: tuple[int, int], row: float, column: float | None) -> tuple[range, range]:
    """The rows and columns that INDEX takes, from 0."""
    height, width = shape
    if column is None:
        if height > 1 and width > 1:
            raise Declined("it has one number for a range of several rows and columns")
        row, column = (1, row) if height == 1 else (row, 1)
    if row < 0 or column < 0:
        raise Failure("Value")
    if row > height or column > width:
        raise Failure("Ref")
    rows = range(int(row) - 1, int(row)) if row else range(height)
    columns = range(int(column) - 1, int(column)) if column else range(width)
    return rows, columns


def _index(table: Block, row: float, column: float | None) -> Rows:
    if table.shape == (1, 1):
        table.require_no_error()
    rows, columns = part_of(table.shape, row, column)
    return [table.rows[at][columns.start : columns.stop] for at in rows]


def require_one_cell(found: Any) -> Any:
    return declined("it finds several cells where one value belongs") if type(found) is list else found


_NO_FALLBACK = object()
_TABLE = replace(RANGE, name="table")
_KEY = VALUE.taking(Takes.CONDITION)
_LINE_NUMBER = WHOLE.taking(Takes.CONDITION)
_SORTED = FLAG.optional(True, skipped=False)
_ORDER = NUMBER.optional(1.0, skipped=0.0).proved_for(lambda order: order in (-1, 0, 1))
"""Versions of LibreOffice disagree on any other."""
_MODES = WHOLE.optional(0.0, skipped=0.0), WHOLE.optional(1.0, skipped=1.0)
INDEX_NUMBERS = _LINE_NUMBER, _LINE_NUMBER.optional(None, skipped=0.0)

FORMS = [
    Form("MATCH", VALUE, RANGE, _ORDER, by=_match),
    Form("VLOOKUP", _KEY, _TABLE, _LINE_NUMBER, _SORTED, by=_down),
    Form("HLOOKUP", _KEY, _TABLE, _LINE_NUMBER, _SORTED, by=_across),
    Form("LOOKUP", VALUE, ARRAY, ARRAY.optional(None, skipped=UNPROVED), by=_lookup),
    Form("XMATCH", VALUE, ARRAY, *_MODES, by=_xmatch),
    Form(
        "XLOOKUP",
        VALUE,
        ARRAY,
        ARRAY,
        ANY.optional(_NO_FALLBACK, skipped=_NO_FALLBACK).single(),
        *_MODES,
        by=_xlookup,
        gives_array=True,
    ),
    Form("INDEX", ARRAY.handed_on(), *INDEX_NUMBERS, by=_index, gives_array=True),
]
