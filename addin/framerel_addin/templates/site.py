"""The site's inputs and steps, which the templates of loads and members share."""

from framerel.loads.maxima import CODE_SLOPES
from framerel_addin.cells.towns import CITIES
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.formulas import all_of, any_of, only_if
from framerel_addin.templates.layout.records import Input, Step
from framerel_addin.templates.layout.rules import (
    GROUND_SNOW,
    LOAD_FACTOR,
    NOT_NEGATIVE,
    POSITIVE,
    STRESS_PER_PASCAL,
    WIND_PRESSURE,
    one_of,
)
from framerel_addin.templates.layout.style import WHOLE

MODELS = {"code": "Code model", "process": "Process model"}
NONE = '"—"'
PAPER = "Pichugin 2007"
ASSUMPTIONS = (
    "The code model adds the annual maxima of snow and wind, which is on the safe side.",
    "The process model of Pichugin et al. (2007) is published for Kyiv and Lviv only. Its snow tail is five times "
    "thinner than the code's, so the two models disagree widely. The verdict takes the lower β.",
    "S_0 and W_0 of the cities come from a second-hand transcription of DBN V.1.2-2:2006, Appendix Е. Check them "
    "against the code before you sign.",
)
_OWN = "own site"
_ALPHABET = str.maketrans({"ґ": "гя", "є": "ея", "і": "ия", "ї": "ияя"})
"""Puts the letters that Unicode sets apart in their Ukrainian order."""
_FACTOR_ROUNDING = 0.01
_LOADS = (("snow", "S_0", GROUND_SNOW), ("wind", "W_0", WIND_PRESSURE))


def town_inputs(check: Check) -> None:
    """Names `city`, and `code_site`, the range that the code model takes."""
    book = check.book
    is_own = f"city={book.quote(_OWN)}"
    check.input(
        Input(
            name="city",
            text="City",
            note="or “own site”, with S_0 and W_0 below",
            example=book.word(CITIES, "Kyiv"),
            rule=one_of("cities"),
        )
    )
    check.remarks.call_it("city", "City")
    texts = ("Own site: ground snow load", "Own site: wind pressure")
    for (load, symbol, span), text in zip(_LOADS, texts, strict=True):
        own = Input(
            name=f"own_{load}",
            text=text,
            symbol=symbol,
            unit="Pa",
            note="50-year value",
            rule=POSITIVE,
            span=span,
            used=is_own,
        )
        check.input(own)

    book.define("code_site", check.working.settings("code_site", {"s0": "site_snow", "w0": "site_wind"}))
    in_order = sorted(book.words(CITIES), key=lambda name: name.lower().translate(_ALPHABET))
    cities = check.working.block([[city] for city in (*in_order, book.t(_OWN))])
    book.name("cities", cities)
    book.define("cities", cities)


def site_inputs(check: Check) -> None:
    """The town, and the load models. Also names `has_process`, which is 1 or 0."""
    town_inputs(check)
    book = check.book
    is_own = f"city={book.quote(_OWN)}"
    models = Input(name="models", text="Load models", note="both, where the process model exists")
    _, is_code_only = check.choice(models, ["both", "code only"])
    has_process = only_if(any_of(is_own, is_code_only), "0", 'FR_SITE(city,"code","has_process")')
    book.define("has_process", check.working.cell("has_process", has_process))


def site_steps(check: Check) -> None:
    """Adds `site_snow` and `site_wind`."""
    is_own = f"city={check.book.quote(_OWN)}"
    texts = ("Characteristic ground snow load", "Characteristic wind pressure")
    for (load, symbol, _), text in zip(_LOADS, texts, strict=True):
        check.step(
            Step(
                name=f"site_{load}",
                text=text,
                symbol=symbol,
                how="by city, or as typed",
                value=only_if(is_own, f"own_{load}+0", f'FR_SITE(city,"code","{load[0]}0")'),
                unit="Pa",
                source="DBN V.1.2-2, App. Е",
                form=WHOLE,
            )
        )
    check.remarks.add(f'FR_SITE(city,"code",{check.book.item("status")})', when=f"NOT({is_own})")


def both(formula: str, missing: str = NONE) -> tuple[str, str]:
    """A formula for each model. In it, <site> and <model> are those arguments, and <m> ends a step's name."""

    def of_model(site: str, model: str) -> str:
        return formula.replace("<site>", site).replace("<model>", f'"{model}"').replace("<m>", model)

    return of_model("code_site", "code"), only_if("has_process=1", of_model("city", "process"), missing)


def process_only(formula: str) -> tuple[str, str]:
    return NONE, both(formula)[1]


def lower_of_models(formula: str) -> str:
    return f"MIN({','.join(both(formula, both(formula)[0]))})"


def add_statuses(check: Check, status: str) -> None:
    for formula in both(status, '"OK"'):
        check.remarks.add(formula)


def governing_step(check: Check) -> None:
    """Adds the step `beta`, from the two models' steps of that name."""
    check.step(
        Step(
            name="beta",
            text="Governing reliability index",
            symbol="β",
            how="the lower of the models",
            value="MIN(beta_code,beta_process)",
            is_key=True,
        )
    )


def load_factors() -> list[Input]:
    """The defaults are the least that DBN V.1.2-2 gives for 50 years, which is the safe side for shares."""
    factors = (
        ("dead", "Load factor of dead load", "γ_D", 1.05, "1.05 for steel, up to 1.3 for finishes"),
        ("snow", "Load factor of snow", "γ_S", 1, "γ_fm·ψ; γ_fm is 1 for 50 years, 1.14 for 100"),
        ("wind", "Load factor of wind", "γ_W", 1, "likewise"),
    )
    return [
        Input(
            name=f"factor_{load}", text=text, symbol=symbol, note=note, default=default, rule=POSITIVE, span=LOAD_FACTOR
        )
        for load, text, symbol, default, note in factors
    ]


def warn_of_low_factors(check: Check, when: str = "TRUE") -> None:
    """The typed factors do not follow the service life. One of the two may carry a ψ."""
    needed = f"1+{CODE_SLOPES['snow']}*LN(years/50)"
    typed = "MAX(factor_snow*(snow_effect>0),factor_wind*(wind_effect>0))"
    cause = check.book.say(
        "for this service life the code's γ_fm is about {factor}; type it as the load factor",
        factor=f"FIXED({needed},2)",
    )
    check.remarks.warn_if(all_of(when, "years>50", f"{typed}>0", f"{typed}<{needed}-{_FACTOR_ROUNDING}"), cause)


def effects(snow_name: str, wind_name: str, used: str = "TRUE") -> list[Input]:
    both_effects = (
        (snow_name, "Stress from 1 Pa of ground snow", "a_S", 0.04),
        (wind_name, "Stress from 1 Pa of wind pressure", "a_W", 0.05),
    )
    return [
        Input(
            name=name,
            text=text,
            symbol=symbol,
            unit="MPa/Pa",
            note="0 for none",
            example=example,
            rule=NOT_NEGATIVE,
            span=STRESS_PER_PASCAL,
            used=used,
        )
        for name, text, symbol, example in both_effects
    ]
