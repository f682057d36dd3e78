"""The Excel add-in as a file, and xlwings' side of it. The tests named test_vba_… run its VBA."""

import datetime
import io
import os
import pickle
import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pyopenvba
import pytest
import pyvbaanalysis
from hypothesis import given
from hypothesis import strategies as st
from oletools.olevba import VBA_Parser

from framerel_addin.cli import main
from framerel_addin.functions.catalogue import FUNCTIONS
from framerel_addin.hosts import doctor
from framerel_addin.hosts.excel import addin, automation, generate
from tests.hosts.conftest import PYTHON
from tests.support import ROOT, close_to

MISSING, NOT_AVAILABLE, SPILL = -2147352572, -2146826246, -2146826243


def through_com(*calls, module="framerel_addin.udfs"):
    done = subprocess.run(
        [sys.executable, Path(__file__).with_name("com_calls.py")],
        input=b"".join(pickle.dumps((module, *call)) for call in calls),
        capture_output=True,
    )
    assert done.returncode == 0, done.stderr.decode()
    replies = io.BytesIO(done.stdout)
    return [pickle.load(replies) for _ in calls]


def as_com(value):
    if isinstance(value, list):
        return tuple(map(as_com, value))
    return float(value) if isinstance(value, int) else value


def evaluate_vba_text(expression):
    pieces = re.findall(r'"((?:[^"]|"")*)"|ChrW\((\d+)\)', expression)
    return (
        "".join(chr(int(code)) if code else text.replace('""', '"') for text, code in pieces)
        .encode("utf-16", "surrogatepass")
        .decode("utf-16")
    )


@pytest.fixture(scope="module")
def modules(xlam):
    return {Path(name).stem: code for _, _, name, code in VBA_Parser(str(xlam)).extract_macros()}


def test_every_function_through_call_udf():
    """As the add-in of release 0.1.0 calls them."""
    calls = [
        (
            f.name,
            (
                *map(as_com, f.example.arguments),
                *[None] * (len(f.arguments) - len(f.example.arguments)),
                f.example.item or MISSING,
            ),
        )
        for f in FUNCTIONS.values()
    ]
    for function, result in zip(FUNCTIONS.values(), through_com(*calls), strict=True):
        example = function.example
        assert (result[example.at[0] - 1][example.at[1] - 1] if example.at else result) == close_to(
            example.expected, example.tolerance
        ), function.name


def test_cells_as_com_delivers_them():
    def beta(sd, item=MISSING):
        return "FR_BETA", (300.0, sd, 150.0, 40.0, MISSING, None, item)

    column, row, blank, *statuses = through_com(
        beta(((30.0,), (None,), (NOT_AVAILABLE,))),
        beta(((30.0, 30.0),)),
        beta(None),
        beta(NOT_AVAILABLE, "status"),
        beta(SPILL, "status"),
        beta(datetime.datetime(2026, 5, 1, tzinfo=datetime.UTC), "status"),
    )
    assert (column, row, type(blank)) == ([[3], ["#VALUE!"], ["#VALUE!"]], [3, 3], ValueError)
    assert [word in status for word, status in zip(("error value", "error value", "date"), statuses, strict=True)] == [
        True
    ] * 3


def test_what_the_ribbon_calls():
    text, path = through_com(
        ("help_text", ("=1+fr_bels(A1)",)),
        ("template_file", ("member uk",)),
        module="framerel_addin.hosts.excel.server",
    )
    assert text.startswith("FR_BELS(pf")
    assert path.endswith("member.xlsx")


def test_the_addin_has_every_function_with_its_help(modules):
    for function in FUNCTIONS.values():
        (arguments,) = re.findall(rf"Public Function {function.name}\((.*)\) As", modules["FramerelFunctions"])
        assert arguments.count("Optional") == len(function.arguments) + 1
        assert f'Describe "{function.name}"' in modules["FramerelSetup"]
    texts = re.findall(r"Texts\(\d+\) = (.*)", re.sub(r"_\s*\n", "", modules["FramerelSetup"]))
    assert 200 < max(len(evaluate_vba_text(text)) for text in texts) <= 255


