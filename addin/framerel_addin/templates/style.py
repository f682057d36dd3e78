"""The look shared by all templates, and the rules that input cells check."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

NAVY, RED, GREEN, ORANGE = "1F3864", "C00000", "2E7D32", "E07B00"
_LINE = Side("thin", color="BFBFBF")
_BOX = Border(_LINE, _LINE, _LINE, _LINE)

INDEX, ONE, THREE, PERCENT, WHOLE = "0.00", "0.0", "0.000", "0.0%", "0"
PROBABILITY = "0.00E+00"
SIZED = "[>=1000]0;[>=0.1]0.00#;General"
"""For values in the user's own units, which may be of any size."""


def fill(colour: str) -> PatternFill:
    return PatternFill("solid", start_color=colour, end_color=colour)


def _look(
    size: float = 10, bold: bool = False, colour: str = "000000", back: str = "", align: str = "left", box: bool = True
) -> dict[str, Any]:
    look = {
        "font": Font(name="Arial", size=size, bold=bold, color=colour),
        "alignment": Alignment(align, "center", wrap_text=True),
    }
    return look | ({"fill": fill(back)} if back else {}) | ({"border": _BOX} if box else {})


LOOKS = {
    "title": _look(14, True, NAVY, box=False),
    "heading": _look(11, True, "FFFFFF", NAVY, box=False),
    "header": _look(9, True, back="D9E1F2", align="center"),
    "text": _look(),
    "small": _look(9, colour="404040"),
    "note": _look(9, colour="404040", box=False),
    "centre": _look(align="center"),
    "value": _look(align="center"),
    "result": _look(bold=True, align="center"),
    "input": _look(colour="0000C0", back="FFF8DC", align="center"),
    "typed": _look(colour="0000C0", back="FFF8DC"),
    "verdict": _look(11, True, RED, "FDE9E7"),
}


@dataclass(frozen=True)
class Rule:
    """A data validation: a list of `choices`, or a number compared with `limits`."""

    message: str
    operator: str = "between"
    limits: tuple[float, ...] = ()
    choices: Sequence[str] | str = ()


NUMBER = Rule("Enter a number.", "between", (-1e100, 1e100))
POSITIVE = Rule("Enter a number above 0.", "greaterThan", (0,))
NOT_NEGATIVE = Rule("Enter 0 or a number above it.", "greaterThanOrEqual", (0,))
SHARE = Rule("Enter a number from 0 to 1.", "between", (0, 1))
CORRELATION = Rule("Enter a number from −1 to 1.", "between", (-1, 1))


def one_of(choices: Sequence[str] | str) -> Rule:
    """The choices themselves, or the defined name of a list."""
    return Rule("Choose from the list.", choices=choices)
