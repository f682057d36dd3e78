"""Input as people type it gives what clean input gives, or a message that names the cause."""

import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from framerel import InputError
from framerel_addin import udfs as fr
from framerel_addin.cells import vocabulary
from framerel_addin.cells.names import Names
from framerel_addin.cells.values import read_id, read_number

RECORD = [520.0, 810.0, 390.0, 660.0, 1020.0, 450.5, 590.0, 740.0]


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1,5", 1.5),
        ("1\u00a0500,0", 1500),
        ("1 234 567.5", 1234567.5),
        ("−2,5", -2.5),
        ("10%", 0.1),
        ("7,5 %", 0.075),
        ("0,500", 0.5),
        (" 3 ", 3),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        ("2,06E+05", 206000),
        ("1е-3", 0.001),
        (",5", 0.5),
        ("\ufeff12", 12),
        ("1.500", 1.5),
    ],
)
def test_numbers_stored_as_text(text, number):
    assert read_number(text, "x") == number


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("1,500", "ambiguous"),
        ("1 5", "text"),
        ("01.05.2024", "text"),
        ("12 kN", "text"),
        ("nan", "text"),
        ("1_000", "text"),
        ("1e999", "error value|too large"),
        (True, "TRUE"),
        (datetime.datetime(2026, 5, 1), "date"),
        (None, "blank"),
        (" ", "blank"),
        ("#DIV/0!", "error value"),
        (-2146826243, "error value"),
        (float("nan"), "error value"),
    ],
)
def test_what_is_no_number_is_refused_as_such(value, cause):
    with pytest.raises(InputError, match=cause):
        read_number(value, "x")


@given(st.integers(-(10**12), 10**12), st.sampled_from([" ", "\u00a0", "\u202f", ""]), st.sampled_from(".,"))
def test_any_grouped_number_reads_back(cents, space, point):
    text = f"{cents / 100:_.2f}".replace("_", space).replace(".", point).replace("-", "−")
    assert read_number(text, "x") == cents / 100


@given(st.text("0123456789.,-+eE% _−", max_size=10))
def test_the_number_parser_agrees_with_python_or_refuses(text):
    try:
        number = read_number(text, "x")
    except InputError:
        return
    if set(text) <= set("0123456789.-+eE") and text.count(".") < 2:
        assert number == float(text)


def test_one_id_in_every_form():
    assert {read_id(value, "id") for value in (1, 1.0, "1", " 1.0 ", "1,0")} == {"1"}
    assert read_id("1.10", "id") != read_id("1.1", "id")


@pytest.mark.parametrize("city", ["м. Львів", " ЛЬВОВ ", "lvov", "г.Львов", "Львiв", "місто Львів"])
def test_a_city_in_every_form(city):
    assert fr.FR_SITE(city, None, "s0") == 1310


@pytest.mark.parametrize("names", [value for value in vars(vocabulary).values() if isinstance(value, Names)])
def test_no_spelling_stands_for_two_names(names):
    for name, others in names.spellings.items():
        assert {names.find(text) for text in [name, *filter(None, others.split("|"))]} == {name}


@pytest.mark.parametrize(
    "sample",
    [
        [RECORD],
        [["Station", 33345], ["year", "snow"], *([1990 + i, x] for i, x in enumerate(RECORD))],
        [["Snow at the depot"], [None], ["max, Pa"], *([x] for x in RECORD), [None], [None]],
        [
            ["Рік", "Сніг, Па", "Примітка"],
            *([1990 + i, str(x).replace(".", ","), None] for i, x in enumerate(RECORD)),
            [1998, "н/д", "ремонт"],
            [1999, -9999, None],
            [2000, "-", None],
            ["Разом", 5180.5, None],
        ],
        [[x, f"{1990 + i}/{91 + i}"] for i, x in enumerate(RECORD)],
        [list(range(1990, 1999)), [*RECORD, "NA"]],
        [[i + 1, 2010 - i, x] for i, x in enumerate(RECORD)],
    ],
)
def test_a_record_in_every_form(sample):
    assert fr.FR_MAXIMA_FIT(sample, 50) == fr.FR_MAXIMA_FIT(RECORD, 50)


@pytest.mark.parametrize(
    ("sample", "cause"),
    [
        ([[x, x + 1] for x in RECORD], "2 columns"),
        ([*RECORD, "5o0"], "row 9"),
        (["1,500", *RECORD], "ambiguous"),
        (["450,5", "1.330", *RECORD], "ambiguous"),
        ([*RECORD, "#N/A"], "error value"),
        (list(range(1990, 2000)), "years only"),
        ([[1990 + i // 2, x] for i, x in enumerate(RECORD)], "FR_SEASON_MAXIMA"),
        ([*RECORD, datetime.datetime(2026, 5, 3)], "date"),
    ],
)
def test_a_doubtful_record_is_refused(sample, cause):
    assert cause in fr.FR_MAXIMA_FIT(sample, 50, None, "status")


def test_a_daily_record_is_reduced_by_winter_and_thin_ones_are_reported():
    days = [datetime.datetime(2000, 7, 1) + datetime.timedelta(n) for n in range(4 * 365)]
    record = [
        ["Дата", "Сніг"],
        *([day, "н/д" if day.year == 2002 and day.month < 4 else day.year - 2000 + day.month / 100] for day in days),
    ]
    assert fr.FR_SEASON_MAXIMA(record, "зима") == [["year", "value"], [2000, 1.06], [2002, 3.06], [2003, 4.06]]
    assert fr.FR_SEASON_MAXIMA(record, "winter", "status").endswith("2001")
    assert fr.FR_SEASON_MAXIMA(record, "year")[1:] == [[2001, 1.12], [2002, 2.12], [2003, 3.12]]
    assert "expected a date" in fr.FR_SEASON_MAXIMA([["01/02/2020", 1], ["02/02/2020", 2]], "year", "status")


@pytest.mark.parametrize(
    "site",
    [
        [["Майданчик", None], ["Параметр", "Значення"], ["S0, Па", "1 550"], [None, None], ["w0", None]],
        [["s0", "w0"], [1550, 370]],
        [["s0"], [1550]],
        [[None, "s0", 1550, "from the map"]],
    ],
)
def test_a_site_in_every_form(site):
    assert fr.FR_SNOW_MAX(site, 50) == pytest.approx(1550)


@pytest.mark.parametrize(
    ("site", "cause"),
    [
        ([["snow_scael", 1], ["s0", 1]], "snow_scale"),
        ([["s0", 1], ["s0", 2]], "twice"),
        (1550, "expected a city, or a range of names and values"),
        ([["w0", 400]], "no parameters for snow"),
        ([["s0", 1], ["snow_location", 1], ["snow_scale", 1]], "twice"),
        ([["snow_v", 1.3], ["snow_sd", 390]], "lacks"),
        ([["s0", 1000], ["snow_v", 0.5]], "snow_annual_v"),
    ],
)
def test_a_doubtful_site_is_refused(site, cause):
    assert cause in fr.FR_SNOW_MAX(site, 50, None, "status")
