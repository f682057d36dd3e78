"""The kinds of argument. Each brings what a formula passes into one plain form, or declines it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Any

from framerel_addin.hosts.recalculator.block import Block
from framerel_addin.hosts.recalculator.values import Declined, Failure, Rows, as_flag, as_number, as_text, checked

UNPROVED: Any = object()


class Takes(Enum):
    """What becomes of a range in this place, in a formula that was not entered as an array formula."""

    VALUE = auto()
    """The cell in the formula's row or column counts; but within SUMPRODUCT, every cell."""
    CONDITION = auto()
    """As VALUE, but within SUMPRODUCT Excel and LibreOffice differ."""
    RANGE = auto()
    """The range is taken whole; in an expression such as A1:A3*2 it is a VALUE."""
    ARRAY = auto()
    """Ranges are taken whole, also in an expression."""
    ENTERED_ARRAY = auto()
    """Excel and LibreOffice differ, unless it is an array formula."""
    ADDRESS = auto()
    """Its address is taken, and none of its cells."""


@dataclass(frozen=True)
class Parameter:
    """`read` gets a single value, or a Block if the parameter takes ranges. `name` says what it reads.

    `allows` is the range of the read value outside which the function gives #NUM!; outside `proved` it is
    declined. What `is_handed_on` is never looked into, so a part of it that was not evaluated does no harm.
    `default` stands for an argument that is left off, and `skipped` for nothing between two commas.
    """

    name: str
    read: Callable[[Any], Any]
    takes: Takes = Takes.VALUE
    allows: Callable[[Any], bool] | None = None
    proved: Callable[[Any], bool] | None = None
    is_handed_on: bool = False
    default: Any = UNPROVED
    skipped: Any = UNPROVED
    spreads: bool = True

    @property
    def is_single(self) -> bool:
        return self.takes in (Takes.VALUE, Takes.CONDITION, Takes.ADDRESS)

    def optional(self, default: Any, skipped: Any = UNPROVED) -> "Parameter":
        return replace(self, default=default, skipped=skipped)

    def within(self, allows: Callable[[Any], bool]) -> "Parameter":
        return replace(self, allows=allows)

    def proved_for(self, proved: Callable[[Any], bool]) -> "Parameter":
        is_skipped_proved = self.skipped is not UNPROVED and proved(self.skipped)
        return replace(self, proved=proved, skipped=self.skipped if is_skipped_proved else UNPROVED)

    def handed_on(self) -> "Parameter":
        return replace(self, is_handed_on=True)

    def single(self) -> "Parameter":
        """An array in this place is not proved."""
        return replace(self, spreads=False)

    def taking(self, takes: Takes) -> "Parameter":
        return replace(self, takes=takes)


def _whole(value: Any) -> float:
    number = as_number(value)
    if number < 0 and not number.is_integer():
        raise Declined("a negative fraction stands where a whole number belongs")
    if 0 < round(number) - number < _NEARLY_WHOLE:
        raise Declined("a number just short of a whole one stands where a whole number belongs")
    return float(int(number))


_NEARLY_WHOLE = 1e-6  # some of Excel's functions round such a number up, and others down


def _strictly_a_number(value: Any) -> float:
    if type(checked(value)) is bool:
        raise Failure("Value")
    return as_number(value)


def _numbers(block: Block) -> list[float]:
    if block.is_typed_value:
        return [as_number(block.cells[0])]
    return block.numbers


def _matrix(block: Block) -> Rows:
    block.require_no_error()
    if block.kinds != {float}:
        raise Failure("Value")
    return block.rows


def _only_numbers(block: Block) -> Rows:
    if block.kinds != {float}:
        raise Declined("its range holds something other than numbers")
    return block.rows


ANY = Parameter("value or error", lambda value: value)
VALUE = Parameter("value", checked)
FLAG = Parameter("flag", as_flag, skipped=False)
TEXT = Parameter("text", as_text, skipped="")
NUMBER = Parameter("number", as_number, skipped=0.0)
POSITIVE = NUMBER.within(lambda number: number > 0)
NOT_NEGATIVE = NUMBER.within(lambda number: number >= 0)
PROBABILITY = Parameter("probability", as_number, allows=lambda number: 0 < number < 1)
SHARE = PROBABILITY.within(lambda number: 0 <= number <= 1)
WHOLE = Parameter("whole number", _whole, skipped=0.0)
EXACTLY_WHOLE = Parameter(WHOLE.name, as_number, proved=float.is_integer)
COUNT = WHOLE.within(lambda number: number >= 0)
NATURAL = WHOLE.within(lambda number: number >= 1)
STRICT_NUMBER = Parameter("number", _strictly_a_number, spreads=False)
"""Of the functions that came from Excel's Analysis ToolPak, which take no logical value and no range."""

RANGE = Parameter("range", lambda block: block, Takes.RANGE)
ARRAY = RANGE.taking(Takes.ARRAY)
ROWS = Parameter("range", lambda block: block.rows, Takes.ARRAY)
NUMBERS = Parameter("numbers", _numbers, Takes.RANGE, skipped=[0.0])
MATRIX = Parameter("matrix", _matrix, Takes.ARRAY)
ONLY_NUMBERS = Parameter("matrix", _only_numbers, Takes.ARRAY)
