"""The add-in's own VBA on opening a workbook of ours, of a colleague, and of a stranger."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from framerel_addin.hosts.repair import unmarked
from tests.hosts.vba.excel import ADDIN_PATH, Excel
from tests.hosts.workbooks import COLLEAGUES_ADDIN, workbook
from tests.support import ROOT

PATH = "'" + COLLEAGUES_ADDIN.replace("'", "''") + "'!"
NOT_OURS = [
    "CFR_price*2",
    "fr_rate*FR_BETA_total",
    "MY_FR_BETA(1)+FR_OTHER(2)",
    '"FR_BETA("&"framerel.xlam!FR_PF("',
    '"say ""_xludf.FR_PF("" twice"',
    "'FR_BETA(old)'!A1",
    "'5\" pipe'!A1",
    "Table1[FR_BETA(x)]+Table1[[#This Row],[it''s FR_PF(]]",
    "Other.xlsm!FR_BETA(1)",
    "'C:\\x\\myframerel.xlam'!FR_BETA(1)",
    "_xludf.THEIRS(1)",
]
OURS = [
    f"{prefix}FR_PF(1)"
    for prefix in ("", "_xludf.", "framerel.xlam!", "'framerel (1).xlam'!", PATH, "'https://x/y/FrameRel.xlam'!")
]


@pytest.fixture(scope="module")
def excel(xlam):
    return Excel(xlam)


def opened(excel):
    """What the add-in sets when the workbook opens."""
    with excel.writes() as written:
        excel.run("RepairWorkbook", excel.book)
    assert excel.windows.server is None
    return written


def cells_in(written):
    return sorted({owner for owner, name in written if name.startswith("Formula")})


@settings(max_examples=60)
@given(st.lists(st.sampled_from(NOT_OURS + OURS), min_size=1, max_size=5), st.sampled_from(["+", "&\n", ", "]))
def test_only_our_calls_lose_their_prefix_in_vba_and_in_python(excel, terms, joint):
    expected = joint.join("FR_PF(1)" if term in OURS else term for term in terms)
    assert excel.run("Unprefixed", "=" + joint.join(terms)) == "=" + expected
    assert unmarked(joint.join(terms), ()) == expected


def test_a_strangers_workbook_is_not_touched(xlam, tmp_path):
    def as_text(book):
        book.active["A1"].number_format = "@"
        book.active["B1"].data_type = "s"

    cells = {"A1": ("=CFR_price*2", 14), "A2": ("=FR_OTHER(1)", "#NAME?"), "A3": ('="FR_BETA(1)"', "x")}
    excel = Excel(xlam, workbook(tmp_path / "theirs.xlsx", cells | {"B1": "=_xludf.FR_PF(1)"}, as_text))
    excel.book.links = ["C:\\x\\myframerel.xlam"]
    assert opened(excel) == []
    assert (excel.book.vba_get("Saved"), excel.book.links) == (True, ["C:\\x\\myframerel.xlam"])
    assert excel.press("FramerelRepair") == "No framerel formula in this workbook needs repair."


@pytest.mark.slow
@pytest.mark.parametrize("name", ["templates/schedule.xlsx", "tests/saved/0.1.0/frame.xlsx"])
def test_a_workbook_of_ours_is_not_changed(xlam, name):
    excel = Excel(xlam, ROOT / name)
    excel.book.links = [ADDIN_PATH]
    assert opened(excel) == []
    assert excel.book.vba_get("Saved")


def test_a_colleagues_workbook_is_repaired_only_where_it_needs_it(xlam, tmp_path):
    def prepare(book):
        book.active["A2"].number_format = "@"
        book.active["A5"] = ArrayFormula("A5:A6", "=_xludf.FR_PF(B1:B2)")

    cells = {
        "A1": ("=_xludf.FR_PF(1)+CFR_price", "#NAME?"),
        "A2": ("=_xludf.FR_PF(2)", "#NAME?"),
        "A3": ("=FR_PF(3)", 0.1),
        "A4": ("=CFR_price*2", 14),
    }
    excel = Excel(xlam, workbook(tmp_path / "colleague.xlsx", cells, prepare))
    excel.book.links = ["D:\\loads.xlsx", COLLEAGUES_ADDIN]
    written = opened(excel)
    assert cells_in(written) == ["A1", "A2", "A5:A6"]
    formulas = [excel.sheet.formula(f"A{row}") for row in (1, 2, 5)]
    assert formulas == ["=FR_PF(1)+CFR_price", "=FR_PF(2)", "=FR_PF(B1:B2)"]
    assert (excel.range("A2").vba_get("HasFormula"), excel.range("A2").vba_get("NumberFormat")) == (True, "@")
    assert excel.book.links == ["D:\\loads.xlsx", ADDIN_PATH]
    assert ("Application", "Calculation") not in written
    assert excel.application.vba_get("EnableEvents")


def test_a_defined_name_is_repaired(xlam, tmp_path):
    name = DefinedName("risk", attr_text="_xludf.FR_PF(1)")
    excel = Excel(xlam, workbook(tmp_path / "named.xlsx", {}, lambda book: book.defined_names.add(name)))
    assert opened(excel) == [("Name", "RefersTo")]
    assert excel.book.vba_get("Names", ["risk"]).vba_get("RefersTo") == "=FR_PF(1)"


@pytest.mark.parametrize(("mode", "has_events"), [(-4105, True), (-4135, False)])
def test_excels_settings_end_as_they_began(xlam, tmp_path, mode, has_events):
    cells = {f"A{row}": ("=_xludf.FR_PF(1)", "#NAME?") for row in range(1, 30)}
    excel = Excel(xlam, workbook(tmp_path / "many.xlsx", cells))
    excel.application.vba_set("Calculation", mode)
    excel.application.vba_set("EnableEvents", has_events)
    assert len(cells_in(opened(excel))) == 29
    assert (excel.application.vba_get("Calculation"), excel.application.vba_get("EnableEvents")) == (mode, has_events)


UNBOUND = {"A1": ("=FR_PF(1)", "#NAME?"), "A2": ("=FR_PF(2)", 0.02), "A3": ('=IFERROR(FR_PF(3),"x")', "x")}


def test_unbound_formulas_are_entered_again_as_they_show_themselves(xlam, tmp_path):
    excel = Excel(xlam, workbook(tmp_path / "unbound.xlsx", UNBOUND))
    assert cells_in(opened(excel)) == ["A1", "A3"]
    assert excel.book.vba_get("Saved")
    # The model knows no function of ours, so they still show #NAME?, as a cell does that was not bound.
    for expected in (["A1", "A2", "A3"], []):
        with excel.writes() as written:
            excel.run("RepairAfterCalculation", excel.sheet.sheet)
        assert cells_in(written) == expected


def test_a_protected_sheet_is_left_and_counted(xlam, tmp_path):
    excel = Excel(xlam, workbook(tmp_path / "locked.xlsx", {"A1": ("=_xludf.FR_PF(1)", "#NAME?")}))
    excel.sheet.sheet.vba_get("Protect")
    assert cells_in(opened(excel)) == []
    assert excel.press("FramerelRepair").startswith("Formulas that could not be repaired: 1.")
