"""The integral against scipy.stats laws under adaptive quadrature, and against closed forms."""

import itertools

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

from framerel import InputError, interference, make_law
from framerel.probability.laws import LAWS
from tests.support import reference_law

RANDOM = [name for name in LAWS if name != "constant"]


def overlap(high, low):
    """P(high ≤ low) by Gauss panels between the quantiles of both laws."""
    tails = special.ndtr(-np.arange(0, 16, 0.1))
    cuts = np.unique(np.concatenate([f(tails) for law in (high, low) for f in (law.ppf, law.isf)]))
    nodes, weights = np.polynomial.legendre.leggauss(20)
    half = np.diff(cuts)[:, None] / 2
    x = cuts[:-1, None] + half * (nodes + 1)
    with np.errstate(all="ignore"):
        return np.nansum(half * weights * high.pdf(x) * low.sf(x))


@pytest.mark.parametrize("name", RANDOM)
def test_law_has_its_moments_and_exact_tails(name):
    law, u = make_law(name, 10, 3), np.linspace(-6, 6, 13)
    nodes, weights = np.polynomial.hermite_e.hermegauss(150)
    x, weights = law.from_u(nodes), weights / weights.sum()
    assert weights @ x == pytest.approx(10)
    assert np.sqrt(weights @ (x - 10) ** 2) == pytest.approx(3)
    assert law.to_u(law.from_u(u)) == pytest.approx(u, abs=1e-6)


@pytest.mark.parametrize(("r", "s"), list(itertools.product(RANDOM, RANDOM)))
def test_every_pair_from_certain_failure_to_the_far_tail(r, s):
    checked = 0
    for v_r, v_s in ((0.08, 0.3), (0.25, 0.05), (0.05, 0.9), (0.1, 0.1)):
        means = 100 * np.array([0.15, 0.4, 0.8, 1, 1.2, 1.6, 2.5, 5, 12, 30])
        result = interference(make_law(r, means, v_r * means), make_law(s, 100, 100 * v_s))
        for mean, beta in zip(means, result.beta, strict=True):
            laws = reference_law(r, mean, v_r * mean), reference_law(s, 100, 100 * v_s)
            expected = overlap(*laws) if beta > 0 else overlap(*laws[::-1])
            if expected > 1e-34:
                assert special.ndtr(-abs(beta)) == pytest.approx(expected, rel=1e-6, abs=0)
                checked += 1
            else:
                assert abs(beta) > 12
    assert checked > 10


def test_far_tail_against_mpmath():
    scale = 12 * mpmath.sqrt(6) / mpmath.pi
    mode = 100 - mpmath.euler * scale
    with mpmath.workdps(50):
        expected = mpmath.quad(
            lambda x: mpmath.npdf(x, 800, 20) * -mpmath.expm1(-mpmath.exp((mode - x) / scale)), range(500, 1001, 20)
        )
    assert interference(make_law("normal", 800, 20), make_law("gumbel", 100, 12)).pf == pytest.approx(
        float(expected), rel=1e-8, abs=0
    )


@given(st.floats(1, 1e4), st.floats(0.005, 3), st.floats(0.005, 3))
def test_two_lognormals_have_a_closed_form(ratio, v_r, v_s):
    a, b = np.log1p(v_r**2), np.log1p(v_s**2)
    expected = (np.log(ratio) - a / 2 + b / 2) / np.sqrt(a + b)
    beta = interference(make_law("lognormal", ratio, ratio * v_r), make_law("lognormal", 1, v_s)).beta
    assert beta == pytest.approx(expected, rel=1e-7, abs=1e-7)


@given(
    st.sampled_from(RANDOM),
    st.sampled_from(RANDOM),
    st.floats(0.2, 8),
    st.floats(0.01, 2),
    st.floats(0.01, 2),
    st.sampled_from([1e-9, 1e9]),
)
def test_swapping_negates_and_units_do_not_matter(r, s, mean, v_r, v_s, unit):
    beta = interference(make_law(r, mean, mean * v_r), make_law(s, 1, v_s)).beta
    other = interference(make_law(s, unit, unit * v_s), make_law(r, unit * mean, unit * mean * v_r)).beta
    assert other == pytest.approx(-beta, rel=1e-6, abs=1e-6) or min(abs(beta), abs(other)) > 7.5


def test_constants_and_rows_without_scatter():
    result = interference(make_law("lognormal", [300, 300], [0, 30]), make_law("constant", 200, 0))
    assert result.pf[0] == 0
    assert result.pf[1] == pytest.approx(reference_law("lognormal", 300, 30).cdf(200))
    assert interference(make_law("normal", 300, 0), make_law("gumbel", 150, 30)).pf == pytest.approx(
        reference_law("gumbel", 150, 30).sf(300)
    )


@pytest.mark.parametrize(
    ("law", "mean", "sd"),
    [("normal", 1, -1), ("lognormal", -1, 1), ("constant", 1, 1), ("beta", 1, 1), ("normal", np.nan, 1)],
)
def test_impossible_laws_are_refused(law, mean, sd):
    with pytest.raises(InputError):
        make_law(law, mean, sd)
