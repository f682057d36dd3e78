"""What a workbook holds: constants, formulas, names and tables, each cell tied to its XML element."""

import datetime
import math
import re
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from typing import Any

from framerel_addin.hosts.files import FileError
from framerel_addin.hosts.recalculator.package import Package, link_id
from framerel_addin.hosts.recalculator.references import LAST_COLUMN, Area, Position, column_number, parse_area

MAX_CELLS = 2_000_000
MAX_FORMULAS = 250_000
_EPOCH_1900, _EPOCH_1904 = datetime.datetime(1899, 12, 30), datetime.datetime(1904, 1, 1)
_LAST_DATE = 2_900_000  # days; Python's dates end in the year 9999
_DATE_FORMATS = {*range(14, 23), 45, 46, 47}
_NOT_FORMAT_CODES = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general', re.IGNORECASE)
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


class ErrorValue(str):
    """A cell's error, such as #N/A."""


@dataclass(eq=False, slots=True)
class Formula:
    """`shift` is the distance from the cell that `text` was written for. An array formula has an `area`."""

    sheet: "Sheet"
    position: Position
    text: str
    shift: Position = (0, 0)
    area: Area | None = None
    spills: bool = False
    kind: str = "normal"
    number: int = 0
    """Its place among all the workbook's formulas."""

    @property
    def cell(self) -> Area:
        return Area(self.sheet.name, *self.position, *self.position)


@dataclass(eq=False)
class Sheet:
    name: str
    part: str
    root: Any
    elements: dict[Position, Any] = field(default_factory=dict)
    constants: dict[Position, Any] = field(default_factory=dict)
    dates: dict[Position, datetime.datetime] = field(default_factory=dict)
    formulas: dict[Position, Formula] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)


@dataclass(frozen=True, eq=False)
class ListTable:
    area: Area
    columns: list[str]
    header_rows: int
    total_rows: int


def _text(element: Any) -> str:
    text = "".join(part.text or "" for part in (*element.iterfind("{*}t"), *element.iterfind("{*}r/{*}t")))
    return _unescape(text)


def _unescape(text: str) -> str:
    return (
        _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
        .encode("utf-16", "surrogatepass")
        .decode("utf-16", "replace")
        if "_x" in text
        else text
    )


