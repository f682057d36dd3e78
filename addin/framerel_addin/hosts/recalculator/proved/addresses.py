"""The functions that compute or describe a reference. They take and give its address, and read no cell.

The engine reads the cells at the finished address. Its own OFFSET would not notice a formula that reads itself.
"""

from functools import lru_cache
from typing import Any

from framerel.errors import excerpt
from framerel_addin.hosts.recalculator.forms import Form
from framerel_addin.hosts.recalculator.parameters import FLAG, TEXT, WHOLE, Parameter, Takes
from framerel_addin.hosts.recalculator.proved.lookup import INDEX_NUMBERS, part_of
from framerel_addin.hosts.recalculator.references import LAST_COLUMN, LAST_ROW, Area, parse_area, split_sheet
from framerel_addin.hosts.recalculator.values import MAX_ARRAY_CELLS, Declined, Failure, Rows, checked
from framerel_addin.hosts.recalculator.workbook import Workbook

NOT_AN_ARRAY_FORMULA = "spreadsheets differ on this use of a range, unless it is entered as an array formula"
_MOST_NUMBERS = 100_000  # of ROW's array; more are whole columns, which nobody means to list


@lru_cache(maxsize=4096)
def area_at(address: str) -> Area:
    sheet, cells = split_sheet(address)
    area = parse_area(cells, sheet or "")
    assert area is not None
    return area


def _offset(start: Area, down: float, across: float, height: float | None, width: float | None) -> str:
    height = start.shape[0] if height is None else height
    width = start.shape[1] if width is None else width
    if height < 1 or width < 1:
        raise Declined("spreadsheets differ on a size below 1")
    top, left = start.top + int(down), start.left + int(across)
    bottom, right = top + int(height) - 1, left + int(width) - 1
    if not (1 <= top <= bottom <= LAST_ROW and 1 <= left <= right <= LAST_COLUMN):
        raise Failure("Ref")
    return str(Area(start.sheet, top, left, bottom, right))


def _index(table: Area, row: float, column: float | None) -> str:
    rows, columns = part_of(table.shape, row, column)
    top, left = table.top + rows.start, table.left + columns.start
    return str(Area(table.sheet, top, left, top + len(rows) - 1, left + len(columns) - 1))


def _span(*ends: Area) -> str:
    sheets, tops, lefts, bottoms, rights = zip(*ends, strict=True)
    if len(set(sheets)) > 1:
        raise Declined("its ends lie on different sheets")
    return str(Area(sheets[0], min(tops), min(lefts), max(bottoms), max(rights)))


def _row_numbers(area: Area) -> Rows:
    if area.shape[0] > _MOST_NUMBERS:
        raise Declined("it is not proved for whole columns")
    return [[float(row)] for row in range(area.top, area.bottom + 1)]


def _column_numbers(area: Area) -> Rows:
    return [[float(column) for column in range(area.left, area.right + 1)]]


def indirect(book: Workbook, home: str) -> Form:
    """INDIRECT as a formula on the sheet `home` calls it."""

    def locate(text: str, _is_a1: bool) -> str:
        if not text:
            raise Failure("Ref")
        for scope in (home.casefold(), None):
            definition = book.names.get((scope, text.casefold()))
            if definition is not None:
                if definition.count("$") < 2 + 2 * (":" in definition):
                    raise Declined(f"the name {text} is no fixed range")
                text = definition
                break
        sheet, cells = split_sheet(text)
        key = (sheet or home).casefold()
        is_bare = sheet is not None and not text.startswith("'")
        area = parse_area(cells, book.sheets[key].name) if key in book.sheets else None
        if area is None or (is_bare and not key.replace(".", "").isidentifier()):
            raise Declined(f'the address "{excerpt(text)}" is not proved')
        return str(area)

    return Form("INDIRECT", TEXT.single(), FLAG.optional(True).single(), by=locate, proved=lambda _, is_a1: is_a1)


def sheet_number(book: Workbook) -> Form:
    return Form("SHEET", ADDRESS, by=lambda area: book.sheet_order.index(area.sheet) + 1)


def _all_cells(area: Area, own: Area) -> str:
    if area.overlaps(own):
        raise Declined("it holds the formula's own cell")
    if area.size > MAX_ARRAY_CELLS:
        raise Declined(f"it has over {MAX_ARRAY_CELLS:,} cells")
    return str(area)


def _one_cell(area: Area, own: Area) -> str:
    cell = area.cell_facing(own.top, own.left)
    if cell is None:
        raise Failure("Value")
    return _all_cells(cell, own)


def _only_cell(area: Area, own: Area) -> str:
    if area.size > 1:
        raise Declined(NOT_AN_ARRAY_FORMULA)
    return _all_cells(area, own)


def _read_address(value: Any) -> Area:
    return area_at(checked(value))


ADDRESS = Parameter("address", _read_address, Takes.ADDRESS, spreads=False)
_DISTANCE = WHOLE.single()
_SIZE = _DISTANCE.optional(None, skipped=None)

GIVING_ADDRESSES = {
    "OFFSET": Form("OFFSET", ADDRESS, _DISTANCE, _DISTANCE, _SIZE, _SIZE, by=_offset),
    "INDEX": Form("INDEX", ADDRESS, *(number.single() for number in INDEX_NUMBERS), by=_index),
}
SPAN = Form("the range", ADDRESS, repeats=1, by=_span)
# The cells to read at an address. The second argument is the formula's own.
ALL_CELLS = Form("the reference", ADDRESS, ADDRESS, by=_all_cells)
ONE_CELL = Form("the reference", ADDRESS, ADDRESS, by=_one_cell)
ONLY_CELL = Form("the reference", ADDRESS, ADDRESS, by=_only_cell)
FIRST_NUMBERS = {
    "ROW": Form("ROW", ADDRESS, by=lambda area: area.top),
    "COLUMN": Form("COLUMN", ADDRESS, by=lambda area: area.left),
}
ALL_NUMBERS = {
    "ROW": Form("ROW", ADDRESS, by=_row_numbers, gives_array=True),
    "COLUMN": Form("COLUMN", ADDRESS, by=_column_numbers, gives_array=True),
}
OF_ADDRESSES = {
    "ROWS": Form("ROWS", ADDRESS, by=lambda area: area.shape[0]),
    "COLUMNS": Form("COLUMNS", ADDRESS, by=lambda area: area.shape[1]),
    "ISREF": Form("ISREF", Parameter("address", lambda value: type(value) is str, Takes.ADDRESS), by=bool),
}
