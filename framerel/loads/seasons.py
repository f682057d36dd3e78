"""From a daily or monthly record to one maximum a year."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from framerel.errors import Warnings, require, require_choice, warn_if
from framerel.loads.outliers import outliers
from framerel.numerics import Array

Readings = dict[datetime.date, float]

_FIRST_MONTH_OF_WINTER = 7
_SUMMER_MONTHS = (6, 7, 8, 9)
_WINTER_MONTHS = (11, 12, 1, 2, 3)
THIN = 0.7
"""A season with less than this share of the usual number of readings is thin."""
_HARDLY_ANY, _NEAR_ZERO = 0.1, 0.25
"""Shares of all readings, and of a winter's maximum. In a full record of snow, half the readings or more are 0."""
_MARK = 2.0
"""No weather repeats a record exactly at this many times every other reading."""
_NEAR_DAYS, _SPIKE = 3, 4.0
"""No snow that is this many times as deep as on the days before is gone again within so many days."""
_FULL_YEAR_QUANTILE = 0.75
"""Of the years' counts of readings: a full year, even where half of the record is thin."""


@dataclass(frozen=True)
class Season:
    """A year, or a winter from July to June.

    A winter has the `year` in which it starts, and its readings count from November to March.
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
    is_winter = season == "winter"
    by_year = defaultdict[int, dict[datetime.date, float]](dict)
    for day, value in record:
        readings = by_year[day.year - (is_winter and day.month < _FIRST_MONTH_OF_WINTER)]
        readings[day] = max(value, readings.get(day, value))
    counts = {
        year: sum(not is_winter or day.month in _WINTER_MONTHS for day in by_year[year]) for year in sorted(by_year)
    }
    require(any(counts.values()), "record has no readings in the season")

    usual = int(np.quantile(list(counts.values()), _FULL_YEAR_QUANTILE, method="higher"))
    sparse = [year for year, count in counts.items() if count < THIN * usual]
    mild = []
    if is_winter and _omits_bare_ground(list(by_year.values())):
        mild = [year for year in sparse if min(counts) < year < max(counts)]  # the first and last may be cut short
    thin = [year for year in sparse if year not in mild]
    seasons = tuple(Season(year, max(by_year[year].values()), count, year in thin) for year, count in counts.items())

    warnings = warn_if(
        bool(thin),
        "thin seasons were left out, having under 70 % of the usual {usual} readings: {years}",
        usual=usual,
        years=thin,
    )
    warnings += warn_if(
        bool(mild),
        "the record omits snow-free days, so winters with few readings were kept as mild ones; remove any that "
        "is a gap in the record: {years}",
        years=mild,
    )
    return SeasonalMaxima(
        seasons, warnings + _doubtful_peaks([by_year[one.year] for one in seasons if not one.thin], is_winter)
    )


def _omits_bare_ground(winters: Sequence[Readings]) -> bool:
    """Whether a day with no snow has no reading: hardly any is 0 or in summer, yet each winter starts near 0."""
    readings = [pair for winter in winters for pair in winter.items()]
    bare = sum(value == 0 or day.month in _SUMMER_MONTHS for day, value in readings)
    least, most = (np.median([pick(winter.values()) for winter in winters]) for pick in (min, max))
    return bare < _HARDLY_ANY * len(readings) and bool(least < _NEAR_ZERO * most)


def _doubtful_peaks(seasons: Sequence[Readings], is_snow: bool) -> Warnings:
    """Name each maximum that is an outlier among the others; and, since snow lies for days, each high lone spike."""
    days = [max(readings, key=readings.__getitem__) for readings in seasons]
    peaks = np.array([readings[day] for readings, day in zip(seasons, days, strict=True)])
    doubtful = outliers(peaks) | _are_marks(seasons, peaks)
    if is_snow and len(peaks):
        are_lone = [_is_lone(readings, day) for readings, day in zip(seasons, days, strict=True)]
        doubtful |= are_lone & (peaks >= np.median(peaks))
    return warn_if(
        doubtful.any(),
        "these maxima stand far above the rest; check them, since each steers a fit: {values}",
        values=[f"{peaks[at]:g} ({days[at]})" for at in np.flatnonzero(doubtful)],
    )


def _are_marks(seasons: Sequence[Readings], peaks: Array) -> Array:
    """One value that recurs far above every other reading is a mark for a gap, of a kind that is not known."""
    is_highest = peaks == peaks.max(initial=0.0)
    others = [value for readings in seasons for value in readings.values() if value < peaks.max()]
    stands_out = 0 < _MARK * max(others, default=0.0) < peaks.max(initial=0.0)
    return is_highest & (stands_out and is_highest.sum() > 1)


def _is_lone(readings: Readings, day: datetime.date) -> bool:
    """Whether the days just before and just after both have readings, all far lower."""
    sides = [
        [
            readings[near]
            for step in range(1, _NEAR_DAYS + 1)
            if (near := day + datetime.timedelta(way * step)) in readings
        ]
        for way in (-1, 1)
    ]
    return all(sides) and 0 < _SPIKE * max(map(max, sides)) < readings[day]
