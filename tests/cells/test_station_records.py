"""Records as NOAA, rp5 and national services export them."""

import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from framerel_addin import udfs as fr
from framerel_addin.cells.dates import read_dates

DAYS = [datetime.date(2019, 1, 5), datetime.date(2019, 3, 25), datetime.date(2020, 1, 5), datetime.date(2020, 3, 25)]
MAXIMA = [["year", "value"], [2019, 21], [2020, 25]]
GUSTS = [24.1, 27.3, 22.8, 30.2, 25.5, 23.9, 28.4, 26.0, 21.7, 24.9, 33.0, 25.1]


@pytest.mark.parametrize("mark", [999.9, 9999, "999,9", -9999, "///", "Измерение невозможно или неточно."])
def test_marks_of_missing_values(mark):
    record = list(map(list, zip(DAYS, [21, mark, 25, mark], strict=True)))
    assert fr.FR_SEASON_MAXIMA(record, "year") == MAXIMA
    assert "2 values are marked as missing" in fr.FR_SEASON_MAXIMA(record, "year", "status")
    assert fr.FR_MAXIMA_FIT([*GUSTS, mark], 50) == fr.FR_MAXIMA_FIT(GUSTS, 50)


def test_a_true_value_that_looks_like_a_mark_is_kept():
    loads = [620, 999.9, 840, 1130, 710, 905]
    assert fr.FR_MAXIMA_FIT(loads, 50, "moments", "scale") == pytest.approx(np.std(loads, ddof=1) * 6**0.5 / np.pi)


@pytest.mark.parametrize(
    "layout",
    [
        lambda day: [float(f"{day:%Y%m%d}")],
        lambda day: [f"{day:%Y%m%d}12"],
        lambda day: [f"{day:%d/%m/%Y}"],
        lambda day: [f"{day.month}/{day.day}/{day.year} 0:00"],
        lambda day: [f"{day:%d.%m.%Y} 09:00"],
        lambda day: [day.year, day.month, day.day],
        lambda day: [day.year, day.month],
    ],
)
def test_layouts_of_dates(layout):
    values = [21, "Менее 0.5", 25, "Снежный покров не постоянный."]
    record = [[*layout(day), value] for day, value in zip(DAYS, values, strict=True)]
    assert fr.FR_SEASON_MAXIMA(record, "year") == MAXIMA


def test_a_date_in_headed_columns_of_any_order():
    rows = [[value, day.day, day.month, day.year] for day, value in zip(DAYS, [21, 3, 25, 4], strict=True)]
    assert fr.FR_SEASON_MAXIMA([["Порив, м/с", "День", "Місяць", "Рік"], *rows], "year") == MAXIMA


@given(
    st.lists(st.dates(datetime.date(1850, 1, 1), datetime.date(2100, 1, 1)), max_size=8),
    st.sampled_from(["%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y", "%d.%m.%Y", "%Y-%m-%dT00:00"]),
)
def test_dates_come_back_from_their_text(days, layout):
    days = [*days, datetime.date(2015, 3, 25)]
    assert read_dates([day.strftime(layout) for day in days], str) == days


def snow_days(lengths):
    """A winter for each length in days, with a depth that rises and falls, and no reading on bare ground."""
    return [
        [datetime.date(2000 + at, 12, 1) + datetime.timedelta(day), 10.0 + 4 * min(day, length - 1 - day)]
        for at, length in enumerate(lengths)
        for day in range(length)
    ]


def test_mild_winters_are_kept_where_snow_free_days_are_absent():
    record = snow_days([100, 21, 90, 110, 41, 95, 100, 11])
    assert [row[0] for row in fr.FR_SEASON_MAXIMA(record, "winter")[1:]] == list(range(2000, 2007))
    assert "a gap in the record: 2001, 2004" in fr.FR_SEASON_MAXIMA(record, "winter", "status")


def test_a_spike_of_snow_is_named():
    record = snow_days([100, 95, 90, 110, 105, 95])
    assert fr.FR_SEASON_MAXIMA(record, "winter", "status") == "OK"
    record[105][1] = 230.0
    assert "230 (2001-12-06)" in fr.FR_SEASON_MAXIMA(record, "winter", "status")


def test_an_outlier_is_named_before_it_steers_a_fit_and_sound_records_seldom_are():
    assert "steers a fit: 91.4" in fr.FR_MAXIMA_FIT([*GUSTS, 91.4], 50, None, "status")
    rng = np.random.default_rng(0)
    statuses = [fr.FR_MAXIMA_FIT(rng.gumbel(250, 110, 30).tolist(), 50, None, "status") for _ in range(150)]
    assert sum("steers a fit" in status for status in statuses) <= 6
