import datetime
import io
import os
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.chart import BarChart, Reference
from openpyxl.drawing.image import Image
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table
from PIL import Image as Picture

from framerel_addin.cli import main
from framerel_addin.hosts.recalculator import package, workbook
from framerel_addin.hosts.recalculator.references import Area, parse_area
from tests.support import stored_values

SHEET = "xl/worksheets/sheet1.xml"


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def make(path, cells, edits=(), prepare=None):
    """A workbook with a table of two members in A1:B3. `edits` rewrite its XML into forms that only Excel saves."""
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "Лист 1"
    for row in (["mean", "sd R"], [300, 30], [350, 30]):
        sheet.append(row)
    sheet.add_table(Table(displayName="Bars", ref="A1:B3"))
    for name, meaning in (("load", "150"), ("first", "'Лист 1'!$A$2"), ("twice", "first*2"), ("loop", "loop+1")):
        book.defined_names[name] = DefinedName(name, attr_text=meaning)
    for address, value in cells.items():
        sheet[address] = value
    if prepare:
        prepare(sheet)
    book.save(path)
    content = parts(path) | {"xl/vbaProject.bin": b"macros", "customXml/item1.xml": b"<a/>"}
    for old, new in edits:
        assert old.encode() in content[SHEET]
        content[SHEET] = content[SHEET].replace(old.encode(), new.encode())
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in content.items():
            archive.writestr(name, data)
    return path


@pytest.fixture
def calc(tmp_path, capsys):
    def run(cells, edits=(), prepare=None):
        source = make(tmp_path / "in.xlsx", cells, edits, prepare)
        before = source.read_bytes()
        code = main(["calc", str(source), "-o", str(tmp_path / "out.xlsx")])
        assert source.read_bytes() == before
        return (
            code,
            {address: value for (_, address), value in stored_values(tmp_path / "out.xlsx").items()},
            capsys.readouterr().out,
        )

    return run


@pytest.mark.parametrize(
    "formula",
    [
        "'C:\\Users\\Олена К\\XLSTART\\framerel.xlam'!FR_BETA(A2,B2,150,40)",
        "[1]!FR_BETA(A2,B2,150,40)",
        "_xludf.FR_BETA(A2,B2,150,40)",
        "framerel.xlam!fr_beta(A2, B2, 150, 40)",
        'FR_BETA(first,B2,load,40,,,"beta")',
        "FR_BETA(twice/2,30,load,40)",
        "FR_BETA(Bars[[#This Row],[mean]],Bars[[#This Row],[sd R]],150,40)",
        "MIN(FR_BETA(Bars[mean],Bars[sd R],150,40))",
        "FR_BETA(_xlfn.SINGLE(A:A),30,150,40)",
        "A2:A3/100",
        "_xlfn.LET(_xlpm.m,A2,FR_BETA(_xlpm.m,30,150,40))",
        "FR_PF_TO_BETA(FR_PF(A2,B2,150,40))",
        "ROWS(Bars[#All])",
    ],
)
def test_formulas_as_excel_saves_them(calc, formula):
    code, values, _ = calc({"D2": "=" + formula})
    assert (code, values["D2"]) == (0, pytest.approx(3))


def test_shared_and_array_formulas(calc):
    cells = {
        "D2": "=FR_BETA(A2,$B$2,150,40)",
        "D3": "=0",
        "F2": ArrayFormula("F2:F4", "=FR_BETA(A2:A3,30,150,40)"),
        "A9": "=F3*2",
    }
    edits = [("<f>FR_BETA(A2,", '<f t="shared" ref="D2:D3" si="0">FR_BETA(A2,'), ("<f>0</f>", '<f t="shared" si="0"/>')]
    code, values, _ = calc(cells, edits)
    assert [code, *(values[a] for a in ("D2", "D3", "F2", "F3", "F4", "A9"))] == [0, 3, 4, 3, 4, "#N/A", 8]


