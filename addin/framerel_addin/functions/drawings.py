"""Frames and trusses as points for a scatter chart."""

from collections.abc import Callable
from typing import Any

from framerel.structures.geometry import Bar, Layout, Node
from framerel.structures.sketch import Movement, Sketch
from framerel_addin.cells import geometry
from framerel_addin.cells.program_headers import BAR_HEADERS
from framerel_addin.cells.tables import Row, Table
from framerel_addin.cells.values import Grid, Label, read_id
from framerel_addin.functions import examples
from framerel_addin.functions.declaration import Argument, Example, Function, Item, identity
from framerel_addin.functions.frames import NODES

_BARS = geometry.bar_table({}, other_headers=BAR_HEADERS, is_partial=True)
_MEMBERS = Argument("members", "Table: id, from, to", _BARS.read, whole=True)
_MOVEMENTS = Table({"member": read_id, **geometry.numbers("rank", "at", "dx", "dy", "is_hinge")})
_USUAL_HEIGHT = 50.0
_OUTSIDE = -10.0
"""Where a layer with no points has its one point, so that a chart shows nothing."""
_DIGITS = 2


def _layout(nodes: list[Node], members: list[Row]) -> Layout:
    return Layout(nodes, [Bar(row["id"], *geometry.ends_of(row)) for row in members])


def _drawing(nodes: list[Node], members: list[Row]) -> Grid:
    layout = _layout(nodes, members)
    return [["x", "y"], *layout.xy[layout.tour()].tolist()]


def _read_mechanism(grid: Grid, label: Label) -> list[Row] | str:
    if len(grid) == len(grid[0]) == 1:
        return read_id(grid[0][0], label)
    return _MOVEMENTS.read(grid, label)


def _sketch(nodes: Any, members: Any, loads: Any, mechanism: Any, rank: float | None, height: float | None) -> Sketch:
    if isinstance(mechanism, str):
        movements = [Movement(mechanism, 0.5, is_hinge=True)]
    else:
        rows = [row for row in mechanism or () if row["rank"] == (rank or 1)]
        movements = [Movement(row["member"], row["at"], row["dx"], row["dy"], bool(row["is_hinge"])) for row in rows]
    return Sketch(_layout(nodes, members), loads or (), movements, height or _USUAL_HEIGHT)


def _line(layer: str) -> Callable[[Sketch], Grid]:
    def table(sketch: Sketch) -> Grid:
        points = getattr(sketch, layer) or [(_OUTSIDE, _OUTSIDE)]
        return [["x", "y"], *([round(float(x), _DIGITS), round(float(y), _DIGITS)] for x, y in points)]

    return table


def _labels(layer: str) -> Callable[[Sketch], Grid]:
    def table(sketch: Sketch) -> Grid:
        labels = getattr(sketch, layer)
        rows = ([one.text, round(float(one.x), _DIGITS), round(float(one.y), _DIGITS)] for one in labels)
        return [["text", "x", "y"], *rows]

    return table


FUNCTIONS = (
    Function(
        "FR_DRAWING",
        "One line that draws a frame or truss in a scatter chart.",
        (NODES, _MEMBERS),
        _drawing,
        (Item("points", "x, y along a walk over every member", identity, table=True),),
        Example(examples.FRAME[:2], 4, "by inspection", at=(3, 2)),
    ),
    Function(
        "FR_SKETCH",
        "A frame or truss to scale, with supports, loads, names and a mechanism, on a canvas that is 100 wide.",
        (
            NODES,
            _MEMBERS,
            Argument("loads", "The table of loads. Blank: none", geometry.read_loads, optional=True, whole=True),
            Argument(
                "mechanism",
                "The item shapes of FR_FRAME or FR_STEEL_FRAME, or the id of one member to mark. Blank: none",
                _read_mechanism,
                optional=True,
                whole=True,
            ),
            Argument("rank", "Which of those shapes; 1 if blank", optional=True),
            Argument("height", "Of the canvas; 50 if blank", optional=True),
        ),
        _sketch,
        (
            Item("structure", "x, y of one line over the members and supports", _line("structure"), table=True),
            Item("loads", "x, y of one line over the arrows; draw it under the structure", _line("loads"), table=True),
            Item("mechanism", "x, y of one line over the members as they move", _line("mechanism"), table=True),
            Item("hinges", "x, y of the hinges, or of the marked member", _line("hinges"), table=True),
            Item("names", "text, x, y of the names of members and nodes", _labels("names"), table=True),
            Item("values", "text, x, y of the overall size and the sizes of the loads", _labels("values"), table=True),
        ),
        Example(examples.FRAME[:2], "6 × 8", "by inspection", "values", at=(2, 1)),
    ),
)
