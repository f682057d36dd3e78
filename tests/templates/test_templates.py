import io
import re
import zipfile

import openpyxl
import pytest

from framerel_addin.hosts.calc.package import Package
from framerel_addin.hosts.new_workbook import build
from framerel_addin.templates import NAMES
from tests.regenerate import TEMPLATES
from tests.support import ROOT, assert_same_values, edited_template, named_cell, stored_values


def spilled_cells(sheet):
    """The cells that an array formula fills, but for the first, which holds the formula."""
    return {
        cell.coordinate
        for first, area in sheet.array_formulae.items()
        for row in (sheet[area] if ":" in area else ())
        for cell in row
        if cell.coordinate != first
    }


def layout(source):
    """The formulas, and every part that holds no computed value."""
    cells = {}
    for sheet in openpyxl.load_workbook(source):
        computed = spilled_cells(sheet)
        for row in sheet.iter_rows():
            for cell in row:
                typed = None if cell.coordinate in computed else getattr(cell.value, "text", cell.value)
                cells[sheet.title, cell.coordinate] = typed, cell.style_id
    with zipfile.ZipFile(source) as archive:
        return cells, {
            name: re.sub(rb"<(num|str)Cache>.*?</(num|str)Cache>", b"", archive.read(name))
            for name in archive.namelist()
            if not name.startswith(("docProps", "xl/worksheets/sheet"))
        }


@pytest.mark.parametrize(("name", "language"), TEMPLATES)
def test_the_committed_template_is_current_and_passes(name, language):
    data, report = build(name, language)
    committed = TEMPLATES[name, language]
    assert (report.problems, report.other_errors) == ([], [])
    assert report.verdict.startswith(("OK", "ВИКОНАНО"))
    assert layout(io.BytesIO(data)) == layout(committed), "run: python -m tests.regenerate"
    assert_same_values(stored_values(io.BytesIO(data)), stored_values(committed), rel=0.02)


@pytest.mark.parametrize("name", NAMES)
def test_an_error_in_a_step_leaves_no_verdict(tmp_path, name):
    book = openpyxl.load_workbook(ROOT / "templates" / f"{name}.xlsx")
    first = next(row[0].row for row in book["Check"].iter_rows() if row[0].value == 1)
    step = next(key for key in book.defined_names if named_cell(book, key) == ("Check", f"E{first}"))
    report, value = edited_template(tmp_path, name, **{step: "=1/0"})
    assert report.verdict.startswith("NO VERDICT")
    assert value("status").startswith("Error")


def test_member_gives_the_check_values_of_both_models(tmp_path):
    report, value = edited_template(tmp_path, "member", typed_dead=80, typed_dead_sd=8, typed_snow=0.09, typed_wind=0)
    assert [value(key) for key in ("beta_code", "beta_process", "reserve_process", "beta")] == pytest.approx(
        [1.4631, 3.4601, 3.5258, 1.4631], abs=1e-4
    )
    assert report.verdict.startswith("FAILS")


def test_member_from_shares_at_an_own_site(tmp_path):
    shares = {
        "design_strength": 219.5,
        "utilisation": 1,
        "share_dead": 80 / 219.5,
        "share_snow": 139.5 / 219.5,
        "share_wind": 0,
    }
    report, value = edited_template(
        tmp_path, "member", given_as="shares", city="own site", own_snow=1550, own_wind=1, typed_snow=None, **shares
    )
    assert (value("beta"), value("beta_process"), report.problems) == (pytest.approx(1.4631, abs=1e-4), "—", [])


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"typed_snow": None}, "enter a number"),
        ({"sd_r": -1}, "negative"),
        ({"city": "Lvyv"}, "Lviv"),
        ({"years": 3}, "too short"),
        ({"given_as": "shares", "share_snow": 0.1}, "add up"),
        ({"own_snow": 900}, "own site"),
    ],
)
def test_member_names_a_bad_input(tmp_path, inputs, cause):
    report, value = edited_template(tmp_path, "member", **inputs)
    assert report.verdict.startswith("NO VERDICT")
    assert cause in value("status")


def test_loads_without_a_record_or_a_process_model(tmp_path):
    report, value = edited_template(tmp_path, "loads", city="Суми", record=[])
    assert (value("snow_mode_code"), value("fit_count"), report.problems, value("status")) == (1670, "—", [], "OK")


def test_beam_verdict_follows_the_behaviour_and_the_supports(tmp_path):
    report, value = edited_template(
        tmp_path, "beam", behaviour="brittle", nodes=[["A", 0, 0, "pinned"], ["B", 5, 0], ["C", 10, 0, "roller"]]
    )
    assert (value("pf_brittle"), value("pf_ductile")) == pytest.approx((0.1956, 0.1956), rel=0.015)
    assert report.verdict.startswith("FAILS")


@pytest.mark.parametrize(
    ("inputs", "word"),
    [
        ({"target_design": 2.5}, "MORE DATA"),
        ({"target_design": 3.5}, "FAILS"),
        ({"measured": 0.04}, "FAILS"),
        ({"measured": None}, "OK"),
    ],
)
def test_truss_has_three_outcomes(tmp_path, inputs, word):
    assert edited_template(tmp_path, "truss", **inputs)[0].verdict.startswith(word)


def test_schedule_marks_the_weakest_and_stops_at_a_bad_row(tmp_path):
    rows = [[f"M{at}", 400 + at, 24, 80, 8, 0.06, 0.15] for at in range(300)] + [["weak", 300, 24, 80, 8, 0.06, 0.15]]
    report, value = edited_template(tmp_path, "schedule", schedule=rows)
    assert (value("weakest"), value("listed"), value("beta")) == ("weak", 301, pytest.approx(2.3216, abs=1e-4))
    assert report.verdict.startswith("FAILS")
    assert edited_template(tmp_path, "schedule", schedule=[rows[0], ["M", 300, None, 80, 8, 0, 0]])[
        0
    ].verdict.startswith("NO VERDICT")


@pytest.mark.parametrize("name", NAMES)
def test_a_template_keeps_its_values_where_nothing_can_calculate(name):
    package = Package.open(ROOT / "templates" / f"{name}.xlsx")
    assert dict(package.xml("xl/workbook.xml").find("{*}calcPr").attrib) == {"calcId": "191029"}
    values = stored_values(ROOT / "templates" / f"{name}.xlsx")
    for part in (part for part in package.parts if part.startswith("xl/charts/chart")):
        for reference in package.xml(part).iter("{*}numRef"):
            sheet, first = reference.findtext("{*}f").replace("$", "").split(":")[0].split("!")
            assert float(reference.findtext("{*}numCache/{*}pt/{*}v")) == values[sheet.strip("'"), first]
