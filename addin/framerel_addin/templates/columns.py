"""The columns of the functions' tables, as a sheet heads and checks them."""

from collections.abc import Sequence
from typing import Any

from framerel_addin.cells.names import Names
from framerel_addin.cells.steel.members import LENGTHS
from framerel_addin.cells.steel.words import KINDS, LOAD_LEVELS, SLACK
from framerel_addin.cells.values import Grid
from framerel_addin.cells.vocabulary import BEHAVIOURS, COLUMNS, LAWS, RELEASES, SUPPORTS
from framerel_addin.templates.layout import rules
from framerel_addin.templates.layout.book import Book
from framerel_addin.templates.layout.tables import Column, Table

_WORDS: dict[str, Names] = {
    "support": SUPPORTS,
    "release": RELEASES,
    "behaviour": BEHAVIOURS,
    "law": LAWS,
    "kind": KINDS,
    "load_level": LOAD_LEVELS,
    "slack": SLACK,
}
_TEXTS = (
    "id",
    "from",
    "to",
    "group",
    "case",
    "node",
    "member",
    "name",
    "first",
    "second",
    "note",
    "section",
    "grade",
    "shape",
)
_RULES = {
    **dict.fromkeys(("mp", "sd", "v", *LENGTHS), rules.NOT_NEGATIVE),
    **dict.fromkeys(("npl", "ei", "area", "radius"), rules.POSITIVE),
    "at": rules.SHARE,
    "rho": rules.CORRELATION,
}
_UNITS = {
    **dict.fromkeys(("x", "y", "radius", *LENGTHS), "m"),
    **dict.fromkeys(("fx", "fy", "npl"), "kN"),
    **dict.fromkeys(("qx", "qy", "qx_plan", "qy_plan"), "kN/m"),
    **dict.fromkeys(("m", "mp"), "kNm"),
    "area": "m²",
}
_SPANS = {"x": rules.COORDINATE, "y": rules.COORDINATE, "area": rules.BAR_AREA, "radius": rules.GYRATION}
CORRELATED_PAIRS: dict[str, Any] = {
    "name": "correlation",
    "title": "Correlated pairs",
    "columns": ["first", "second", "rho"],
    "may_be_empty": True,
}


def table_of(book: Book, *, columns: Sequence[str], example: Grid | None = None, **others: Any) -> Table:
    """`example` has a header row, and may lack some of the columns. `others` are fields of the Table."""
    header, *rows = example or [[]]

    def cell(row: Sequence[Any], column: str) -> Any:
        value = row[header.index(column)] if column in header else None
        return book.word(_WORDS[column], value) if value and column in _WORDS else value

    return Table(
        columns=[_column(book, name) for name in columns],
        example=[[cell(row, column) for column in columns] for row in rows],
        **others,
    )


def _column(book: Book, name: str) -> Column:
    rule: rules.Rule | None = _RULES.get(name, rules.NUMBER)
    if name in _WORDS:
        rule = rules.one_of(book.words(_WORDS[name]))
    elif name in _TEXTS:
        rule = None
    return Column(name, book.word(COLUMNS, name), _UNITS.get(name, ""), rule, _SPANS.get(name))
