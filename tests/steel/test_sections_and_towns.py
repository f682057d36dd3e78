import pytest
from hypothesis import given
from hypothesis import strategies as st

from framerel import InputError, find_section
from framerel.loads.towns import TOWNS
from framerel.steel.catalogue import rolled_names
from framerel_addin import udfs as fr


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("ipe300", "IPE 300"),
        ("НЕА 200", "HEA 200"),
        ("HE 200 B", "HEB 200"),
        ("двотавр 35Б1 ГОСТ 26020-83", "35Б1"),
        ("Двутавр №20", "I20"),
        ("швелер 20П", "20П"),
        ("∟75х6", "L75x6"),
        ("L 75x75x6", "L75x6"),
        ("2L75×6/10", "2L75x6/10"),
        ("Гн.□ 120х120х5", "SHS 120x5"),
        ("RHS 100x200x6", "RHS 200x100x6"),
        ("Ø159х4,5", "CHS 159x4.5"),
        ("Труба 57x3,5 ГОСТ 10704-91", "CHS 57x3.5"),
        ("Профільна труба 80х40х3", "RHS 80x40x3"),
        ("Профіль 120х5 ДСТУ Б В.2.6-8-95", "SHS 120x5"),
        ("┘└75х6", "2L75x6/8"),
        ("welded I 600x200x8x12", "I 600x200x8x12"),
    ],
)
def test_names_as_people_type_them(typed, name):
    assert fr.FR_SECTION(typed, "name") == name


@pytest.mark.parametrize(("typed", "candidates"), [("HE 200", "HEA 200, HEB 200"), ("[20", "20У, 20П"), ("20", "I20")])
def test_an_ambiguous_name_is_refused_with_its_candidates(typed, candidates):
    with pytest.raises(InputError, match=candidates):
        fr.FR_SECTION(typed)


def test_a_name_needs_its_standard():
    assert "57837" in fr.FR_SECTION("35Б1", "status")
    assert fr.FR_SECTION("35Б1 ГОСТ Р 57837", "status").startswith("Error")
    assert fr.FR_SECTION("40Ш1 СТО АСЧМ 20-93", "status").startswith("Error")


def test_a_box_that_is_turned_and_a_size_that_is_not_made_are_told_of():
    assert "narrow side" in fr.FR_SECTION("RHS 100x200x6", "status")
    assert "IPE 300, IPE 330" in fr.FR_SECTION("IPE 310", "status")


@given(st.sampled_from(rolled_names()), st.sampled_from([str, str.lower, " {} ".format]))
def test_every_rolled_name_finds_itself(name, typed):
    assert find_section(typed(name))[0].name == name


@given(st.text("IPEHAL2БШ[x×0123456789., /Ø", max_size=14))
def test_any_text_is_a_real_section_or_a_refusal(text):
    try:
        section = find_section(text)[0]
    except InputError:
        return
    assert section.area > 0 and 0 < section.wel_y <= section.wpl_y


@pytest.mark.parametrize(
    ("grade", "thickness", "fy"),
    [("S355J2", 16, 355), ("S355", 17, 345), ("C255", 10, 255), ("С345", 21, 305), ("С390", 45, 370)],
)
def test_grades_by_thickness(grade, thickness, fy):
    assert fr.FR_STEEL(grade, thickness) == fy


def test_the_statistics_and_design_strength_of_a_grade():
    assert [fr.FR_STEEL("S235", 10, item) for item in ("mean", "sd")] == pytest.approx([282, 14.1])
    assert fr.FR_STEEL("С245", 10, "ry") == pytest.approx(245 / 1.025)


def test_every_town_is_found_with_its_oblast():
    assert len(TOWNS) == 164
    for town in TOWNS.values():
        assert fr.FR_SITE(f"{town.name}, {town.oblast} обл.", None, "s0") == town.s0


def test_a_repeated_name_needs_its_oblast_and_a_doubtful_figure_warns():
    assert "Луганська" in fr.FR_SITE("Первомайськ", None, "status")
    assert fr.FR_SITE("Первомайск, Николаевская обл.", None, "s0") == 1200
    assert fr.FR_SITE("Бровари, Львівська", None, "status").startswith("Error")
    assert "misprint" in fr.FR_SNOW_LOAD("Жданівка", 50, 0, None, "status")


def test_the_codes_coefficients():
    assert fr.FR_SNOW_LOAD("Kyiv", 60, 42.5, 1000, "design") == pytest.approx(1.04 * 1550 * 0.5 * 1.7)
    assert fr.FR_WIND_LOAD("Kyiv", 50, 20, "III", 800, 0.2) == pytest.approx(370 * 0.85 * 1.6)
