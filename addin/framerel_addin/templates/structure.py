"""The input sheets and the drawing that the templates of frames, beams and trusses share."""

from collections.abc import Sequence
from typing import Any

from framerel_addin.cells.names import Names
from framerel_addin.cells.values import Grid
from framerel_addin.cells.vocabulary import BEHAVIOURS, LAWS, RELEASES, SUPPORTS
from framerel_addin.templates import charts, style
from framerel_addin.templates.book import Book, Formula, Sheet
from framerel_addin.templates.recipe import Recipe
from framerel_addin.templates.style import NUMBER, POSITIVE, SHARE

_WORDS: dict[str, Names] = {"support": SUPPORTS, "release": RELEASES, "behaviour": BEHAVIOURS, "law": LAWS}
_TEXTS = ("id", "from", "to", "group", "case", "node", "member", "name", "first", "second")
_RULES = {
    "mp": style.NOT_NEGATIVE,
    "npl": POSITIVE,
    "ei": POSITIVE,
    "area": POSITIVE,
    "radius": POSITIVE,
    "at": SHARE,
    "rho": style.CORRELATION,
}
_UNITS = {
    "x": "m",
    "y": "m",
    "fx": "kN",
    "fy": "kN",
    "m": "kNm",
    "qx": "kN/m",
    "qy": "kN/m",
    "qx_plan": "kN/m",
    "qy_plan": "kN/m",
    "npl": "kN",
    "area": "m²",
    "radius": "m",
}
RIGID_PLASTIC = (
    "Plane frame under quasi-static load; point hinges; first-order equilibrium. Buckling, second-order effects, "
    "connections and rotation capacity are not checked."
)
CASES_NOTE = (
    "The factor on each case's loads, for the whole service life. Give mean and sd, or v and k: the typed load then "
    "lies k standard deviations above its mean."
)


def table(sheet: Sheet, name: str, title: str, columns: str, example: Grid, room: int, *notes: str) -> None:
    """An input table with the given columns, filled from an `example` that has some of them."""
    book = sheet.book

    def cell(row: list[Any], column: str) -> Any:
        value = row[example[0].index(column)] if column in example[0] else None
        return book.word(_WORDS[column], value) if value and column in _WORDS else value

    def rule(column: str) -> style.Rule | None:
        return (
            style.one_of(book.words(_WORDS[column]))
            if column in _WORDS
            else None
            if column in _TEXTS
            else _RULES.get(column, NUMBER)
        )

    sheet.heading(title)
    for note in notes:
        sheet.line(note)
    sheet.input_table(
        name,
        [(column, _UNITS.get(column, ""), rule(column)) for column in columns.split()],
        [[cell(row, column) for column in columns.split()] for row in example[1:]],
        room,
    )


def steel_inputs(check: Recipe, k: float, rho: float) -> None:
    check.input("steel_v", "Coefficient of variation of mp", "v", 0.1, rule=SHARE)
    check.input("steel_k", "Standard deviations from mp up to its mean", "k", k)
    check.input(
        "rho", "Correlation between sections", "ρ", rho, rule=SHARE, note="steel from one batch is strongly correlated"
    )
    check.input(
        "steel_law", "Law of mp", "", check.book.word(LAWS, "normal"), rule=style.one_of(check.book.words(LAWS)[:2])
    )


def settings(data: Sheet, name: str, formulas: dict[str, str]) -> None:
    """A range of settings that follows the inputs. A blank input stays blank."""

    top = data.row
    for key, formula in formulas.items():
        data.put(1, key)
        data.put(2, Formula(f'IF({formula}="","",{formula})'), "value")
        data.row += 1
    data.define(name, data.area(top, 1, data.row - 1, 2))
    data.row += 1


def drawing(check: Recipe, data: Sheet, title: str, room: int, marks: Sequence[charts.Curve] = ()) -> Any:
    data.heading("Points of the drawing")
    x, y = data.result_table(
        "FR_DRAWING(nodes,members)", [("x", "x", "General"), ("y", "y", "General")], 2 * room + 1, "repeat"
    )
    return charts.scatter(check, (title, "x, m", "y, m"), [charts.Curve("Members", x, y), *marks])


def data_sheet(book: Book) -> Sheet:
    """Working cells that feed the functions and the charts. They would fill pages, so the sheet is hidden."""
    data = Sheet(book, "Data", (24, 16, 16, 16, 12, 12))
    data.sheet.sheet_state = "hidden"
    return data
