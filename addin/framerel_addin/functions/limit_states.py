"""Any limit state, and systems of margins."""

from dataclasses import dataclass, replace
from typing import Any

from framerel.errors import Warnings
from framerel.probability.design import Design, design
from framerel.probability.reliability import Reliability, reliability
from framerel.probability.systems import Parallel, Series, System
from framerel_addin.cells.values import Grid, read_list, read_text
from framerel_addin.cells.variables import (
    Correlation,
    VariableTable,
    matrix_for,
    read_correlation,
    read_limit_states,
    read_variables,
)
from framerel_addin.functions.declaration import BETA, PF, PF_ERROR, Argument, Example, Function, Item

LIMIT_STATE = Argument(
    "limit_state",
    "Text such as fy*W - M, failing at 0 or below; a column of them is a series system",
    read_limit_states,
    whole=True,
)
CORRELATION = Argument(
    "correlation",
    "One number for all pairs, a matrix, or a table of first, second and rho. Blank: independent",
    read_correlation,
    optional=True,
    whole=True,
)
_VARIABLES = Argument(
    "variables", "Table: name, law, mean, and sd or v; optionally characteristic", read_variables, whole=True
)
_EXAMPLE = [["name", "law", "mean", "sd"], ["R", "lognormal", 300, 24], ["D", "normal", 80, 8], ["S", "gumbel", 70, 21]]


@dataclass(frozen=True)
class _Solved:
    result: Reliability
    characteristic: dict[str, float]

    @property
    def warnings(self) -> Warnings:
        return self.result.warnings

    def design_point(self) -> Grid:
        rows: Grid = [["name", "value", "alpha", "partial_factor", "alpha_squared"]]
        for one in self.result.design_point:
            factor = replace(one, mean=self.characteristic.get(one.name, one.mean)).partial_factor
            rows.append([one.name, one.value, one.alpha, factor, one.alpha**2])
        return rows


def _reliability(lines: list[str], table: VariableTable, correlation: Correlation | None) -> _Solved:
    return _Solved(reliability(lines, table.laws, matrix_for(correlation, table.laws)), table.characteristic)


def _design(
    lines: list[str], table: VariableTable, unknown: str, target: float, correlation: Correlation | None
) -> Design:
    return design(lines, table.laws, unknown, target, matrix_for(correlation, table.laws))


def _system(name: str, kind: type[System], summary: str, example: Example, *more: Item) -> Function:
    def solve(betas: Any, correlation: Correlation | None) -> System:
        return kind(betas, None if correlation is None else correlation.matrix)

    return Function(
        name,
        summary,
        (
            Argument("betas", "Reliability indices of the members, in a row or column", read_list, whole=True),
            replace(
                CORRELATION, help="Of the members' margins: one number or a matrix. Blank: only the simple bounds exist"
            ),
        ),
        solve,
        (
            PF,
            BETA,
            PF_ERROR,
            Item("simple_low", "Simple lower bound on pf"),
            Item("simple_high", "Simple upper bound on pf"),
            *more,
        ),
        example,
    )


DITLEVSEN = (
    Item("ditlevsen_low", "Ditlevsen's lower bound on pf"),
    Item("ditlevsen_high", "Ditlevsen's upper bound on pf"),
)
ESTIMATES = (
    Item("pnet", "pf by PNET, for comparison"),
    Item("covariance", "pf by the generalised covariance method, for comparison"),
    Item("pairwise", "pf by pairs, for comparison"),
)
_RESULTS = (
    BETA,
    PF,
    PF_ERROR,
    Item("beta_form", "Distance to the nearest design point, signed"),
    Item("beta_sorm", "Second-order index at that point"),
    Item("design_point_count", "Number of design points found within 2.5 of the nearest"),
)

FUNCTIONS = (
    Function(
        "FR_RELIABILITY",
        "Reliability of any limit state. beta and pf are the true values, not FORM's.",
        (LIMIT_STATE, _VARIABLES, CORRELATION),
        _reliability,
        (
            *(replace(item, source=f"result.{item.name}") for item in _RESULTS),
            Item("method", "How pf was found", "result.estimate.method"),
            Item(
                "design_point",
                "name, value, alpha, partial_factor (on characteristic, or else on the mean), alpha_squared",
                _Solved.design_point,
                table=True,
            ),
        ),
        Example(("R - D - S", _EXAMPLE), 3.580736, "OpenTURNS and Pystra", "beta_form", 1e-6),
    ),
    Function(
        "FR_DESIGN",
        "The value of one variable that gives a limit state its target reliability.",
        (
            LIMIT_STATE,
            _VARIABLES,
            Argument("unknown", "Name of the variable to find", read_text),
            Argument("target_beta", "Reliability index to reach"),
            CORRELATION,
        ),
        _design,
        (
            Item("value", "The constant, or the mean at the same coefficient of variation"),
            Item("beta", "The β reached", "check.beta"),
            replace(PF_ERROR, source="check.pf_error"),
        ),
        Example(
            ("W - M", [["name", "law", "mean", "sd"], ["W", "constant", 100, 0], ["M", "normal", 100, 20]], "W", 3.8),
            176,
            "closed form",
        ),
    ),
    _system(
        "FR_SERIES",
        Series,
        "A system that fails when any member does.",
        Example(([[3], [3]], 0.8), 2.327704e-3, "bivariate normal"),
        *DITLEVSEN,
        *ESTIMATES,
    ),
    _system(
        "FR_PARALLEL",
        Parallel,
        "A system that fails when all members do.",
        Example(([[3], [3]], 0.8), 3.720924e-4, "bivariate normal"),
    ),
)
