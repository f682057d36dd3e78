import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from scipy.special import ndtr

from framerel import InputError, PBox, interference, make_law, pbox_bounds, pbox_from_sample, reliability
from framerel_addin import udfs as fr
from tests.support import reference_law

LAWS = ["normal", "lognormal", "gumbel", "weibull", "gamma", "uniform", "exponential"]


@pytest.mark.slow
@settings(max_examples=20)
@given(st.sampled_from(LAWS[:5]), st.sampled_from(LAWS), st.sampled_from([20, 36, 60, 110]))
def test_laws_from_inside_the_boxes_stay_inside_the_bounds(r, s, mean):
    boxes = {"R": PBox(r, mean, 1.1 * mean, 3, 5), "S": PBox(s, 28, 33, 4, 7)}
    shares = np.random.default_rng(0).choice([0, 0.3, 0.6, 1], (4, 300))
    pfs = interference(
        *(
            make_law(b.law, b.mean_low + m * (b.mean_high - b.mean_low), b.sd_low + d * (b.sd_high - b.sd_low))
            for b, m, d in zip(boxes.values(), shares[::2], shares[1::2], strict=True)
        )
    ).pf
    parametric, envelope, any_dependence = (
        pbox_bounds("R-S", boxes, kind) for kind in ("parametric", "envelope", "any_dependence")
    )
    for bounds in (parametric, envelope, any_dependence):
        assert bounds.pf_low <= pfs.min() * 1.0005 + 1e-25
        assert pfs.max() <= bounds.pf_high * 1.0005 + 1e-25
    assert parametric.pf_high < 1.1 * pfs.max() + 1e-25


def test_a_product_in_the_far_tail():
    def pf(means, sds):
        variances = np.log1p((np.array(sds) / means) ** 2)
        return ndtr(-((np.log(means) - variances / 2) @ [1, 1, -1]) / np.sqrt(variances.sum()))

    bounds = pbox_bounds(
        "a*b-c",
        {
            "a": PBox("lognormal", 30, 31, 2, 2.5),
            "b": PBox("lognormal", 10, 10.2, 0.4, 0.5),
            "c": PBox("lognormal", 90, 95, 14, 15),
        },
        "parametric",
    )
    assert (bounds.pf_low, bounds.pf_high) == pytest.approx(
        (pf([31, 10.2, 90], [2, 0.4, 14]), pf([30, 10, 95], [2.5, 0.5, 15])), rel=0.005, abs=0
    )
    assert bounds.pf_low < 1e-10


def test_a_margin_that_fails_on_average_is_worst_with_the_least_sd():
    bounds = pbox_bounds("R-10", {"R": PBox("normal", 8, 9, 1, 2)}, "parametric")
    assert (bounds.pf_low, bounds.pf_high) == pytest.approx((ndtr(0.5), ndtr(2)))


def test_a_limit_state_that_is_not_monotone():
    boxes = {"x": PBox("normal", -1, 0.5, 1, 1.2)}
    bounds = pbox_bounds("9-x^2", boxes, "parametric")
    assert (bounds.pf_low, bounds.pf_high) == pytest.approx((2 * ndtr(-3), ndtr(-2 / 1.2) + ndtr(-4 / 1.2)), rel=0.015)
    with pytest.raises(InputError, match="not monotone in x"):
        pbox_bounds("9-x^2", boxes)


@pytest.mark.parametrize("pairs", [2, 10])
@pytest.mark.parametrize("lines", [["{limit}-ABS({sum})"], ["{limit}-({sum})", "{limit}+({sum})"]])
def test_the_worst_corner_of_a_two_sided_limit_is_found_even_in_a_short_search(monkeypatch, pairs, lines):
    monkeypatch.setattr("framerel.probability.pbox.bounds._SEARCH_WORK", 0.2)
    boxes = {f"{name}{at}": PBox("normal", 9, 11, 1, 2) for at in range(pairs) for name in "ab"}
    total = "+".join(f"a{at}-b{at}" for at in range(pairs))
    limit = 2 * pairs + 2 * (2 * (2 * pairs) ** 0.5)  # the largest mean, and twice the largest sd
    bounds = pbox_bounds([line.format(limit=limit, sum=total) for line in lines], boxes, "parametric")
    assert bounds.beta_low == pytest.approx(2, abs=0.03)