def test_the_addin_is_bound_to_one_python_and_reads_no_settings(modules):
    code = "\n".join(modules.values())
    assert code.isascii()
    assert max(map(len, code.splitlines())) < 1023
    assert evaluate_vba_text(re.search(r"PythonPath = (.*?)End Function", code, re.DOTALL)[1]) == PYTHON
    assert f'Lib "xlwings64-{metadata.version("xlwings")}.dll"' in code
    assert not re.search(r"GetConfig|\.conf|prepare_sys_path|ActiveWorkbook\.(Path|FullName)|VBProject", code)


@pytest.mark.slow
def test_the_vba_passes_a_static_checker(xlam, tmp_path):
    assert {name: found for name, found in pyvbaanalysis.analyze_workbook(xlam).items() if found} == {}
    with pyopenvba.ExcelFile(xlam) as spoilt:
        spoilt.set_module("FramerelLinks", spoilt.get_module("FramerelLinks").replace("Watch Book", "Watch Bok, 2"))
        spoilt.save(tmp_path / "spoilt.xlam")
    assert pyvbaanalysis.analyze_workbook(tmp_path / "spoilt.xlam")["FramerelLinks"]


@given(st.text(max_size=300))
def test_any_text_survives_as_ascii_vba(text):
    expression = generate.vba_text(text)
    assert expression.isascii()
    assert evaluate_vba_text(expression) == text


def test_install_doctor_and_uninstall(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("APPDATA", str(tmp_path))
    assert main(["install", "excel"]) == 0
    path = tmp_path / "Microsoft/Excel/XLSTART/framerel.xlam"
    assert addin.is_current(path)
    path.write_bytes(addin.build(PYTHON))
    assert main(["doctor", "--profile", str(tmp_path)]) == 1
    assert "framerel install excel" in capsys.readouterr().out
    path.with_name("PERSONAL.XLSB").touch()
    assert main(["uninstall", "excel"]) == 0
    assert [file.name for file in path.parent.iterdir()] == ["PERSONAL.XLSB"]


@pytest.mark.parametrize("module", ["udfs", "hosts.excel.server", "hosts.excel.wire"])
def test_no_other_excel_is_ended_at_exit(module):
    """xlwings' own clean-up runs taskkill; it must run here without our import, and never with it."""
    code = (
        "import sys, runpy, importlib; runpy.run_path(sys.argv[1])['stub_windows'](); "
        "sys.modules['xlwings._xlwindows'].Apps.cleanup = lambda: print('taskkill'); "
        "importlib.import_module(sys.argv[2])"
    )

    def at_exit(imported):
        command = [sys.executable, "-c", code, Path(__file__).with_name("com_calls.py"), imported]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    assert (at_exit("json"), at_exit(f"framerel_addin.{module}")) == ("taskkill\n", "")


def test_xlwings_is_imported_in_one_place_and_its_app_never_used():
    sources = {path.name: path.read_text("utf-8") for path in (ROOT / "addin").rglob("*.py")}
    assert [name for name, text in sources.items() if re.search(r"^\s*(import|from) xlwings", text, re.M)] == [
        "xlwings_import.py"
    ]
    assert not [name for name, text in sources.items() if re.search(r"xlwings\.(App|Book|apps)\(", text)]


@pytest.mark.parametrize("others", [0, 1])
def test_doctor_quits_only_an_excel_that_holds_nothing_of_the_users(monkeypatch, others):
    excel = mock.MagicMock()
    excel.Workbooks.Count = others
    monkeypatch.setitem(sys.modules, "win32com.client", SimpleNamespace(DispatchEx=lambda name: excel))
    monkeypatch.setattr(automation, "is_excel_registered", lambda: True)
    excel.Workbooks.Open().Worksheets().Cells().Value = "Error: Windows does not let Excel start Python"
    finding = doctor.run_in_excel(Path("framerel.xlam"), Path("selftest.xlsx"))
    assert (finding.sound, finding.remedy) == (False, "Error: Windows does not let Excel start Python")
    assert (excel.Quit.called, excel.Visible is True) == (not others, bool(others))


def test_doctor_says_when_there_is_no_excel():
    finding = doctor.run_in_excel(Path("framerel.xlam"), Path("selftest.xlsx"))
    assert (finding.sound, "Excel was not found" in finding.link) == (None, True)


def test_piped_output_is_utf8_in_any_code_page():
    command = [sys.executable, "-m", "framerel_addin", "eval", 'FR_BETA(300,"три",1,1,"","","status")']
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "'три'" in done.stdout.decode("utf-8")
