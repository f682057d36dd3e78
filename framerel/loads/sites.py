"""Sites: the cities of the code, the two of the process model, and the user's own."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from framerel.errors import InputError, Warnings, require, require_choice, require_positive
from framerel.loads.maxima import AnnualMaxima, LoadModel
from framerel.loads.process import WIND_FREQUENCY, SnowProcess, TabulatedProcess, WindProcess
from framerel.loads.snow_density import snow_density
from framerel.loads.towns import TOWNS

MODELS = ("code", "process")
CHARACTERISTIC = {"snow": "s0", "wind": "w0"}

CITIES = {name: (town.s0, town.w0) for name, town in TOWNS.items()}
"""S0 and W0 in Pa, by English name."""

_TABLE = ("a_gamma", "b_gamma", "c_gamma", "a_lambda", "b_lambda", "c_lambda")
_MU = ("mu1", "mu2")
_DENSITY = ("c0", "c1", "c2", "c3")
_TABULATED = (*_TABLE, "v", "sd", *_MU)
# Pichugin, Makhinko, Makhinko 2007, Table 1, in the order of _TABULATED. It gives these two cities only.
PROCESS_CITIES = {
    "Kyiv": {
        "snow": (0.15, -3.87, 2.19, 1.33, -2.87, 1.14, 1.30, 390.0, 1.35, 2.31),
        "wind": (2.11, 0.40, 6.04, -0.02, -1.25, 0.54, 1.45, 11.6, 1.67, 1.01),
    },
    "Lviv": {
        "snow": (0.11, -3.15, 2.09, 1.51, -2.24, 3.1, 1.3, 325.0, 1.45, 2.80),
        "wind": (3.12, 0.82, 5.57, -0.023, -1.21, 0.41, 1.8, 21.6, 1.54, 0.85),
    },
}

_ANNUAL = ("location", "scale", "annual_mean", "annual_sd", "annual_v")
PARAMETERS = {
    "code": (*CHARACTERISTIC.values(), *(f"{load}_{name}" for load in CHARACTERISTIC for name in _ANNUAL)),
    "process": (
        *(f"{load}_{name}" for load in CHARACTERISTIC for name in (*_TABULATED, "omega")),
        *(f"snow_{name}" for name in ("skew", *_DENSITY)),
    ),
}
"""The names that `custom_site` takes, by model."""


@dataclass(frozen=True)
class Site:
    """The snow and wind of a place in one model. A site may lack a load that is never asked for."""

    model: str
    parameters: Mapping[str, float]
    loads: Mapping[str, LoadModel]
    city: str | None = None

    def load(self, name: str) -> LoadModel:
        require(
            name in self.loads, "site has no parameters for {load} in the {model} model", load=name, model=self.model
        )
        return self.loads[name]

    def doubts_of(self, load: str) -> Warnings:
        """About its town's figure."""
        doubts = TOWNS[self.city].doubts if self.city else {}
        return (doubts[load],) if load in doubts else ()

    @property
    def warnings(self) -> Warnings:
        return tuple(dict.fromkeys(self.doubts_of("snow") + self.doubts_of("wind")))

    @property
    def snow(self) -> LoadModel:
        return self.load("snow")

    @property
    def wind(self) -> LoadModel:
        return self.load("wind")


def city_site(city: str, model: str = "code") -> Site:
    """The site of a city, by its English name in `CITIES`."""
    require(city in CITIES, "{place} is '{found}', which is unknown{hint}", place="city", found=city, hint="")
    parameters = dict(zip(CHARACTERISTIC.values(), map(float, CITIES[city]), strict=True))
    if model == "process":
        require(
            city in PROCESS_CITIES,
            "the process model is published for Kyiv and Lviv only, not for {city}; use the code model or your "
            "own parameters",
            city=city,
        )
        for load, row in PROCESS_CITIES[city].items():
            parameters |= {f"{load}_{name}": value for name, value in zip(_TABULATED, row, strict=True)}
    site = replace(custom_site(parameters, model), city=city)
    loads = {
        name: replace(load, doubts=site.doubts_of(name)) if isinstance(load, AnnualMaxima) else load
        for name, load in site.loads.items()
    }
    return replace(site, loads=loads)


