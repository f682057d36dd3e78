import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats
from scipy.special import log_ndtr, ndtr

from framerel import Parallel, Series
from framerel.probability import multinormal
from framerel_addin import udfs as fr
from tests.benchmarks.systems import by_scipy, shapes


@pytest.fixture
def by_sampling(monkeypatch):
    """So that a common factor, whose probability is known, tests the general method."""
    monkeypatch.setattr(multinormal, "common_factor", lambda matrix: None)


@pytest.mark.parametrize(
    ("betas", "r", "pf"), [([3, 3], 0.8, 3.720924e-4), ([5, 5], 0.5, 8.247086e-10), ([7.7, 7.9], 0.7, 2.658162e-18)]
)
def test_pairs(betas, r, pf):
    assert fr.FR_PARALLEL(betas, r) == pytest.approx(pf, rel=1e-6, abs=0)
    assert fr.FR_SERIES(betas, r, "pairwise") == pytest.approx(ndtr(-np.array(betas)).sum() - pf, rel=1e-6, abs=0)


@given(st.floats(-3, 8), st.floats(-3, 8), st.floats(-0.7, 0.999))
def test_any_pair_against_quadrature(a, b, r):
    x = a + np.linspace(0, 14, 100_001)
    expected = integrate.simpson(stats.norm.pdf(x) * ndtr((r * x - b) / np.sqrt(1 - r * r)), x=x)
    assert Parallel([a, b], r).pf == pytest.approx(expected, rel=1e-6, abs=0)


def test_twenty_margins_in_eight_variables():
    """Against scipy's Genz integration of "i fails and the likelier ones hold"."""
    betas, matrix = np.linspace(4, 5, 20), shapes()["in 8 variables"]
    report = dict(fr.FR_SERIES(betas.tolist(), matrix.tolist(), "report"))
    assert report["pf"] == pytest.approx(by_scipy(betas, matrix), rel=0.01)
    assert (
        report["simple_low"] < report["ditlevsen_low"] < report["pf"] < report["ditlevsen_high"] < report["simple_high"]
    )


@pytest.mark.parametrize(
    ("kind", "count", "beta"),
    [
        (Series, 20, 7.5),
        (Series, 300, 9.5),
        (Series, 10, -2),
        (Series, 200, 3),
        (Parallel, 20, 4),
        (Parallel, 200, 1),
        (Parallel, 5, 9),
        (Parallel, 8, -4),
    ],
)
@pytest.mark.usefixtures("by_sampling")
def test_one_common_factor_against_quadrature(kind, count, beta):
    rng = np.random.default_rng(count)
    loadings, betas = rng.uniform(0.6, 0.97, count), beta + rng.uniform(0, 0.5, count)
    matrix = np.where(np.eye(count), 1, np.outer(loadings, loadings))
    t = np.linspace(-15, 25, 8001)
    logs = log_ndtr((1 if kind is Parallel else -1) * (np.outer(t, loadings) - betas) / np.sqrt(1 - loadings**2)).sum(
        axis=1
    )
    rarer = min(integrate.trapezoid(stats.norm.pdf(t) * side, t) for side in (np.exp(logs), -np.expm1(logs)))
    result = kind(betas, matrix)
    assert ndtr(-abs(result.beta)) == pytest.approx(rarer, rel=0.002 if count < 100 else 0.01, abs=0)


@pytest.mark.parametrize(
    ("kind", "width", "beta"), [(Series, 6.2, 7), (Series, 1.0, 8), (Parallel, 1.2, 5), (Parallel, 2.5, 1)]
)
def test_a_singular_correlation_against_polar_quadrature(kind, width, beta):
    angles = np.linspace(0, width, 60)
    betas = beta + 0.3 * np.sin(7 * angles)
    theta = np.linspace(0, 2 * np.pi, 40_001)[:-1]
    reach = betas / np.maximum(np.cos(theta[:, None] - angles), 1e-9)
    expected = np.mean(np.exp(-((reach.min(axis=1) if kind is Series else reach.max(axis=1)) ** 2) / 2))
    assert kind(betas, np.cos(angles[:, None] - angles)).pf == pytest.approx(expected, rel=0.003, abs=0)


def test_limits_of_correlation():
    betas, p = [2, 3, 2.5], ndtr([-2, -3, -2.5])
    assert [
        fr.FR_SERIES(betas, 0),
        fr.FR_SERIES(betas, 1),
        fr.FR_PARALLEL(betas, 0),
        fr.FR_PARALLEL(betas, 1),
    ] == pytest.approx([1 - np.prod(1 - p), p[0], p.prod(), p[1]])
    assert [
        fr.FR_SERIES(betas, 0.8, "pnet"),
        fr.FR_SERIES(betas, 0.5, "pnet"),
        fr.FR_SERIES(betas, 1, "covariance"),
    ] == pytest.approx([p[0], 1 - np.prod(1 - p), p[0]])
    assert (fr.FR_PARALLEL(betas, -0.5), fr.FR_PARALLEL(betas, -0.5, "simple_low")) == (0, 0)
    assert fr.FR_SERIES(betas, -0.5, "simple_high") == pytest.approx(p.sum())
    assert fr.FR_SERIES(betas, None, "simple_low") == p[0]
    with pytest.raises(ValueError, match="only simple_low"):
        fr.FR_SERIES(betas)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.usefixtures("by_sampling")
def test_the_error_of_a_closely_correlated_parallel_system_is_honest(seed):
    """With one common factor the probability is a single integral."""
    rng, common = np.random.default_rng(seed), np.linspace(-12, 14, 26001)
    loadings, betas = np.sqrt(rng.uniform(0.96, 0.995, 10)), 3 + rng.uniform(0, 0.2 + seed / 4, 10)
    log_all_fail = log_ndtr((loadings * common[:, None] - betas) / np.sqrt(1 - loadings**2)).sum(axis=1)
    exact = np.exp(log_all_fail - common**2 / 2).sum() * 0.001 / np.sqrt(2 * np.pi)
    result = Parallel(betas, np.where(np.eye(10), 1.0, np.outer(loadings, loadings)))
    assert result.pf == pytest.approx(exact, rel=5 * result.pf_error)
    assert result.pf_error < 0.003


@pytest.mark.parametrize("loadings", [np.linspace(0.3, 0.9, 6), [0.99, 0.5, -0.7, 0, 0.999, 0.2]])
@pytest.mark.parametrize("kind", [Series, Parallel])
def test_one_common_factor_with_unequal_loadings_is_exact(kind, loadings):
    betas, loadings = np.linspace(2.5, 3.2, 6), np.array(loadings)

    def given(t):
        each = ndtr((loadings * t - betas) / np.sqrt(1 - loadings**2))
        return np.exp(-t * t / 2) / np.sqrt(2 * np.pi) * (each.prod() if kind is Parallel else 1 - (1 - each).prod())

    expected = integrate.quad(given, -10, 12, points=np.arange(-9, 12, 0.5), limit=500, epsabs=0)[0]
    result = kind(betas, np.outer(loadings, loadings) + np.diag(1 - loadings**2))
    assert (result.pf, result.pf_error) == (pytest.approx(expected, rel=1e-6, abs=0), 0)
