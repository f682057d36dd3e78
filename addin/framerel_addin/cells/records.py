"""Measured records as they are pasted: with a heading, a column of years or dates, gaps and missing-value marks."""

import datetime
import re
from typing import Any

from framerel.errors import InputError, Message, Warnings, require, warn_if
from framerel_addin.cells.dates import date_of_parts, read_dates
from framerel_addin.cells.names import Names, split_unit
from framerel_addin.cells.readings import read_readings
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
    transpose,
    without_blank_tail,
)
from framerel_addin.cells.vocabulary import COLUMNS, NOTES, STATISTICS, TOTALS

_SEASON = re.compile(r"(\d{4})\s*[/–-]\s*(\d{2}|\d{4})")
_FEW = 0.25  # of a record's values; with more below zero, it is one of temperatures or of suction
_DATE_PARTS = Names(
    {
        "year": f"{COLUMNS.spellings['year']}|yr|yyyy|рррр|гггг",
        "month": "місяць|месяц|mo|mon|mm",
        "day": "день|число|доба|сутки|da|dy|dd",
    }
)
_YEARS = range(1700, 2201)
"""A whole number in this range may be a year."""
_TITLE_ROWS = 200
"""A station's export has its header within so many rows."""


def _year(value: Any) -> int | None:
    if isinstance(value, datetime.date):
        return value.year
    if isinstance(value, str) and (match := _SEASON.fullmatch(clean(value))):
        return int(match[1])
    number = as_number(value)
    return int(number) if number is not None and number.is_integer() and int(number) in _YEARS else None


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
            for r, row in enumerate(grid[:_TITLE_ROWS])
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
    rows, warnings = _without_summaries(grid, rows, columns)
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
    readings, marks = read_readings([grid[r][c] for r in rows], label, lambda at: cell_label(label, grid, rows[at], c))
    negative = [value for value in readings.values() if value < 0]
    warnings += warn_if(
        0 < len(negative) <= _FEW * len(readings),
        "{place} has a few negative values among positive ones; clear them if they mark gaps: {values}",
        place=label,
        values=negative,
    )
    return Noted(list(readings.values()), marks + warnings)


def _without_summaries(grid: Grid, rows: list[int], columns: dict[int, str]) -> tuple[list[int], Warnings]:
    """A word in the column of years heads a mean, a norm or the like."""
    for c in list(columns) if len(columns) > 1 else ():
        years = sum(_year(grid[r][c]) is not None for r in rows)
        worded = [r for r in rows if is_heading(grid[r][c]) and not re.search(r"\d", grid[r][c])]
        if worded and years + len(worded) == len(rows) and years > len(worded):
            left_out = [grid[r][c] for r in worded]
            warning = Message("these rows have no year, and were left out: {names}", names=left_out)
            return [r for r in rows if r not in worded], (warning,)
    return rows, ()


def read_dated(grid: Grid, label: Label) -> Noted:
    """Dates and values. The date is one column, or a column each for the year, the month and perhaps the day."""
    grid, rows, columns = _body(grid, label)
    parts = _date_parts(grid, rows, columns)
    others = [c for c in columns if c not in parts.values()]
    require(
        len(others) == (1 if parts else 2),
        "{place} must have two columns, date and value; found {count}",
        place=label,
        count=len(columns),
    )
    when, what = others[0], others[-1]
    if COLUMNS.find(columns[what]) == "date" or (is_date(grid[rows[0]][what]) and not is_date(grid[rows[0]][when])):
        when, what = what, when

    cells = [grid[r][what] for r in rows]
    readings, warnings = read_readings(cells, label, lambda at: cell_label(label, grid, rows[at], what))
    rows = [rows[at] for at in readings]
    if parts:
        dates = [_date_in(grid[r], parts, cell_label(label, grid, r, parts["year"])) for r in rows]
    else:
        dates = read_dates([grid[r][when] for r in rows], lambda at: cell_label(label, grid, rows[at], when))
    return Noted(list(zip(dates, readings.values(), strict=True)), warnings)


def _date_parts(grid: Grid, rows: list[int], columns: dict[int, str]) -> dict[str, int]:
    """The columns of year, month and day, if the date is split. With no headings they stand first, in that order."""
    headed = {name: c for c, heading in reversed(columns.items()) if (name := _DATE_PARTS.find(heading))}
    if {"year", "month"} <= headed.keys():
        return headed
    *firsts, _ = columns or [0]
    is_unheaded = not any(columns.values())
    if (
        is_unheaded
        and len(firsts) in (2, 3)
        and _year(grid[rows[0]][firsts[0]])
        and not is_date(grid[rows[0]][firsts[0]])
    ):
        return dict(zip(("year", "month", "day"), firsts, strict=False))
    return {}


def _date_in(row: list[Any], parts: dict[str, int], place: Label) -> datetime.date:
    return date_of_parts(row[parts["year"]], row[parts["month"]], row[parts["day"]] if "day" in parts else 1, place)
