"""Buckling that no member shows over its own length, and loads that stand high on a beam."""

from dataclasses import replace
from itertools import pairwise

import pytest

from framerel_addin import udfs as fr
from tests.steel.frames import MEMBER_COLUMNS, Structure, member, node, table
from tests.steel.simulation import Problem
from tests.steel.test_stability import braced_bay

THRUST = [{"case": case, "node": "C", "fx": -50} for case in "GQ"]
COLUMN = Structure(
    [node("A", 0, 0, "pinned"), node("B", 4, 0), node("C", 8, 0, "roller")],
    [member(*name, "SHS 120x5") for name in ("AB", "BC")],
    THRUST,
)
ALONE = Problem("SHS 120x5", (8, 0, 0), {"G": (-50, 0), "Q": (-50, 0)})


def test_a_bracket_holds_nothing():
    with_bracket = replace(
        COLUMN, nodes=[*COLUMN.nodes, node("D", 4, 0.4)], members=[*COLUMN.members, member("B", "D", "IPE 200")]
    )
    for item in ("utilisation", "beta"):
        assert with_bracket.item(item) == pytest.approx(ALONE.item(item), abs=0.02)


def test_a_mode_gives_the_codes_curve_where_a_soft_member_divides_a_column():
    """The tie to D hangs from a long, weak cantilever. Scaled to η = 1, the column carries what it would alone."""
    nodes = [*COLUMN.nodes, node("D", 4, 1), node("E", 16, 1, "fixed")]
    members = [*COLUMN.members, member("B", "D", "SHS 40x3", release="both"), member("D", "E", "SHS 40x3")]
    column = Structure(nodes, members, THRUST).scaled(1 / ALONE.item("utilisation"))
    assert column.item("utilisation") == pytest.approx(1, abs=0.03)
    assert column.item("code_mode") == "overall buckling in the plane"
    assert "perfectly straight" in column.stability("status")


def test_an_arch_near_its_critical_load_fails():
    nodes = [node(f"N{at}", 2 * at, at * (12 - at) / 9, "pinned" if at in (0, 12) else None) for at in range(13)]
    members = [member(left["id"], right["id"], "IPE 240") for left, right in pairwise(nodes)]
    arch = Structure(
        nodes, members, [{"case": case, "member": one["id"], "qy_plan": -8} for case in "GS" for one in members]
    )
    assert 1 < arch.item("alpha_cr") < 1.15 and arch.item("utilisation") > 1.3 and arch.item() < arch.item("beta_code")


def test_under_gravity_a_slack_cross_is_as_stiff_as_one_diagonal():
    crossed = braced_bay("yes", push=0)
    columns = [one | {"release": None} if one["id"] in ("AB", "DC") else one for one in crossed.members]
    crossed = replace(crossed, members=columns)
    single = replace(crossed, members=[one | {"slack": None} for one in columns[:-1]])
    assert crossed.stability("alpha_cr") == pytest.approx(single.stability("alpha_cr"), rel=0.01)
    assert crossed.item("alpha_cr") > 10


def utilisation_of_a_free_beam(span, far_end, load, level):
    nodes = [node("A", 0, 0, "fixed"), node("B", span, 0, far_end)]
    beam = Structure(
        nodes,
        [member("A", "B", "IPE 300", lengths=(span,) * 3, load_level=level)],
        [{"case": case} | load for case in "GQ"],
    )
    nodes, _, *others = beam.tables()
    return fr.FR_STEEL_FRAME(nodes, table((*MEMBER_COLUMNS, "load_level"), beam.members), *others, "utilisation")


@pytest.mark.parametrize(
    ("span", "far_end", "load", "expected"),
    [
        # By 6.3.2.3 without f. M_cr is 83 kNm by NCCI SN003's C1 = 2.578 and C2 = 1.554; 94 and 111 by finite elements.
        (8, "fixed", {"member": "AB", "qy": -6}, 1.22),
        (8, "roller", {"member": "AB", "qy": -4}, 1.13),
        (5, None, {"node": "B", "fy": -8}, 1.27),
    ],
)
def test_a_load_on_top_does_harm_under_a_hogging_moment(span, far_end, load, expected):
    top, centre, bottom = (
        utilisation_of_a_free_beam(span, far_end, load, level) for level in ("top", "centre", "bottom")
    )
    assert top == pytest.approx(expected, rel=0.05) and top > centre >= bottom
