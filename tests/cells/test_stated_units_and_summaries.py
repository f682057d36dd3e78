"""Units that contradict each other, and rows that only look like summaries or like data."""

import datetime

import pytest

from framerel_addin import udfs as fr


def beam(mp="mp, kNm", loads=(("case", "member", "qy, кН/м"), ("G", 1, -10)), item=None):
    """Simply supported over 6 m, with mp 100: the load factor is 8·100/(q·36)."""
    nodes = [["id", "x, m", "y, m", "support"], [1, 0, 0, "pinned"], [2, 6, 0, "roller"]]
    return fr.FR_COLLAPSE(nodes, [["id", "from", "to", mp], [1, 1, 2, 100]], list(map(list, loads)), item)


@pytest.mark.parametrize("mp", ["mp, kNm", "Mp [кН·м]", "mp (kN-m)", "mp"])
def test_units_that_agree_pass(mp):
    assert beam(mp, item="status") == "OK"


@pytest.mark.parametrize("mp", ["Mp, кН·см", "mp, т·м", "mp, tf*m", "mp, Nmm"])
def test_units_that_disagree_between_tables_are_named(mp):
    assert "do not agree" in beam(mp, item="status")


def test_a_position_in_metres_is_refused():
    assert "share of the member" in beam(loads=[("member", "fy", "at, m"), (1, -100, 0.5)], item="status")


@pytest.mark.parametrize("name", ["Total", "Всього"])
def test_a_case_called_total_is_a_load(name):
    loads = [("case", "member", "qy"), ("G", 1, -10), (name, 1, -10), ("Разом", None, -20)]
    assert beam(loads=loads) == pytest.approx(800 / (20 * 36))


def test_a_row_with_a_word_for_its_year_is_left_out_and_named():
    record = [["Рік", "h"], [2001, 42], [2002, 55], [2003, 31], [2004, 78], [2005, 64], ["Норма", 50]]
    assert fr.FR_MAXIMA_FIT(record, 50, None, "count") == 5
    assert "Норма" in fr.FR_MAXIMA_FIT(record, 50, None, "status")


def test_unknown_marks_for_gaps_are_named():
    assert "negative" in fr.FR_MAXIMA_FIT([[value] for value in (42, 55, -1, 78, 64, 50)], 50, None, "status")
    days = [datetime.date(2001, 1, 1) + datetime.timedelta(at) for at in range(4 * 365)]
    record = [[day.isoformat(), 997 if at % 365 == 100 else 5 + at % 13] for at, day in enumerate(days)]
    assert "997" in fr.FR_SEASON_MAXIMA(record, "year", "status")
