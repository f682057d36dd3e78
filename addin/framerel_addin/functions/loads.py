"""Sites, snow and wind maxima, and records."""

from collections.abc import Callable
from typing import Any

from framerel.errors import require
from framerel.loads.combination import snow_wind_maximum
from framerel.loads.maxima import Maximum
from framerel.loads.records import MaximaFit, fit_maxima
from framerel.loads.seasons import seasonal_maxima
from framerel.loads.sites import PARAMETERS, PROCESS_CITIES, Site, city_site
from framerel.loads.towns import TOWNS
from framerel_addin.cells.records import read_dated, read_sample
from framerel_addin.cells.sites import holds_parameters, make_site, read_site
from framerel_addin.cells.towns import CITIES
from framerel_addin.cells.values import Grid
from framerel_addin.cells.vocabulary import FIT_METHODS, MODELS, SEASONS
from framerel_addin.functions.declaration import Argument, Example, Function, Item

SITE = Argument(
    "site", "A city, or a two-column range of your own parameters such as s0 and w0", read_site, whole=holds_parameters
)
YEARS = Argument("years", "Service life, years")
MODEL = Argument(
    "model",
    "code or process. Blank: code for a city; for a range, the model that it describes",
    MODELS.read,
    optional=True,
)
EFFECTS = (
    Argument("snow_effect", "Stress or force that 1 Pa of ground snow causes; 0 for none"),
    Argument("wind_effect", "Stress or force that 1 Pa of basic wind pressure causes; 0 for none"),
)


def maximum_items(get: Callable[[Any], Maximum]) -> tuple[Item, ...]:
    """The items of a load maximum, which `get` takes from the solution."""

    def of_process(name: str, text: str) -> Item:
        def value(solution: Any) -> Any:
            require(name in get(solution).process, "{item} belongs to the process model only", item=name)
            return get(solution).process[name]

        return Item(name, f"{text} (process model)", value)

    return (
        Item("mode", "Mode of the Gumbel law of the largest load", lambda s: get(s).mode),
        Item("scale", "Its scale", lambda s: get(s).scale),
        Item("mean", "Mean of the largest load", lambda s: get(s).mean),
        Item("sd", "Its standard deviation", lambda s: get(s).sd),
        of_process("gamma0", "Characteristic maximum γ0"),
        of_process("lambda0", "Characteristic intensity λ0"),
        of_process("process_mean", "Mean of the process"),
        of_process("process_sd", "Standard deviation of the process"),
    )


def _site_range(site: Site) -> Grid:
    return [[name, value] for name, value in site.parameters.items() if name in PARAMETERS[site.model]]


def _site_item(name: str, text: str) -> Item:
    def value(site: Site) -> float:
        require(name in site.parameters, "{item} belongs to the process model only", item=name)
        return site.parameters[name]

    return Item(name, text, value)


def _one_load(load: str, example: Example) -> Function:
    return Function(
        f"FR_{load.upper()}_MAX",
        f"Law of the largest {load} load in a period, Pa.",
        (SITE, YEARS, MODEL),
        lambda site, years, model: make_site(site, model).load(load).maximum(years),
        maximum_items(lambda s: s),
        example,
        vectorised=True,
    )


def _gumbel_paper(fit: MaximaFit) -> Grid:
    reduced = fit.plotting_positions
    return [["reduced", "value", "fitted"], *map(list, zip(reduced, fit.ordered, fit.value_at(reduced), strict=True))]


