"""The built add-in's own VBA, from a cell's function down to the solver.

Off Windows the DLL is a stand-in. `.ci/windows` runs this file under Wine, with the real DLL and COM server.
"""

import sys
from unittest import mock

import pytest
from pyopenvba.interpreter import VBAArray, VBADate

from framerel_addin.functions import examples
from framerel_addin.functions.catalogue import FUNCTIONS
from tests.hosts.vba.excel import Excel
from tests.hosts.vba.values import NOT_AVAILABLE, SPILL_ERROR, VALUE_ERROR

UKRAINIAN = 1058
needs_stand_in = pytest.mark.skipif(sys.platform == "win32", reason="only the stand-in can be made to fail so")


@pytest.fixture(scope="module")
def shared(xlam):
    excel = Excel(xlam)
    yield excel
    excel.close()


@pytest.fixture
def excel(shared):
    """One Excel serves all the tests, since Python takes a while to start."""
    shared.run("StartAfresh")
    shared.crossings.clear()
    with mock.patch.dict(vars(shared.user)):
        yield shared


@pytest.fixture
def unstarted(xlam):
    excel = Excel(xlam)
    yield excel
    excel.close()


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_every_function_from_ranges(excel, function):
    example = function.example
    result = excel.call(function.name, *map(excel.place, example.arguments), item=excel.place(example.item or None))
    if isinstance(result, list):
        result = result[example.at[0] - 1][example.at[1] - 1]
    assert result == (
        example.expected if isinstance(result, str) else pytest.approx(example.expected, example.tolerance)
    )


def test_a_bad_cell_is_an_error_alone(excel):
    column = [[30.0], [None], [NOT_AVAILABLE], [SPILL_ERROR], [VBADate(46000)], ["30,0"], [-1.0]]
    assert excel.call("FR_BETA", 300, column, 150, 40) == [[3], *[[VALUE_ERROR]] * 4, [3], [VALUE_ERROR]]
    statuses = [status for (status,) in excel.call("FR_BETA", 300, column, 150, 40, item="status")]
    words = ["OK", "blank", "error value", "error value", "date", "OK", "negative"]
    assert [word in status for word, status in zip(words, statuses, strict=True)] == [True] * 7


def test_shapes_are_kept(excel):
    assert excel.call("FR_BETA", [[300.0, 350.0]], 30, 150, 40) == [[3, 4]]
    assert excel.call("FR_BETA", VBAArray([(1, 2)], items=[300.0, 350.0]), 30, 150, 40) == [[3, 4]]
    assert excel.call("FR_BETA", [[300.0]], 30, 150, 40) == 3
    assert excel.call("FR_BETA", 300, 30, 150, 40, item=[["beta", "status"]]) == [[3, "OK"]]
    assert excel.call("FR_BETA", excel.place([[300], [None], [350]], 2), 30, 150, 40)[:3] == [[3], [VALUE_ERROR], [4]]


def test_whole_columns_currency_and_dates(unstarted):
    for address, value in (("X1", 300.123456), ("X2", 350), ("Y1", 30), ("Y2", 30)):
        unstarted.sheet.set_value(address, value)
    unstarted.range("X1").vba_set("NumberFormat", "$0.00")
    assert unstarted.call("FR_BETA", unstarted.range("X:X"), unstarted.range("Y:Y"), 150, 40) == [
        [pytest.approx(150.123456 / 50, rel=1e-12)],
        [4],
    ]
    unstarted.range("Y2").vba_set("NumberFormat", "d-mmm")
    assert "date" in unstarted.call("FR_BETA", 300, unstarted.range("Y1:Y2"), 150, 40, item="status")[1][0]


def test_several_areas_are_refused_by_name(excel):
    areas = excel.range("X1,X3")
    assert excel.call("FR_BETA", 300, areas, 150, 40) == VALUE_ERROR
    assert (
        excel.call("FR_BETA", 300, areas, 150, 40, item="status")
        == "Error: sd_r has several areas; select one rectangle"
    )
    assert excel.call("FR_BETA", 300, areas, 150, 40, item="status_uk").startswith("Помилка: sd_r складається")


def test_a_long_text_is_whole_alone_and_cut_in_an_array(excel):
    member = "FR_MEMBER", "Kyiv", 10, 300, 24, -80, 8, 0.06, 0.15, "process"
    status, report = excel.call(*member, item="status"), dict(excel.call(*member, item="report"))
    assert len(status) > 255
    assert report["status"] == status[:254] + "…"
    assert report["beta"] == excel.call(*member)


def test_each_table_crosses_once_and_without_its_blank_rows(excel):
    tables = [excel.place(table, spare_rows=100) for table in (*examples.FRAME, *examples.FRAME_STATISTICS)]
    items = ("beta", "pf", "pf_error", "beta_min", "ditlevsen_low", "status", "beta")
    results = [excel.call("FR_FRAME", *tables, item=item) for item in items]
    assert results[0] == results[-1] == pytest.approx(6.1388, abs=0.002)
    assert (results[3], results[5]) == (pytest.approx(6.1883, abs=1e-4), "OK")
    assert len(excel.crossings) == 3
    assert 11 == excel.crossings[2] == excel.crossings[1] < excel.crossings[0] < 150


