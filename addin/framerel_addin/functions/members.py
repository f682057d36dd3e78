"""A member under dead load, snow and wind."""

from dataclasses import replace
from typing import Any

from framerel.structures.member import check_member, design_member
from framerel_addin.cells.sites import make_site
from framerel_addin.functions.declaration import BETA, PF, Argument, Example, Function, Item
from framerel_addin.functions.loads import EFFECTS, MODEL, SITE, YEARS, maximum_items

_LOADS = (
    Argument("mean_dead", "Mean of the dead-load effect"),
    Argument("sd_dead", "Its standard deviation"),
    *EFFECTS,
    MODEL,
)


def _at_site(solve: Any) -> Any:
    return lambda site, *rest: solve(make_site(site, rest[-1]), *rest[:-1])


FUNCTIONS = (
    Function(
        "FR_MEMBER",
        "Reliability of a steel member under dead load, snow and wind over its service life.",
        (
            SITE,
            YEARS,
            Argument("mean_r", "Mean of the resistance, normal"),
            Argument("sd_r", "Its standard deviation"),
            *_LOADS,
        ),
        _at_site(check_member),
        (
            BETA,
            PF,
            Item("bels", "−log10 pf"),
            Item("beta_reserve", "Reserve coefficient, Cornell's index; usually overstates safety"),
            Item("mean_r_ef", "Mean of the resistance less the dead load", "effective.mean"),
            Item("sd_r_ef", "Its standard deviation", "effective.sd"),
            *(
                replace(item, help=item.help.replace("load", "snow and wind effect"))
                for item in maximum_items(lambda s: s.load)
            ),
            Item("psi", "Combination factor of snow with wind", "load.psi"),
        ),
        Example(("Kyiv", 50, 300, 24, 80, 8, 0.06, 0.15), 2.3216, "quadrature"),
        vectorised=True,
    ),
    Function(
        "FR_MEMBER_DESIGN",
        "Mean resistance that gives a member its target reliability.",
        (
            SITE,
            YEARS,
            Argument("target_beta", "Reliability index to reach"),
            Argument("v_r", "Coefficient of variation of the resistance"),
            *_LOADS,
        ),
        _at_site(design_member),
        (Item("mean_r", "Required mean resistance"), Item("sd_r", "Its standard deviation")),
        Example(("Kyiv", 50, 2.3216, 0.08, 80, 8, 0.06, 0.15), 300, "the inverse of FR_MEMBER's example"),
        vectorised=True,
    ),
)
