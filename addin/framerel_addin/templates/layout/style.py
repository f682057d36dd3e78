"""The look shared by all templates."""

from dataclasses import dataclass
from typing import Any

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

NAVY, RED, GREEN, ORANGE, GREY, BROWN = "1F3864", "C00000", "2E7D32", "E07B00", "8C8C8C", "7F6000"
YELLOW, PALE_RED, PALE_GREEN, PALE_AMBER, PALE_GREY, WHITE = "FFF8DC", "FDE9E7", "E2F0D9", "FFE699", "EDEDED", "FFFFFF"
_LINE = Side("thin", color="BFBFBF")
BOX = Border(_LINE, _LINE, _LINE, _LINE)


@dataclass(frozen=True)
class Form:
    """A number format. With `decimals`, a formula that quotes the number writes it with as many."""

    code: str
    decimals: int | None = None


def fixed(decimals: int) -> Form:
    return Form("0." + "0" * decimals if decimals else "0", decimals)


WHOLE, ONE, INDEX, THREE = map(fixed, range(4))
PLAIN, TEXT = Form("General"), Form("@")
PERCENT = Form("0.0%")
PROBABILITY = Form("0.00E+00")
SIZED = Form("[>=1000]0;[>=0.1]0.000;0.000E+00")
"""For values in the user's own units, which may be of any size."""


def fill(colour: str) -> PatternFill:
    return PatternFill("solid", start_color=colour, end_color=colour)


def _look(
    size: float = 10,
    *,
    bold: bool = False,
    colour: str = "000000",
    back: str = "",
    align: str = "left",
    border: Border | None = BOX,
) -> dict[str, Any]:
    look = {
        "font": Font(name="Arial", size=size, bold=bold, color=colour),
        "alignment": Alignment(align, "center", wrap_text=True),
    }
    return look | ({"fill": fill(back)} if back else {}) | ({"border": border} if border else {})


LOOKS = {
    "title": _look(14, bold=True, colour=NAVY, border=None),
    "heading": _look(11, bold=True, colour=WHITE, back=NAVY, border=None),
    "header": _look(9, bold=True, back="D9E1F2", align="center"),
    "text": _look(),
    "small": _look(9, colour="404040"),
    "note": _look(9, colour="404040", border=None),
    "banner": _look(9, bold=True, colour=ORANGE, border=None),
    "formula": _look(9, border=Border(_LINE, _LINE, top=_LINE)),
    "numbers": _look(9, colour="404040", border=Border(_LINE, _LINE, bottom=_LINE)),
    "centre": _look(align="center"),
    "result": _look(bold=True, align="center"),
    "input": _look(colour="0000C0", back=YELLOW, align="center"),
    "typed": _look(colour="0000C0", back=YELLOW),
    "verdict": _look(11, bold=True, colour=RED, back=PALE_RED),
    # The rows of a table get their lines and colour from a rule, so that only the filled ones are printed.
    "row of inputs": _look(colour="0000C0", align="center", border=None),
    "row of results": _look(9, align="center", border=None),
    "row of words": _look(9, border=None),
}
