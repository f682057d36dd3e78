"""Steel members from their sections and forces."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from scipy.special import ndtr

from framerel.errors import Message, Warnings, require
from framerel.numerics import TIE_DECIMALS
from framerel.steel.analysis import SteelMembers
from framerel.steel.batch import strength_of
from framerel.steel.eurocode_checks import Check
from framerel.steel.lightest import Lightest, lightest_section
from framerel.steel.members import SteelMember
from framerel.steel.model import KINDS
from framerel.steel.steps import Steps, steps_of
from framerel_addin.cells.steel.basis import basis_of, read_actions, read_member_settings
from framerel_addin.cells.steel.forces import ForceTable, read_forces
from framerel_addin.cells.steel.member_forces import forces_of
from framerel_addin.cells.steel.members import MemberRows, read_steel_members
from framerel_addin.cells.tables import Row
from framerel_addin.cells.values import CellError, Grid, read_id
from framerel_addin.functions.declaration import Argument, Example, Function, Item

_DRIVER_NAMES = {
    "effects": Message("analysis model"),
    "strength": Message("yield stress"),
    "section": Message("section model"),
    "buckling": Message("buckling model"),
    "imperfections": Message("lean and bow"),
    "self-weight": Message("self-weight"),
    "dead": Message("dead load"),
    "snow": Message("snow"),
    "wind": Message("wind"),
    "imposed": Message("imposed load"),
}
ACTIONS = Argument(
    "actions",
    "Table: case, kind (self-weight, dead, imposed, snow, wind); optionally group, factor, and statistics of your own",
    read_actions,
    whole=True,
)
_COLUMNS = ["id", "section", "grade", "class", "utilisation", "code_mode", "beta", "pf", "beta_code", "mode"]


class _Solved:
    def __init__(self, members: MemberRows, table: ForceTable, actions: list[Row], settings: dict[str, Any]) -> None:
        basis = basis_of(actions, settings)
        self.numbers = members.numbers
        forces, self._notes = forces_of(table, members, basis.actions)
        self.result = SteelMembers(members, forces, basis.actions, basis.design, basis.statistics)

    @property
    def warnings(self) -> Warnings:
        return self._notes + self.result.warnings

    @cached_property
    def steps(self) -> Steps:
        return steps_of(self.result, self.result.most_used)

    @property
    def weakest(self) -> SteelMember:
        return self.result.members[self.result.weakest]

    @cached_property
    def rows(self) -> Grid:
        """A member that is not covered has error values, and the cause for its mode."""
        result, rows = self.result, []
        columns = result.members, result.coverages, result.code_checks, result.reliabilities, result.code_betas
        for member, coverage, check, found, beta_code in zip(*columns, strict=True):
            values = [check.utilisation, check.mode, found.beta, float(ndtr(-found.beta)), beta_code, found.mode]
            if cause := coverage.refusal:
                values = [cause if isinstance(value, Message) else CellError(cause) for value in values]
            rows.append([member.id, member.section.name, member.steel.name, coverage.section_class, *values])
        return rows


def _ranked(solved: _Solved) -> Grid:
    at = _COLUMNS.index("beta")
    refused = [row for row in solved.rows if isinstance(row[at], CellError)]
    checked = [row for row in solved.rows if not isinstance(row[at], CellError)]
    return [_COLUMNS, *map(_shown, refused), *sorted(checked, key=lambda row: round(row[at], TIE_DECIMALS))]


def _by_row(solved: _Solved) -> Grid:
    rows = dict(zip(solved.numbers, map(_shown, solved.rows), strict=True))
    return [_COLUMNS, *(rows.get(number, [""] * len(_COLUMNS)) for number in range(2, max(rows) + 1))]


def _shown(row: list[Any]) -> list[Any]:
    return ["—" if isinstance(value, CellError) else value for value in row]


def drivers_table(shares: dict[str, float]) -> Grid:
    ranked = sorted(shares.items(), key=lambda pair: -round(pair[1], TIE_DECIMALS))
    return [["variable", "share"], *([_DRIVER_NAMES[name], share] for name, share in ranked)]


def _figure(name: str, text: str) -> Item:
    def value(solved: _Solved) -> float:
        require(name in solved.steps.figures, "{item} belongs to the other code", item=name)
        return solved.steps.figures[name]

    return Item(name, text, value)


def _use(name: str, check: Check, text: str) -> Item:
    return Item(f"use_{name}", f"Its utilisation for {text}", lambda solved: solved.steps.check.by_check[check])


def _factor(kind: str) -> Item:
    name = "factor_" + kind.replace("-", "_")
    return Item(name, f"That combination's factor on the {kind} load", lambda solved: solved.steps.factors[kind])


def _strength(part: str) -> Callable[[_Solved], float]:
    return lambda solved: getattr(strength_of(solved.weakest, solved.result.statistics), part)


def _lightest(
    members: list[SteelMember],
    table: ForceTable,
    actions: list[Row],
    settings: dict[str, Any],
    target: float | None,
    own_weight: str | None,
) -> Lightest:
    require(len(members) == 1, "members must have one row; found {count}", count=len(members))
    basis = basis_of(actions, settings)
    (forces,), _ = forces_of(table, members, basis.actions)
    return lightest_section(members[0], forces, basis.actions, basis.design, basis.statistics, target, own_weight)


_ARGUMENTS = (
    Argument(
        "members",
        "Table: id, section, grade, length_y, length_z, length_lt (m; 0 if held); "
        "optionally length_lt_negative, shape, load_level",
        read_steel_members,
        whole=True,
    ),
    Argument(
        "forces",
        "Table of load cases: member, case, and any of n, my, mz, vz, station; "
        "or an export of LIRA, SCAD, SAP, Robot or SAF",
        read_forces,
        whole=True,
    ),
    ACTIONS,
    Argument(
        "settings",
        "Names and values: code (DBN or EN), class, years; optionally category, gamma_c, statistics of your own",
        read_member_settings,
        whole=True,
    ),
)
_EXAMPLE = (
    [["id", "section", "grade", "length_y", "length_z", "length_lt"], ["B1", "IPE 270", "S235", 6, 0, 0]],
    [["member", "case", "my"], ["B1", "G", 20], ["B1", "S", 50]],
    [["case", "kind"], ["G", "dead"], ["S", "snow"]],
    [["code", "EN"], ["class", "CC2"], ["years", 50]],
)

FUNCTIONS = (
    Function(
        "FR_STEEL_MEMBER",
        "Code check and β of steel members, with buckling. Units are kN and m, unless a header states others.",
        _ARGUMENTS,
        _Solved,
        (
            Item("beta", "Reliability index of the weakest member", "result.beta"),
            Item("pf", "Its failure probability", "result.pf"),
            Item("beta_code", "Its β if all its loads were scaled to a utilisation of 1", "result.beta_code"),
            Item(
                "mode",
                "Its likeliest way to fail",
                lambda solved: solved.result.reliabilities[solved.result.weakest].mode,
            ),
            Item("governing", "The weakest member", "weakest.id"),
            Item("strength_mean", "Its mean fy over the nominal", _strength("mean")),
            Item("strength_v", "The coefficient of variation of its fy", _strength("v")),
            Item("utilisation", "The largest utilisation by the code", "result.utilisation"),
            Item("most_used", "The member that has it. The items down to c are its steps", "steps.member.id"),
            Item("code_mode", "Its governing check", "steps.check.mode"),
            _use("section", Check.SECTION, "the strength of the section, in the worst combination"),
            _use("shear", Check.SHEAR, "shear"),
            _use("y", Check.ABOUT_Y, "buckling about y, with bending"),
            _use("z", Check.ABOUT_Z, "buckling about z, with bending"),
            _use("lateral", Check.LATERAL, "lateral-torsional buckling"),
            Item("class", "Its class by EN 1993-1-1", "steps.section_class"),
            Item("combination", "Its governing combination", "steps.combination"),
            *map(_factor, KINDS),
            _figure("n_ed", "Its largest compression in that combination, kN"),
            _figure("my_ed", "Its largest moment about y there, kNm"),
            _figure("mz_ed", "About z"),
            _figure("vz_ed", "Its largest shear there, kN"),
            _figure("strength", "fy by EN; Ry·γc by DBN. MPa"),
            _figure("n_rd", "The section's resistance to axial force, kN"),
            _figure("my_rd", "To bending about y, kNm"),
            _figure("mz_rd", "About z"),
            _figure("vz_rd", "To shear, kN"),
            _figure("slenderness_y", "λ̄ about y, as the code defines it"),
            _figure("slenderness_z", "About z"),
            _figure("chi_y", "χ or φ about y"),
            _figure("chi_z", "About z"),
            _figure("chi_lt", "χ_LT or φ_b"),
            _figure("m_cr", "EN: the critical moment, kNm"),
            *(_figure(f"k_{axes}", "EN: the factor of Annex B") for axes in ("yy", "yz", "zy", "zz")),
            _figure("phi_e_y", "DBN: φ_e about y"),
            _figure("phi_e_z", "DBN: φ_e about z"),
            _figure("c", "DBN: the factor on φ out of the plane of bending"),
            Item("count", "Number of members", lambda solved: len(solved.result.members)),
            Item("overused", "Number of those with a utilisation above 1", lambda solved: solved.result.overused),
            Item(
                "members",
                f"{', '.join(_COLUMNS)}; in the order typed",
                lambda solved: [_COLUMNS, *solved.rows],
                table=True,
            ),
            Item(
                "ranked",
                "The same for display, the weakest first; a member that is not covered has dashes",
                _ranked,
                table=True,
            ),
            Item("by_row", "The same for display, for each row of members after its first", _by_row, table=True),
            Item(
                "drivers",
                "variable, share: of the scatter in the weakest member's likeliest failure",
                lambda solved: drivers_table(solved.result.reliabilities[solved.result.weakest].drivers),
                table=True,
            ),
        ),
        Example(_EXAMPLE, 2.85, "plain simulation", tolerance=0.007),
    ),
    Function(
        "FR_STEEL_LIGHTEST",
        "The lightest section of one member's rolled series that meets the code and a target β.",
        (
            *_ARGUMENTS,
            Argument("target", "The β to reach. Blank: the code alone", optional=True),
            Argument(
                "own_weight",
                "The case that is this member's own weight, and follows the section",
                read_id,
                optional=True,
            ),
        ),
        _lightest,
        (
            Item("section", "Its name", "section.name"),
            Item("mass", "kg/m", "section.mass"),
            Item("utilisation", "Its utilisation by the code"),
            Item("beta", "Its reliability index"),
        ),
        Example(_EXAMPLE, "IPE 270", "by hand: 102 kNm needs 434 cm³"),
    ),
)
