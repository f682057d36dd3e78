"""Check values for frames: Chichulin and Chichulina's two-storey frame, closed forms, a portal and a tower."""

import pytest

from framerel import Steel, collapse, frame_reliability
from framerel_addin import udfs as fr
from framerel_addin.functions.examples import EQUATIONS, FRAME, FRAME_STATISTICS
from tests.structures.examples import beam, portal, tower


def statistics(rho):
    return FRAME_STATISTICS[0], [["v", 0.1], ["k", 3], ["rho", rho], ["m0", 42.5]]


def test_two_storey_plastic_design():
    assert dict(fr.FR_COLLAPSE(*FRAME, "report")) == {
        "load_factor": pytest.approx(1 / 42.5),
        "m0": pytest.approx(42.5),
        "redundancy": 6,
        "sections": 12,
        "status": "OK",
    }
    assert fr.FR_MIN_WEIGHT(*FRAME, "weight") == pytest.approx(1890)
    assert 42.5 * sum(row[3] * (6 if row[0] in ("BE", "CD") else 4) for row in FRAME[1][1:]) == 2040


@pytest.mark.parametrize("form", ["", "_EQ"])
@pytest.mark.parametrize(
    ("rho", "lowest", "pf", "beta", "gamma"),
    [
        (0, [7.6787, 7.7209], 1.397e-14, 7.6075, 1.2875),
        (0.5, [6.1883, 6.1993], 4.157e-10, 6.1388, 1.1404),
        (0.8, [5.6250, 5.6283], 1.110e-8, 5.5939, 1.0536),
        (1, [5.3250, 5.3250], 5.05e-8, 5.3250, 1.0000),
    ],
)
def test_two_storey_as_a_system(form, rho, lowest, pf, beta, gamma):
    arguments = (*((EQUATIONS,) if form else FRAME), *statistics(rho), None)
    frame, gamma_s = getattr(fr, f"FR_FRAME{form}"), getattr(fr, f"FR_GAMMA_S{form}")
    report = dict(frame(*arguments, "report")) | dict(gamma_s(*arguments, "report"))
    assert [row[1] for row in frame(*arguments, "mechanisms")[1:3]] == pytest.approx(lowest, abs=1e-4)
    assert report["pf"] == pytest.approx(pf, rel=0.005, abs=0)
    assert [report[key] for key in ("beta", "beta_collapse", "gamma_s", "beta_element", "m0_plastic")] == pytest.approx(
        [beta, lowest[0], gamma, 5.325, 42.5], abs=1e-3
    )
    assert report["ditlevsen_low"] <= report["pf"] <= report["ditlevsen_high"]
    assert report["gamma_s_single"] >= report["gamma_s"] - 1e-4


def test_the_papers_own_mechanism():
    assert fr.FR_BETA_TO_PF(fr.FR_FRAME(*FRAME, *statistics(0), None, "mechanisms")[2][1]) == pytest.approx(
        0.589e-14, rel=0.025, abs=0
    )


def test_beams_under_uniform_load():
    assert collapse(beam("fixed", "fixed", [{"qy": -1}])).load_factor == pytest.approx(16 * 3)
    propped = collapse(beam("fixed", "roller", [{"qy": -1}]))
    assert propped.load_factor == pytest.approx((6 + 4 * 2**0.5) * 3)
    assert 1 - propped.mechanism.hinges[1].position == pytest.approx(2**0.5 - 1, abs=1e-4)


def test_lognormal_portal():
    result = frame_reliability(*portal())
    assert [(round(one.beta, 4), one.kind) for one in result.mechanisms[:3]] == [
        (2.7118, "storey"),
        (2.8825, "combined"),
        (3.4375, "beam"),
    ]
    assert result.pf == pytest.approx(4.866e-3, rel=0.012)


def test_tower():
    frame, cases = tower()
    plastic = collapse(frame)
    assert (len(plastic.model.sections), plastic.m0) == (268, pytest.approx(75.86918))
    assert len(plastic.model.elementary) == 268 - plastic.redundancy
    result = frame_reliability(frame, cases, Steel(0.1, 3, 0, m0=plastic.m0))
    assert (result.beta_min, result.pf) == (pytest.approx(7.5299, abs=1e-4), pytest.approx(1.29e-13, rel=0.01, abs=0))
