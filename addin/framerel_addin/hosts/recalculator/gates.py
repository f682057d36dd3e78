"""The gates of a workbook's formulas: Python callables, which the engine reaches as FRX_APPLY(number, arguments)."""

from collections.abc import Callable
from typing import Any

from framerel_addin.hosts.recalculator.forms import Call
from framerel_addin.hosts.recalculator.ranges import Ranges


class Gates:
    def __init__(self, ranges: Ranges) -> None:
        self._blocks = ranges.blocks
        self._gates: list[Callable[..., Any]] = []

    def text(self, gate: Callable[..., Any], *arguments: str) -> str:
        """What calls the gate in a formula."""
        self._gates.append(gate)
        return f"FRX_APPLY({','.join((str(len(self._gates) - 1), *arguments))})"

    def apply(self, number: float, *arguments: Any) -> Any:
        gate = self._gates[int(number)]
        if self._blocks and type(gate) is Call:
            return gate(*(self._blocks.get(value, value) if type(value) is str else value for value in arguments))
        return gate(*arguments)
