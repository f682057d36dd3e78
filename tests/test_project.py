"""The manual, the saved workbooks, and the shape of the code."""

import ast
import graphlib
import re
import subprocess
import sys

import openpyxl
import pytest

import framerel
from framerel_addin.functions.catalogue import FUNCTIONS
from framerel_addin.hosts.recalculator.one_formula import evaluate_formula
from framerel_addin.hosts.recalculator.recalculate import recalculate_file
from framerel_addin.templates import NAMES
from tests import manual, pictures
from tests.support import ROOT, close_to, edited_template, stored_values, workbook_cases
from tests.validation import table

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
NOW_WARNS = {"0.1.0/truss": "buckles at a deflection of .* before the limit"}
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
    printed = [line.split(" | ") for line in page("validation").splitlines() if re.search(r"\d \|$", line)]
    for row, (_, what, theirs, ours, tolerance) in zip(printed, table.comparisons(), strict=True):
        assert ours == close_to(theirs, tolerance), what
        assert float(row[-1].strip(" |")) == close_to(ours, 0.01), "run: python -m tests.regenerate"


def test_the_python_page_runs():
    code = "\n".join(re.findall(r"```python\n(.*?)```", page("python"), re.DOTALL))
    assert subprocess.run([sys.executable, "-X", "utf8", "-c", code]).returncode == 0


def test_the_worked_example_is_what_the_sheet_gives(tmp_path):
    rows = [line.strip("| ").split(" | ") for line in page("worked-example").splitlines() if line.startswith("| IPE")]
    assert len(rows) == 5
    for section, restraint, *figures in rows:
        inputs = pictures.AS_DRAWN | {"section": section, "restraint": float(restraint)}
        _, value = edited_template(tmp_path, "steel-beam", **inputs)
        found = [value(name) for name in ("mass", "utilisation", "beta", "deflection")]
        assert found == pytest.approx([float(figure) for figure in figures], rel=0.007)


def anchors(path):
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_links_between_pages():
    for path in (ROOT / "README.md", *(ROOT / "docs").rglob("*.md")):
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", path.read_text(encoding="utf-8")):
            target = path.parent / name if name else path
            assert target.exists(), f"{path.name}: {name}"
            assert not anchor or anchor in anchors(target), f"{path.name}: {name}#{anchor}"


@pytest.mark.parametrize("path", workbook_cases(SAVED))
def test_a_saved_workbook_recalculates_to_its_values(path, tmp_path):
    assert recalculate_file(path, tmp_path / "now.xlsx").problems == []
    now, saved, book = stored_values(tmp_path / "now.xlsx"), stored_values(path), openpyxl.load_workbook(path)
    assert now.keys() == saved.keys()
    name = f"{path.parent.name}/{path.stem}"
    for (sheet, address), value in saved.items():
        if book[sheet].sheet_state == "hidden" or address in TIES.get(f"{name}/{sheet}", ()):
            continue
        if name in NOW_WARNS and str(value).startswith("OK") and now[sheet, address] != value:
            assert re.search(f"{NOW_WARNS[name]}|Read the warning", now[sheet, address])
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


def test_no_modules_import_each_other():
    imports = {}
    for base, package in ((ROOT, "framerel"), (ROOT / "addin", "framerel_addin")):
        for path in (base / package).rglob("[!_]*.py"):
            nodes = [node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.ImportFrom)]
            modules = {f"{node.module}.{name.name}" for node in nodes for name in node.names}
            imports[".".join(path.relative_to(base).with_suffix("").parts)] = modules | {node.module for node in nodes}
    order = list(graphlib.TopologicalSorter(imports).static_order())  # raises CycleError, which names the circle
    assert order.index("framerel_addin.functions.sheets") < order.index("framerel_addin.functions.catalogue")


def test_what_has_moved_since_a_release_imports_from_its_old_place():
    from framerel.structures.trusses.load_test import load_test
    from framerel_addin.hosts.calc.recalculate import recalculate_file as released

    from framerel.structures.frames.collapse import minimum_weight

    assert (load_test, minimum_weight, released) == (framerel.load_test, framerel.minimum_weight, recalculate_file)


def test_the_first_cell_needs_no_heavy_library():
    code = (
        "import sys; from framerel_addin.functions import call, catalogue; call.call(catalogue.find('member'), "
        "['Kyiv', 50, 300, 24, 80, 8, 0.06, 0.15]); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"scipy.stats", "scipy.optimize", "highspy", "openpyxl", "formualizer"} & set(loaded)
