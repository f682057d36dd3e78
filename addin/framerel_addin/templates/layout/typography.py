"""Subscripts, and the room that a text needs. In a text, R_m,req is R with the subscript m,req."""

import math
import re

from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

# Only after a single letter, so that names such as qy_plan and {c_h} stay as they are.
_SUBSCRIPT = re.compile(r"(?<=[^\W\d_])(?<![\w{]\w)_([^\W_²³]+(?:,[^\W_²³]+)*)")
_SUBSCRIPT_GAIN = 2  # points; a subscript is drawn at about 0.6 of its size, too small to read in print
_LATIN_WIDTH, _CYRILLIC_WIDTH, _SPACE_WIDTH = 0.97, 1.07, 0.5  # of a digit, in Arial


def with_subscripts(text: str, font: Font) -> str | CellRichText:
    parts = _SUBSCRIPT.split(text)
    if len(parts) == 1:
        return text

    def block(at: int) -> TextBlock:
        colour = None if font.color.rgb.endswith("000000") else font.color  # so that a rule can grey it out
        run = InlineFont(font.name, sz=font.size, b=font.bold, color=colour)
        if at % 2:
            run.vertAlign, run.sz = "subscript", font.size + _SUBSCRIPT_GAIN
        return TextBlock(run, parts[at])

    return CellRichText([block(at) for at, part in enumerate(parts) if part])


def without_subscripts(text: str) -> str:
    """For the result of a formula, which has one font."""
    return _SUBSCRIPT.sub(r"\1", text)


def lines_of(text: str, room: float) -> int:
    """How many lines a text wraps into, in a width of `room` digits."""
    return sum(_lines_of_paragraph(paragraph, room) for paragraph in without_subscripts(text).split("\n"))


def _lines_of_paragraph(text: str, room: float) -> int:
    lines, used = 1, 0.0
    for word in text.split():
        width = sum(_LATIN_WIDTH if letter.isascii() else _CYRILLIC_WIDTH for letter in word)
        if used and used + width > room:
            lines, used = lines + 1, 0.0
        lines += math.ceil(width / room) - 1
        used += width % room + _SPACE_WIDTH
    return lines
