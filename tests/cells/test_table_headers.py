"""Tables as engineers and their programs head them: each column is read, refused or named, and never dropped."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from framerel_addin import udfs as fr
from framerel_addin.functions.examples import BEAM

NODES = [["id", "x", "y", "support"], [1, 0, 0, "fixed"], [2, 0, 4, None], [3, 6, 4, None], [4, 6, 0, "fixed"]]
MEMBERS = [["id", "from", "to", "mp"], [1, 1, 2, 100], [2, 2, 3, 100], [3, 4, 3, 100]]
LOADS = [["case", "node", "member", "fx", "qy"], ["W", 2, None, 40, None], ["G", None, 2, None, -20]]
RIGID, PINNED_BEAM = pytest.approx(1.750, abs=5e-4), pytest.approx(8 * 100 / (20 * 36))


def with_column(table, header, *cells):
    return [[*row, cell] for row, cell in zip(table, [header, *cells], strict=True)]


def headed(table, *header):
    return [list(header), *table[1:]]


def result(nodes=NODES, members=MEMBERS, loads=LOADS):
    return fr.FR_COLLAPSE(nodes, members, loads, [["load_factor", "status"]])[0]


@pytest.mark.parametrize("header", ["Pinned", "Fixity", "Звільнення", "Шарниры"])
def test_releases_under_other_headers(header):
    assert result(members=with_column(MEMBERS, header, None, "both", "-")) == [PINNED_BEAM, "OK"]


@pytest.mark.parametrize(
    ("start", "end", "yes", "no"),
    [
        ("M3I", "M3J", "Yes", "No"),
        ("Шарнір на початку", "Шарнір в кінці", "+", None),
        ("Release 1", "Release 2", True, 0),
    ],
)
def test_a_release_for_each_end(start, end, yes, no):
    one_end = with_column(MEMBERS, start, no, yes, no)
    assert result(members=with_column(one_end, end, no, yes, no)) == [PINNED_BEAM, "OK"]
    assert result(members=one_end) == result(members=with_column(MEMBERS, "release", None, "start", None))


@pytest.mark.parametrize("header", ["Nпл", "Ny", "N_Rd, kN"])
def test_squash_loads_under_other_headers(header):
    assert result(members=with_column(MEMBERS, header, 120, 120, 120)) == [pytest.approx(1.131, abs=5e-4), "OK"]


@pytest.mark.parametrize("header", ["Failure mode", "Руйнування"])
def test_brittle_members_are_read_and_never_taken_for_ductile_in_silence(header):
    tables = BEAM[0], with_column(BEAM[1], header, *["brittle"] * (len(BEAM[1]) - 1)), *BEAM[2:], None
    assert fr.FR_FAILURE_PATHS(*tables, [["pf", "status"]]) == [[pytest.approx(0.00957, rel=0.01), "OK"]]
    assert "are brittle, but are taken as ductile" in fr.FR_FRAME(*tables, "status")


@pytest.mark.parametrize(
    ("nodes", "members"),
    [
        (("Вузол", "X", "Z", "В'язі"), ("Стержень", "Вузол 1", "Вузол 2", "Mпл")),
        (("№ вузла", "X, м", "Z, м", "Связи"), ("Елемент", "Початковий вузол", "Кінцевий вузол", "Mp")),
        (("Node", "X (m)", "Z (m)", "Support"), ("Member", "Node 1", "Node 2", "M_Rd")),
        (("Joint", "XorR", "Z", "Restraint"), ("Frame", "JointI", "JointJ", "Mp")),
    ],
)
def test_the_tables_own_nouns(nodes, members):
    loads = headed(LOADS, "Load case", "Joint", "Frame", "Px", "qz")
    assert result(headed(NODES, *nodes), headed(MEMBERS, *members), loads) == [RIGID, "OK"]


def test_an_export_with_unit_rows_flags_and_both_nodes_in_one_cell():
    nodes = [
        ["TABLE:  Joints", None, None, None, None, None, None],
        ["Joint", "XorR", "Y", "Z", "U1", "U3", "R2"],
        ["Text", "m", "m", "m", "Yes/No", "Yes/No", "Yes/No"],
        *([name, x, 7, z, *["Yes" if support else "No"] * 3] for name, x, z, support in NODES[1:]),
    ]
    members = [["№ элем", "№№ узлов", "Mp"], [None, None, "кН·м"], [1, "1,2", 100], [2, "2 3", 100], [3, "4; 3", 100]]
    assert result(nodes, members) == [RIGID, "OK"]
    members[2][1] = 1.2
    assert "expected two nodes as text" in result(nodes, members)[1]


@pytest.mark.parametrize("word", ["жорстке защемлення", "X, Z, UY", "UX UZ RY"])
def test_words_for_a_fixed_base(word):
    assert result([[word if cell == "fixed" else cell for cell in row] for row in NODES]) == [RIGID, "OK"]


def test_z_is_up_where_it_varies_and_y_does_not():
    nodes = [["id", "X", "Y", "Z", "support"], ["A", 0, 0, 0, "fixed"], ["B", 3, 0, 4, None]]
    members = [["id", "from", "to", "mp"], ["AB", "A", "B", 100]]
    for up in ("fy", "fz"):
        assert result(nodes, members, [["node", "fx", up], ["B", 10, -10]]) == [pytest.approx(100 / 70), "OK"]
    assert "along both y and z" in result(nodes, members, [["node", "fy", "fz"], ["B", 10, -10]])[1]
    nodes[2][2] = 1
    assert "varies in both y and z" in result(nodes, members, [["node", "fx"], ["B", 10]])[1]


def test_a_column_that_is_not_read_is_named():
    factor, status = result(members=with_column(MEMBERS, "Profile", "HEA 200", "IPE 300", "HEA 200"))
    assert factor == RIGID
    assert status.startswith("Warning: members has data that was not read, under 'Profile'")
    assert "under column 5" in result(members=with_column(MEMBERS, None, 120, 120, 120))[1]
    assert result(members=with_column(MEMBERS, "Примітка", "a", "b", 3)) == [RIGID, "OK"]
    assert result(members=with_column(MEMBERS, "Profile", None, "-", None)) == [RIGID, "OK"]


def test_a_column_that_is_plainly_needed_is_refused():
    assert "its column 'release' under 'Type'" in result(members=with_column(MEMBERS, "Type", None, "both", None))[1]
    assert "its column 'support' under 'Base'" in result(headed(NODES, "id", "x", "y", "Base"))[1]


def test_a_refusal_names_the_header_that_was_not_understood():
    assert "not understood: 'Knoten'" in result(headed(NODES, "Knoten", "x", "y", "support"))[1]
    status = result(with_column([row[:3] for row in NODES], "Lager", "fest", None, None, "fest"))[1]
    assert ("unstable" in status, "'Lager'" in status) == (True, True)


TABLES = [
    NODES,
    with_column(with_column(MEMBERS, "release", None, "start", None), "npl", 300, 300, 300),
    [*with_column(LOADS, "fy", -30, None), ["V", 3, None, -40, None, None]],
    [
        ["case", "law", "mean", "sd", "group"],
        ["G", "normal", 0.5, 0.1, None],
        ["W", "normal", 0.6, 0.2, "wind"],
        ["V", "normal", 0.6, 0.2, "wind"],
    ],
]
SETTINGS = [["v", 0.1], ["k", 0], ["rho", 1], ["axial", "curve"]]
UNKNOWN_HEADERS = st.none() | st.integers(0, 99) | st.text("bcfhjklpwжшщґ №_", min_size=4, max_size=12)
CELLS = st.none() | st.floats(-99, 99) | st.sampled_from(["both", "fixed", "brittle", "Yes", "wind", "IPE 200"])


@settings(max_examples=150)
@given(st.data())
def test_renaming_or_adding_a_column_never_changes_a_number_in_silence(data):
    tables, which = list(TABLES), data.draw(st.integers(0, len(TABLES) - 1))
    table = tables[which]
    header = data.draw(UNKNOWN_HEADERS)
    if data.draw(st.booleans()):
        at = data.draw(st.integers(0, len(table[0]) - 1))
        tables[which] = headed(table, *table[0][:at], header, *table[0][at + 1 :])
    else:
        tables[which] = with_column(table, header, *(data.draw(CELLS) for _ in table[1:]))
    items = [["beta", "status"]]
    (before,), (after,) = (fr.FR_FRAME(*given, SETTINGS, None, items) for given in (TABLES, tables))
    assert before[1] == "OK"
    assert after == before or after[1] != "OK"


def test_no_far_fetched_town_is_suggested():
    assert "did you mean" not in fr.FR_SNOW_MAX("Яремче", 50, item="status")
    assert "did you mean 'Харків'" in fr.FR_SNOW_MAX("Харкыв", 50, item="status")


def test_a_correlation_keeps_its_place_in_a_matrix_with_blanks():
    variables = [
        ["name", "law", "mean", "sd"],
        ["R", "normal", 300, 30],
        ["D", "normal", 80, 8],
        ["S", "normal", 100, 30],
    ]

    def beta(correlation):
        return fr.FR_RELIABILITY("R-D-S", variables, correlation, [["beta", "status"]])[0]

    lower = [[None, None, None], [0, None, None], [0, 0.8, None]]
    exact = pytest.approx(120 / (900 + 64 + 900 + 2 * 0.8 * 8 * 30) ** 0.5)
    assert beta(lower) == beta([list(column) for column in zip(*lower, strict=True)]) == [exact, "OK"]
    assert "is blank" in beta([[None] * 3, [None] * 3, [None, 0.8, None]])[1]
    assert "taken for every pair" in beta([[0.8, None], [None, None]])[1]
