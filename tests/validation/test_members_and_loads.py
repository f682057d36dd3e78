"""Check values for the resistance–load integral, EN 1990, and Pichugin, Makhinko, Makhinko 2007."""

import pytest

from framerel_addin import udfs as fr


@pytest.mark.parametrize(
    ("arguments", "pf", "beta"),
    [
        ((300, 30, 187.5, 37.5, "normal", "normal"), 9.574786e-3, 2.342606),
        ((300, 30, 150, 30, "normal", "gumbel"), 2.085291e-3, 2.864963),
        ((500, 20, 100, 12, "normal", "gumbel"), 1.495238e-18, 8.711815),
    ],
)
def test_resistance_against_load(arguments, pf, beta):
    assert fr.FR_PF(*arguments) == pytest.approx(pf, rel=1e-6, abs=0)
    assert fr.FR_BETA(*arguments) == pytest.approx(beta, abs=1e-6)


@pytest.mark.parametrize(
    ("name", "state", "one", "fifty"),
    [("RC1", None, 4.2, 3.3), ("CC2", "ULS", 4.7, 3.8), ("rc3", None, 5.2, 4.3), ("RC2", "SLS", 2.9, 1.5)],
)
def test_en_1990_targets(name, state, one, fifty):
    assert fr.FR_TARGET_BETA(name, [[1], [50]], state) == [[one], [fifty]]
    targets = [row[0] for row in fr.FR_TARGET_BETA(name, list(range(1, 120)), state)]
    assert targets == sorted(targets, reverse=True)


@pytest.mark.parametrize(
    ("function", "city", "expected"),
    [
        (fr.FR_SNOW_MAX, "Kyiv", [2.76472, 6.26437, 1378.24, 62.257]),
        (fr.FR_WIND_MAX, "Kyiv", [14.3112, 0.4623, 174.01, 25.094]),
        (fr.FR_SNOW_MAX, "Lviv", [2.5132, 8.9379, 1066.78, 36.362]),
        (fr.FR_WIND_MAX, "Lviv", [17.82626, 0.32059, 397.05, 67.376]),
    ],
)
def test_tabulated_process(function, city, expected):
    items = [["gamma0", "lambda0", "mode", "scale"]]
    assert function(city, 50, "process", items)[0] == pytest.approx(expected, rel=1e-4)
    assert function(fr.FR_SITE(city, "process"), 50, None, items)[0] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    "density",
    [
        [["snow_skew", 1.2]],
        [["snow_c0", -2.161156], ["snow_c1", -2.106773], ["snow_c2", 2.864042], ["snow_c3", -0.864549]],
    ],
)
def test_snow_from_the_process(density):
    site = [["snow_v", 1.3], ["snow_sd", 390], ["snow_omega", 0.1], *density]
    assert fr.FR_SNOW_MAX(site, 50, None, [["gamma0", "lambda0"]])[0] == pytest.approx([2.8029, 6.4280], abs=1e-4)


@pytest.mark.parametrize(
    ("v", "shape", "gamma0", "lambda0"), [(1.45, 0.7052, 13.913, 0.4740), (1.8, 0.5888, 16.873, 0.3262)]
)
def test_wind_from_the_process(v, shape, gamma0, lambda0):
    from framerel.probability.laws import weibull_shape

    site = [["wind_v", v], ["wind_sd", 11.6]]
    assert weibull_shape(v) == pytest.approx(shape, abs=5e-5)
    assert fr.FR_WIND_MAX(site, 50, item="gamma0") == pytest.approx(gamma0, abs=5e-4)
    assert fr.FR_WIND_MAX(site, 50, item="lambda0") == pytest.approx(lambda0, abs=5e-5)


def test_code_model():
    assert fr.FR_SNOW_MAX("Київ", 50, None, [["mode", "scale"]])[0] == pytest.approx([1550, 0.193 * 1550])
    assert fr.FR_WIND_MAX("Одеса", 100) == pytest.approx(460 * 1.135857)


@pytest.mark.parametrize(
    ("city", "model", "snow", "wind", "pf", "beta", "process"),
    [
        ("Kyiv", "process", 0.09, 0, 2.69941e-4, 3.4601, [2.76472, 6.26437, 3.5258]),
        ("Lviv", "process", 0, 0.25, 2.35573e-3, 2.8261, [17.82626, 0.32059, 3.3371]),
        ("Kyiv", "process", 0.06, 0.15, 2.17621e-6, 4.5938, [3.17000, 4.53764, 4.7196]),
        ("Kyiv", "code", 0.09, 0, 7.17148e-2, 1.4631, None),
        ("Lviv", "code", 0, 0.25, 4.50919e-2, 1.6944, None),
        ("Kyiv", "code", 0.06, 0.15, 1.01278e-2, 2.3216, None),
    ],
)
def test_member(city, model, snow, wind, pf, beta, process):
    report = dict(fr.FR_MEMBER(city, 50, 300, 24, 80, 8, snow, wind, model, "report"))
    assert report["pf"] == pytest.approx(pf, rel=1e-5)
    assert report["beta"] == pytest.approx(beta, abs=5e-5)
    assert report["status"] == "OK"
    if process:
        assert [report["gamma0"], report["lambda0"], report["beta_reserve"]] == pytest.approx(process, rel=2e-5)
    assert fr.FR_MEMBER_DESIGN(city, 50, beta, 0.08, 80, 8, snow, wind, model) == pytest.approx(300, abs=0.01)


def east_sale_fit(method):
    """The largest gust of each year from 1952 to 1998, in m/s.

    From Holmes, Wind Loading of Structures, as quoted by E. Cheynet's GEV toolbox.
    """
    gusts = """
    31.4 33.4 29.8 30.3 27.8 30.3 29.3 36.5 29.3 27.3 31.9 28.8 25.2 27.3 23.7 27.8
    32.4 27.8 26.2 30.9 31.9 27.3 25.7 32.9 28.3 27.3 28.3 28.3 29.3 27.8 27.8 30.9
    26.7 30.3 28.3 30.3 34.0 28.8 30.3 27.3 27.8 28.8 30.9 26.2 25.7 24.7 42.2
    """
    record = [[year, float(gust)] for year, gust in enumerate(gusts.split(), 1952)]
    return dict(fr.FR_MAXIMA_FIT([["year", "wind_ms"], *record], 50, method, "report"))


def test_east_sale_gusts_of_holmes():
    moments, gev = east_sale_fit("moments"), east_sale_fit("gev")
    assert [moments["location"], moments["scale"]] == pytest.approx([27.827, 2.4923], rel=1e-4)
    assert [gev["location"], gev["scale"]] == pytest.approx([27.891, 2.4209], rel=1e-4)
    assert gev["shape"] == pytest.approx(-0.0017, abs=1e-4)
    assert [moments["return_value"], gev["return_value"]] == pytest.approx([37.6, 37.3], abs=0.05)


def test_gumbels_method_matches_his_table_for_twenty_years():
    """Gumbel 1958 gives the reduced mean 0.5236 and sd 1.0628 (divisor N) for N = 20."""
    report = dict(fr.FR_MAXIMA_FIT([[float(x)] for x in range(20, 60, 2)], 50, None, "report"))
    assert report["scale"] == pytest.approx(report["sample_sd"] / 1.0628, rel=5e-3)
    assert report["location"] == pytest.approx(39 - 0.5236 * report["scale"], rel=1e-3)
