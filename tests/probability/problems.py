"""Limit states with answers in closed form or by one-dimensional quadrature: (text, variables, pf, beta_form)."""

import numpy as np
from scipy import integrate, stats
from scipy.special import ndtr

from tests.support import reference_law


def normals(count):
    return {f"x{at}": ("normal", 0, 1) for at in range(1, count + 1)}


def total(first, last, form="x{}"):
    return "(" + "+".join(form.format(at) for at in range(first, last + 1)) + ")"


def mean_of(function, law=stats.norm):
    x = np.linspace(law.ppf(1e-22), law.isf(1e-22), 400_001)
    return integrate.trapezoid(law.pdf(x) * function(x), x)


def log_index(mean, sd):
    return np.log(mean) - np.log1p((sd / mean) ** 2) / 2, np.log1p((sd / mean) ** 2)


_LOGS = np.array([log_index(2.1e11, 1e10), log_index(3e-5, 2e-6), log_index(3e6, 6e5)])
_SCALED = (_LOGS[:, 0] @ [1, 1, -1]) / np.sqrt(_LOGS[:, 1].sum())
_HEAVY = reference_law("lognormal", 1, 0.6)

PROBLEMS = {
    "corner": ("MAX(2-x1,2.5-x2,1-x3)", normals(3), ndtr(-2) * ndtr(-2.5) * ndtr(-1), np.sqrt(11.25)),
    "pure jump": ("IF(x1+x2>5,-1,1)", normals(2), ndtr(-5 / 2**0.5), 5 / 2**0.5),
    "jump to zero": ("IF(AND(x1>3,x2>1),0,1)", normals(2), ndtr(-3) * ndtr(-1), 10**0.5),
    "jump hides the near point": ("IF(x1<=3.2,4-x2,-1)", normals(2), ndtr(-3.2) + ndtr(3.2) * ndtr(-4), 3.2),
    "flat branch": (
        "MIN(IF(x1<=3.5,0.85-0.1*x1,4-x1),IF(x2<=2,2.3-x2,0.5-0.1*x2))",
        normals(2),
        ndtr(-4) + ndtr(-5),
        4,
    ),
    "four points": ("12.5-ABS(x1*x2)", normals(2), mean_of(lambda x: 2 * ndtr(-12.5 / (np.abs(x) + 1e-300))), 5),
    "zero gradient": ("20-x1^2-x2^2-x3^2", normals(3), stats.chi2(3).sf(20), 20**0.5),
    "island": ("(x1-3)^2+(x2+2)^2-0.04", normals(2), stats.ncx2(2, 13).cdf(0.04), 13**0.5 - 0.2),
    "forty branches": (
        "4.5-MAX" + total(1, 20, "ABS(x{})").replace("+", ","),
        normals(20),
        1 - (1 - 2 * ndtr(-4.5)) ** 20,
        4.5,
    ),
    "100 variables, the mean fails": (
        f"0.1*{total(2, 100, 'x{}^2')}-4.5-x1",
        normals(100),
        mean_of(lambda c: ndtr(4.5 - 0.1 * c), stats.chi2(99)),
        -4.5,
    ),
    "100 variables, a sphere": (f"170-{total(1, 100, 'x{}^2')}", normals(100), stats.chi2(100).sf(170), 170**0.5),
    "100 gammas": (
        f"125-{total(1, 100)}",
        dict.fromkeys(normals(100), ("gamma", 1, 0.5)),
        stats.gamma(400, scale=0.25).sf(125),
        10 * stats.norm.isf(stats.gamma(4, scale=0.25).sf(1.25)),
    ),
    "two heavy tails": (
        "12-a-b",
        dict.fromkeys("ab", ("lognormal", 1, 0.6)),
        mean_of(lambda x: _HEAVY.sf(12 - x), _HEAVY),
        None,
    ),
    "pf near 1": ("x1^2+x2^2-30", normals(2), stats.chi2(2).cdf(30), -(30**0.5)),
    "pf of a half": ("x1^3+x2", normals(2), 0.5, 0),
    "deep": ("9-x1+0.1*x2^2", normals(2), mean_of(lambda x: ndtr(-9 - 0.1 * x**2)), 9),
    "orders of magnitude": (
        "E*I-M",
        {"E": ("lognormal", 2.1e11, 1e10), "I": ("lognormal", 3e-5, 2e-6), "M": ("lognormal", 3e6, 6e5)},
        ndtr(-_SCALED),
        _SCALED,
    ),
    "fractional power": ("20^1.5-S^1.5", {"S": ("normal", 8, 3)}, ndtr(-4), 4),
    "root of a strength": ("SQRT(R)-1", {"R": ("normal", 10, 2.5)}, ndtr(-3.6), 3.6),
}
