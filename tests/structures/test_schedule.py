import pytest

from framerel_addin import udfs as fr

HEADER = ["Mark", "Rm, MPa", "σR, MPa", "Dm, MPa", "σD, MPa", "aS, MPa/Pa", "aW, MPa/Pa"]
ROWS = [["B1", 300, 24, 80, 8, 0.06, 0.15], [None] * 7, [None, 300, 24, 80, 8, 0.09, 0]]
"""By quadrature, their β in Kyiv are 2.3216 and 1.4631."""


def test_each_row_keeps_its_place_and_the_weakest_is_named():
    by_row = fr.FR_SCHEDULE("Kyiv", 50, [HEADER, *ROWS], None, "by_row")
    assert [row[0] for row in by_row] == ["beta", pytest.approx(2.3216, abs=1e-4), "", pytest.approx(1.4631, abs=1e-4)]
    assert fr.FR_SCHEDULE("Kyiv", 50, [HEADER, *ROWS], None, [["weakest", "count"]]) == [["row 4", 2]]


@pytest.mark.parametrize(
    ("row", "cause"), [(["B2", 300, -1, 0, 0, 0.1, 0], "B2: sd_r"), (["B2", *[None] * 6], "row 3")]
)
def test_one_bad_row_stops_it(row, cause):
    assert cause in fr.FR_SCHEDULE("Kyiv", 50, [HEADER, ROWS[0], row], None, "status")
