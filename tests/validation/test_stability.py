"""Buckling and second-order collapse, against published frames and a fibre model.

The fibre model is OpenSeesPy 3.7.1's: corotational, with residual stresses and no hardening. Its α_cr is from cubic
elements. Vogel's frames (1985) are second-hand. So are those of C. W. and R. D. Ziemian, Data in Brief 39 (2021) 107564
(CC BY 4.0), whose members are merged here, with 0.8·E for E.
"""

from dataclasses import replace

import pytest

from framerel_addin import udfs as fr
from tests.steel.frames import Structure, member, node, portal, six_storeys, table

SWAY_SHARES = (0.01, 0.1, 0.3)
SWEEP = [
    # base, span, eaves, IPE of the columns and of the rafters; the fibre model's factors and α_cr, by SWAY_SHARES
    ("pinned", 18, 6, 330, 300, (2.0886, 1.7996, 1.3822), (13.414, 13.255, 12.9)),
    ("pinned", 24, 7, 500, 450, (3.2501, 2.8673, 2.2683), (26.646, 26.249, 25.37)),
    ("pinned", 24, 9, 360, 330, (1.4547, 1.217, 0.9088), (6.867, 6.801, 6.654)),
    ("pinned", 30, 5, 400, 360, (1.2572, 1.1693, 1.0122), (10.134, 9.829, 9.197)),
    ("pinned", 36, 5, 500, 450, (1.4883, 1.4019, 1.2412), (12.823, 12.394, 11.519)),
    ("pinned", 40, 5, 500, 360, (0.6928, 0.6561, 0.5876), (4.578, 4.416, 4.09)),
    ("pinned", 40, 10, 500, 450, (1.1224, 1.0014, 0.813), (6.714, 6.588, 6.311)),
    ("fixed", 18, 6, 330, 300, (2.327, 2.3469, 2.3564), (49.578, 47.44, 43.013)),
    ("fixed", 24, 7, 500, 450, (3.6125, 3.6428, 3.6577), (89.979, 85.492, 73.76)),
    ("fixed", 24, 9, 360, 330, (1.6414, 1.6532, 1.6413), (26.694, 25.749, 23.71)),
    ("fixed", 30, 5, 400, 360, (1.4087, 1.4085, 1.408), (17.156, 16.457, 15.091)),
    ("fixed", 36, 5, 500, 450, (1.6717, 1.6715, 1.6711), (19.096, 18.497, 17.29)),
    ("fixed", 40, 5, 500, 360, (0.8008, 0.802, 0.8032), (6.223, 6.094, 5.826)),
    ("fixed", 40, 10, 500, 450, (1.259, 1.2656, 1.2698), (18.669, 17.403, 15.122)),
]
PORTALS = [
    # base, span, eaves, the IPEs, grade, load on plan, force at the eaves; the fibre model's factor and α_cr
    ("pinned", 24, 7, 500, 450, "S275", 10, 5, 1.2657, 13.2971),
    ("pinned", 24, 9, 360, 330, "S355", 5, 2.5, 1.4211, 6.8582),
    ("pinned", 24, 9, 360, 330, "S355", 3.5, 30, 1.2132, 9.4436),
    ("fixed", 36, 5, 500, 450, "S355", 7, 2.5, 1.195, 13.6286),
    *(
        (*frame, "S355", 5, share * 5 * frame[1], factor, critical)
        for *frame, factors, criticals in SWEEP
        for share, factor, critical in zip(SWAY_SHARES, factors, criticals, strict=True)
    ),
]
PORTAL_BETAS = [
    # eaves, columns, rafters, grade, dead, snow; β to first and to second order, by simulation
    (7, "IPE 500", "IPE 450", "S275", 3, 6, 2.83, 2.51),
    (9, "IPE 360", "IPE 330", "S355", 1.8, 3.4, 2.97, 2.45),
]
AISC_COLUMNS = [
    # whether it is the cantilever; its thrust, and its second-order moment, in kips and inches
    (False, 150, 269),
    (False, 300, 313),
    (False, 450, 375),
    (True, 100, 469),
    (True, 150, 598),
    (True, 200, 848),
]


def swept_portal(base, span, height, column, rafter, grade, load, push):
    frame = portal(span, height, 6, f"IPE {column}", f"IPE {rafter}", grade, load, 0, base=base)
    return replace(frame, loads=[*frame.loads, {"case": "G", "node": "B", "fx": push}])


def with_properties(structure, properties):
    """A reader of the items, with each member's mp, npl, ei and ea typed."""
    nodes, _, loads = structure.tables()[:3]
    members = [one | properties(one["section"]) for one in structure.members]
    return lambda item: fr.FR_STABILITY(
        nodes, table(("id", "from", "to", "mp", "npl", "ei", "ea"), members), loads, item
    )


def vogels_steel(section):
    area, inertia, modulus = (fr.FR_SECTION(section, item) for item in ("area", "iy", "wpl_y"))
    return {"mp": 0.235 * modulus, "npl": 23.5 * area, "ei": 2.05 * inertia, "ea": 20_500 * area}


def vogels_portal():
    nodes = [node("A", 0, 0, "fixed"), node("B", 0.0125, 5), node("C", 4.0125, 5), node("D", 4, 0, "fixed")]
    members = [member("A", "B", "HEB 300"), member("B", "C", "HEA 340"), member("D", "C", "HEB 300")]
    loads = [{"case": "G", "node": "B", "fx": 35, "fy": -2800}, {"case": "G", "node": "C", "fy": -2800}]
    return with_properties(Structure(nodes, members, loads), vogels_steel)


