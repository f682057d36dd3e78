"""A table of members at one site. The whole table is read, so no row can be left out or stand beside another's β."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from framerel.errors import InputError, Message, Warnings
from framerel.numerics import TIE_DECIMALS
from framerel.structures.member import check_member
from framerel_addin.cells.geometry import numbers
from framerel_addin.cells.names import Names
from framerel_addin.cells.sites import make_site
from framerel_addin.cells.tables import Row, Table
from framerel_addin.cells.values import Grid, read_id
from framerel_addin.functions.declaration import Argument, Example, Function, Item
from framerel_addin.functions.loads import MODEL, SITE, YEARS

_COLUMNS = {
    "mean_r": "Rm",
    "sd_r": "σR",
    "mean_dead": "Dm",
    "sd_dead": "σD",
    "snow_effect": "aS",
    "wind_effect": "aW",
}
_SCHEDULE = Table(
    numbers(*_COLUMNS),
    {"id": read_id},
    other_headers=Names({"id": "mark|member|елемент|элемент"} | _COLUMNS),
)


@dataclass(frozen=True)
class _Schedule:
    rows: list[Row]
    betas: list[float]
    pfs: list[float]
    warnings: Warnings

    @property
    def weakest(self) -> int:
        return int(np.argmin(self.betas))


def _solve(site: Any, years: float, rows: list[Row], model: str | None) -> _Schedule:
    for row in rows:
        row.setdefault("id", Message("row {row}", row=row.number))
    columns = [np.array([row[name] for row in rows]) for name in _COLUMNS]
    try:
        check = check_member(make_site(site, model), years, *columns)
    except InputError as error:
        raise InputError(_with_mark(error.message, rows)) from None
    warnings = tuple(_with_mark(warning, rows) for warning in check.warnings)
    return _Schedule(rows, check.beta.tolist(), check.pf.tolist(), warnings)


def _with_mark(message: Message, rows: list[Row]) -> Message:
    """For the first member that it applies to, unless it is about the site."""
    if message.where.shape != (len(rows),):
        return message.first()
    return Message("{place}: {cause}", place=rows[int(message.where.argmax())]["id"], cause=message.first())


def _members(schedule: _Schedule) -> Grid:
    rows = (
        [row.number, row["id"], *(row[name] for name in _COLUMNS), beta, pf]
        for row, beta, pf in zip(schedule.rows, schedule.betas, schedule.pfs, strict=True)
    )
    return [["row", "id", *_COLUMNS, "beta", "pf"], *sorted(rows, key=lambda row: round(row[-2], TIE_DECIMALS))]


def _by_row(schedule: _Schedule) -> Grid:
    betas = {row.number: beta for row, beta in zip(schedule.rows, schedule.betas, strict=True)}
    return [["beta"], *([betas.get(number, "")] for number in range(2, max(betas) + 1))]


FUNCTIONS = (
    Function(
        "FR_SCHEDULE",
        "FR_MEMBER for each row of a table of members. One bad row stops it.",
        (
            SITE,
            YEARS,
            Argument(
                "members",
                "Table: id (optional), mean_r, sd_r, mean_dead, sd_dead, snow_effect, wind_effect; or "
                "Mark, Rm, σR, Dm, σD, aS, aW",
                _SCHEDULE.read,
                whole=True,
            ),
            MODEL,
        ),
        _solve,
        (
            Item("beta", "The least β", lambda schedule: min(schedule.betas)),
            Item("weakest", "The member that has it", lambda schedule: schedule.rows[schedule.weakest]["id"]),
            Item("count", "Number of members", lambda schedule: len(schedule.rows)),
            Item("members", "row, id, the inputs, beta, pf; the weakest first", _members, table=True),
            Item(
                "by_row", "beta for each row of the range after its first; blank where it has none", _by_row, table=True
            ),
        ),
        Example(("Kyiv", 50, [["id", *_COLUMNS], ["B1", 300, 24, 80, 8, 0.06, 0.15]]), 2.3216, "quadrature"),
    ),
)
