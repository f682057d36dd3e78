"""Native charts, which follow their cells."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from openpyxl.chart import BarChart, Reference, ScatterChart, Series
from openpyxl.chart.data_source import AxDataSource, StrRef
from openpyxl.chart.series import SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties, RegularTextRun
from openpyxl.drawing.xdr import XDRPositiveSize2D

from framerel_addin.templates.layout.book import Area
from framerel_addin.templates.layout.sheet import DIGIT, Sheet
from framerel_addin.templates.layout.style import NAVY

_EMU_PER_POINT = 12_700
_ROW = 15.0  # points
_GAP = 5.0  # points, around a chart


@dataclass(frozen=True)
class Curve:
    """`label` is a text, or a cell that holds it. `look` is line, dashes or points, and `weight` is in points."""

    label: str | Area
    x: Area
    y: Area
    colour: str = NAVY
    look: str = "line"
    weight: float = 1.75


def _title(text: str, size: int) -> Title:
    font = CharacterProperties(sz=100 * size, b=size > 9)
    paragraph = Paragraph(pPr=ParagraphProperties(defRPr=font), r=[RegularTextRun(rPr=font, t=text)])
    return Title(Text(rich=RichText(p=[paragraph])), overlay=False)


def _frame(sheet: Sheet, chart: Any, texts: Sequence[str]) -> Any:
    chart.title = _title(sheet.book.t(texts[0]), 11)
    chart.roundedCorners = False
    chart.visible_cells_only = False  # its cells are in hidden rows
    for axis, text in zip((chart.x_axis, chart.y_axis), texts[1:], strict=True):
        axis.delete, axis.tickLblPos = False, "low"
        axis.title = _title(sheet.book.t(text), 9) if text else None
        axis.number_format = "General"
        axis.numFmt.sourceLinked = False
        axis.spPr = GraphicalProperties(ln=LineProperties(solidFill="BFBFBF"))
        if axis.majorGridlines:
            axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E5E5E5"))
    return chart


def series_of(sheet: Sheet, curve: Curve) -> Any:
    series = Series(Reference(range_string=str(curve.y)), Reference(range_string=str(curve.x)))
    if isinstance(curve.label, Area):
        series.tx = SeriesLabel(strRef=StrRef(str(curve.label)))
    else:
        series.tx = SeriesLabel(v=sheet.book.t(curve.label))
    series.smooth = False
    if curve.look == "points":
        series.graphicalProperties.line.noFill = True
        series.marker.symbol, series.marker.size = "circle", 7
        outline = LineProperties(solidFill=curve.colour)
        series.marker.graphicalProperties = GraphicalProperties(solidFill=curve.colour, ln=outline)
    else:
        series.marker.symbol = "none"
        series.graphicalProperties.line = LineProperties(
            w=int(curve.weight * _EMU_PER_POINT),
            solidFill=curve.colour,
            prstDash="dash" if curve.look == "dashes" else "solid",
        )
    return series


def scatter(sheet: Sheet, texts: Sequence[str], curves: Sequence[Curve]) -> Any:
    """`texts` are the title and the titles of the two axes."""
    chart = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    chart.series = [series_of(sheet, curve) for curve in curves]
    chart.legend.position = "b"
    return _frame(sheet, chart, texts)


def bars(sheet: Sheet, texts: Sequence[str], labels: Area, values: Area) -> Any:
    chart = BarChart(varyColors=False, gapWidth=60)
    series = Series(Reference(range_string=str(values)), title=sheet.book.t(texts[0]))
    series.cat = AxDataSource(strRef=StrRef(str(labels)))
    series.graphicalProperties.solidFill = NAVY
    series.invertIfNegative = False
    chart.series.append(series)
    chart.legend = None
    chart.y_axis.scaling.min = 0
    return _frame(sheet, chart, texts)


def page_width(sheet: Sheet) -> float:
    """In points."""
    return DIGIT * sum(sheet.widths)


def place(sheet: Sheet, *charts: Any, height: float = 200) -> None:
    """Side by side across the sheet. A chart keeps its size, whatever is done to the rows and columns."""
    width = (page_width(sheet) - _GAP * (len(charts) - 1)) / len(charts)
    size = XDRPositiveSize2D(int(width * _EMU_PER_POINT), int(height * _EMU_PER_POINT))
    for at, chart in enumerate(charts):
        column, left = 0, at * (width + _GAP)
        while left >= DIGIT * sheet.widths[column]:
            left -= DIGIT * sheet.widths[column]
            column += 1
        corner = AnchorMarker(column, int(left * _EMU_PER_POINT), sheet.row - 1, int(_GAP * _EMU_PER_POINT))
        chart.anchor = OneCellAnchor(_from=corner, ext=size)
        sheet.sheet.add_chart(chart)
    rows = math.ceil((height + 2 * _GAP) / _ROW)
    sheet.keep_together(rows)
    for row in range(sheet.row, sheet.row + rows):
        sheet.sheet.row_dimensions[row].height = _ROW
    sheet.row += rows
