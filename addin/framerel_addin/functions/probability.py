"""Resistance against load, and conversions of β and pf."""

from dataclasses import replace

from framerel.numerics import Array
from framerel.probability import indices
from framerel.probability.convolution import Interference, interference
from framerel.probability.laws import make_law
from framerel_addin.cells.vocabulary import CLASSES, LAWS, STATES
from framerel_addin.functions.declaration import BETA, PF, Argument, Example, Function, Item, identity

LAW_HELP = "normal (default), lognormal, gumbel, weibull, gamma, uniform, exponential or constant"
_CORNELL = Item("beta_cornell", "Mean of R − S over its sd; exact for two normal laws only")
_BETA = Argument("beta", "Reliability index")
_PF = Argument("pf", "Failure probability, between 0 and 1")


def _interference(
    mean_r: Array, sd_r: Array, mean_s: Array, sd_s: Array, law_r: str | None, law_s: str | None
) -> Interference:
    return interference(
        make_law(law_r or "normal", mean_r, sd_r, ("mean_r", "sd_r")),
        make_law(law_s or "normal", mean_s, sd_s, ("mean_s", "sd_s")),
    )


_FR_BETA = Function(
    "FR_BETA",
    "Reliability index of a resistance R against an independent load effect S.",
    (
        Argument("mean_r", "Mean of the resistance"),
        Argument("sd_r", "Standard deviation of the resistance"),
        Argument("mean_s", "Mean of the load effect"),
        Argument("sd_s", "Standard deviation of the load effect"),
        Argument("law_r", f"Law of R: {LAW_HELP}", LAWS.read, optional=True),
        Argument("law_s", f"Law of S: {LAW_HELP}", LAWS.read, optional=True),
    ),
    _interference,
    (BETA, PF, _CORNELL),
    Example((300, 30, 187.5, 37.5), 2.342606, "closed form"),
    vectorised=True,
)

FUNCTIONS = (
    _FR_BETA,
    replace(
        _FR_BETA,
        name="FR_PF",
        summary="Failure probability of a resistance R against an independent load effect S.",
        items=(PF, BETA, _CORNELL),
        example=Example((300, 30, 150, 30, "normal", "gumbel"), 2.085291e-3, "quadrature"),
    ),
    Function(
        "FR_BETA_TO_PF",
        "Failure probability of a reliability index.",
        (_BETA,),
        indices.beta_to_pf,
        (Item("value", "Φ(−β)", identity),),
        Example((3.8,), 7.234804e-5, "normal table"),
        vectorised=True,
    ),
    Function(
        "FR_PF_TO_BETA",
        "Reliability index of a failure probability.",
        (_PF,),
        indices.pf_to_beta,
        (Item("value", "−Φ⁻¹(pf)", identity),),
        Example((1e-4,), 3.719016, "normal table"),
        vectorised=True,
    ),
    Function(
        "FR_BELS",
        "Reliability in bels.",
        (_PF,),
        indices.bels,
        (Item("value", "−log10 pf", identity),),
        Example((1e-4,), 4, "closed form"),
        vectorised=True,
    ),
    Function(
        "FR_BETA_PERIOD",
        "Reliability index over another period, taking the years as independent.",
        (
            _BETA,
            Argument("years_from", "The period that beta refers to, years"),
            Argument("years_to", "The period wanted, years"),
        ),
        indices.beta_for_period,
        (Item("value", "β for years_to", identity),),
        Example((4.7, 1, 50), 3.8, "EN 1990, Table B2", tolerance=0.01),
        vectorised=True,
    ),
    Function(
        "FR_TARGET_BETA",
        "Target reliability index of EN 1990.",
        (
            Argument("class", "CC1 to CC3, or RC1 to RC3", CLASSES.read),
            Argument("years", "Reference period, years"),
            Argument("state", "ULS (default), or SLS for class 2", STATES.read, optional=True),
        ),
        lambda reliability_class, years, state: indices.target_beta(reliability_class, years, state or "ULS"),
        (Item("value", "The target; as printed at 1 and 50 years, converted for other periods", identity),),
        Example(("CC2", 50), 3.8, "EN 1990, Table B2"),
        vectorised=True,
    ),
)