FUNCTIONS = (
    Function(
        "FR_SITE",
        "Snow and wind parameters of a city. S0 and W0 are second-hand figures: check them in DBN V.1.2-2.",
        (
            Argument(
                "city",
                "One of the code's 164 towns, in English, Ukrainian or Russian; with its oblast if the name repeats",
                CITIES.read,
            ),
            MODEL,
        ),
        lambda city, model: city_site(city, model or "code"),
        (
            Item("parameters", "Names and values, as `site` takes them", _site_range, table=True),
            _site_item("s0", "Characteristic ground snow load, Pa"),
            _site_item("w0", "Characteristic wind pressure, Pa"),
            Item("oblast", "Its oblast, in Ukrainian", lambda site: TOWNS[site.city].oblast),
            Item(
                "has_process",
                "1 if the process model is published for the city, else 0",
                lambda site: site.city in PROCESS_CITIES,
            ),
            *(
                _site_item(name, "Parameter of the tabulated process model")
                for name in city_site("Kyiv", "process").parameters
                if name in PARAMETERS["process"]
            ),
        ),
        Example(("Львів",), 1310, "DBN V.1.2-2, Appendix Е", "s0"),
        vectorised=True,
    ),
    _one_load("snow", Example(("Kyiv", 50, "process"), 1378.24, "Pichugin et al. 2007, eq. 15")),
    _one_load("wind", Example(("Lviv", 50, "process"), 397.05, "Pichugin et al. 2007, eq. 21")),
    Function(
        "FR_SNOW_WIND_MAX",
        "Law of the largest combined effect of snow and wind in a period.",
        (SITE, YEARS, *EFFECTS, MODEL),
        lambda site, years, snow, wind, model: snow_wind_maximum(make_site(site, model), years, snow, wind),
        (
            *maximum_items(lambda s: s),
            Item("psi", "Combination factor: the combined mode over the sum of the two modes"),
        ),
        Example(("Kyiv", 50, 0.06, 0.15, "process"), 3.17, "Pichugin et al. 2007, eq. 23", "gamma0"),
        vectorised=True,
    ),
    Function(
        "FR_MAXIMA_FIT",
        "Fit to a record of annual maxima.",
        (
            Argument(
                "sample", "Annual maxima; a heading, a column of years and gaps are allowed", read_sample, whole=True
            ),
            Argument("years", "Return period, and the period of mean and sd, years"),
            Argument("method", "gumbel (default), moments, mle or gev", FIT_METHODS.read, optional=True),
        ),
        lambda sample, years, method: fit_maxima(sample, years, method or "gumbel"),
        (
            Item("return_value", "The value exceeded with probability 1/years in a year"),
            Item("location", "Of the annual law"),
            Item("scale", "Of the annual law"),
            Item("mean", "Of the largest value in years"),
            Item("sd", "Of the largest value in years"),
            Item("return_low", "Lower 95 % confidence limit of return_value", lambda fit: fit.limits[0]),
            Item("return_high", "Upper 95 % confidence limit of return_value", lambda fit: fit.limits[1]),
            Item("p_value", "Goodness of fit by Anderson–Darling; below 0.05 the fit is bad"),
            Item("anderson_darling", "The statistic A²"),
            Item("kolmogorov", "The Kolmogorov–Smirnov distance"),
            Item("shape", "GEV shape ξ: above 0 a heavy tail, below 0 a bounded one; 0 for Gumbel"),
            Item("count", "Number of values read", lambda fit: len(fit.ordered)),
            Item("sample_mean", "Mean of the values read", lambda fit: fit.ordered.mean()),
            Item("sample_sd", "Their standard deviation", lambda fit: fit.ordered.std(ddof=1)),
            Item("paper", "The record on Gumbel paper: reduced, value, fitted", _gumbel_paper, table=True),
        ),
        Example(([[10], [20], [30], [40], [50]], 50, "moments"), 12.32809, "closed form: s·√6/π", "scale"),
    ),
    Function(
        "FR_SEASON_MAXIMA",
        "Maxima by winter or by year from a daily or monthly record.",
        (
            Argument("record", "Two columns, date and value; or year, month, day and value", read_dated, whole=True),
            Argument("season", "winter (July to June, for snow) or year", SEASONS.read),
        ),
        seasonal_maxima,
        (
            Item(
                "maxima",
                "year and value of each full season, ready for FR_MAXIMA_FIT",
                lambda s: [["year", "value"], *([one.year, one.maximum] for one in s.full)],
                table=True,
            ),
            Item(
                "seasons",
                "Every season: year, value, readings, thin (1 or 0)",
                lambda s: [
                    ["year", "value", "readings", "thin"],
                    *([one.year, one.maximum, one.readings, one.thin] for one in s.seasons),
                ],
                table=True,
            ),
            Item("count", "Number of full seasons", lambda s: len(s.full)),
            Item("thin", "Number of seasons left out as thin", lambda s: len(s.seasons) - len(s.full)),
        ),
        Example(
            ([["2019-12-20", 310], ["2020-02-10", 540], ["2020-12-20", 120], ["2021-02-10", 90]], "winter"),
            540,
            "by inspection",
            at=(2, 2),
        ),
    ),
)
