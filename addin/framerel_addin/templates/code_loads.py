"""Snow and wind on a building by DBN V.1.2-2, step by step from its town."""

from framerel.loads.coefficients import TERRAINS
from framerel_addin.templates import site
from framerel_addin.templates.layout import rules
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.records import Input, Step
from framerel_addin.templates.layout.style import THREE

SOURCE = "DBN V.1.2-2*"


def site_inputs(check: Check) -> None:
    """Names `altitude` and `terrain` too. The sheet itself must name `pitch`, and `height` above the ground."""
    site.town_inputs(check)
    check.input(
        Input(
            name="altitude",
            text="Altitude",
            symbol="H",
            unit="m",
            note="it counts from 500 m",
            example=180,
            span=rules.Span(-100, 2100),
        )
    )
    check.input(
        Input(
            name="terrain",
            text="Terrain",
            note="I open plain, II farmland, III suburbs, IV town",
            default="II",
            rule=rules.one_of(TERRAINS),
        )
    )


def pitch_input(check: Check, **values: float) -> None:
    check.input(
        Input(
            name="pitch",
            text="Pitch of the roof",
            symbol="α",
            unit="°",
            default=values.get("default"),
            example=values.get("example"),
            rule=rules.NOT_NEGATIVE,
            span=rules.Span(0, 60),
        )
    )


def build_up_inputs(check: Check, example: float) -> None:
    check.input(
        Input(
            name="build_up",
            text="Weight of the roof build-up",
            symbol="g",
            unit="kPa",
            note="characteristic, with purlins and services; 100 kg/m² is 1 kPa",
            example=example,
            rule=rules.POSITIVE,
            span=rules.Span(0.03, 12, rules.AREA_LOAD.mistaken),
        )
    )
    check.input(
        Input(
            name="dead_factor",
            text="Its load factor",
            symbol="γ_f",
            note="blank: 1.3 by DBN, its highest; 1.35 by EN",
            span=rules.Span(1, 2),
            is_optional=True,
        )
    )


def imposed_input(check: Check) -> None:
    check.input(
        Input(
            name="imposed",
            text="Imposed load that may act with snow",
            symbol="p",
            unit="kPa",
            default=0,
            rule=rules.NOT_NEGATIVE,
            span=rules.AREA_LOAD,
        )
    )


def steps(check: Check, snow_shape: str) -> None:
    """Adds `snow` and `wind` in kPa. `snow_shape` is the item for μ."""
    site.site_steps(check)
    snow = check.calls("FR_SNOW_LOAD", "code_site,years,pitch,altitude")
    wind = check.calls("FR_WIND_LOAD", 'code_site,years,height,terrain,altitude,""')
    for step in (
        Step(
            name="mu",
            text="Shape factor of snow",
            symbol="μ",
            how="by the pitch; no drifts",
            value=snow(snow_shape),
            source=SOURCE,
        ),
        Step(name="snow_altitude", text="Altitude factor of snow", symbol="C_alt", value=snow("c_alt"), source=SOURCE),
        Step(
            name="snow",
            text="Snow on the roof",
            symbol="s",
            how="{site_snow}·{mu}·{snow_altitude}/1000",
            value="site_snow*mu*snow_altitude/1000",
            unit="kPa",
            form=THREE,
        ),
        Step(
            name="c_h",
            text="Height factor of wind",
            symbol="C_h",
            how="for a natural period over 0.25 s",
            value=wind("c_h"),
            source=SOURCE,
        ),
        Step(name="wind_altitude", text="Altitude factor of wind", symbol="C_alt", value=wind("c_alt"), source=SOURCE),
        Step(
            name="wind",
            text="Wind pressure",
            symbol="w",
            how="{site_wind}·{c_h}·{wind_altitude}/1000",
            value="site_wind*c_h*wind_altitude/1000",
            unit="kPa",
            form=THREE,
        ),
    ):
        check.step(step)
    check.remarks.add(snow("status"))
    check.remarks.add(wind("status"))
