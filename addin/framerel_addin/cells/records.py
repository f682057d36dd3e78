"""Measured records as they are pasted: with a heading, a column of years or dates, gaps and missing-value marks."""

import datetime
import re
from typing import Any

from framerel.errors import InputError, require, warn_if
from framerel_addin.cells.names import split_unit
from framerel_addin.cells.values import (
    Grid,
    Label,
    Noted,
    as_number,
    cell_label,
    clean,
    is_blank,
    is_date,
    is_heading,
    read_number,
    transpose,
    without_blank_tail,
)
from framerel_addin.cells.vocabulary import COLUMNS, MISSING, NOTES, STATISTICS, TOTALS

_SENTINELS = (-9999, -999, -99999, -999.9, -9999.9, -99.9)
_SEASON = re.compile(r"(\d{4})\s*[/–-]\s*(\d{2}|\d{4})")
_EPOCH = datetime.date(1899, 12, 30)


def _is_missing(value: Any) -> bool:
    if isinstance(value, str) and (not clean(value).strip("-–—−.") or MISSING.find(value)):
        return True
    return value is None or as_number(value) in _SENTINELS


def _year(value: Any) -> int | None:
    if isinstance(value, datetime.date):
        return value.year
    if isinstance(value, str) and (match := _SEASON.fullmatch(clean(value))):
        return int(match[1])
    number = as_number(value)
    return int(number) if number is not None and number.is_integer() and 1700 <= number <= 2200 else None


def _body(grid: Grid, label: Label) -> tuple[Grid, list[int], dict[int, str]]:
    """The record upright, its data rows, and its data columns with their headings. Notes and totals are left out."""
    grid = without_blank_tail(grid)
    filled = [sum(not is_blank(cell) for cell in row) for row in grid]
    if max(filled) > sum(map(bool, filled)):
        grid = transpose(grid)

    def is_data(cell: Any) -> bool:
        return not is_blank(cell) and not is_heading(cell)

    rows = [
        r
        for r, row in enumerate(grid)
        if not any(isinstance(cell, str) and (TOTALS.find(cell) or STATISTICS.find(cell)) for cell in row)
    ]
    # Above a header that names the years or dates, even numbers are only a title.
    header = next(
        (
            r
            for r, row in enumerate(grid[:200])
            if not any(map(is_data, row))
            and any(is_heading(cell) and COLUMNS.find(split_unit(cell)[0]) in ("year", "date") for cell in row)
        ),
        -1,
    )
    first = next((r for r in rows if r > header and any(map(is_data, grid[r]))), None)
    if first is None:
        raise InputError("{place} holds no numbers", place=label)
    rows = [r for r in rows if r >= first]
    headings = [split_unit(cell)[0] if first and isinstance(cell, str) else "" for cell in grid[first - 1]]
    columns = {
        c: heading
        for c, heading in enumerate(headings)
        if not NOTES.find(heading) and any(is_data(grid[r][c]) for r in rows)
    }
    return grid, rows, columns


def read_sample(grid: Grid, label: Label) -> Noted:
    """One column of values, beside which years or running numbers may stand."""
    grid, rows, columns = _body(grid, label)
    values = []
    for c, heading in columns.items():
        cells = [grid[r][c] for r in rows if not is_blank(grid[r][c])]
        years = [_year(cell) for cell in cells]
        known = [year for year in years if year is not None]
        ordered = len(known) == len(years) and known in (sorted(known), sorted(known, reverse=True))
        if len(columns) == 1:
            require(
                not (ordered and len(known) > 4 and abs(known[-1] - known[0]) == len(known) - 1),
                "{place} holds years only; select the measured values too",
                place=label,
            )
        elif ordered or COLUMNS.find(heading) in ("year", "date"):
            repeats = len(known) - len(set(known))
            require(
                repeats <= (len(known) // 2 if all(map(is_date, cells)) else 0),
                "{place} has several values for one year; reduce it with FR_SEASON_MAXIMA first",
                place=label,
            )
            continue
        elif [as_number(cell) for cell in cells] == list(range(1, len(cells) + 1)):
            continue
        values.append(c)
    require(
        len(values) == 1,
        "{place} has {count} columns of values; select one, with or without its years",
        place=label,
        count=len(values),
    )
    c = values[0]
    sample = [read_number(grid[r][c], cell_label(label, grid, r, c)) for r in rows if not _is_missing(grid[r][c])]
    marks = sum(_is_missing(grid[r][c]) and not is_blank(grid[r][c]) for r in rows)
    return Noted(
        sample,
        warn_if(marks > 0, "{place}: {count} values are marked as missing and were left out", place=label, count=marks),
    )


def _read_date(value: Any, label: Label) -> datetime.date:
    """A date, a spreadsheet's day number, or text as 2020-01-31, 31.01.2020, 2020-01 or 01.2020."""
    if isinstance(value, datetime.date):
        return datetime.date(value.year, value.month, value.day)
    if isinstance(value, str):
        for form in ("%Y-%m-%d", "%d.%m.%Y", "%Y/%m/%d", "%Y-%m", "%m.%Y"):
            try:
                return datetime.datetime.strptime(re.split(r"[ T]", clean(value))[0], form).date()
            except ValueError:
                continue
    elif (day := as_number(value)) is not None and 2200 < day < 100_000:
        return _EPOCH + datetime.timedelta(int(day))
    raise InputError(
        "{place} is '{found}'; expected a date, or text as 31.01.2020 or 2020-01-31",
        place=label,
        found="" if value is None else value,
    )


def read_dated(grid: Grid, label: Label) -> list[tuple[datetime.date, float]]:
    """Two columns, date and value. Missing values are left out."""
    grid, rows, columns = _body(grid, label)
    require(
        len(columns) == 2,
        "{place} must have two columns, date and value; found {count}",
        place=label,
        count=len(columns),
    )
    when, what = columns
    if COLUMNS.find(columns[what]) == "date" or (is_date(grid[rows[0]][what]) and not is_date(grid[rows[0]][when])):
        when, what = what, when
    return [
        (
            _read_date(grid[r][when], cell_label(label, grid, r, when)),
            read_number(grid[r][what], cell_label(label, grid, r, what)),
        )
        for r in rows
        if not _is_missing(grid[r][what])
    ]
