"""`framerel repair`, on workbooks as Excel saves them."""

import openpyxl
import pytest

from framerel_addin.cli import main
from framerel_addin.hosts.recalculator.package import Package
from tests.hosts.workbooks import ADDIN, saved_by_excel, workbook


@pytest.mark.parametrize("links", [[ADDIN], ["loads.xlsm", ADDIN], [ADDIN, "loads.xlsm"]])
def test_our_calls_become_plain_and_other_links_keep_their_meaning(tmp_path, capsys, links):
    path = saved_by_excel(tmp_path / "book.xlsx", links)
    before = Package.open(path).parts
    assert main(["repair", str(path)]) == 0
    assert "formulas repaired: 3" in capsys.readouterr().out

    book = openpyxl.load_workbook(path)
    assert [book.active["A1"].value, book.active["A2"].value] == ["=FR_BETA(300,30,150,40)", "=FR_BELS(0.01)"]
    assert book.defined_names["risk"].attr_text == "FR_BETA_TO_PF(3)"
    assert openpyxl.load_workbook(path, data_only=True).active["A1"].value == 3
    targets = [link.file_link.Target for link in book._external_links]
    assert targets == (links[:-1] if links[-1] == ADDIN else links)
    if "loads.xlsm" in links:
        assert book.active["A4"].value == f"=[{targets.index('loads.xlsm') + 1}]!FR_BETA(1)"
    assert Package.open(path).parts["xl/styles.xml"] == before["xl/styles.xml"]


def test_a_workbook_that_needs_no_repair_is_not_written(tmp_path, capsys):
    path = workbook(tmp_path / "book.xlsx", {"A1": ("=CFR_price+FR_BELS(0.1)", 1)})
    before = path.stat().st_mtime_ns, path.read_bytes()
    assert main(["repair", str(path)]) == 0
    assert "no formula needs repair" in capsys.readouterr().out
    assert (path.stat().st_mtime_ns, path.read_bytes()) == before


def test_what_cannot_be_repaired_is_refused_whole(tmp_path, capsys):
    path = saved_by_excel(tmp_path / "book.xlsx", [ADDIN])
    before = path.read_bytes()
    (tmp_path / "~$book.xlsx").touch()
    (tmp_path / "notes.xlsx").write_text("not a workbook")
    assert [main(["repair", str(tmp_path / name)]) for name in ("book.xlsx", "notes.xlsx", "none.xlsx")] == [2] * 3
    assert "is open" in capsys.readouterr().err
    assert path.read_bytes() == before


def test_what_calc_still_cannot_read_is_named(tmp_path, capsys):
    path = workbook(tmp_path / "book.xlsx", {"A1": ("=_xlfn.SINGLE(_xludf.FR_BELS(0.1))", 1)})
    assert main(["repair", str(path)]) == 0
    assert "have Excel's @ or #" in capsys.readouterr().out
