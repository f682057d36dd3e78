"""Fourteen public limit states: (text, variables, Pearson's correlation, pf, FORM's β at the nearest point).

The numbered ones are from TNO's black-box reliability challenge, and the next two from the same list in otbenchmark.
The last is the second example of the CalREL manual. All are second-hand. Each pf was recomputed without framerel, by
quadrature or from 8 million points, since some published values are up to 2 % off.
"""

from tests.probability.problems import normals, total


def numbered(*laws):
    return {f"x{at}": law for at, law in enumerate(laws, 1)}


_PLASTIC_MOMENT = ("lognormal", 120, 12)
_BRANCHES = [f"3 + 0.1*(x1 - x2)^2 {sign} (x1 + x2)/SQRT(2)" for sign in "-+"]
_BRANCHES += ["x1 - x2 + 7/SQRT(2)", "x2 - x1 + 7/SQRT(2)"]

PUBLIC_PROBLEMS = {
    "RP8": (
        "x1 + 2*x2 + 2*x3 + x4 - 5*x5 - 5*x6",
        numbered(*[_PLASTIC_MOMENT] * 4, ("lognormal", 50, 10), ("lognormal", 40, 8)),
        None,
        7.9253e-4,
        3.21164,
    ),
    "RP14": (
        "x1 - 32/(PI()*x2^3)*SQRT(x3^2*x4^2/16 + x5^2)",
        numbered(
            ("uniform", 75, 10 / 12**0.5),
            ("normal", 39, 0.1),
            ("gumbel", 1500, 350),
            ("normal", 400, 0.1),
            ("normal", 250_000, 35_000),
        ),
        None,
        7.7304e-4,
        3.19455,
    ),
    "RP22": ("2.5 - (x1 + x2)/SQRT(2) + 0.1*(x1 - x2)^2", normals(2), None, 4.2073e-3, 2.5),
    "RP25": ("MAX(x1^2 - 8*x2 + 16, x2 - 16*x1 + 32)", normals(2), None, 4.1503e-5, 3.36886),
    "RP28": (
        "x1*x2 - 146.14",
        numbered(("normal", 78064, 11710), ("normal", 0.0104, 0.00156)),
        None,
        1.454e-7,
        5.33312,
    ),
    "RP31": ("2 - x2 + 256*x1^4", normals(2), None, 3.2267e-3, 2),
    "RP54": (f"{total(1, 20)} - 8.951", numbered(*[("exponential", 1, 1)] * 20), None, 9.906e-4, 1.59343),
    "RP57": (
        "MIN(MAX(3 + x2^3 - x1^2, 2 - x1 - 8*x2), (x1 + 3)^2 + (x2 + 3)^2 - 4)",
        normals(2),
        None,
        2.8237e-2,
        1.73239,
    ),
    "RP75": ("3 - x1*x2", normals(2), None, 9.8193e-3, 6**0.5),
    "RP89": ("MIN(8 - x1^2 - x2, 6 - x1/5 - x2)", normals(2), None, 5.4713e-3, 2.78388),
    "RP107": (f"5*SQRT(10) - {total(1, 10)}", normals(10), None, 2.8665e-7, 5),
    "four branches": (f"MIN({', '.join(_BRANCHES)})", normals(2), None, 2.2227e-3, 3),
    "axially stressed beam": (
        "R - F/(100*PI())",
        {"R": ("lognormal", 300, 30), "F": ("normal", 75_000, 5000)},
        None,
        2.9202e-2,
        1.88105,
    ),
    "CalREL 2": (
        "1 - x2/(1000*x3) - (x1/(200*x3))^2",
        numbered(("lognormal", 500, 100), ("lognormal", 2000, 400), ("uniform", 5, 0.5)),
        [[1, 0.3, 0.2], [0.3, 1, 0.2], [0.2, 0.2, 1]],
        3.4413e-2,
        1.77277,
    ),
}


def cell_arguments(name):
    text, variables, correlation, *_ = PUBLIC_PROBLEMS[name]
    return text, [["name", "law", "mean", "sd"], *([key, *law] for key, law in variables.items())], correlation
