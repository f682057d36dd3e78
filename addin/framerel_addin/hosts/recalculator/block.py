"""A range or an array as a function's argument."""

import bisect
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

from framerel_addin.hosts.recalculator.values import Declined, Error, Failure, Rows, first_declined


@dataclass(eq=False)
class Block:
    """What is worked out from the cells is kept, as many formulas may share one range."""

    rows: Rows
    is_reference: bool = True

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0])

    @property
    def is_typed_value(self) -> bool:
        """SUM("3") is 3, though a "3" in a cell or an array counts for nothing."""
        return not self.is_reference and self.shape == (1, 1)

    @cached_property
    def cells(self) -> list[Any]:
        return list(chain.from_iterable(self.rows))

    @cached_property
    def kinds(self) -> set[type]:
        return set(map(type, self.cells))

    @cached_property
    def unknown(self) -> Error | None:
        """The first cell that could not be evaluated."""
        return first_declined(self.cells) if dict in self.kinds else None

    def require_no_error(self) -> None:
        if self.unknown:
            raise Declined(self.unknown.get("message") or "it reads a cell that was not evaluated")
        if dict in self.kinds:
            raise Failure(next(cell["kind"] for cell in self.cells if type(cell) is dict))

    @cached_property
    def numbers(self) -> list[float]:
        """Blanks, texts and logical values are passed over."""
        self.require_no_error()
        return [cell for cell in self.cells if type(cell) is float]

    @cached_property
    def _rising(self) -> list[float]:
        return sorted({cell for cell in self.cells if type(cell) is float})

    def near(self, number: float, distance: float) -> list[float]:
        start = bisect.bisect_left(self._rising, number - distance)
        return self._rising[start : bisect.bisect_right(self._rising, number + distance)]

    @cached_property
    def columns(self) -> list["Block"]:
        return [Block([list(column)]) for column in zip(*self.rows, strict=True)]

    @cached_property
    def first_row(self) -> "Block":
        return Block(self.rows[:1])

    @cached_property
    def places(self) -> dict[tuple[type, Any], list[int]]:
        """Where each value stands, by its type and, for a text, in small letters."""
        places: dict[tuple[type, Any], list[int]] = {}
        for at, cell in enumerate(self.cells):
            if type(cell) is not dict:
                places.setdefault(key_of(cell), []).append(at)
        return places

    @cached_property
    def longer(self) -> "Block":
        """With its last row once more."""
        return Block([*self.rows, self.rows[-1]], self.is_reference)

    def line(self) -> list[Any]:
        if 1 not in self.shape:
            raise Declined("it takes one row or one column here")
        return self.cells


def key_of(value: Any) -> tuple[type, Any]:
    return type(value), value.lower() if type(value) is str else value
