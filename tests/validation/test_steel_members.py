"""Published values for sections and members. Those of the EN examples are as quoted by others."""

import pytest

from framerel.steel import dbn, eurocode
from framerel_addin import udfs as fr

PROPERTIES = ("area", "iy", "iz", "wel_y", "wpl_y", "it", "iw")
KINDS = {"G0": "self-weight", "G": "dead", "S": "snow", "W1": "wind", "W2": "wind", "Q": "imposed"}
CHECK_VALUES = [
    # section, grade, lengths, (n, my) by case; utilisation, β and β of a design to the code, by plain simulation
    ("IPE 270", "S235", (6, 0, 0), {"G": (0, 20), "S": (0, 50)}, 0.897, 2.85, 2.52),
    ("HEA 200", "S235", (7, 7, 7), {"G": (-110, 0), "S": (-130, 0)}, 0.860, 2.73, 2.21),
    ("IPE 360", "S275", (6, 6, 6), {"G": (0, 40), "Q": (0, 55)}, 1.008, 3.13, 3.16),
    ("HEB 200", "S235", (6, 4, 4), {"G": (-150, 0), "S": (-200, 10), "W1": (0, 40), "W2": (0, -45)}, 0.808, 3.01, 2.34),
]
JRC = [("S", 0.4105, ["snow_slope", 0.1714], 3.200), ("W1", 0.5425, ["wind_slope", 0.1165], 3.531)]


def member(section, grade, lengths, forces, *, code="EN", shape=None, level=None, factor=None, settings=()):
    """A reader of the items."""
    tables = (
        [
            ["id", "section", "grade", "length_y", "length_z", "length_lt", "shape", "load_level"],
            ["M", section, grade, *lengths, shape, level],
        ],
        [["member", "case", "n", "my", "mz"], *(["M", case, *values] for case, values in forces.items())],
        [["case", "kind", "factor"], *([case, KINDS[case], factor] for case in forces)],
        [["code", code], ["class", "CC2"], ["years", 50], *settings],
    )
    return lambda item: fr.FR_STEEL_MEMBER(*tables, item)


def jrc_beta(case, moment, slope):
    forces = {"G0": (0, 40), "G": (0, 10), case: (0, 100 * moment)}
    return member("IPE 300", "S235", (0, 0, 0), forces, settings=[slope, ["strength_mean", 1.205]])("beta_code")


def designed(section, grade, lengths, forces, **options):
    """Under design forces."""
    return member(section, grade, lengths, {"G": forces}, factor=1, **options)


@pytest.mark.parametrize(
    ("section", "catalogue"),
    [("IPE 300", (53.8, 8360, 604, 557, 628, 19.9, 126_000)), ("HEB 200", (78.1, 5700, 2000, 570, 642, 59.7, 171_000))],
)
def test_arcelormittal_catalogue(section, catalogue):
    assert [fr.FR_SECTION(section, item) for item in PROPERTIES] == pytest.approx(catalogue, rel=0.002)


@pytest.mark.parametrize(
    ("section", "area", "iy"),
    [("I20", 26.8, 1840), ("20П", 23.4, 1530), ("L75x6", 8.78, 46.57), ("SHS 100x4", 14.95, 226.4)],
)
def test_gost_tables(section, area, iy):
    assert [fr.FR_SECTION(section, item) for item in ("area", "iy")] == pytest.approx([area, iy], rel=0.007)


@pytest.mark.parametrize("row", CHECK_VALUES)
def test_check_values_by_plain_simulation(row):
    item = member(*row[:4])
    assert item("utilisation") == pytest.approx(row[4], abs=0.001)
    assert [item("beta"), item("beta_code")] == pytest.approx(row[5:], abs=0.02)


@pytest.mark.parametrize("row", JRC)
def test_jrc_2024(row):
    assert jrc_beta(*row[:3]) == pytest.approx(row[3], abs=0.02)


@pytest.mark.parametrize(("grade", "resistance"), [("S275", 1836.5), ("S355", 2297)])
def test_gardner_and_nethercot_6_7(grade, resistance):
    assert designed("CHS 244.5x10 hot", grade, (4, 4, 0), (-resistance, 0))("utilisation") == pytest.approx(
        1, abs=0.001
    )


