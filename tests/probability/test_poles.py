import pytest
from scipy.special import ndtr

from framerel import make_law, reliability

COLUMN = {"fy": make_law("lognormal", 280, 20), "N": make_law("gumbel", 200, 40), "Ncr": make_law("lognormal", 500, 50)}


def texts(lines, variables):
    return " ".join(map(str, reliability(lines, variables).warnings))


@pytest.mark.parametrize("amplified", ["N/(75*(1-N/Ncr))", "N/75*(1-N/Ncr)^-1"])
def test_an_amplifier_that_turns_negative_is_named_until_it_has_its_own_line(amplified):
    assert "passes through 0" in texts(f"fy - N/5 - {amplified}", COLUMN)
    assert "passes through 0" not in texts([f"fy - N/5 - {amplified}", "1-N/Ncr"], COLUMN)


def test_a_load_that_divides_is_named_only_if_its_zero_matters():
    near = {"R": make_law("normal", 300, 30), "S": make_law("normal", 100, 40)}
    assert "passes through 0 at β = 2.5," in texts("R/S-1", near)
    far = reliability("R/S-1", {"R": make_law("normal", 300, 40), "S": make_law("normal", 200, 30)})
    assert far.warnings == () and far.pf == pytest.approx(ndtr(-2), rel=0.02)
