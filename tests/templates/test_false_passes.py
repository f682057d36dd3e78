"""Fillings that once ended in a green OK, each made in a real LibreOffice."""

import pytest

from tests.structures.examples import long_truss
from tests.templates.live_sheet import LiveSheet

WEAK_MEMBER = ["weak", 300, 24, 150, 15, 0.1, 0]
"""In Kyiv, its β is −0.42."""


def test_a_truss_that_buckles_under_dead_load_fails_at_the_design_stage(office):
    sheet = LiveSheet(office, "truss")
    nodes, members, loads, boxes = long_truss()
    sheet.type(measured=None, watched="L4", limit=0.096, self_weight=0, curve="c")
    for table, rows in (("nodes", nodes), ("members", members), ("loads", loads), ("variables", boxes)):
        sheet.replace(table, rows[1:])
    assert float(sheet.read("design_low")) > 3.8
    assert sheet.verdict().startswith("FAILS") and "buckles" in sheet.verdict()


def test_a_fourteenth_load_on_a_truss_counts(office):
    sheet = LiveSheet(office, "truss")
    sheet.paste("loads", [["P", "U2", None, -4]], at=14)
    assert sheet.verdict().startswith("FAILS")


def portal(sheet, mp, load):
    """Pinned, 24 m by 7 m. The beam mechanism gives the load factor 16·mp/(load·24²)."""
    sheet.replace("nodes", [["A", 0, 0, "pinned"], ["B", 0, 7], ["C", 24, 7], ["D", 24, 0, "pinned"]])
    sheet.replace("members", [["AB", "A", "B", mp], ["BC", "B", "C", mp], ["CD", "C", "D", mp]])
    sheet.replace("loads", [["Q", None, "BC", None, None, None, None, None, -load]])


def test_a_frame_is_judged_by_its_load_factor_too(office):
    sheet = LiveSheet(office, "frame")
    portal(sheet, mp=270, load=10)
    assert (sheet.read("load_factor"), float(sheet.read("beta")) > 3.8) == ("0.750", True)
    assert sheet.verdict().startswith("FAILS") and "λ = 0.750" in sheet.verdict()

    sheet.type(multiplier=1.3)
    assert sheet.verdict().startswith("OK") and "warning" in sheet.verdict() and "λ = 0.975" in sheet.read("status")

    sheet.type(multiplier=42.5)
    assert sheet.verdict().startswith("NO VERDICT") and "multiplier" in sheet.read("status")

    sheet.type(multiplier=1.5)
    assert sheet.verdict().endswith("connections") and "Not checked: buckling, second-order sway" in sheet.verdict()


def test_a_member_says_that_buckling_is_not_checked(office):
    sheet = LiveSheet(office, "member")
    sheet.type(typed_dead=50, typed_snow=0.024, typed_wind=0)
    assert sheet.verdict().startswith("OK for strength") and "Not checked: buckling" in sheet.verdict()


def test_a_copied_member_computes_its_own_town(office):
    sheet = LiveSheet(office, "member")
    sheet.type(city="Odesa")
    office("copy_sheet", "Check", "Copy", 1)
    sheet.type("Copy", city="Kharkiv")
    assert [sheet.read("site_snow", page) for page in ("Check", "Copy")] == ["880", "1600"]
    assert float(sheet.read("beta", "Copy")) < float(sheet.read("beta"))


@pytest.mark.parametrize(
    ("inputs", "advice"),
    [
        ({"city": "own site", "own_wind": 400, "own_snow": 1.52}, "is it in kPa?"),
        ({"city": "own site", "own_wind": 400, "own_snow": 152}, "is it in kgf/m²?"),
        ({"mean_r": 3000}, "is it in kgf/cm²?"),
        ({"utilisation": 1.3}, "switched off"),
    ],
)
def test_a_member_with_a_mistaken_unit_or_an_unused_value_has_no_verdict(office, inputs, advice):
    sheet = LiveSheet(office, "member")
    sheet.type(**inputs)
    assert sheet.verdict().startswith("NO VERDICT") and advice in sheet.read("status")


def test_a_schedule_keeps_each_result_beside_its_member(office):
    sheet = LiveSheet(office, "schedule")
    page, _, top, _, _ = sheet.places["schedule"]
    office("shift_down", page, f"A{top + 2}:G{top + 2}")
    sheet.paste("schedule", [WEAK_MEMBER], at=2)
    assert [sheet.read("betas", page, down) for down in (0, 1)] == ["4.58", "-0.42"]
    assert sheet.read("results", page, 1) == "FAILS"

    office("cut_and_paste", page, f"A{top + 1}:G{top + 9}", f"R{top + 1}")
    sheet.paste("schedule", [WEAK_MEMBER])
    assert "β = -0.42" in sheet.verdict() and sheet.read("listed") == "1"


def test_a_longer_life_does_not_turn_a_failure_into_a_pass(office):
    sheet = LiveSheet(office, "limit-state")
    sheet.type(limit_state="θ*fy*W/1000 - MG - 1.26*MQ")
    assert sheet.verdict().startswith("FAILS") and float(sheet.read("beta")) > 3.63  # the target for 100 years
    sheet.type(years=100)
    assert sheet.verdict().startswith("NO VERDICT") and "statistics of the loads" in sheet.read("status")