def test_a_way_to_fail_that_governs_only_in_a_corner_is_seen():
    """With the middle means the second line has a β of 9, and in its corner one of 2; there a larger c fails."""
    boxes = {name: PBox("normal", -3.5, 3.5, 1, 1) for name in "abde"} | {"c": PBox("normal", -1, 1, 1, 1)}
    lines = ["5+c", f"{15 + 2 * 5**0.5}-a-b-c-d-e"]
    with pytest.raises(InputError, match="not monotone in c"):
        pbox_bounds(lines, boxes)
    assert pbox_bounds(lines, boxes, "parametric").beta_low == pytest.approx(2, abs=0.03)


def test_a_search_that_costs_too_much_takes_the_envelope_and_says_so(monkeypatch):
    boxes = {"R": PBox("normal", 20, 21, 1, 2), "S": PBox("gumbel", 9, 10, 1, 2)}
    searched, envelope = pbox_bounds("R-S", boxes, "parametric"), pbox_bounds("R-S", boxes)
    assert searched.warnings == ()
    monkeypatch.setattr("framerel.probability.pbox.bounds._SEARCH_WORK", 0)
    hurried = pbox_bounds("R-S", boxes, "parametric")
    assert (hurried.pf_low, hurried.pf_high) == pytest.approx((envelope.pf_low, envelope.pf_high))
    assert hurried.pf_low < searched.pf_low < searched.pf_high < hurried.pf_high
    assert "pf_high is taken from the envelope" in str(hurried.warnings[0])


def test_a_search_with_no_safe_way_out_says_that_it_was_cut_short(monkeypatch):
    monkeypatch.setattr("framerel.probability.pbox.bounds._SEARCH_WORK", 0)
    bounds = pbox_bounds("9-x^2", {"x": PBox("normal", -1, 0.5, 1, 1.2)}, "parametric")
    assert "may be too narrow" in str(bounds.warnings[0])


def test_any_dependence_has_makarovs_closed_form():
    bounds = pbox_bounds("R-S", {"R": PBox("normal", 20, 21, 1, 1), "S": PBox("normal", 7, 8, 1, 1)}, "any_dependence")
    assert (bounds.pf_low, bounds.pf_high) == (0, pytest.approx(2 * ndtr(-6), rel=0.002, abs=0))
    bounds = pbox_bounds("R-S", {"R": PBox("normal", 5, 5, 1, 1), "S": PBox("normal", 8, 8, 1, 1)}, "any_dependence")
    assert (bounds.pf_low, bounds.pf_high) == (pytest.approx(1 - 2 * ndtr(-1.5), rel=0.002), 1)


@pytest.mark.parametrize("kind", ["parametric", "envelope"])
def test_intervals_of_no_width(kind):
    bounds = pbox_bounds("R*2-S", {"R": PBox("weibull", 30, 30, 3, 3), "S": PBox("gumbel", 30, 30, 5, 5)}, kind)
    assert (
        bounds.pf_low
        == bounds.pf_high
        == reliability("R*2-S", {"R": make_law("weibull", 30, 3), "S": make_law("gumbel", 30, 5)}).pf
    )


def test_cdf_bounds_against_a_grid_of_laws():
    x = np.array([0.5, 3, 8, 40])
    grid = [reference_law("lognormal", m, s).cdf(x) for m in np.linspace(2, 9, 25) for s in np.linspace(3, 6, 25)]
    assert np.array(PBox("lognormal", 2, 9, 3, 6).cdf(x)) == pytest.approx(
        np.array([np.min(grid, 0), np.max(grid, 0)]), rel=1e-3
    )


def test_cdf_bounds_in_a_column_with_a_bad_row():
    result = fr.FR_PBOX_CDF("normal", [[0], [5], [-1]], 1, 1, 2, [[-2], [0], [2]], [["low", "high"]])
    assert result == [pytest.approx(ndtr([-3, -1])), ["#VALUE!"] * 2, pytest.approx(ndtr([0.5, 3]))]


@pytest.mark.slow
@pytest.mark.parametrize("law", LAWS)
def test_confidence_intervals_cover_for_their_law(law):
    boxes = [pbox_from_sample(row, law, 0.8) for row in reference_law(law, 10, 4).rvs((120, 10), random_state=1)]
    assert np.mean([box.mean_low < 10 < box.mean_high for box in boxes]) == pytest.approx(0.8, abs=0.1)
    assert np.mean([box.sd_low < 4 < box.sd_high for box in boxes]) == pytest.approx(0.8, abs=0.1)


def test_gumbel_data_get_a_wider_interval_of_sd():
    sample = stats.gumbel_r.rvs(size=30, random_state=1)
    normal, gumbel = (pbox_from_sample(sample, law) for law in ("normal", "gumbel"))
    assert gumbel.sd_high / gumbel.sd_low > 1.1 * normal.sd_high / normal.sd_low
