"""From a daily or monthly record to one maximum a year."""

import datetime
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from framerel.errors import Warnings, require, require_choice, warn_if

_WINTER_MONTHS = (11, 12, 1, 2, 3)
THIN = 0.7
"""A season with less than this share of the usual number of readings is thin."""


@dataclass(frozen=True)
class Season:
    """A winter runs from July to June and has the `year` in which it starts; its readings count from November to
    March.
    """

    year: int
    maximum: float
    readings: int
    thin: bool


@dataclass(frozen=True)
class SeasonalMaxima:
    seasons: tuple[Season, ...]
    warnings: Warnings

    @property
    def full(self) -> list[Season]:
        """The seasons to fit: a thin one may have missed its peak, which would lower the fit."""
        return [season for season in self.seasons if not season.thin]


def seasonal_maxima(record: Iterable[tuple[datetime.date, float]], season: str) -> SeasonalMaxima:
    """The largest value of each `winter` or calendar `year`."""
    require_choice("season", season, ("winter", "year"))
    winter = season == "winter"
    values, days = defaultdict(list), defaultdict(set)
    for day, value in record:
        year = day.year - (winter and day.month < 7)
        values[year].append(value)
        if not winter or day.month in _WINTER_MONTHS:
            days[year].add(day)
    require(bool(days), "record has no readings in the season")
    usual = np.quantile([len(days[year]) for year in values], 0.75, method="higher")
    seasons = tuple(
        Season(year, max(values[year]), len(days[year]), bool(len(days[year]) < THIN * usual))
        for year in sorted(values)
    )
    thin = [one.year for one in seasons if one.thin]
    return SeasonalMaxima(
        seasons,
        warn_if(
            bool(thin),
            "thin seasons were left out, having under 70 % of the usual {usual} readings: {years}",
            usual=int(usual),
            years=thin,
        ),
    )
