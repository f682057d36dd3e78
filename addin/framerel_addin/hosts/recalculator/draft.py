"""A rewritten formula with gaps for what differs between the cells that share its text."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from framerel_addin.hosts.recalculator.forms import Origin
from framerel_addin.hosts.recalculator.names import Target
from framerel_addin.hosts.recalculator.parameters import Takes
from framerel_addin.hosts.recalculator.workbook import Formula

Gap = Callable[[Formula], str]
_OPEN, _CLOSE = "\x01", "\x02"  # XML cannot hold them, so no formula does
_TO_TEMPLATE = str.maketrans({"{": "{{", "}": "}}", _OPEN: "{", _CLOSE: "}"})


class Mode(Enum):
    """What becomes of a range that stands where one value belongs."""

    ONE = auto()
    """An ordinary formula takes the cell in its own row or column."""
    FORCED = auto()
    """Within SUMPRODUCT and the like, it takes every cell."""
    UNSURE = auto()
    """Excel and LibreOffice differ, so it is declined."""
    ARRAY = auto()
    """An array formula takes every cell."""

    @property
    def takes_every_cell(self) -> bool:
        return self in (Mode.FORCED, Mode.ARRAY)

    def within(self, takes: Takes) -> "Mode":
        """The mode of a function's argument."""
        if self is Mode.ARRAY:
            return self
        if takes is Takes.ARRAY:
            return Mode.FORCED
        if takes is Takes.ENTERED_ARRAY or (takes is Takes.CONDITION and self is Mode.FORCED):
            return Mode.UNSURE
        return self


@dataclass(frozen=True)
class Piece:
    """A part of the rewritten formula, with what is known of its value before it is evaluated.

    If `is_cut`, it comes from whole columns that were cut below the last row in use.
    """

    text: str
    origin: Origin = Origin.COMPUTED
    may_be_array: bool = False
    is_cut: bool = False
    is_number: bool = False
    """Or an error, but never a text or an array."""


class Draft:
    def __init__(self) -> None:
        self.reads: list[Target] = []
        self.gives_number = False
        self._gaps: list[Gap] = []
        self._template = ""

    def gap(self, fill: Gap) -> str:
        """The text that stands for the gap until `finish`."""
        self._gaps.append(fill)
        return f"{_OPEN}{len(self._gaps) - 1}{_CLOSE}"

    def finish(self, text: str) -> None:
        self._template = text.translate(_TO_TEMPLATE)

    def text_for(self, formula: Formula) -> str:
        return self._template.format(*[fill(formula) for fill in self._gaps])


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
