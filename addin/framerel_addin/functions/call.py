"""Calling a function with cell values: the item, the status, the report and the cache."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from framerel.errors import FramerelError, InputError, Message, SolverError, require
from framerel_addin.cells.languages import LANGUAGES, translator
from framerel_addin.cells.values import CellError, Grid, is_blank, read_text, to_grid
from framerel_addin.functions.cache import CACHE
from framerel_addin.functions.declaration import Function, Item
from framerel_addin.functions.solution import Solution

Translate = Callable[[str], str]
_MAX_ITEMS = 200
_SMALLEST = 2.3e-308
"""A spreadsheet has no smaller number but 0."""


def call(function: Function, arguments: Sequence[Any]) -> Any:
    """A number, a text or a list of rows. Raises FramerelError for a refusal; in an array, a cell is a CellError."""
    count = len(function.arguments)
    require(
        len(arguments) <= count + 1,
        "{function} takes at most {most} arguments; found {count}",
        function=function.name,
        most=count + 1,
        count=len(arguments),
    )
    *values, item = list(arguments) + [None] * (count + 1 - len(arguments))
    items = to_grid(item, "item")
    if len(items) == len(items[0]) == 1:
        result = _answer(function, values, items[0][0])
        if isinstance(result, CellError):
            raise InputError(result.message)
        return result
    return _answer_each(function, values, items)


def _answer_each(function: Function, values: list[Any], items: Grid) -> Grid:
    """A range of items gives a range of results; a row of items goes with a column of problems."""
    require(len(items) * len(items[0]) <= _MAX_ITEMS, "item has more than 200 cells")
    rows = []
    for names in items:
        blocks = [to_grid(_answer(function, values, name), "item") for name in names]
        height = max(map(len, blocks))
        require(
            all(len(block[0]) == 1 for block in blocks) and (height == 1 or len(items) == 1),
            "a range of items takes single results, or a row of items a column of them",
        )
        rows += [[block[row % len(block)][0] for block in blocks] for row in range(height)]
    return rows


def _answer(function: Function, values: list[Any], item: Any) -> Any:
    name, translate = "", translator("en")
    try:
        name, translate = _read_item(function, item)
        with np.errstate(all="ignore"):  # what is not finite is refused by name further on
            grids = [to_grid(value, argument.name) for argument, value in zip(function.arguments, values, strict=True)]
            return _result(function, CACHE.solve(function, grids), name, translate)
    except FramerelError as error:
        cause = error.message
    except Exception as error:  # a fault of ours must still reach the cell as an error, with a cause to report
        cause = Message(
            "framerel failed on these inputs ({cause}); please report it", cause=f"{type(error).__name__}: {error}"
        )
        if name != "status":
            raise SolverError(cause) from error
    return _status(cause, [], translate) if name == "status" else CellError(cause)


def _read_item(function: Function, item: Any) -> tuple[str, Translate]:
    """The item's name, and the language of its texts: "status_uk" is "status" in Ukrainian."""
    if is_blank(item):
        return function.items[0].name, str
    text = read_text(item, "item")
    stem, _, language = text.lower().rpartition("_")
    if language in LANGUAGES:
        return function.item_names.read(stem, "item"), translator(language)
    return function.item_names.read(text, "item"), str


def _result(function: Function, solution: Solution, name: str, translate: Translate) -> Any:
    if name == "status":
        return _shaped(solution, _statuses(function, solution, translate))
    if name == "report":
        return _report(function, solution, translate)
    item = next(item for item in function.items if item.name == name)
    values = solution.values(item)
    if not item.table:
        return _shaped(
            solution, [_cell(value, translate) for value in values] if Message in set(map(type, values)) else values
        )
    require(solution.size == 1, "the item {item} is a table, so it takes one problem, not a range of them", item=name)
    return (
        values[0]
        if isinstance(values[0], CellError)
        else [[_cell(value, translate) for value in row] for row in values[0]]
    )


def _shaped(solution: Solution, values: list[Any]) -> Any:
    width = solution.shape[1]
    return values[0] if solution.size == 1 else [values[at : at + width] for at in range(0, len(values), width)]


def _cell(value: Any, translate: Translate) -> Any:
    if isinstance(value, Message):
        return value.render(translate)
    if isinstance(value, str) or value is None:
        return value or ""
    if not np.isfinite(value):
        return CellError(Message("{item} has no finite value for these inputs", item="a cell of the table"))
    return float(value) if abs(value) > _SMALLEST else 0.0


def _status(cause: Message | None, warnings: list[Message], translate: Translate) -> str:
    if cause is not None:
        return Message("Error: {cause}", cause=cause).render(translate)
    texts = dict.fromkeys(warning.render(translate) for warning in warnings)
    return Message("Warning: {cause}", cause="; ".join(texts)).render(translate) if texts else "OK"


def _statuses(function: Function, solution: Solution, translate: Translate) -> list[str]:
    firsts = solution.values(function.items[0])
    return [
        _status(first.message if isinstance(first, CellError) else None, warnings, translate)
        for first, warnings in zip(firsts, solution.warnings(), strict=True)
    ]


def _report(function: Function, solution: Solution, translate: Translate) -> Any:
    """Name and value for one problem; a header and a row each for many. An item that no row has is left out."""

    def has_value(item: Item) -> bool:
        return not item.table and not all(isinstance(value, CellError) for value in solution.values(item))

    columns = [
        [item.name, *(_cell(value, translate) for value in solution.values(item))]
        for item in function.items
        if has_value(item)
    ]
    first = solution.values(function.items[0])[0]
    if not columns and isinstance(first, CellError):
        return first
    columns.append(["status", *_statuses(function, solution, translate)])
    return columns if solution.size == 1 else [list(row) for row in zip(*columns, strict=True)]
