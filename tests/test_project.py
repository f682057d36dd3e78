"""The manual, the saved workbooks, and the shape of the code."""

import ast
import re
import subprocess
import sys

import openpyxl
import pytest

from framerel_addin.functions.catalogue import FUNCTIONS
from framerel_addin.hosts.calc.one_formula import evaluate_formula
from framerel_addin.hosts.calc.recalculate import recalculate_file
from framerel_addin.templates import NAMES
from tests import manual
from tests.support import ROOT, close_to, stored_values

LAYERS = [
    "framerel.probability",
    "framerel.loads",
    "framerel.steel",
    "framerel.structures",
    *(f"framerel_addin.{name}" for name in ("cells", "functions", "templates", "hosts")),
]
SAVED = sorted((ROOT / "tests" / "saved").glob("*/*.xlsx"))
TIES = {"0.1.0/frame/Check": ("D51", "D52", "D54")}
"""The hinges of mechanisms with equal β, which may stand in any order."""
NOW_WARNS = {"truss": "buckles at a deflection of .* before the limit"}
"""Saved workbooks whose OK was wrong to be unqualified, with the warning that they get."""


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


def test_the_reference_is_current():
    assert page("functions") == manual.reference(), "run: python -m tests.regenerate"
    assert page("calc-functions") == manual.proved(), "run: python -m tests.regenerate"


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_each_example_of_the_reference_runs_as_a_formula(function):
    assert evaluate_formula(manual.example_formula(function)) == (
        [[close_to(function.example.expected, function.example.tolerance)]],
        [],
    )


def test_the_validation_table_is_true():
    printed = [line.split(" | ") for line in page("validation").splitlines() if line.startswith("| ")][2:]
    for row, (_, what, theirs, ours, tolerance) in zip(printed, manual.comparisons(), strict=True):
        assert ours == close_to(theirs, tolerance), what
        assert float(row[-1].strip(" |")) == close_to(ours, 0.01), "run: python -m tests.regenerate"


def test_the_python_page_runs():
    code = "\n".join(re.findall(r"```python\n(.*?)```", page("python"), re.DOTALL))
    assert subprocess.run([sys.executable, "-X", "utf8", "-c", code]).returncode == 0


def test_links_between_pages():
    for path in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for target in re.findall(r"\]\((?!http|#)([^)#]+)", path.read_text(encoding="utf-8")):
            assert (path.parent / target).exists(), f"{path.name}: {target}"


@pytest.mark.parametrize("path", SAVED, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_saved_workbook_recalculates_to_its_values(path, tmp_path):
    assert recalculate_file(path, tmp_path / "now.xlsx").problems == []
    now, saved, book = stored_values(tmp_path / "now.xlsx"), stored_values(path), openpyxl.load_workbook(path)
    assert now.keys() == saved.keys()
    for (sheet, address), value in saved.items():
        if book[sheet].sheet_state == "hidden" or address in TIES.get(f"{path.parent.name}/{path.stem}/{sheet}", ()):
            continue
        if path.stem in NOW_WARNS and str(value).startswith("OK") and now[sheet, address] != value:
            assert re.search(f"{NOW_WARNS[path.stem]}|Read the warning", now[sheet, address])
            continue
        is_sampled_share = "%" in book[sheet][address].number_format
        assert now[sheet, address] == close_to(value, 0.02, 0.015 if is_sampled_share else 0), (sheet, address)


def test_a_saved_truss_is_warned_of_buckling(tmp_path):
    report = recalculate_file(ROOT / "tests" / "saved" / "0.1.0" / "truss.xlsx", tmp_path / "now.xlsx")
    assert report.verdict.endswith("Read the warning in the status line")


def test_every_template_that_has_been_released_still_exists():
    assert {path.stem for path in SAVED} <= set(NAMES)


def test_imports_run_one_way():
    def layer(module):
        return next((at for at, name in enumerate(LAYERS) if module.startswith(name)), None)

    for base, package in ((ROOT, "framerel"), (ROOT / "addin", "framerel_addin")):
        for path in (base / package).glob("*/**/*.py"):
            own = layer(".".join(path.relative_to(base).parts))
            imported = [
                node.module
                for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
                if isinstance(node, ast.ImportFrom)
            ]
            assert [module for module in imported if (layer(module) or 0) > own] == [], path


def test_the_first_cell_needs_no_heavy_library():
    code = (
        "import sys; from framerel_addin.functions import call, catalogue; call.call(catalogue.find('member'), "
        "['Kyiv', 50, 300, 24, 80, 8, 0.06, 0.15]); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"scipy.stats", "scipy.optimize", "highspy", "openpyxl", "formualizer"} & set(loaded)
