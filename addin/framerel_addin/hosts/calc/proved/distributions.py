"""Laws of probability. scipy computes them: the engine's lose their digits in the tails, where our users work."""

import math

from scipy import special

from framerel_addin.hosts.calc.forms import Form
from framerel_addin.hosts.calc.parameters import COUNT, FLAG, NATURAL, NOT_NEGATIVE, NUMBER, POSITIVE, PROBABILITY


def _normal(x: float, mean: float = 0, sd: float = 1, cumulative: bool = True) -> float:
    z = (x - mean) / sd
    return special.ndtr(z) if cumulative else math.exp(-z * z / 2) / (sd * math.sqrt(2 * math.pi))


def _normal_quantile(probability: float, mean: float = 0, sd: float = 1) -> float:
    return mean + sd * special.ndtri(probability)


def _lognormal(x: float, mean: float, sd: float, cumulative: bool = True) -> float:
    return _normal(math.log(x), mean, sd, cumulative) / (1 if cumulative else x)


def _gamma(x: float, shape: float, scale: float, cumulative: bool) -> float:
    z = x / scale
    if cumulative:
        return special.gammainc(shape, z)
    if z == 0:
        return math.nan
    return math.exp((shape - 1) * math.log(z) - z - math.lgamma(shape)) / scale


def _weibull(x: float, shape: float, scale: float, cumulative: bool) -> float:
    z = (x / scale) ** shape
    return -math.expm1(-z) if cumulative else shape / x * z * math.exp(-z)


def _poisson(count: float, mean: float, cumulative: bool) -> float:
    if cumulative:
        return special.pdtr(count, mean)
    return math.exp(count * math.log(mean) - mean - math.lgamma(count + 1))


def _binomial(successes: float, trials: float, chance: float, cumulative: bool) -> float:
    if cumulative:
        return special.bdtr(int(successes), int(trials), chance)
    return special.binom(trials, successes) * chance**successes * (1 - chance) ** (trials - successes)


def _above_zero(x: float, *_: float) -> bool:
    return x > 0


_MOST_TRIALS = 1000  # beyond it the binomial coefficient overflows

FORMS = [
    *(Form(name, NUMBER, NUMBER, POSITIVE, FLAG, by=_normal) for name in ("NORM.DIST", "NORMDIST")),
    Form("NORM.S.DIST", NUMBER, FLAG, by=lambda z, cumulative: _normal(z, cumulative=cumulative)),
    Form("NORMSDIST", NUMBER, by=_normal),
    Form("PHI", NUMBER, by=lambda z: _normal(z, cumulative=False)),
    Form("GAUSS", NUMBER, by=lambda z: math.erf(z / math.sqrt(2)) / 2),
    Form("STANDARDIZE", NUMBER, NUMBER, POSITIVE),
    *(Form(name, PROBABILITY, NUMBER, POSITIVE, by=_normal_quantile) for name in ("NORM.INV", "NORMINV")),
    *(Form(name, PROBABILITY, by=_normal_quantile) for name in ("NORM.S.INV", "NORMSINV")),
    Form("LOGNORM.DIST", POSITIVE, NUMBER, POSITIVE, FLAG, by=_lognormal),
    Form("LOGNORMDIST", POSITIVE, NUMBER, POSITIVE, by=_lognormal),
    *(
        Form(name, PROBABILITY, NUMBER, POSITIVE, by=lambda *arguments: math.exp(_normal_quantile(*arguments)))
        for name in ("LOGNORM.INV", "LOGINV")
    ),
    *(
        Form(name, NOT_NEGATIVE, POSITIVE, POSITIVE, FLAG, by=law, proved=_above_zero)
        for name, law in {
            "GAMMA.DIST": _gamma,
            "GAMMADIST": _gamma,
            "WEIBULL.DIST": _weibull,
            "WEIBULL": _weibull,
        }.items()
    ),
    *(
        Form(
            name,
            NOT_NEGATIVE,
            POSITIVE,
            FLAG,
            by=lambda x, rate, flag: _weibull(x, 1, 1 / rate, flag),
            proved=_above_zero,
        )
        for name in ("EXPON.DIST", "EXPONDIST")
    ),
    *(
        Form(
            name,
            NUMBER,
            POSITIVE,
            POSITIVE,
            by=lambda p, shape, scale: scale * special.gammaincinv(shape, p),
            proved=lambda p, *_: 0 < p < 1,
        )
        for name in ("GAMMA.INV", "GAMMAINV")
    ),
    Form(
        "CHISQ.DIST", NOT_NEGATIVE, NATURAL, FLAG, by=lambda x, n, flag: _gamma(x, n / 2, 2, flag), proved=_above_zero
    ),
    *(Form(name, NOT_NEGATIVE, NATURAL, by=lambda x, n: special.chdtrc(n, x)) for name in ("CHISQ.DIST.RT", "CHIDIST")),
    Form(
        "CHISQ.INV", NUMBER, NATURAL, by=lambda p, n: 2 * special.gammaincinv(n / 2, p), proved=lambda p, _: 0 < p < 1
    ),
    *(
        Form(name, NUMBER, NATURAL, by=lambda p, n: special.chdtri(n, p), proved=lambda p, _: 0 < p < 1)
        for name in ("CHISQ.INV.RT", "CHIINV")
    ),
    Form(
        "T.DIST",
        NUMBER,
        NATURAL,
        FLAG,
        by=lambda x, n, _: special.stdtr(n, x),
        proved=lambda x, n, cumulative: cumulative,
    ),
    Form("T.DIST.RT", NUMBER, NATURAL, by=lambda x, n: special.stdtr(n, -x)),
    Form("T.DIST.2T", NOT_NEGATIVE, NATURAL, by=lambda x, n: 2 * special.stdtr(n, -x)),
    Form("T.INV", PROBABILITY, NATURAL, by=lambda p, n: special.stdtrit(n, p)),
    *(
        Form(name, NUMBER, NATURAL, by=lambda p, n: -special.stdtrit(n, p / 2), proved=lambda p, _: 0 < p < 1)
        for name in ("T.INV.2T", "TINV")
    ),
    *(
        Form(
            name, PROBABILITY, POSITIVE, NATURAL, by=lambda alpha, sd, n: -special.ndtri(alpha / 2) * sd / math.sqrt(n)
        )
        for name in ("CONFIDENCE.NORM", "CONFIDENCE")
    ),
    *(
        Form(name, COUNT, NOT_NEGATIVE, FLAG, by=_poisson, proved=lambda _, mean, cumulative: mean > 0)
        for name in ("POISSON.DIST", "POISSON")
    ),
    *(
        Form(
            name,
            COUNT,
            COUNT,
            NUMBER,
            FLAG,
            by=_binomial,
            proved=lambda k, n, p, _: k <= n <= _MOST_TRIALS and 0 < p < 1,
        )
        for name in ("BINOM.DIST", "BINOMDIST")
    ),
]
