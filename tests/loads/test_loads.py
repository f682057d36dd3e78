import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from framerel import InputError, check_member, city_site, custom_site, design_member, fit_maxima, snow_wind_maximum
from framerel.loads.sites import CITIES
from framerel.loads.snow_density import snow_density


def test_snow_density_has_the_moments_asked_for():
    assert snow_density(1.3, 1.2) == pytest.approx([-2.161156, -2.106773, 2.864042, -0.864549], abs=2e-6)
    for v, skew in ((0.8, 0.9), (1.0, 1.8), (1.6, 2.2), (0.5, 0.3)):
        c = snow_density(v, skew)
        moments = [
            integrate.quad(lambda g, k=k, c=c: g**k * np.exp(np.polyval(c[::-1], g)), -1 / v, 60, limit=200)[0]
            for k in range(4)
        ]
        assert moments == pytest.approx([1, 0, 1, skew], abs=1e-6)


@pytest.mark.parametrize(("v", "skew"), [(1.0, 2.2), (2.0, 0.5)])
def test_impossible_snow_density_is_refused(v, skew):
    with pytest.raises(InputError, match="skewness"):
        snow_density(v, skew)


@pytest.mark.parametrize("scale", [100.0, 99.999, 80.0, 53.0, 50.0, 3.0])
@pytest.mark.parametrize("years", [1, 50])
def test_sum_of_annual_maxima_against_quadrature(scale, years):
    site = custom_site({"snow_location": 300, "snow_scale": 100, "wind_location": 200, "wind_scale": scale})
    law = snow_wind_maximum(site, years, 1, 1).law
    snow, wind = stats.gumbel_r(300, 100), stats.gumbel_r(200, scale)
    w = 200 + scale * np.linspace(-5, 120, 5001)
    for x in (600.0, 1500.0, 2850.0, 2950.0, 6000.0):
        annual = integrate.trapezoid(wind.pdf(w) * snow.sf(x - w), w)
        assert law.sf(np.array(x)) == pytest.approx(-np.expm1(years * np.log1p(-annual)), rel=3e-7, abs=0)
    if years == 1:
        assert (law.mean, law.sd) == pytest.approx((snow.mean() + wind.mean(), np.hypot(snow.std(), wind.std())))


@pytest.mark.parametrize("model", ["code", "process"])
def test_combination_returns_to_each_load_alone(model):
    site = city_site("Lviv", model)
    both = snow_wind_maximum(site, 50, [1, 1e-9, 1, 0, 0], [1e-9, 1, 0, 1, 0])
    snow, wind = site.snow.maximum(50), site.wind.maximum(50)
    assert both.mode == pytest.approx([snow.mode, wind.mode] * 2 + [0], rel=1e-6)
    assert both.scale == pytest.approx([snow.scale, wind.scale] * 2 + [0], rel=1e-6)


def test_annex_d_site_keeps_its_characteristic_value():
    annual = custom_site({"s0": 1000, "snow_annual_v": 0.5}).snow.maximum(1)
    assert annual.law.sf(np.array(1000.0)) == pytest.approx(0.02, rel=1e-4)
    assert annual.sd / annual.mean == pytest.approx(0.5)


@given(st.sampled_from(list(CITIES)), st.floats(1, 7), st.floats(0, 0.12), st.floats(0, 0.2), st.floats(0.01, 0.3))
def test_design_inverts_the_check(city, target, v, snow, wind):
    site = city_site(city)
    mean = design_member(site, 50, target, v, 80, 8, snow, wind).mean_r
    assert check_member(site, 50, mean, v * mean, 80, 8, snow, wind).beta == pytest.approx(target, abs=1e-6)


def test_process_model_warns_where_a_longer_life_looks_safer():
    assert "longer life" in str(check_member(city_site("Kyiv", "process"), 12, 330, 12, 80, 4, 0.09, 0).warnings[0])


@pytest.mark.parametrize("method", ["gumbel", "moments", "mle"])
def test_confidence_limits_and_p_value_are_calibrated(method):
    fits = [fit_maxima(row, 50, method) for row in np.random.default_rng(1).gumbel(30, 4, (600, 25))]
    truth = stats.gumbel_r(30, 4).isf(0.02)
    assert np.mean([fit.limits[0] < truth < fit.limits[1] for fit in fits]) == pytest.approx(0.95, abs=0.025)
    assert np.mean([fit.p_value < 0.1 for fit in fits]) == pytest.approx(0.1, abs=0.035)


def test_likelihood_fits_agree_with_scipy():
    sample = stats.genextreme(-0.15, 30, 4).rvs(80, random_state=2)
    fit = fit_maxima(sample, 50, "mle")
    assert (fit.location, fit.scale) == pytest.approx(stats.gumbel_r.fit(sample))
    fit = fit_maxima(sample, 50, "gev")
    c, location, scale = stats.genextreme.fit(sample, 0, loc=30, scale=4)
    assert (fit.shape, fit.location, fit.scale) == pytest.approx((-c, location, scale), rel=1e-3)
    largest = stats.genextreme(c, location, scale).ppf(np.linspace(0, 1, 200_001)[1:-1] ** (1 / 50))
    assert (fit.mean, fit.sd) == pytest.approx((largest.mean(), largest.std()), rel=0.01)
    assert fit.limits[0] < stats.genextreme(-0.15, 30, 4).isf(0.02) < fit.limits[1]
    assert fit.p_value > 0.05


def test_a_record_of_another_law_is_warned_of():
    sample = np.r_[np.linspace(10, 11, 25), np.linspace(30, 31, 25)]
    assert "fits the record badly" in str(fit_maxima(sample, 50).warnings[0])
