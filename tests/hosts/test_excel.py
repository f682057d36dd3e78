"""All that can be shown of the Excel add-in without Excel."""

import datetime
import pickle
import re
import subprocess
import sys
import zipfile
from importlib import metadata
from pathlib import Path

import pyopenvba
import pytest
import pyvbaanalysis
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree
from oletools.olevba import VBA_Parser

from framerel_addin.cli import main
from framerel_addin.functions.catalogue import FUNCTIONS
from framerel_addin.hosts.excel import addin, generate
from framerel_addin.templates import NAMES
from tests.support import close_to

PYTHON = "C:\\Users\\Олена Ґудзь\\my framerel\\Scripts\\pythonw.exe"
MISSING, NOT_AVAILABLE, SPILL = -2147352572, -2146826246, -2146826243


def through_com(*calls, module="framerel_addin.udfs"):
    done = subprocess.run(
        [sys.executable, Path(__file__).with_name("com_calls.py")],
        input=pickle.dumps([(module, *call) for call in calls]),
        capture_output=True,
    )
    assert done.returncode == 0, done.stderr.decode()
    return pickle.loads(done.stdout)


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
def xlam(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "framerel.xlam"
    path.write_bytes(addin.build(PYTHON))
    return path


@pytest.fixture(scope="module")
def modules(xlam):
    return {Path(name).stem: code for _, _, name, code in VBA_Parser(str(xlam)).extract_macros()}


def test_every_function_through_call_udf():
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


def test_the_vba_passes_a_static_checker(xlam, tmp_path):
    assert {name: found for name, found in pyvbaanalysis.analyze_workbook(xlam).items() if found} == {}
    with pyopenvba.ExcelFile(xlam) as spoilt:
        spoilt.set_module(
            "FramerelLinks", spoilt.get_module("FramerelLinks").replace("RepairSheet Sheet", "RepairSheet Shet, 2")
        )
        spoilt.save(tmp_path / "spoilt.xlam")
    assert pyvbaanalysis.analyze_workbook(tmp_path / "spoilt.xlam")["FramerelLinks"]


def test_every_ribbon_button_has_its_macro(xlam, modules):
    buttons = etree.fromstring(zipfile.ZipFile(xlam).read("customUI/customUI.xml")).findall(".//{*}button")
    assert all(f"Public Sub {button.get('onAction')}(" in modules["FramerelRibbon"] for button in buttons)
    assert {f"{name} en" for name in NAMES} <= {button.get("tag") for button in buttons}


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
