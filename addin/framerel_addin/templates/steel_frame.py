"""Template `steel-frame`: any plane steel frame or truss, from tables."""

from framerel.structures.stability.model import MAX_MEMBERS
from framerel_addin.cells.values import Grid
from framerel_addin.templates import TITLES, steel, steel_system, structure
from framerel_addin.templates.columns import table_of
from framerel_addin.templates.layout.book import Book
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.tables import TableSheet

_SIZE = steel_system.Size(members=100, arrows=100, listed=12, height=58)
_LOADS_ROOM = 400
_NODES: Grid = [
    ["id", "x", "y", "support"],
    ["A", 0, 0, "fixed"],
    ["B", 0, 4.2, None],
    ["C", 0, 7.8, None],
    ["D", 7.5, 7.8, None],
    ["E", 7.5, 4.2, None],
    ["F", 7.5, 0, "fixed"],
]
_MEMBERS: Grid = [
    ["id", "from", "to", "section", "grade", "length_z", "length_lt", "length_lt_negative"],
    ["AB", "A", "B", "HEB 240", "С255", 4.2, 4.2, 4.2],
    ["BC", "B", "C", "HEB 240", "С255", 3.6, 3.6, 3.6],
    ["FE", "F", "E", "HEB 240", "С255", 4.2, 4.2, 4.2],
    ["ED", "E", "D", "HEB 240", "С255", 3.6, 3.6, 3.6],
    ["BE", "B", "E", "IPE 400", "С255", 0, 0, 2.5],
    ["CD", "C", "D", "IPE 300", "С255", 2.5, 2.5, 2.5],
]
_ACTIONS: Grid = [
    ["case", "kind", "group"],
    ["G0", "self-weight", None],
    ["G", "dead", None],
    ["Q", "imposed", None],
    ["S", "snow", None],
    ["W1", "wind", "W"],
    ["W2", "wind", "W"],
]
_LOADS: Grid = [
    ["case", "node", "member", "fx", "qy"],
    ["G", None, "BE", None, -18],
    ["G", None, "CD", None, -5],
    ["Q", None, "BE", None, -12],
    ["S", None, "CD", None, -9.3],
    ["W1", "B", None, 15, None],
    ["W1", "C", None, 8, None],
    ["W2", "E", None, -15, None],
    ["W2", "D", None, -8, None],
]


def lay_out(book: Book) -> None:
    check = Check(book, TITLES["steel-frame"], steel.VERDICT_LINES)
    check.line("Nodes, members and loads are on their own sheets.")
    target = steel.basis_inputs(check)
    structure.nodes_sheet(check, _NODES, MAX_MEMBERS)
    _members_sheet(check)
    _loads_sheet(check)
    unchecked = "bracing out of the plane, cranes, limits of slenderness, deflection, connections"
    steel_system.check_system(check, target, _SIZE, unchecked)
    check.assumptions(
        "The loads are characteristic values. Snow and wind are taken to scatter as the loads of DBN V.1.2-2 do. "
        "Every member bends about its strong axis.",
        steel_system.ANALYSIS,
        steel.ON_BETA,
        steel.SECOND_HAND,
    )
    check.finish()


def _members_sheet(check: Check) -> None:
    members = table_of(
        check.book,
        name="members",
        title="Members",
        notes=[
            "The lengths are out of the frame's plane: for buckling as a column; between the restraints of the upper "
            "flange, or a column's outer one; and of the other flange. 0 means held throughout.",
            "In a truss, release both ends of each bar. Mark a cross brace that takes tension only as slack.",
        ],
        columns=[*_MEMBERS[0][:5], "release", *_MEMBERS[0][5:], "slack", "load_level"],
        example=_MEMBERS,
        room=MAX_MEMBERS,
    )
    TableSheet(check, "Members", (10, 8, 8, 22, 9, 11, 11, 11, 18, 10, 14), [members])
    has_blank = 'SUMPRODUCT(ISNUMBER(members_length_lt)*(members_length_lt>0)*(members_length_lt_negative=""))>0'
    cause = "where the other flange's length is blank, that flange is taken as held like the first; type it"
    check.remarks.warn_if(has_blank, check.book.quote(cause))


def _loads_sheet(check: Check) -> None:
    actions = table_of(
        check.book,
        name="actions",
        title="Load cases",
        notes=[
            "The case of the kind self-weight gets the members' own weight, and needs no loads. Cases of one group act "
            "one at a time. A blank factor is the code's; by DBN, 1.3 on dead and imposed loads."
        ],
        columns=["case", "kind", "group", "factor"],
        example=_ACTIONS,
        room=12,
    )
    loads = table_of(
        check.book,
        name="loads",
        title="Loads",
        notes=[structure.ON_LOADS],
        columns=structure.LOAD_COLUMNS,
        example=_LOADS,
        room=_LOADS_ROOM,
    )
    TableSheet(check, "Loads", (15, 16, 11, 12, 10, 10, 14, 11, 10, 13, 13), [actions, loads])
