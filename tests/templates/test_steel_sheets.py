import json

import openpyxl
import pytest

from tests.steel.test_force_tables import LAYOUTS, MEMBERS, PLAIN, item
from tests.support import edited_template, shared_path
from tests.templates.live_sheet import LiveSheet


def test_a_beam_by_hand(tmp_path):
    """IPE 270 in Lviv: 36.07 kg/m, Wpl 484.0 cm³, and S0 = 1310 Pa."""
    inputs = {"code": "EN", "grade": "S235", "city": "Lviv", "spacing": 4, "restraint": 0, "bottom_restraint": 0}
    report, value = edited_template(tmp_path, "steel-beam", build_up=1, **inputs)
    moment = (1.35 * (0.3538 + 4) + 1.5 * 1.31 * 4) * 6**2 / 8
    assert (value("moment"), value("utilisation")) == pytest.approx((moment, moment / (0.235 * 484.0)), rel=1e-3)
    assert value("use_bending") == pytest.approx(value("utilisation"))
    assert value("lightest") == "IPE 220" and value("target") == value("beta_at_code")
    opening, by_code, by_beta = report.verdict.splitlines()
    assert opening.startswith("OK") and by_code.startswith("η = 0.544") and "EN 1990 asks 3.80" in by_beta


@pytest.mark.parametrize("code", ["DBN", "EN"])
def test_a_light_roof_fails_by_uplift_and_the_steps_show_it(tmp_path, code):
    inputs = {"city": "Odesa", "span": 9, "build_up": 0.1, "height": 20, "restraint": 0, "section": "IPE 270"}
    report, value = edited_template(tmp_path, "steel-beam", code=code, **inputs)
    assert report.verdict.startswith("FAILS") and "lateral-torsional" in report.verdict
    assert value("design_load") < 0 and value("use_bending") == pytest.approx(value("utilisation"))


@pytest.mark.parametrize("code", ["DBN", "EN"])
def test_a_columns_steps_give_its_utilisation(tmp_path, code):
    _, value = edited_template(tmp_path, "steel-column", code=code, mz_g=4)
    assert max(value(f"{code.lower()}_{axis}") for axis in "yz") == pytest.approx(value("utilisation"))


@pytest.mark.parametrize(
    ("template", "inputs", "cause"),
    [
        ("steel-beam", {"span": 6000}, "is it in mm?"),
        ("steel-beam", {"build_up": 60}, "kgf/m²"),
        ("steel-beam", {"section": "HE 200"}, "HEA 200"),
        ("steel-column", {"n_s": -200}, "outside the range"),
        ("steel-column", {"section": "I 800x200x4x8"}, "class 4"),
    ],
)
def test_a_slip_leaves_no_verdict(tmp_path, template, inputs, cause):
    report, value = edited_template(tmp_path, template, **inputs)
    assert report.verdict.startswith("NO VERDICT") and cause in value("status")


def test_an_export_pasted_into_the_schedule(office):
    sheet = LiveSheet(office, "steel-schedule")
    sheet.type(code="EN")
    sheet.replace("members", MEMBERS[1:])
    sheet.replace("actions", [[1, "dead"], [2, "snow"]])
    for _ in range(14):
        office("delete_row", "Forces", 1)
    width = max(map(len, LAYOUTS["SCAD"]))
    office("fill", "Forces", "A1", json.dumps([[*row, *[None] * (width - len(row))] for row in LAYOUTS["SCAD"]]))
    assert sheet.read("status") == "OK"
    assert sheet.read("beta") == sheet.read("betas", "Members") == f"{item(PLAIN):.2f}"


def test_an_unknown_town_is_named_in_libreoffice(office):
    sheet = LiveSheet(office, "steel-beam")
    sheet.type(city="Atlantis")
    assert sheet.verdict().startswith("NO VERDICT") and "Atlantis" in sheet.read("status")


def test_a_real_saf_export_as_it_is():
    """Its loads are unknown, so only the reading is checked: the same forces, picked out here, give the same β."""
    book = openpyxl.load_workbook(shared_path("steel/saf_frame_forces.xlsx"), read_only=True)
    export = [list(row) for row in book["ResultInternalForce1D"].values]
    header = export[0]
    wanted = ("Member", "Load case", "Section at [m]", "N [kN]", "My [kNm]", "Mz [kNm]", "Vz [kN]")
    rows = [[row[header.index(name)] for name in wanted] for row in export[1:] if "Load case" in row]
    name, cases = rows[0][0], list(dict.fromkeys(row[1] for row in rows))
    plain = [["member", "case", "station", "n", "my", "mz", "vz"], *(row for row in rows if row[0] == name)]
    members = [MEMBERS[0], [name, "IPE 240", "S235", 6, 3, 3]]
    actions = [["case", "kind"], [cases[0], "dead"], *([case, "imposed"] for case in cases[1:])]
    assert item(export, "beta", members, actions) == pytest.approx(item(plain, "beta", members, actions))
    assert "combinations" in item(export, "status", members, actions)


def test_a_member_that_meets_the_code_but_is_likely_to_fail_does_not_pass(tmp_path):
    inputs = {"section": "18П", "spacing": 1.5, "restraint": 3, "bottom_restraint": 3, "build_up": 0.3, "pitch": 20}
    report, value = edited_template(tmp_path, "steel-beam", **inputs)
    assert value("utilisation") < 1 and report.verdict.startswith("FAILS") and "tilted" in value("status")
