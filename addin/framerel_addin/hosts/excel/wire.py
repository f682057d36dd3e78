"""What crosses COM between the add-in's VBA and the solver. Each crossing costs milliseconds, and each cell adds to it.

A request is the function's name, a detail, the arguments' layouts, whether to forget all tables, and the arguments.
A layout is "-" for one value, "areas" for a range of several areas, or "number rows columns" for a table. A table
comes without its blank last rows, and only once; later requests give its number alone.

A refusal is a value here, never an exception, whose text would pass through the system's code page.
"""

from collections.abc import Sequence
from typing import Any

from framerel.errors import FramerelError, InputError, Message
from framerel_addin.cells.languages import LANGUAGES, translator
from framerel_addin.cells.values import CellError, Grid, to_grid
from framerel_addin.functions.call import call
from framerel_addin.functions.catalogue import FUNCTIONS
from framerel_addin.functions.declaration import Function
from framerel_addin.xlwings_import import xlwings

LONGEST_IN_ARRAY = 255
"""With a longer text in it, Excel turns a whole array from VBA into #VALUE!."""
_LONGEST_TEXT = 32_767
_SEND_ALL_AT = 3
"""A sheet that asks for a third item of one problem is likely to ask for the rest, so they all go with it."""
_CAUSES_TOLD = 3

_tables: dict[str, Grid] = {}


def _exposed(function: Any) -> Any:
    """Without ndim=2 a row and a column look alike, and without err_to_str an error cell arrives as a blank."""
    function.__annotations__ = {}  # xlwings would read them as converters
    xlwings.arg("*cells", ndim=2, err_to_str=True)(function)
    return xlwings.func(function)


def _arguments(function: Function, layouts: str, is_fresh: bool, cells: Sequence[Any]) -> list[Grid]:
    """Every table is stored before anything is refused, since VBA will not send it again."""
    if is_fresh:
        _tables.clear()
    names = [*(argument.name for argument in function.arguments), "item"]
    grids, scattered = [], []
    for name, layout, value in zip(names, layouts.split(";"), cells, strict=True):
        if layout == "areas":
            scattered.append(name)
        grids.append(value if layout in ("-", "areas") else _table(layout, value))
    if scattered:
        raise InputError("{name} has several areas; select one rectangle", name=scattered[0])
    return grids


def _table(layout: str, value: Grid) -> Grid:
    number, rows, columns = layout.split()
    filled = _tables.setdefault(number, value)
    return filled + [[None] * int(columns)] * (int(rows) - len(filled))


def _status_language(item: Any) -> str | None:
    """The language in which a single item asks for the status, if it does."""
    text = str(to_grid(item, "item")[0][0]).strip().lower()
    return next((language for language in LANGUAGES if text in ("status", f"status_{language}")), None)


def _result(function: Function, arguments: Sequence[Any]) -> Grid:
    try:
        return to_grid(call(function, arguments), "item")
    except FramerelError as error:
        return [[CellError(error.message)]]


def _cut(value: Any, longest: int) -> Any:
    """A text within Excel's limit, which counts UTF-16 units, with an ellipsis if some of it is lost."""
    if not isinstance(value, str):
        return value
    units = value.encode("utf-16-le", "replace")
    if len(units) <= 2 * longest:
        return "".join(value)  # no subclass of str crosses COM
    return units[: 2 * longest - 2].decode("utf-16-le", "ignore") + "…"


def _other_items(function: Function, values: Sequence[Grid]) -> list[Any]:
    """Name and value of each single item, if the arguments are one problem and not a range of them."""
    statuses = ["status", *(f"status_{language}" for language in LANGUAGES if language != "en")]
    pairs = []
    for name in (*statuses, *(item.name for item in function.items if not item.table)):
        result = _result(function, [*values, name])
        if len(result) > 1 or len(result[0]) > 1:
            return []
        pairs += [name, _cut(result[0][0], _LONGEST_TEXT)]
    return pairs


@_exposed
def answer(name: str, detail: str, layouts: str, is_fresh: bool, *cells: Any) -> list[Any]:
    """The result's rows, columns and cells, and then perhaps pairs of another item's name and its value.

    `detail` is "#" and the number of this request among those about the same problem.
    """
    function, others = FUNCTIONS[name], []
    try:
        *values, item = _arguments(function, layouts, is_fresh, cells)
    except InputError as error:
        language = _status_language(cells[-1])
        status = Message("Error: {cause}", cause=error.message)
        result = [[status.render(translator(language)) if language else CellError(error.message)]]
    else:
        result = _result(function, [*values, item])
        if int(detail[1:]) == _SEND_ALL_AT:
            others = _other_items(function, values)
    longest = _LONGEST_TEXT if len(result) == len(result[0]) == 1 else LONGEST_IN_ARRAY
    return [len(result), len(result[0]), *(_cut(cell, longest) for row in result for cell in row), *others]


@_exposed
def why(name: str, detail: str, layouts: str, is_fresh: bool, *cells: Any) -> str:
    """The cause of an error or warning, or an empty text.

    `detail` is "#", the language, and the row and column of the cell within the result.
    """
    language, row, column = detail[1:].split()
    function, translate = FUNCTIONS[name], translator(language)
    try:
        *values, item = _arguments(function, layouts, is_fresh, cells)
    except InputError as error:
        return error.message.render(translate)
    result = _result(function, [*values, item])
    statuses = _result(function, [*values, f"status_{language}"])
    return "\n".join(_causes(result, statuses, int(row), int(column), language))


def _causes(result: Grid, statuses: Grid, row: int, column: int, language: str) -> list[str]:
    """Those of the chosen cell. If it is sound, those of the others, since the formula may have combined them."""

    def at(grid: Grid) -> list[Any]:
        return [grid[min(row, len(grid) - 1)][min(column, len(grid[0]) - 1)]]

    def texts(cells: list[Any], words: list[Any]) -> list[str]:
        refusals = [cell.message.render(translator(language)) for cell in cells if isinstance(cell, CellError)]
        return list(dict.fromkeys(refusals or [word for word in words if word != "OK"]))[:_CAUSES_TOLD]

    def every(grid: Grid) -> list[Any]:
        return [cell for cells in grid for cell in cells]

    own = texts(at(result), at(statuses))
    others = texts(every(result), every(statuses))
    elsewhere = Message("this cell is sound; elsewhere in the result: {cause}", cause="; ".join(others))
    return own or ([elsewhere.render(translator(language))] if others else [])
