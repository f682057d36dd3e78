"""One beam-column's forces in each program's layout give the β of the plain table."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from framerel_addin import udfs as fr

TONNE = 9.80665
MEMBERS = [["id", "section", "grade", "length_y", "length_z", "length_lt"], [7, "HEB 200", "S235", 6, 3, 6]]
ACTIONS = [["case", "kind"], [1, "dead"], [2, "snow"]]
SETTINGS = [["code", "EN"], ["class", "CC2"], ["years", 50]]
ROWS = [
    (case, number, x, n, q * x * (6 - x) / 2, q * (3 - x))
    for case, n, q in ((1, -100, 3), (2, -120, 6))
    for number, x in enumerate((0, 3, 6), 1)
]
PLAIN = [["member", "case", "station", "n", "my", "vz"], *([7, c, x, n, m, v] for c, _, x, n, m, v in ROWS)]


def text(number):
    return f"{number:.2f}".replace(".", ",")


LAYOUTS = {
    "LIRA": [
        ["Усилия"],
        [],
        ["№ элем", "№ сечен", "N\n(т)", "Mk\n(т*м)", "My\n(т*м)", "Qz\n(т)", "Mz\n(т*м)", "Qy\n(т)",
         "Тип элем", "№ загруж", "Составл"],
        *([7, i, n / TONNE, 0, m / TONNE, v / TONNE, 0, 0, 10, c, "-"] for c, i, _, n, m, v in ROWS),
    ],
    "SCAD": [
        ["Величины усилий"],
        ["Единицы измерения:"],
        ["- Силы: Т"],
        ["- Единицы длины для силовых факторов: м"],
        ["Элемент", "Сечение", "Загружение", "Номер формы", "Значение"],
        [None, None, None, None, "N", "Mk", "My", "Qz", "Mz", "Qy"],
        *([7, i, c, None, n / TONNE, 0, m / TONNE, v / TONNE, 0, 0] for c, i, _, n, m, v in ROWS),
    ],
    "SAP": [
        ["TABLE:  Element Forces - Frames"],
        ["Frame", "Station", "OutputCase", "CaseType", "P", "V2", "V3", "T", "M2", "M3", "FrameElem", "ElemStation"],
        ["Text", "mm", "Text", "Text", "N", "N", "N", "N-mm", "N-mm", "N-mm", "Text", "mm"],
        *(["7", x * 1e3, str(c), "LinStatic", n * 1e3, -v * 1e3, 0, 0, 0, m * 1e6, "7-1", x]
          for c, _, x, n, m, v in ROWS),
    ],
    "Robot": [
        ["Bar/Node/Case", "FX (kN)", "FY (kN)", "FZ (kN)", "MX (kNm)", "MY (kNm)", "MZ (kNm)"],
        *([f" 7/ {90 - i}/ {c}", text(-n), "0,0", text(v), "0,0", text(m), "0,0"] for c, i, _, n, m, v in ROWS),
    ],
    "SAF": [
        ["Result on", "Member", "Member rib", "Result for", "Load case", "Load combination", "Section at [m]", "Index",
         "N [kN]", "Vy [kN]", "Vz [kN]", "Mx [kNm]", "My [kNm]", "Mz [kNm]"],
        *(["On beam", 7, None, "Load case", c, None, x, i, n, 0, v, 0, m, 0] for c, i, x, n, m, v in ROWS),
    ],
}  # fmt: skip
COMBINED = {
    "SAP": ["7", 0, "ULS1", "Combination", -9e6, 0, 0, 0, 0, 0],
    "Robot": ["7/ 89/ 101 (C)", "1 900,0", 0, 0, 0, 0, 0],
    "SAF": ["On beam", 7, None, "Load combination", None, "CO1", 0, 1, -9000, 0, 0, 0, 0, 0],
}


def item(forces, name="beta", members=MEMBERS, actions=ACTIONS):
    return fr.FR_STEEL_MEMBER(members, forces, actions, SETTINGS, name)


@pytest.mark.parametrize("program", LAYOUTS)
def test_an_export_reads_as_the_plain_table(program):
    assert item(LAYOUTS[program], "status") == "OK"
    assert item(LAYOUTS[program]) == pytest.approx(item(PLAIN), abs=1e-6)


@pytest.mark.parametrize("program", COMBINED)
def test_a_combination_is_left_out_with_a_warning(program):
    forces = [*LAYOUTS[program], COMBINED[program]]
    assert item(forces) == pytest.approx(item(PLAIN), abs=1e-6) and "left out" in item(forces, "status")


def test_sheets_pasted_one_under_another_repeat_their_header():
    lira = LAYOUTS["LIRA"]
    assert item([*lira[:6], *lira[:3], *lira[6:]]) == item(lira)


def test_the_span_moment_is_found_from_the_ends_shears():
    ends = [row for row in PLAIN if row[2] != 3]
    assert item(ends) == pytest.approx(item(PLAIN), abs=1e-6) and "only the ends" in item(ends, "status")


def test_lengths_in_millimetres_are_converted():
    members = [["Mark", "Profile", "Steel", "Ly, mm", "Lz, mm", "L_LT, mm"], [7, "HE 200 B", "S 235", 6000, 3000, 6000]]
    assert item(PLAIN, members=members) == pytest.approx(item(PLAIN))


@pytest.mark.parametrize(
    ("forces", "cause"),
    [
        ([["№ элем", "№ сечен", "N (т)", "№№ загруж"], [7, 1, -20, "1 2"]], "combinations"),
        ([*PLAIN, [7, "crane", 0, -5, 0, 0]], "crane"),
        ([["member", "case", "n", "Mx", "My"], [7, 1, -5, 40, 2]], "strong axis"),
        ([["member", "case", "n", "moment"], [7, 1, -5, 40]], "moment"),
        ([["member", "case", "N, т", "my"], [7, 1, -5, 40]], "none for my"),
        ([["member", "case", "N, psi"], [7, 1, -5]], "psi"),
        ([["member", "case", "n"], [8, 1, -5]], "no rows for the members 7"),
        ([["member", "case", "n"], [7, 1, "#N/A"]], "error value"),
    ],
)
def test_what_cannot_be_trusted_is_refused(forces, cause):
    status = item(forces, "status")
    assert status.startswith("Error") and cause in status


@pytest.mark.parametrize(
    ("forces", "cause"),
    [
        ([*PLAIN, [8, 1, 0, -5, 0, 0]], "not checked: 8"),
        (PLAIN[:4], "no rows for the cases 2"),
        ([["member", "case", "n", "T"], [7, 1, -5, 3], [7, 2, -5, 0]], "torsion"),
        ([["member", "case", "n"], [7, 1, -5], [7, 1, -6], [7, 2, -1]], "not added"),
    ],
)
def test_what_is_passed_over_is_named(forces, cause):
    status = item(forces, "status")
    assert status.startswith("Warning") and cause in status


@settings(max_examples=20)
@given(st.permutations(PLAIN[1:]), st.permutations(range(6)))
def test_the_order_of_rows_and_columns_does_not_matter(rows, order):
    assert item([[row[at] for at in order] for row in (PLAIN[0], *rows)]) == pytest.approx(item(PLAIN))


def test_tonnes_in_a_title_and_abbreviated_headers():
    export = [["Зусилля (т, т·м)"], ["№ елем", "№ перер", "N", "My", "Qz", "№ завант"]]
    export += [[7, i, n / TONNE, m / TONNE, v / TONNE, c] for c, i, _, n, m, v in ROWS]
    assert item(export) == pytest.approx(item(PLAIN), abs=1e-6)