@pytest.mark.parametrize(("old", "stale"), [("F2", {}), ("F2:F3", {"F3": 99}), ("F2:F5", {"F3": 99, "F5": 99})])
def test_a_spill_takes_the_size_of_its_result(calc, tmp_path, old, stale):
    cells = {"F2": ArrayFormula(old, "=FR_BETA(A2:A3,30,150,40)"), "D1": "=SUM(_xlfn.ANCHORARRAY(F2))", **stale}
    code, values, _ = calc(cells, [('<c r="F2"', '<c r="F2" cm="1"')])
    assert (code, values["F3"], values["D1"], values.get("F5")) == (0, 4, 7, None)
    assert b'ref="F2:F3"' in parts(tmp_path / "out.xlsx")[SHEET]


def test_a_blocked_spill_overwrites_nothing(calc):
    code, values, said = calc(
        {"F2": ArrayFormula("F2", "=FR_BETA(A2:A3,30,150,40)"), "F3": "mine"}, [('<c r="F2"', '<c r="F2" cm="1"')]
    )
    assert (code, values["F2"], values["F3"]) == (1, "#N/A", "mine")
    assert "no room" in said


@pytest.mark.filterwarnings("ignore:Unknown extension")
def test_only_stored_values_change(calc, tmp_path):
    def decorate(sheet):
        chart, picture = BarChart(), io.BytesIO()
        chart.add_data(Reference(sheet, 1, 2, 1, 3))
        sheet.add_chart(chart, "H1")
        Picture.new("RGB", (4, 4)).save(picture, "png")
        sheet.add_image(Image(picture), "H20")
        sheet["A7"].data_type = "s"

    extension = '<extLst><ext uri="x"><s:sparklineGroups xmlns:s="urn:s"/></ext></extLst></worksheet>'
    _, values, _ = calc(
        {"D2": "=FR_BETA(A2,B2,150,40)", "A7": "=1+1", "A8": "=A7"}, [("</worksheet>", extension)], decorate
    )
    before, after = parts(tmp_path / "in.xlsx"), parts(tmp_path / "out.xlsx")
    assert list(before) == list(after)
    assert [name for name in before if before[name] != after[name]] == [SHEET]
    assert after[SHEET].endswith(extension.encode())
    assert values["A7"] == values["A8"] == "=1+1"


def test_each_refused_cell_is_listed_with_its_cause(calc):
    cells = {
        "A5": "abc",
        "A6": datetime.datetime(2026, 5, 1),
        "B3": -1,
        "D1": "=FR_BETA(A4,1,1,1)",
        "D2": "=FR_BETA(A5,1,1,1)",
        "D3": "=FR_BETA(A6,1,1,1)",
        "D4": "=FR_BETA(1,,1,1)",
        "F2": ArrayFormula("F2:F3", "=FR_BETA(300,B2:B3,150,40)"),
    }
    code, values, said = calc(cells)
    assert (code, values["F2"], {values[a] for a in ("D1", "D2", "D3", "D4", "F3")}) == (1, 3, {"#VALUE!"})
    for line in (
        "D1: refused by FR_BETA: mean_r is blank",
        "D2: refused by FR_BETA: mean_r is the text",
        "D3: refused by FR_BETA: mean_r is the date",
        "D4: refused by FR_BETA: sd_r is blank",
        "F3: refused by FR_BETA: sd_r must not",
    ):
        assert line in said


