"""A workbook under construction, in one language."""

import datetime
import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import openpyxl
from openpyxl.utils import get_column_letter
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.workbook.properties import CalcProperties
from openpyxl.worksheet.formula import ArrayFormula

from framerel_addin.cells.names import Names
from framerel_addin.templates.layout.formulas import filled_in, quoted, resolve
from framerel_addin.templates.layout.style import LOOKS
from framerel_addin.templates.layout.typography import without_subscripts

_CURRENT_EXCEL = 191029
"""The version of the calculation engine that Excel 2019, 2021 and 365 write."""


@dataclass(frozen=True)
class Area:
    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def local(self) -> str:
        first = f"${get_column_letter(self.left)}${self.top}"
        last = f"${get_column_letter(self.right)}${self.bottom}"
        return first if first == last else f"{first}:{last}"

    @property
    def plain(self) -> str:
        return self.local.replace("$", "")

    def column(self, at: int) -> "Area":
        return Area(self.sheet, self.top, self.left + at, self.bottom, self.left + at)

    def cell(self, row: int, column: int = 0) -> "Area":
        return Area(self.sheet, self.top + row, self.left + column, self.top + row, self.left + column)

    def __str__(self) -> str:
        return f"'{self.sheet}'!{self.local}"


class Book:
    """If `is_blank`, it has no example in it."""

    def __init__(self, language: str, translate: Callable[[str], str], is_blank: bool = False) -> None:
        self.language, self.t, self.is_blank = language, translate, is_blank
        self._areas: dict[str, Area] = {}
        self.workbook = openpyxl.Workbook()
        self.workbook.remove(self.workbook.active)
        # Column widths count digits of the default font, so it must be one that every system has or can match.
        self.workbook._fonts = IndexedList([LOOKS["text"]["font"]])
        self.workbook._named_styles["Normal"].font = LOOKS["text"]["font"]
        # Excel recalculates on opening if told to, or if an older Excel calculated last. Without the add-in that would
        # turn every stored value into #NAME?.
        self.workbook.calculation = CalcProperties(calcId=_CURRENT_EXCEL, fullCalcOnLoad=None)
        self.workbook.properties.creator = "framerel"
        self.workbook.properties.created = datetime.datetime(2026, 1, 1)

    def name(self, name: str, area: Area) -> None:
        """What the template's own formulas mean by `name`."""
        if name in self._areas:
            raise ValueError(f"{name} is named twice")
        self._areas[name] = area

    def area_of(self, name: str) -> Area:
        return self._areas[name]

    def define(self, name: str, area: Area) -> None:
        """A defined name, for users' formulas. Once released, it stays."""
        self.workbook.defined_names[name] = DefinedName(name, attr_text=str(area))

    def quote(self, text: str) -> str:
        """Translated text, for use inside a formula."""
        return quoted(without_subscripts(self.t(text)))

    def say(self, template: str, /, **values: str) -> str:
        """The formula of a translated sentence, with the value of a formula for each {name}."""
        return filled_in(without_subscripts(self.t(template)), values.__getitem__)

    def item(self, name: str) -> str:
        """An item whose texts come in this book's language."""
        return f'"{name}"' if self.language == "en" else f'"{name}_{self.language}"'

    def word(self, names: Names, name: str) -> str:
        """A word that the functions read, in this book's language."""
        first = names.spellings.get(name, "").split("|")[0]
        return first if self.language != "en" and not first.isascii() else name

    def words(self, names: Names) -> list[str]:
        return [self.word(names, name) for name in names.spellings]

    def to_bytes(self) -> bytes:
        for sheet in self.workbook:
            self._resolve_names(sheet)
        buffer = io.BytesIO()
        self.workbook.save(buffer)
        return buffer.getvalue()

    def _resolve_names(self, sheet: Any) -> None:
        def address_of(name: str) -> str:
            return str(self._areas[name])

        def resolved(formula: str) -> str:
            return resolve(formula, address_of).replace(f"'{sheet.title}'!", "")

        for cell in sheet._cells.values():
            if isinstance(cell.value, ArrayFormula):
                cell.value.text = resolved(cell.value.text)
            elif cell.data_type == "f":
                cell.value = resolved(cell.value)
        for block in sheet.conditional_formatting:
            for rule in block.rules:
                rule.formula = list(map(resolved, rule.formula))
        for check in sheet.data_validations.dataValidation:
            check.formula1 = resolved(check.formula1)
