import io
import re
import zipfile

import openpyxl
import pytest
from openpyxl.utils import FORMULAE

from framerel_addin.hosts.new_workbook import build
from framerel_addin.hosts.recalculator.package import Package
from framerel_addin.templates import NAMES
from tests.regenerate import TEMPLATES
from tests.support import (
    LARGE_TEMPLATES,
    ROOT,
    assert_same_values,
    case,
    edited_template,
    named_cell,
    stored_values,
    templates,
)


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


@pytest.mark.parametrize(
    ("name", "language"), [case(*key, is_slow=key[1] != "en" or key[0] in LARGE_TEMPLATES) for key in TEMPLATES]
)
def test_the_committed_template_is_current_and_passes(name, language):
    data, report = build(name, language)
    committed = TEMPLATES[name, language]
    assert (report.problems, report.other_errors) == ([], [])
    assert report.verdict.startswith(("OK for", "Умову виконано"))
    assert layout(io.BytesIO(data)) == layout(committed), "run: python -m tests.regenerate"
    assert_same_values(stored_values(io.BytesIO(data)), stored_values(committed), rel=0.02)


@pytest.mark.parametrize("name", templates(NAMES))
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
        "factor_dead": 1,
    }
    report, value = edited_template(
        tmp_path, "member", given_as="shares", city="own site", own_snow=1550, own_wind=400, typed_snow=None, **shares
    )
    assert (value("beta"), value("beta_process"), report.problems) == (pytest.approx(1.4631, abs=1e-4), "—", [])


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"typed_snow": None}, "enter a number"),
        ({"sd_r": 0.08}, "shares of the mean"),
        ({"city": "Lvyv"}, "Lviv"),
        ({"years": 3}, "too short"),
        ({"given_as": "shares", "share_snow": 0.1}, "add up"),
        ({"own_snow": 900}, "switched off"),
        ({"target_from": "own value"}, "enter a number"),
        ({"target_from": "design to the code", "design_strength": None}, "design values"),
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
    """The paper's beam on two supports, with its load as a pattern: P(300 ± 30 < 250 ± 50)."""
    report, value = edited_template(
        tmp_path,
        "beam",
        behaviour="brittle",
        nodes=[["A", 0, 0, "pinned"], ["B", 5, 0], ["C", 10, 0, "roller"]],
        loads=[["W", "B", None, -1]],
        cases=[["W", "normal", 100, 20]],
        steel_k=0,
    )
    assert (value("pf_brittle"), value("pf_ductile")) == pytest.approx((0.1956, 0.1956), rel=0.015)
    assert report.verdict.startswith("FAILS")
    assert value("beta_at_code") == "—"


def test_shares_lose_their_load_factors_and_the_code_sets_a_target(tmp_path):
    """A member in Poltava that is used exactly to the code is its own target."""
    shares = {"given_as": "shares", "share_dead": 0.3, "share_snow": 0.7, "share_wind": 0, "city": "Poltava"}
    shares |= {"factor_dead": 1.2, "factor_snow": 1.14, "target_from": "design to the code"}
    report, value = edited_template(tmp_path, "member", utilisation=1, **shares)
    assert (value("mean_dead"), value("snow_effect")) == pytest.approx((0.3 * 240 / 1.2, 0.7 * 240 / 1.14 / 1450))
    assert value("beta_at_code") == value("target") == pytest.approx(value("beta"))
    assert report.verdict.startswith("OK") and "EN 1990 asks 3.80" in report.verdict
    assert edited_template(tmp_path, "member", utilisation=1.02, **shares)[0].verdict.startswith("FAILS")


def test_an_own_target_is_named_and_cannot_hide_a_breach_of_the_code(tmp_path):
    report, value = edited_template(tmp_path, "member", target_from="own value", own_target=2, design_strength=120)
    assert "own target; EN 1990 asks 3.80" in report.verdict and "warning" in report.verdict
    assert f"η = {(1.05 * 50 + 0.04 * 1550 + 0.05 * 370) / 120:.3f}" in value("status")


def test_a_step_shows_its_numbers():
    assert "= √(24² + 5.00²)\xa0" in stored_values(ROOT / "templates" / "member.xlsx").values()


@pytest.mark.parametrize("name", templates(NAMES))
def test_a_blank_sheet_has_no_example_and_asks_for_an_input(name):
    data, report = build(name, is_blank=True)
    texts = [value for value in stored_values(io.BytesIO(data)).values() if isinstance(value, str)]
    assert report.verdict.startswith("NO VERDICT") and report.problems == []
    assert not [text for text in texts if text.startswith("EXAMPLE")]
    assert [text for text in texts if re.match("Error: (fill in|enter a number)", text)]


def test_the_example_is_marked_while_it_stands(tmp_path):
    def banners(**inputs):
        edited_template(tmp_path, "loads", **inputs)
        values = stored_values(tmp_path / "computed.xlsx")
        return values["Check", "A6"], values["Record", "A1"]

    on_check, on_record = banners(city="Sumy", snow_effect=0.03)
    assert on_check.endswith("aW, Ed, the table Annual maxima") and on_record.startswith("EXAMPLE")
    own = {"city": "Sumy", "snow_effect": 0.03, "wind_effect": 0, "capacity": 150, "record": []}
    assert banners(**own) == ("\xa0", "\xa0")


@pytest.mark.parametrize("name", templates(NAMES))
def test_released_names_stay_and_formulas_need_none(name):
    book = openpyxl.load_workbook(ROOT / "templates" / f"{name}.xlsx")
    for saved in (ROOT / "tests" / "saved").glob(f"*/{name}.xlsx"):
        assert openpyxl.load_workbook(saved).defined_names.keys() <= book.defined_names.keys()
    formulas = {
        getattr(cell.value, "text", cell.value)
        for sheet in book
        for cell in sheet._cells.values()
        if cell.data_type == "f"
    }
    code = " ".join(re.sub('"[^"]*"', "", formula) for formula in formulas)
    assert not set(re.findall(r"\w+", code)) & book.defined_names.keys()
    # Excel 2007 must know a function, or else the file must give it its prefix.
    called = set(re.findall(r"[\w.]+(?=\()", code))
    assert {one for one in called if not one.startswith(("FR_", "_xlfn."))} <= FORMULAE
    assert max(map(len, formulas)) < 8192


@pytest.mark.slow
@pytest.mark.parametrize(
    ("inputs", "word"),
    [
        ({"target_design": 3}, "MORE DATA"),
        ({"target_design": 4}, "FAILS"),
        ({"target_service": 5.5}, "MORE DATA"),
        ({"measured": 0.045}, "FAILS"),
        ({"limit": 26}, "NO VERDICT"),
        ({"measured": None}, "OK"),
    ],
)
def test_truss_has_three_outcomes(tmp_path, inputs, word):
    assert edited_template(tmp_path, "truss", **inputs)[0].verdict.startswith(word)


@pytest.mark.slow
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