class Workbook:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.sheets: dict[str, Sheet] = {}
        self.names: dict[tuple[str | None, str], str] = {}
        self.tables: dict[str, ListTable] = {}
        try:
            self._read()
        except FileError:
            raise
        except (ValueError, KeyError, IndexError, TypeError, AttributeError, OverflowError) as error:
            raise package.corrupt(f"unexpected content: {error!r}") from None
        self.formulas = [formula for sheet in self.sheets.values() for formula in sheet.formulas.values()]
        for number, formula in enumerate(self.formulas):
            formula.number = number

    def sheet(self, name: str) -> Sheet:
        return self.sheets[name.casefold()]

    def table_around(self, formula: Formula) -> ListTable | None:
        return next((table for table in self.tables.values() if table.area.overlaps(formula.cell)), None)

    def last_row(self) -> int:
        """Of any sheet, that holds a value or a formula."""
        of_constants = (row for sheet in self.sheets.values() for row, _ in sheet.constants)
        of_formulas = (formula.area.bottom if formula.area else formula.position[0] for formula in self.formulas)
        return max(chain(of_constants, of_formulas), default=0)

    def _read(self) -> None:
        package = self.package
        main = next(iter(package.related("", "officeDocument").values()))
        root = package.xml(main)
        parts = package.related(main, "worksheet")
        self._check_size([package.parts[part] for part in parts.values()])
        self.from_1904 = any(e.get("date1904") in ("1", "true") for e in root.iterfind("{*}workbookPr"))
        self.rounds_as_shown = any(e.get("fullPrecision") in ("0", "false") for e in root.iterfind("{*}calcPr"))
        self._strings = [
            _text(item)
            for part in package.related(main, "sharedStrings").values()
            for item in package.xml(part).iterfind("{*}si")
        ]
        self._date_styles = {
            style for part in package.related(main, "styles").values() for style in _date_styles(package.xml(part))
        }
        listed = root.findall("{*}sheets/{*}sheet")
        self.sheet_order = [entry.get("name") for entry in listed]
        for entry in listed:
            link = link_id(entry)
            if not link:
                raise package.corrupt(f"the sheet {entry.get('name')} names no part")
            if link in parts:
                self._read_sheet(Sheet(entry.get("name"), parts[link], package.xml(parts[link])))
        if not self.sheets:
            raise package.corrupt("it has no worksheet")
        for name in root.iterfind("{*}definedNames/{*}definedName"):
            scope = name.get("localSheetId")
            self.names[scope and listed[int(scope)].get("name").casefold(), name.get("name").casefold()] = (
                name.text or ""
            )

    def _check_size(self, sheets: list[bytes]) -> None:
        """Counted in the raw text, so that a refusal comes before any parsing."""
        for what, tags, limit in (
            ("cells", (b"<c ", b"<c>", b":c "), MAX_CELLS),
            ("formulas", (b"<f ", b"<f>", b":f ", b"<x:f>"), MAX_FORMULAS),
            ("XML tags", (b"<",), 8 * MAX_CELLS),
        ):
            if sum(data.count(tag) for data in sheets for tag in tags) > limit:
                raise FileError(f"{self.package.name} has too many {what}: the limit is {limit:,}")

    def _read_sheet(self, sheet: Sheet) -> None:
        self.sheets[sheet.name.casefold()] = sheet
        shared: dict[str, Formula] = {}
        number = 0
        for row in sheet.root.iterfind("{*}sheetData/{*}row"):
            number, column = int(row.get("r") or number + 1), 0
            if row.get("hidden") in ("1", "true"):
                sheet.hidden_rows.add(number)
            for cell in row.iterchildren("{*}c"):
                name = cell.get("r")
                column = _column_of(name) if name else column + 1
                sheet.elements[number, column] = cell
                if len(cell):
                    self._read_cell(sheet, (number, column), cell, shared)
        areas = [formula.area for formula in sheet.formulas.values() if formula.area]
        if sum(area.shape[0] * area.shape[1] for area in areas) > MAX_CELLS:
            raise FileError(f"{self.package.name} has too many cells in array formulas: the limit is {MAX_CELLS:,}")
        for position in (position for area in areas for position in area.positions()):
            sheet.constants.pop(position, None)
            sheet.dates.pop(position, None)
        for part in self.package.related(sheet.part, "table").values():
            table = self.package.xml(part)
            columns = [
                _unescape(column.get("name")).casefold() for column in table.iterfind("{*}tableColumns/{*}tableColumn")
            ]
            self.tables[table.get("displayName").casefold()] = ListTable(
                _area(table.get("ref"), sheet),
                columns,
                int(table.get("headerRowCount", 1)),
                int(table.get("totalsRowCount", 0)),
            )

    def _read_cell(self, sheet: Sheet, position: Position, cell: Any, shared: dict[str, Formula]) -> None:
        text = None
        for child in cell:
            tag = _local_name(child.tag)
            if tag == "f" and (child.text or child.get("t") in ("shared", "dataTable")):
                sheet.formulas[position] = _formula(sheet, position, cell, child, shared)
                return
            if tag == "v":
                text = child.text
        kind = cell.get("t", "n")
        if kind == "inlineStr":
            sheet.constants[position] = "".join(map(_text, cell.iterfind("{*}is")))
        elif text and kind in ("n", "d"):
            self._read_number(sheet, position, text, kind == "d", int(cell.get("s", 0)))
        elif text:
            sheet.constants[position] = self._constant(kind, text)

    def _read_number(self, sheet: Sheet, position: Position, text: str, is_iso_date: bool, style: int) -> None:
        epoch = _EPOCH_1904 if self.from_1904 else _EPOCH_1900
        if is_iso_date:
            value = (datetime.datetime.fromisoformat(text).replace(tzinfo=None) - epoch) / datetime.timedelta(1)
        else:
            value = float(text)
        if not math.isfinite(value):
            raise ValueError(f"{text} is no number")
        sheet.constants[position] = value
        if (is_iso_date or style in self._date_styles) and 0 <= value < _LAST_DATE:
            sheet.dates[position] = epoch + datetime.timedelta(value)

    def _constant(self, kind: str, text: str) -> Any:
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return text in ("1", "true")
        return ErrorValue(text) if kind == "e" else _unescape(text)


@cache
def _local_name(tag: Any) -> str:
    return str(tag).rpartition("}")[2]


def _column_of(name: str) -> int:
    letters = name.rstrip("0123456789")
    if not (letters.isascii() and letters.isalpha() and letters != name and column_number(letters) <= LAST_COLUMN):
        raise ValueError(f"{name} is no cell address")
    return column_number(letters)


def _area(text: str, sheet: Sheet) -> Area:
    if (area := parse_area(text, sheet.name)) is None:
        raise ValueError(f"{text} is no cell address")
    return area


def _formula(sheet: Sheet, position: Position, cell: Any, element: Any, shared: dict[str, Formula]) -> Formula:
    formula = Formula(sheet, position, element.text or "", kind=element.get("t", "normal"))
    if formula.kind == "shared":
        first = shared.setdefault(element.get("si"), formula)
        if not formula.text:
            formula.text, formula.shift = first.text, (position[0] - first.position[0], position[1] - first.position[1])
    elif formula.kind in ("array", "dataTable"):
        formula.area, formula.spills = _area(element.get("ref"), sheet), "cm" in cell.attrib
    return formula


def _date_styles(styles: Any) -> list[int]:
    custom = {
        int(entry.get("numFmtId")): entry.get("formatCode", "") for entry in styles.iterfind("{*}numFmts/{*}numFmt")
    }

    def is_date(number: int) -> bool:
        if number in custom:
            return re.search("[dmyhs]", _NOT_FORMAT_CODES.sub("", custom[number]), re.IGNORECASE) is not None
        return number in _DATE_FORMATS

    return [
        at for at, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if is_date(int(style.get("numFmtId", 0)))
    ]
