"""A structure to scale, as a scatter chart of FR_SKETCH's layers. It follows the tables, and needs no macro."""

from dataclasses import dataclass
from typing import Any

from openpyxl.chart import ScatterChart
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.layout import Layout, ManualLayout
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties

from framerel.structures.sketch import WIDTH
from framerel_addin.templates.layout import charts, style
from framerel_addin.templates.layout.book import Area
from framerel_addin.templates.layout.charts import Curve
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.formulas import EMPTY, any_of, only_if, quoted

_OUTSIDE = "-10"
_POINTS_OF_AN_ARROW = 6
_POINTS_OF_SUPPORTS = 16
_MOST_MOVED = 400  # points; each costs two formulas
_MORE_HINGES = 4  # than members, as in a portal
_LABEL_SIZE = 800  # hundredths of a point
_MOST_NAMES, _MOST_VALUES = 64, 24  # each label is a series, and a chart may have 255


@dataclass(frozen=True, kw_only=True)
class Drawing:
    """Of the tables `nodes`, `members` and `loads`. `height` is that of the canvas, which is 100 wide.

    `mechanism` and `rank` are formulas, for FR_SKETCH. Up to `members` and `arrows` are drawn whole.
    """

    caption: str
    height: float
    members: int
    arrows: int
    mechanism: str
    rank: str = "1"
    moves: bool = True
    loads: str = "loads"
    moved_points: int = 1
    """Of the mechanism, on each pass along a member."""


@dataclass(frozen=True)
class _Layer:
    item: str
    room: int
    colour: str
    look: str = "line"
    weight: float = 1.0


def draw(check: Check, drawing: Drawing) -> None:
    def layer(item: str) -> str:
        """Only the layers that show the mechanism wait for it, so the rest is drawn even if the check is refused."""
        mechanism = f"{drawing.mechanism},{drawing.rank}" if item in ("mechanism", "hinges") else '"",""'
        return f'FR_SKETCH(nodes,members,{drawing.loads},{mechanism},{drawing.height:G},"{item}")'

    walk = 2 * drawing.members + 1
    layers = [  # from the bottom up
        _Layer("loads", walk + _POINTS_OF_AN_ARROW * drawing.arrows, style.ORANGE, weight=0.75),
        *(
            [
                _Layer(
                    "mechanism", min(drawing.moved_points * walk + drawing.members, _MOST_MOVED), style.RED, weight=1.0
                )
            ]
            if drawing.moves
            else []
        ),
        _Layer("structure", walk + max(drawing.members, _POINTS_OF_SUPPORTS), style.NAVY, weight=1.75),
        _Layer("hinges", drawing.members + _MORE_HINGES if drawing.moves else 1, style.RED, look="points"),
    ]
    curves = []
    for one in layers:
        points = check.working.rows_of(layer(one.item), ("x", "y"), one.room, "repeat")
        points = check.working.plain_copy(points, [_OUTSIDE] * 2)
        curves.append(Curve(EMPTY, points.column(0), points.column(1), one.colour, one.look, one.weight))
    # Excel draws the last series on top, and LibreOffice the first. So the top two stand at both ends.
    chart = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    chart.series = [charts.series_of(check, curve) for curve in (*curves[:-3:-1], *curves)]
    names = min(2 * drawing.members + 1, _MOST_NAMES)
    for item, room, colour in (("names", names, style.NAVY), ("values", _MOST_VALUES, style.BROWN)):
        labels = check.working.rows_of(layer(item), ("text", "x", "y"), room)
        labels = check.working.plain_copy(labels, [quoted(EMPTY), _OUTSIDE, _OUTSIDE])
        chart.series.extend(_label(check, labels.cell(row), colour) for row in range(room))
    _as_canvas(chart, drawing.height)

    rooms = {one.item: one.room for one in layers if one.item in ("structure", "loads", "mechanism")}
    rooms |= {"names": names, "values": _MOST_VALUES}
    is_cut = any_of(*(f'IFERROR(FR_ROWS({layer(item)},1,"","","count")>{room},FALSE)' for item, room in rooms.items()))
    in_part = only_if(is_cut, check.book.quote(" Not every member, load or label fits into the drawing."))
    check.keep_together(2)
    check.computed_line(f'{drawing.caption}&IFERROR({in_part},"")', "note", lines=2)
    charts.place(check, chart, height=charts.page_width(check) * drawing.height / WIDTH)


def _label(check: Check, text: Area, colour: str) -> Any:
    """A series of one point that shows its own name. Labels from cells would need Excel 2013's extension."""
    series = charts.series_of(check, Curve(text, text.cell(0, 1), text.cell(0, 2), look="points"))
    series.marker.symbol = "none"
    font = CharacterProperties(sz=_LABEL_SIZE, solidFill=colour)
    series.dLbls = DataLabelList(
        txPr=RichText(p=[Paragraph(pPr=ParagraphProperties(defRPr=font), endParaRPr=font)]),
        dLblPos="ctr",
        showSerName=True,
        showVal=False,
        showCatName=False,
        showLegendKey=False,
        showPercent=False,
        showBubbleSize=False,
    )
    return series


def _as_canvas(chart: Any, height: float) -> None:
    """With fixed axes that fill the chart, a unit is as long across as it is up."""
    for axis, length in ((chart.x_axis, WIDTH), (chart.y_axis, height)):
        axis.scaling.min, axis.scaling.max = 0, length
        axis.delete, axis.majorGridlines = True, None
    chart.legend = None
    chart.roundedCorners = False
    chart.visible_cells_only = False
    chart.layout = Layout(ManualLayout(layoutTarget="inner", xMode="edge", yMode="edge", x=0, y=0, w=1, h=1))
    chart.graphical_properties = GraphicalProperties(ln=LineProperties(solidFill="BFBFBF"))