def test_memory_never_gives_another_inputs_result(excel):
    assert excel.call("FR_BETA", 0.1 + 0.2, 1e-16, 0.3, 0) > 0 == excel.call("FR_BETA", 0.3, 1e-16, 0.3, 0)
    for name in ("a", "A", "a"):
        assert excel.call("FR_ROWS", [["x"], [name]], 1) == name
    assert excel.call("FR_ROWS", [["x", "y"], ["a;t1:b", "c"]], 1) == [["a;t1:b", "c"]]
    assert excel.call("FR_ROWS", [["x", "y", "z"], [1.0, 2.0, 3.0]], 1) == [[1, 2, 3]]
    assert excel.call("FR_ROWS", [["x", 2.0], [1.0, "z"], ["y", 3.0]], 1) == [[1, "z"]]
    cells = excel.place([[300], [350]])
    assert excel.call("FR_BETA", cells, 30, 150, 40) == [[3], [4]]
    cells.vba_get("Cells", [2, 1]).vba_set("Value", 400)
    assert excel.call("FR_BETA", cells, 30, 150, 40) == [[3], [5]]


def test_a_server_that_is_killed_between_two_calls_is_replaced_at_once(excel):
    means = excel.place([[300], [350]])
    assert excel.call("FR_BETA", means, 30, 150, 40) == [[3], [4]]
    excel.windows.kill_server()
    assert excel.call("FR_BETA", means, 30, 100, 40) == [[4], [5]]
    excel.windows.kill_server()
    excel.range("Z1").vba_get("Select")
    assert "FR_BETA" in excel.press("FramerelHelp")
    assert excel.call("FR_BETA", means, 30, 50, 40) == [[5], [6]]


@pytest.mark.parametrize(
    ("window", "has_toolbar", "expected"),
    [("Function Arguments", False, NOT_AVAILABLE), ("Goal Seek Status", False, 3), ("Function Arguments", True, 3)],
)
def test_only_the_function_wizard_is_not_answered(excel, window, has_toolbar, expected):
    excel.user.window, excel.user.has_toolbar = window, has_toolbar
    assert excel.call("FR_BETA", 300, 30, 150, 40) == expected
    assert bool(excel.crossings) == (expected == 3)


def why(excel, address, formula_address, *arguments, **item):
    excel.range(address).vba_get("Select")
    with excel.formula_at(formula_address, lambda: excel.call("FR_BETA", *arguments, **item)):
        return excel.press("FramerelWhy")


def test_why_tells_the_cause_in_any_alphabet(excel):
    excel.call("FR_BETA", 300, "три", 150, 40)
    assert "FR_BETA: sd_r is the text 'три'" in why(excel, "Z1", "Z1", 300, "три", 150, 40)
    assert "'бетта'" in why(excel, "Z1", "Z1", 300, 30, 150, 40, item="бетта")
    assert "several areas" in why(excel, "Z1", "Z1", 300, excel.range("X1,X3"), 150, 40)
    assert why(excel, "Z1", "Z1", 300, 30, 150, 40).startswith("No framerel function in this cell reports")
    excel.user.language = UKRAINIAN
    assert "sd_r не заповнено" in why(excel, "Z1", "Z1", 300, excel.range("Z2"), 150, 40)


@pytest.mark.parametrize("is_spilled", [True, False])
def test_why_tells_of_the_chosen_cell_of_an_array(excel, is_spilled):
    column, formula_address = ("V", "V1") if is_spilled else ("W", "W1:W3")
    excel.range(formula_address).vba_set("Formula2" if is_spilled else "FormulaArray", "={1;2;3}")
    arguments = 300, [[30.0], [-1.0], [None]], 150, 40
    first, second, third = (why(excel, f"{column}{row}", formula_address, *arguments) for row in (1, 2, 3))
    assert ("negative" in second, "blank" in second, "blank" in third, "negative" in third) == (True, False) * 2
    assert "this cell is sound" in first


@needs_stand_in
@pytest.mark.parametrize(
    ("trouble", "advice"),
    [
        ({"refusal": "Could not create Python process.\nError message: Access is denied."}, "ask your administrator"),
        ({"refusal": "Python process exited before it was possible to create the interface object."}, "upgraded"),
        ({"missing": ["pythonw.exe"]}, "Відділ КМ\\my framerel\\Scripts\\pythonw.exe is missing"),
        ({"missing": [".dll"]}, "xlwings has been changed"),
    ],
)
def test_a_failed_start_has_its_own_advice_and_is_not_remembered(unstarted, trouble, advice):
    with mock.patch.dict(vars(unstarted.windows), trouble):
        assert unstarted.call("FR_BETA", 300, 30, 150, 40) == VALUE_ERROR
        assert advice in unstarted.call("FR_BETA", 300, 30, 150, 40, item="status")
        assert unstarted.call("FR_BETA", 300, 30, 150, 40, item="status_uk").startswith("Помилка: ")
        assert len(unstarted.windows.commands) <= 1
        assert advice in why(unstarted, "Z1", "Z1", 300, 30, 150, 40)
    unstarted.press("FramerelRepair")
    assert unstarted.call("FR_BETA", 300, 30, 150, 40) == 3
    assert unstarted.windows.commands[-1].isascii()