def vogels_six_storeys():
    frame = six_storeys()
    nodes = [one | {"x": one["x"] + one["y"] / 450} for one in frame.nodes]
    beams = [one["id"] for one in frame.members if one["section"].startswith("IPE")]
    loads = [{"case": "G", "member": name, "qy": -31.7 if "6" in name else -49.1} for name in beams]
    loads += [{"case": "G", "node": f"A{level}", "fx": 10.23 if level == 6 else 20.44} for level in range(1, 7)]
    return with_properties(Structure(nodes, frame.members, loads), vogels_steel)


def ziemians_frame(number):
    """In kips and inches. A section is its area and its second moment."""
    if number == 1:
        nodes = [node("A", 0, 0, "fixed"), node("B", 0, 180), node("C", 360, 180), node("D", 360, 0, "fixed")]
        members = [member("A", "B", (20, 722)), member("B", "C", (10.3, 510)), member("D", "C", (20, 722))]
        loads = [{"node": "B", "fx": 34.849, "fy": -348.49}, {"node": "C", "fy": -348.49}]
    else:
        nodes = [node("A", 0, 0, "pinned"), node("B", 0, 300), node("C", 480, 459.5), node("D", 960, 300)]
        nodes.append(node("E", 960, 0, "pinned"))
        members = [member(*name, (14.6, 391)) for name in ("AB", "ED")] + [
            member(*name, (31.1, 1910)) for name in ("BC", "CD")
        ]
        loads = [{"node": "B", "fx": 5.6268, "fy": -4.1159}, {"node": "C", "fx": 6.0462, "fy": -8.2309}]
        loads.append({"node": "D", "fy": -4.1159})
        loads += [{"member": name, "at": at, "fy": -8.2309} for name in ("BC", "CD") for at in (0.25, 0.5, 0.75)]
    structure = Structure(nodes, members, [load | {"case": "G"} for load in loads])
    return with_properties(structure, lambda section: {"ea": 23_200 * section[0], "ei": 23_200 * section[1]})


def aiscs_column(is_cantilever, thrust, moment):
    """AISC 360-16, Figures C-C2.2 and C-C2.3. With that moment as mp, the column's collapse factor should be 1."""
    supports = ("fixed", None) if is_cantilever else ("pinned", "roller")
    nodes = [node("A", 0, 0, supports[0]), node("B", 336, 0, supports[1])]
    across = {"node": "B", "fy": -1} if is_cantilever else {"member": "AB", "qy": -0.2 / 12}
    loads = [{"case": "G", "node": "B", "fx": -thrust}, {"case": "G"} | across]
    column = Structure(nodes, [member("A", "B", None)], loads)
    return with_properties(column, lambda _: {"mp": moment, "ei": 29_000 * 484})("load_factor")


def published_comparisons():
    """Rows of the manual's table: source, quantity, its value, ours, and the relative tolerance."""
    return [
        ("AISC 360-16", "Pinned column: collapse factor at its moment", 1, aiscs_column(*AISC_COLUMNS[2]), 0.004),
        ("AISC 360-16", "Cantilever: the same", 1, aiscs_column(*AISC_COLUMNS[5]), 0.004),
        ("Ziemian and Ziemian", "α_cr of their frame 1", 7.857, ziemians_frame(1)("alpha_cr"), 0.005),
        ("Ziemian and Ziemian", "α_cr of their frame 2", 6.024, ziemians_frame(2)("alpha_cr"), 0.005),
        ("Vogel", "Collapse factor of his portal", 1.022, vogels_portal()("load_factor"), 0.035),
        ("Vogel", "The same of his six storeys", 1.111, vogels_six_storeys()("load_factor"), 0.035),
    ]


def independent_comparisons():
    rows = []
    for *frame, factor, _ in PORTALS[:4:3]:
        what = f"Collapse factor of a {frame[0]} portal of {frame[1]} m"
        rows.append(("OpenSees, fibres", what, factor, swept_portal(*frame).stability(), 0.035))
    for eaves, *frame, _, beta in PORTAL_BETAS:
        rows.append(
            ("Simulation", f"β of a 24 m portal, {eaves} m high", beta, portal(24, eaves, 6, *frame).item(), 0.04)
        )
    return rows


@pytest.mark.parametrize("row", PORTALS, ids=str)
def test_portals(row):
    *frame, factor, critical = row
    structure = swept_portal(*frame)
    assert structure.stability("alpha_cr") == pytest.approx(critical, rel=0.005)
    assert 0.95 < structure.stability() / factor < 1.035


@pytest.mark.parametrize(
    ("frame", "factor", "critical", "plastic"),
    [(vogels_portal, 1.0215, 5.7923, 1.0904), (vogels_six_storeys, 1.1244, 8.7858, 1.1889)],
)
def test_vogels_frames(frame, factor, critical, plastic):
    item = frame()
    assert item("alpha_cr") == pytest.approx(critical, rel=0.005)
    assert 0.95 < item("load_factor") / factor < 1.035
    assert item("load_factor_plastic") == pytest.approx(plastic, rel=0.03)


def test_with_no_strength_only_the_critical_factor_is_given():
    assert ziemians_frame(1)("status") == "Error: members lacks mp for AB, BC, DC"
    assert ziemians_frame(2)("alpha_cr") == pytest.approx(6.02431, rel=0.005)


@pytest.mark.parametrize("row", PORTAL_BETAS, ids=str)
def test_the_beta_of_portals(row):
    eaves, *frame, first_order, second_order = row
    structure = portal(24, eaves, 6, *frame)
    assert structure.item() == pytest.approx(second_order, abs=0.1)
    assert structure.item("beta_first_order") == pytest.approx(first_order, abs=0.1)


@pytest.mark.parametrize("column", AISC_COLUMNS, ids=str)
def test_aiscs_columns(column):
    assert aiscs_column(*column) == pytest.approx(1, abs=0.004)
