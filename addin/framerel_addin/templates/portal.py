"""Template `portal`: a single-span pitched portal, from its drawing and its town."""

from dataclasses import replace

from framerel_addin.cells.values import Grid
from framerel_addin.templates import TITLES, code_loads, portal_loads, steel, steel_system
from framerel_addin.templates.layout import rules
from framerel_addin.templates.layout.book import Book
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.formulas import Formula, only_if
from framerel_addin.templates.layout.records import Input, Step

_SIZE = steel_system.Size(members=4, arrows=80, listed=4, height=48)
_LENGTH = Input(name="", text="", unit="m", rule=rules.POSITIVE, span=rules.MEMBER_LENGTH)
_RESTRAINT = replace(_LENGTH, rule=rules.NOT_NEGATIVE, span=rules.RESTRAINT)
_LENGTHS = {"column": "eaves", "rafter": "rafter_length"}


def lay_out(book: Book) -> None:
    check = Check(book, TITLES["portal"], steel.VERDICT_LINES)
    is_pinned = _frame_inputs(check)
    _restraint_inputs(check)
    check.heading("The roof and the site")
    code_loads.build_up_inputs(check, example=0.45)
    code_loads.imposed_input(check)
    code_loads.site_inputs(check)
    portal_loads.wind_inputs(check)
    target = steel.basis_inputs(check)

    check.steps("Characteristic loads")
    _geometry_steps(check)
    portal_loads.steps(check)
    _tables(check, is_pinned)
    portal_loads.tables(check)
    unchecked = "snow drifts, internal wind pressure, cranes, bracing out of the plane, deflection, connections"
    steel_system.check_system(check, target, _SIZE, unchecked, drawn_loads="drawn_loads")
    check.assumptions(
        "An inner frame of a closed building, with rigid eaves and ridge. Haunches, and the weight of the walls, are "
        "left out. A member buckles out of the plane between the restraints of whichever flange has fewer.",
        "The loads are those of DBN V.1.2-2, whichever code checks the steel. G0 is the frame's own weight and G the "
        "roof's. S is even snow; from 20° to 30°, S1 and S2 put 0.75 and 1.25 of it on the two slopes. W1 is wind from "
        "the left, W2 from the right, and W3 along the ridge. The drawing shows G and S, and W1 "
        "on the walls.",
        steel_system.ANALYSIS,
        steel.ON_BETA,
        steel.SECOND_HAND,
    )
    check.finish()


def _frame_inputs(check: Check) -> str:
    """Returns the condition that the bases are pinned."""
    check.heading("The frame")
    check.input(replace(_LENGTH, name="span", text="Span", symbol="L", example=18))
    check.input(replace(_LENGTH, name="eaves", text="Height of the eaves", symbol="h", example=6))
    code_loads.pitch_input(check, example=6)
    check.input(replace(_LENGTH, name="spacing", text="Spacing of the frames", symbol="B", example=6))
    is_pinned, _ = check.choice(Input(name="bases", text="Column bases"), ["pinned", "fixed"])
    steel.section_inputs(check, "IPE 550", "column_", "Section of the columns")
    steel.section_inputs(check, "IPE 500", "rafter_", "Section of the rafters")
    steel.grade_input(check, "С255")
    return is_pinned


def _restraint_inputs(check: Check) -> None:
    check.heading("Distances between restraints")
    for name, text, note, example in (
        ("rafter_outer", "Rafter, top flange", "purlins that are tied to bracing; 0 if a deck holds it", 1.5),
        ("rafter_inner", "Rafter, bottom flange", "fly braces; blank: none from eaves to ridge", 3),
        ("column_outer", "Column, outer flange", "side rails that are tied to bracing; or else its height", 1.5),
        ("column_inner", "Column, inner flange", "fly braces; blank: none from base to eaves", 3),
    ):
        is_optional = name.endswith("inner")
        check.input(replace(_RESTRAINT, name=name, text=text, note=note, example=example, is_optional=is_optional))
    for part, length in _LENGTHS.items():
        check.working.cell(f"{part}_free", f'IF({part}_inner="",{length},{part}_inner)')


def _geometry_steps(check: Check) -> None:
    for step in (
        Step(
            name="height",
            text="Height of the ridge",
            symbol="z",
            how="{eaves} + {span}/2·tan {pitch}",
            value="eaves+span/2*TAN(RADIANS(pitch))",
            unit="m",
        ),
        Step(
            name="rafter_length",
            text="Length of a rafter",
            symbol="l",
            how="{span}/(2·cos {pitch})",
            value="span/(2*COS(RADIANS(pitch)))",
            unit="m",
        ),
    ):
        check.step(step)


def _tables(check: Check, is_pinned: str) -> None:
    book, working = check.book, check.working
    base = Formula(only_if(is_pinned, '"pinned"', '"fixed"'))
    span = Formula("span")
    eaves = Formula("eaves")
    nodes: Grid = [
        ["id", "x", "y", "support"],
        ["A", 0, 0, base],
        ["B", 0, eaves, None],
        ["C", Formula("span/2"), Formula("height"), None],
        ["D", span, eaves, None],
        ["E", span, 0, base],
    ]
    book.name("nodes", working.block(nodes))

    members: Grid = [["id", "from", "to", "section", "grade", "length_z", "length_lt", "length_lt_negative"]]
    for name, part in (("AB", "column"), ("BC", "rafter"), ("CD", "rafter"), ("ED", "column")):
        values = f"{part}_section", "grade", f"MAX({part}_outer,{part}_free)", f"{part}_outer", f"{part}_free"
        members.append([name, *name, *map(Formula, values)])
    book.name("members", working.block(members))
