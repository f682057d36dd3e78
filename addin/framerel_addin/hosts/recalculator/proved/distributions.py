"""Laws of probability. Far in the tails, the engine keeps its digits for the normal law alone."""

from collections.abc import Callable
from typing import Any

from framerel_addin.hosts.recalculator.forms import Form, from_engine
from framerel_addin.hosts.recalculator.parameters import (
    COUNT,
    FLAG,
    NATURAL,
    NOT_NEGATIVE,
    NUMBER,
    POSITIVE,
    PROBABILITY,
    WHOLE,
    Parameter,
)
from framerel_addin.hosts.recalculator.values import Declined

_TAIL = 1e-5
"""Below it, a probability that is computed as 1 minus its complement has under ten sure digits."""
_SMALLEST_SHAPE, _LARGEST_SHAPE = 0.5, 1000


def _outside_tails(name: str) -> Callable[..., Any]:
    def evaluate(*arguments: Any) -> float:
        probability = from_engine(name, *arguments)
        if probability < _TAIL:
            raise Declined("it is not proved so far in the tail")
        return probability

    return evaluate


def _law(names: str, *parameters: Parameter, proved: Callable[..., bool] | None = None) -> list[Form]:
    return [Form(name, *parameters, by=_outside_tails(name), proved=proved) for name in names.split()]


def _quantile(names: str, *parameters: Parameter) -> list[Form]:
    return [Form(name, _CENTRAL, *parameters) for name in names.split()]


def _is_binomial(successes: float, trials: float, chance: float, _cumulative: bool) -> bool:
    return successes <= trials <= _LARGEST_SHAPE and 0 < chance < 1


_CENTRAL = Parameter("probability", NUMBER.read).proved_for(lambda chance: _TAIL <= chance <= 1 - _TAIL)
_SHAPE = POSITIVE.proved_for(lambda shape: _SMALLEST_SHAPE <= shape <= _LARGEST_SHAPE)
_FREEDOM = WHOLE.proved_for(lambda count: 1 <= count <= _LARGEST_SHAPE)
_ABOVE_ZERO = NOT_NEGATIVE.proved_for(lambda x: x > 0)

FORMS = [
    *(Form(name, NUMBER, NUMBER, POSITIVE, FLAG) for name in ("NORM.DIST", "NORMDIST")),
    Form("NORM.S.DIST", NUMBER, FLAG),
    *(Form(name, NUMBER) for name in ("NORMSDIST", "PHI", "GAUSS")),
    Form("STANDARDIZE", NUMBER, NUMBER, POSITIVE),
    *(Form(name, PROBABILITY, NUMBER, POSITIVE) for name in ("NORM.INV", "NORMINV", "LOGNORM.INV", "LOGINV")),
    *(Form(name, PROBABILITY) for name in ("NORM.S.INV", "NORMSINV")),
    Form("LOGNORM.DIST", POSITIVE, NUMBER, POSITIVE, FLAG),
    Form("LOGNORMDIST", POSITIVE, NUMBER, POSITIVE),
    *_law("GAMMA.DIST GAMMADIST WEIBULL.DIST WEIBULL", _ABOVE_ZERO, _SHAPE, POSITIVE, FLAG),
    *_law("EXPON.DIST EXPONDIST", _ABOVE_ZERO, POSITIVE, FLAG),
    *_law("CHISQ.DIST", _ABOVE_ZERO, _FREEDOM, FLAG),
    *_law("CHISQ.DIST.RT CHIDIST T.DIST.2T", _ABOVE_ZERO, _FREEDOM),
    *_law("T.DIST", NUMBER, _FREEDOM, FLAG),
    *_law("T.DIST.RT", NUMBER, _FREEDOM),
    *_law("F.DIST", _ABOVE_ZERO, _FREEDOM, _FREEDOM, FLAG),
    *_law("F.DIST.RT FDIST", _ABOVE_ZERO, _FREEDOM, _FREEDOM),
    *_law("BETA.DIST", _CENTRAL, _SHAPE, _SHAPE, FLAG),
    *_law("POISSON.DIST POISSON", COUNT, _ABOVE_ZERO, FLAG),
    *_law("BINOM.DIST BINOMDIST", COUNT, COUNT, _CENTRAL, FLAG, proved=_is_binomial),
    *_quantile("GAMMA.INV GAMMAINV", _SHAPE, POSITIVE),
    *_quantile("CHISQ.INV CHISQ.INV.RT CHIINV T.INV T.INV.2T TINV", _FREEDOM),
    *_quantile("CONFIDENCE.NORM CONFIDENCE", POSITIVE, NATURAL),
    *_quantile("CONFIDENCE.T", POSITIVE, _FREEDOM.proved_for(lambda count: 2 <= count <= _LARGEST_SHAPE)),
]