def sci_column():
    """The slenderness and the buckling resistance of SCI P364, example 9."""
    squash = 164e-4 * 345e3
    slenderness = (squash / eurocode.critical_force(14600e-8, 6)) ** 0.5
    return slenderness, squash * float(eurocode.reduction(slenderness, eurocode.IMPERFECTIONS["c"]))


def test_sci_p364_example_9():
    slenderness, resistance = sci_column()
    assert slenderness == pytest.approx(0.82, abs=0.001)
    assert resistance == pytest.approx(3678, rel=0.002)


def test_access_steel_sx001():
    """Its older table has an It that is 2 % above the catalogue's of today."""
    item = designed("IPE 330", "S235", (5.7, 5.7, 5.7), (0, 92.24), shape="udl", level="top")
    assert (item("m_cr"), item("utilisation")) == pytest.approx((113.9, 1), rel=0.01)


def nsc_column(item):
    """Its Cmz is 0.6; a typed shape is for y alone, so the moments are given at both ends."""
    tables = (
        [
            ["id", "section", "grade", "length_y", "length_z", "length_lt"],
            ["M", "I 465.8x155.3x10.5x18.9x10.2", "S355", 4, 4, 4],
        ],
        [["member", "case", "station", "n", "my", "mz"], ["M", "G", 0, -800, 60, 15], ["M", "G", 4, -800, 0, 0]],
        [["case", "kind", "factor"], ["G", "dead", 1]],
        [["code", "EN"], ["class", "CC2"], ["years", 50]],
    )
    return fr.FR_STEEL_MEMBER(*tables, item)


def test_nsc_digest_2018():
    found = [nsc_column(item) for item in ("k_yy", "k_zy", "k_zz", "use_y", "use_z")]
    assert found == pytest.approx([0.61, 0.81, 1.16, 0.42, 0.97], abs=0.015)


def gardners_column(item):
    """It takes 275 MPa for a flange that has 265, so the forces are scaled by their ratio."""
    n, my, mz = (force * 265 / 275 for force in (-3440, 420, 110))
    tables = (
        [
            ["id", "section", "grade", "length_y", "length_z", "length_lt"],
            ["M", "I 352.5x318.4x23x37.7x15.2", "S275", 2.94, 4.2, 4.2],
        ],
        [["member", "case", "station", "n", "my", "mz"], ["M", "G", 0, n, my, mz], ["M", "G", 4.2, n, -my, 0]],
        [["case", "kind", "factor"], ["G", "dead", 1]],
        [["code", "EN"], ["class", "CC2"], ["years", 50]],
    )
    return fr.FR_STEEL_MEMBER(*tables, item)


def test_gardner_and_nethercot_6_10():
    assert [gardners_column("use_y"), gardners_column("use_z")] == pytest.approx([0.66, 0.97], abs=0.015)


@pytest.mark.parametrize(
    ("reduced", "row"), [(1, (0.968, 0.948, 0.901)), (2, (0.877, 0.826, 0.744)), (3, (0.704, 0.643, 0.562))]
)
def test_dbn_table_of_phi(reduced, row):
    assert [dbn.phi(reduced, *dbn.CURVES[curve]) for curve in "abc"] == pytest.approx(row, abs=0.002)


def test_dbn_beam_and_column_worked_by_hand():
    """For Ry = 240 MPa, where С245 has 239."""
    options = {"code": "DBN", "settings": [["category", "В"]]}
    beam = designed("IPE 300", "С245", (6, 6, 6), (0, 50), shape="udl", level="top", **options)
    assert beam("chi_lt") == pytest.approx(0.500, rel=0.006)
    column = designed("HEB 200", "С245", (4, 4, 4), (-500, 40), **options)
    found = [column(item) for item in ("phi_e_y", "chi_z", "c", "use_y", "use_z")]
    assert found == pytest.approx([0.456, 0.704, 0.564, 0.585, 0.672], rel=0.006)
