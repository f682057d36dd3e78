"""The site's inputs and steps, which the templates of loads and members share."""

from framerel_addin.cells.vocabulary import CITIES
from framerel_addin.templates import style
from framerel_addin.templates.book import Formula, Sheet
from framerel_addin.templates.recipe import Recipe

MODELS = {"code": "Code model", "process": "Process model"}
_SECOND_HAND = (
    "S0 and W0 of the cities come from a second-hand transcription of DBN V.1.2-2:2006, Appendix Е. Check them "
    "against the code before you sign."
)
_TWO_MODELS = (
    "The process model of Pichugin et al. (2007) is published for Kyiv and Lviv only. Its snow tail is five times "
    "thinner than the code's, so the two models disagree widely. The verdict takes the lower β."
)
PAPER = "Pichugin 2007"
ASSUMPTIONS = (
    "The code model adds the annual maxima of snow and wind, which is on the safe side.",
    _TWO_MODELS,
    _SECOND_HAND,
)
_OWN = "own site"


def site_inputs(check: Recipe, data: Sheet) -> None:
    """Defines `city`, and `code_site`, the range that the code model takes."""
    book = check.book
    own = f"city={book.quote(_OWN)}"
    check.input(
        "city",
        "City",
        "",
        book.word(CITIES, "Kyiv"),
        rule=style.one_of("cities"),
        note="or “own site”, with S0 and W0 below",
    )
    check.input("own_snow", "Own site: ground snow load", "S0", None, "Pa", style.POSITIVE, "50-year value", own)
    check.input("own_wind", "Own site: wind pressure", "W0", None, "Pa", style.POSITIVE, "50-year value", own)
    check.refuse_if(
        f"AND(NOT({own}),COUNT(own_snow,own_wind)>0)", "S0 or W0 is typed in, but the city is not “own site”"
    )
    check.input(
        "models",
        "Load models",
        "",
        book.t("both"),
        rule=style.one_of([book.t("both"), book.t("code only")]),
        note="both, where the process model exists",
    )
    data.heading("Site")
    top = data.row
    for name, formula in (("s0", "site_snow"), ("w0", "site_wind")):
        data.put(1, name)
        data.put(2, Formula(formula), "value")
        data.row += 1
    data.define("code_site", data.area(top, 1, top + 1, 2))
    data.put(1, book.t("Process model"))
    data.put(
        2,
        Formula(f'IF(OR({own},models={book.quote("code only")}),0,FR_SITE(city,"code","has_process"))'),
        "value",
        name="has_process",
    )
    data.row += 1


def city_list(data: Sheet) -> None:
    data.heading("Cities")
    top = data.row
    for city in [*sorted(data.book.words(CITIES), key=lambda name: name.replace("І", "Иі")), data.book.t(_OWN)]:
        data.put(1, city)
        data.row += 1
    data.define("cities", data.area(top, 1, data.row - 1))


def site_steps(check: Recipe) -> str:
    """Adds S0 and W0; returns the formula of their status."""
    own = f"city={check.book.quote(_OWN)}"
    for load, text, symbol in (
        ("snow", "Characteristic ground snow load", "S0"),
        ("wind", "Characteristic wind pressure", "W0"),
    ):
        formula = f'IF({own},{check.number(f"own_{load}")},FR_SITE(city,"code","{symbol.lower()}"))'
        check.step(
            f"site_{load}", text, symbol, "by city, or as typed", formula, "Pa", "DBN V.1.2-2, App. Е", style.WHOLE
        )
    return f'IF({own},"OK",FR_SITE(city,"code",{check.book.item("status")}))'


def both(formula: str, missing: str = '"—"') -> tuple[str, str]:
    """A formula for each model. In it, {site} and {model} are the arguments and {m} ends a step's name."""
    code = formula.format(site="code_site", model='"code"', m="code")
    return code, f"""IF(has_process=1,{formula.format(site="city", model='"process"', m="process")},{missing})"""


def process_only(formula: str) -> tuple[str, str]:
    return '"—"', both(formula)[1]


def governing_step(check: Recipe) -> None:
    """Adds the step `beta`, from the two models' steps of that name."""
    check.step(
        "beta",
        "Governing reliability index",
        "β",
        "the lower of the models",
        "MIN(beta_code,beta_process)",
        form=style.INDEX,
        key=True,
    )