def custom_site(parameters: Mapping[str, float], model: str | None = None) -> Site:
    """A site from the names in `PARAMETERS`. Without `model`, they must describe one model only."""
    for name in parameters:
        require_choice("site parameter", name, PARAMETERS["code"] + PARAMETERS["process"])
    described = [name for name, known in PARAMETERS.items() if not parameters.keys().isdisjoint(known)]
    if model is None:
        require(
            len(described) < 2,
            "site has parameters of both the code and the process model; name the model. V of the annual "
            "maximum is snow_annual_v or wind_annual_v",
        )
        require(bool(described), "site has no parameters; expected at least s0 or w0")
        model = described[0]
    require_choice("model", model, MODELS)
    loads: dict[str, LoadModel] = {}
    for load, characteristic in CHARACTERISTIC.items():
        given = {
            name.removeprefix(f"{load}_"): value
            for name, value in parameters.items()
            if name in PARAMETERS[model] and (name.startswith(load) or name == characteristic)
        }
        if given:
            loads[load] = _annual(load, given) if model == "code" else _process(load, given)
    return Site(model, dict(parameters), loads)


def _require_form(load: str, given: set[str], forms: list[set[str]]) -> None:
    """Refuse a set of parameters that is none of `forms`, against the nearest of them."""
    if given in forms:
        return
    nearest = min(forms, key=lambda form: (len(given - form), len(form - given)))

    def full(names: set[str]) -> list[str]:
        return [name if name in CHARACTERISTIC.values() else f"{load}_{name}" for name in sorted(names)]

    if given - nearest:
        raise InputError(
            "site describes {load} twice: {extra} cannot stand beside {kept}",
            load=load,
            extra=full(given - nearest),
            kept=full(given & nearest),
        )
    raise InputError("site lacks {missing}", missing=full(nearest - given))


def _annual(load: str, given: dict[str, float]) -> AnnualMaxima:
    key = CHARACTERISTIC[load]
    _require_form(load, set(given), [{key}, {key, "annual_v"}, {"location", "scale"}, {"annual_mean", "annual_sd"}])
    require_positive(
        **{name if name == key else f"{load}_{name}": value for name, value in given.items() if name != "location"}
    )
    if "location" in given:
        return AnnualMaxima(given["location"], given["scale"])
    if "annual_mean" in given:
        return AnnualMaxima.from_moments(given["annual_mean"], given["annual_sd"])
    if "annual_v" in given:
        require(
            given["annual_v"] <= 3,
            "{name} is a ratio, such as 0.5; found {found}",
            name=f"{load}_annual_v",
            found=given["annual_v"],
        )
        return AnnualMaxima.from_variation(given[key], given["annual_v"])
    return AnnualMaxima.from_characteristic(load, given[key])


def _process(load: str, given: dict[str, float]) -> LoadModel:
    routes = [{"omega", "skew"}, {"omega", *_DENSITY}] if load == "snow" else [set(), {"omega"}]
    _require_form(load, set(given), [{"v", "sd", *route, *mu} for route in (*routes, set(_TABLE)) for mu in ((), _MU)])
    require_positive(**{f"{load}_{name}": given[name] for name in ("v", "sd", "omega", *_MU) if name in given})

    def pick(names: tuple[str, ...]) -> tuple[float, ...]:
        return tuple(given[name] for name in names)

    v, sd, mu = given["v"], given["sd"], pick(_MU) if "mu1" in given else None
    require(v <= 10, "{name} is a ratio, such as 0.5; found {found}", name=f"{load}_v", found=v)
    if "a_gamma" in given:
        return TabulatedProcess(v, sd, mu, pick(_TABLE[:3]), pick(_TABLE[3:]))
    if load == "wind":
        return WindProcess(v, sd, mu, given.get("omega", WIND_FREQUENCY))
    return SnowProcess(v, sd, mu, given["omega"], snow_density(v, given["skew"]) if "skew" in given else pick(_DENSITY))
