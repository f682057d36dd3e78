"""Check values for the paper on a beam's failure paths and the paper on trusses with p-boxes."""

import pytest

from framerel_addin import udfs as fr
from framerel_addin.functions.examples import BEAM, BOX_HEADER, MODULUS, TRUSS


@pytest.mark.parametrize(
    ("behaviour", "second", "collapse"),
    [("ductile", [1.474e-3, 1.474e-3], 1.474e-3), ("brittle", [0.1956, 0.9723], 9.575e-3)],
)
def test_propped_cantilever(behaviour, second, collapse):
    tables = (BEAM[0], [[*BEAM[1][0], "behaviour"], *([*row, behaviour] for row in BEAM[1][1:])], *BEAM[2:], None)
    events = {(after, section): pf for _, after, section, _, pf in fr.FR_FAILURE_PATHS(*tables, "events")[:0:-1]}
    a, b = "AB start", "AB end"
    assert [events["", a], events["", b], events[a, b], events[b, a]] == pytest.approx(
        [9.575e-3, 4.527e-4, *second], rel=5e-4
    )
    report = dict(fr.FR_FAILURE_PATHS(*tables, "report"))
    assert [report["pf"], report["pf_first"]] == pytest.approx([collapse, 9.575e-3], rel=0.008)
    assert [report["level1_low"], report["level1_high"]] == pytest.approx(
        [9.575e-3, 1 - (1 - 9.575e-3) * (1 - 4.527e-4)], rel=1e-3
    )
    assert report["level2_low"] <= report["pf"] <= report["level2_high"]
    assert fr.FR_FAILURE_PATHS(*tables, "paths")[1][2:] == [1, "AB start → AB end"]


@pytest.mark.parametrize(
    ("kind", "low", "high"), [("parametric", 1.23092e-4, 6.23389e-3), ("envelope", 1.19537e-4, 6.40372e-3)]
)
def test_normal_against_gumbel_boxes(kind, low, high):
    found = fr.FR_PBOX(
        "R-S", [BOX_HEADER, ["R", "normal", 58, 62, 3, 4], ["S", "gumbel", 28, 32, 5, 7]], kind, [["pf_low", "pf_high"]]
    )[0]
    assert 0.995 * low < found[0] <= low < high <= found[1] < 1.005 * high


def test_truss_at_the_design_stage():
    assert fr.FR_TRUSS(*TRUSS, "L2") == pytest.approx(84617.516)

    def report(*loads):
        return dict(
            fr.FR_TRUSS_DEFLECTION(*TRUSS, "L2", [BOX_HEADER, MODULUS, *loads], 0.048, 0.002, "parametric", "report")
        )

    normal, snow = (
        report(["P", "normal", 72, 80, 10, 14]),
        report(["dead", "normal", 28, 30, 2, 3], ["snow", "gumbel", 44, 50, 8, 11]),
    )
    assert [normal["k"], normal["beta_low"], normal["beta_high"]] == pytest.approx(
        [5.436227e-7, 2.10772, 3.96354], rel=3e-6
    )
    assert [snow["pf_low"], snow["pf_high"]] == pytest.approx([8.9712e-4, 1.82499e-2], rel=0.005)


def test_truss_in_service():
    bars = {row[0]: row[1:] for row in fr.FR_TRUSS_BUCKLING(*TRUSS, "L2", 240e3, 206e6, "paper", "bars")}
    assert bars["U1-U2"] == pytest.approx([-4, 78, 78 * (240 / 206e3) ** 0.5, 0.7590, 0.033671], rel=5e-5)
    assert fr.FR_BUCKLING_FACTOR(50, 1.6, 1000, [["a", "b", "c"]])[0] == pytest.approx([0.877, 0.826, 0.744], abs=5e-4)
    assert fr.FR_BUCKLING_FACTOR([[0], [150]], 1.6, 1000, "a") == [[1], [pytest.approx(7.6 / 36)]]


def test_the_setting_behaviour_makes_every_member_brittle():
    *tables, settings = BEAM
    assert fr.FR_FAILURE_PATHS(*tables, [*settings, ["behaviour", "brittle"]]) == pytest.approx(0.00957, rel=0.02)
