"""Sheets of input tables. A function reads a table whole, so its rows may be inserted, deleted, sorted and moved."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from openpyxl.utils import get_column_letter

from framerel_addin.templates.layout import style
from framerel_addin.templates.layout.book import Area
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.formulas import EMPTY, Formula, first_of, literal, quoted
from framerel_addin.templates.layout.rules import NUMBER, Rule, Span
from framerel_addin.templates.layout.sheet import LINE, Sheet
from framerel_addin.templates.layout.typography import without_subscripts

_LAST_ROW = 1_048_576
_UNSEEN = style.Form(";;;")


@dataclass(frozen=True)
class Column:
    """`header` is in the book's language. With no `rule` it holds texts. `span` limits the sizes of its values."""

    name: str
    header: str
    unit: str = ""
    rule: Rule | None = NUMBER
    span: Span | None = None


@dataclass(frozen=True, kw_only=True)
class Table:
    """Formulas know it as `name`, with its header, and each column as `name`_`column`."""

    name: str
    title: str
    columns: Sequence[Column]
    room: int
    example: Sequence[Sequence[Any]] = ()
    notes: Sequence[str] = ()
    may_be_empty: bool = False


class TableSheet(Sheet):
    """It belongs to one Check. A copy of either sheet says that it is not the one in use, and gives no verdict."""

    spare_columns = 2
    """Right of a table. A column that is typed there is read, or named in the status."""

    def __init__(self, check: Check, title: str, widths: Sequence[float], tables: Sequence[Table]) -> None:
        super().__init__(check.book, title, widths)
        self._check, self._key = check, tables[0].name
        self._width = max(len(table.columns) for table in tables) + self.spare_columns
        self._pair_with_check()
        self._banner_row = self.row
        self.row += 1
        areas = [self._table(table) for table in tables]
        self._banner([table for table in tables if table.example and not self.book.is_blank])
        self._guard_what_is_typed_below(areas)
        self.sheet.print_area = self.area(1, 1, _LAST_ROW, self._width).plain
        if len(tables) == 1:
            self.sheet.freeze_panes = f"A{areas[0].top + 1}"
            self.sheet.print_title_rows = f"{areas[0].top}:{areas[0].top}"

    def _pair_with_check(self) -> None:
        """Each of the two holds the other's place among the sheets."""
        check, book = self._check, self.book
        owner = self.put(
            max(self._width, len(self.widths)) + 1, Formula(f"_xlfn.SHEET({check.area(1, 1)})"), "note", form=_UNSEEN
        )
        check.working.cell(f"sheet_of_{self._key}", f"_xlfn.SHEET({owner})")
        cause = book.say(
            "this is a copy, which would read the original's sheet {sheet}; to vary the tables, copy the whole file",
            sheet=quoted(self.sheet.title),
        )
        check.remarks.refuse_if(f"IFERROR(OR(_xlfn.SHEET()<>{owner},sheet_of_{self._key}<1),TRUE)", cause)

    def _banner(self, examples: Sequence[Table]) -> None:
        book = self.book
        choices = [
            (
                f"IFERROR(_xlfn.SHEET()<>sheet_of_{self._key},TRUE)",
                book.quote("A COPY: the check does not read this sheet"),
            )
        ]
        if examples:
            stands = "+".join(f"{table.name}_is_example" for table in examples)
            choices.append((f"{stands}>0", book.quote("EXAMPLE: made-up or published data, not your own")))
        end, self.row = self.row, self._banner_row
        self.put(
            1, Formula(first_of(*choices, otherwise=quoted(EMPTY))), "banner", span=min(self._width, len(self.widths))
        )
        self.row = end

    def _table(self, table: Table) -> Area:
        book = self.book
        self.line(table.title, "heading")
        for note in table.notes:
            self.line(note)
        top = self.row
        for number, column in enumerate(table.columns, 1):
            self.put(number, column.header + (f", {book.t(column.unit)}" if column.unit else ""), "header")
        self.row += 1
        self._check.remarks.call_it(table.name, table.title)
        example = () if book.is_blank else table.example
        for at in range(table.room):
            values = example[at] if at < len(example) else ()
            for number, column in enumerate(table.columns):
                value = values[number] if number < len(values) else None
                self.put(number + 1, value, "row of inputs", form=style.PLAIN if column.rule else style.TEXT)
            if self.sheet.row_dimensions[self.row].height < 2 * LINE:
                self.sheet.row_dimensions[self.row].height = None  # left to grow with what is typed
            self.row += 1

        area = self.area(top, 1, self.row - 1, self._width)
        book.name(table.name, area)
        book.define(table.name, area)
        body = self.area(top + 1, 1, area.bottom, len(table.columns))
        # The filled rows, and the one after them.
        self.colour_if(
            body, f"COUNTA($A{top}:${get_column_letter(body.right)}{top + 1})>0", back=style.YELLOW, is_boxed=True
        )
        for number, column in enumerate(table.columns):
            book.name(f"{table.name}_{column.name}", area.column(number))
            self.validate(column.rule, body.column(number))
        self._guard(table)
        if example:
            self._mark_example(table)
        return area

    def _guard(self, table: Table) -> None:
        book, remarks = self.book, self._check.remarks
        title = book.quote(table.title)
        if not table.may_be_empty:
            is_empty = f"COUNTA({table.name})<={len(table.columns)}"
            remarks.refuse_if(is_empty, book.say("fill in the table {table}", table=title))
        for column in table.columns:
            if column.span:
                cells = f"{table.name}_{column.name}"
                ends = [f"MAX(MAX({cells}),-MIN({cells}))"]
                ends += [f"MIN({cells})"] if column.span.low > 0 else []
                what = f'{title}&": "&{quoted(without_subscripts(column.header))}'
                for end in ends:
                    is_outside = f"AND(COUNT({cells})>0,{column.span.excludes(end)})"
                    remarks.refuse_if(is_outside, column.span.complaint(book, what, end, column.unit))

    def _mark_example(self, table: Table) -> None:
        """The example stands while half of its rows do, in any order."""
        filled = [
            (column, [row[at] for row in table.example])
            for at, column in enumerate(table.columns)
            if all(at < len(row) and row[at] is not None for row in table.example)
        ]
        tests = [f"{table.name}_{column.name},{{{';'.join(map(literal, values))}}}" for column, values in filled]
        standing = f"SUMPRODUCT(--(COUNTIFS({','.join(tests)})>0))"
        self._check.working.cell(f"{table.name}_is_example", f"IFERROR(IF(2*{standing}>{len(table.example)},1,0),0)")
        called = self.book.say("the table {table}", table=self.book.quote(table.title))
        self._check.examples.append((f"{table.name}_is_example=1", called))

    def _guard_what_is_typed_below(self, areas: Sequence[Area]) -> None:
        """Between a table and the next heading, and below the last table, nothing may stand."""
        last = areas[-1]
        columns = f"'{self.sheet.title}'!$A:${get_column_letter(last.right)}"
        strays = [f"COUNTA({columns})>COUNTA({self.area(1, 1, last.bottom, last.right)})"]
        for area in areas[:-1]:
            to_next_heading = self.area(area.top, 1, area.bottom + 1, area.right)
            strays.append(f"COUNTA({to_next_heading})>COUNTA({area})+1")
        cause = self.book.say(
            "on the sheet {sheet} something is typed below a table, where it is not read; insert rows in the table, "
            "and move it there",
            sheet=quoted(self.sheet.title),
        )
        self._check.remarks.refuse_if(f"OR({','.join(strays)})", cause)