@pytest.mark.parametrize(
    "formula",
    [
        "MYMACRO(1)",
        "IFERROR(MYMACRO(1),5)",
        "[2]Other!A1",
        "nameless",
        "loop",
        "D1+1",
        "IFERROR(D1,0)+1",
        "1+",
        'TEXT(1,"# ?/?")',
        "(" * 200 + "1" + ")" * 200,
    ],
)
def test_what_cannot_be_evaluated_is_never_stored_as_fresh(calc, formula):
    code, values, said = calc(
        {"D1": "=" + formula, "D2": "=IFERROR(D1,7)", "D3": "=A2"}, [("</f><v></v>", "</f><v>42</v>")]
    )
    assert (code, values["D1"], values["D2"], values["D3"]) == (1, "#N/A", "#N/A", 300)
    assert "D1: not evaluated" in said


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:900]), "corrupt"),
        (lambda path: make(path, {}, [("</sheetData>", "")]), "corrupt"),
        (lambda path: make(path, {}, [("<worksheet", '<!DOCTYPE w [<!ENTITY a "b">]><worksheet')]), "document type"),
        (
            lambda path: path.write_bytes(bytes.fromhex("d0cf11e0a1b11ae1") + "EncryptedPackage".encode("utf-16-le")),
            "encrypted with a password",
        ),
        (lambda path: path.with_name("~$in.xlsx").touch(), "locked"),
        (lambda path: path.with_name(".~lock.out.xlsx#").touch(), "locked"),
        (lambda path: path.unlink(), "does not exist"),
    ],
)
def test_a_bad_file_gets_its_own_message(tmp_path, capsys, spoil, cause):
    source = make(tmp_path / "in.xlsx", {})
    spoil(source)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert main(["calc", str(source), "-o", str(tmp_path / "out.xlsx")]) == 2
    assert cause in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize(
    ("module", "limit", "cause"),
    [
        (package, "MAX_FILE_BYTES", "too large:"),
        (package, "MAX_UNPACKED_BYTES", "unpacked"),
        (workbook, "MAX_CELLS", "too many cells"),
    ],
)
def test_size_limits(tmp_path, capsys, monkeypatch, module, limit, cause):
    monkeypatch.setattr(module, limit, 5)
    assert main(["calc", str(make(tmp_path / "in.xlsx", {})), "-o", str(tmp_path / "out.xlsx")]) == 2
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize("where", ["os.fsync", "framerel_addin.hosts.recalculator.own_functions.call"])
def test_an_interruption_leaves_input_and_output_whole(tmp_path, monkeypatch, where):
    def interrupt(*_):
        raise KeyboardInterrupt

    source, target = make(tmp_path / "in.xlsx", {"D1": "=FR_BELS(0.1)"}), tmp_path / "out.xlsx"
    target.write_bytes(b"earlier")
    monkeypatch.setattr(where, interrupt)
    assert main(["calc", str(source), "-o", str(target)]) == 130
    assert (target.read_bytes(), sorted(os.listdir(tmp_path))) == (b"earlier", ["in.xlsx", "out.xlsx"])


def test_many_workbooks_and_one_bad_one(tmp_path, capsys):
    for n in (1, 2):
        make(tmp_path / f"{n}.xlsx", {"D1": f"=FR_BELS(1E-{n})"})
    (tmp_path / "3.xlsx").write_text("no workbook")
    assert main(["calc", str(tmp_path / "*.xlsx"), "-o", str(tmp_path / "out")]) == 2
    assert [stored_values(tmp_path / "out" / f"{n}.xlsx")["Лист 1", "D1"] for n in (1, 2)] == [1, 2]
    assert "3/3" in capsys.readouterr().err


@given(st.integers(1, 10**6), st.integers(1, 16_000), st.integers(0, 99), st.integers(0, 99))
def test_an_area_reads_back(top, left, height, width):
    area = Area("S", top, left, top + height, left + width)
    assert parse_area(area.local, "S") == area
    assert area.local.split(":")[0] == f"{openpyxl.utils.get_column_letter(left)}{top}"


def test_the_other_commands(tmp_path, capsys):
    assert main(["eval", "FR_BETA(300;30;187,5;37,5)"]) == 0
    assert capsys.readouterr().out.startswith("2.342606")
    assert main(["eval", "FR_BETA(300,-30,1,1)"]) == 1
    assert "sd_r must not be negative" in capsys.readouterr().err
    assert main(["functions"]) == main(["functions", "member"]) == 0
    assert "beta_reserve" in capsys.readouterr().out
    path = tmp_path / "mine.xlsx"
    path.write_text("mine")
    assert (main(["new", "member", str(path)]), path.read_text()) == (2, "mine")
    assert main(["new", "member", str(path), "--force"]) == 0
    assert "Verdict: OK" in capsys.readouterr().out
