"""What a cell function declares. Wrappers, help, the reference and the self-test are all made from this."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import Any

from framerel_addin.cells.names import Names
from framerel_addin.cells.tables import Reader
from framerel_addin.cells.values import Grid, read_number

ITEM_HELP = 'The result wanted, by name. "status" explains an error; "report" lists all single results.'


@dataclass(frozen=True)
class Argument:
    """`whole` says that the reader takes the range as one value; otherwise the range broadcasts, cell by cell."""

    name: str
    help: str
    read: Reader = read_number
    optional: bool = False
    whole: bool | Callable[[Grid], bool] = False

    def is_whole(self, grid: Grid) -> bool:
        return self.whole if isinstance(self.whole, bool) else self.whole(grid)


@dataclass(frozen=True)
class Item:
    """A result. `source` is a function of the solution or the path of its attribute; by default, the item's name."""

    name: str
    help: str
    source: str | Callable[[Any], Any] = ""
    table: bool = False

    def of(self, solution: Any) -> Any:
        return self.source(solution) if callable(self.source) else attrgetter(self.source or self.name)(solution)


@dataclass(frozen=True)
class Example:
    """Arguments, and the value that `source` gives for them. The tests and the self-test workbook run it."""

    arguments: tuple[Any, ...]
    expected: float | str
    source: str
    item: str = ""
    tolerance: float = 1e-4
    """Relative."""
    at: tuple[int, int] | None = None
    """The row and column, from 1, of the expected value in a table."""


@dataclass(frozen=True)
class Function:
    """`solve` takes the arguments as read, None for a blank optional one. If `vectorised`, numbers come as arrays."""

    name: str
    summary: str
    arguments: tuple[Argument, ...]
    solve: Callable[..., Any]
    items: tuple[Item, ...]
    example: Example
    vectorised: bool = False

    @cached_property
    def item_names(self) -> Names:
        return Names({item.name: "" for item in self.items} | {"report": "", "status": ""})

    @property
    def signature(self) -> str:
        names = [f"[{argument.name}]" if argument.optional else argument.name for argument in self.arguments]
        return f"{self.name}({', '.join([*names, '[item]'])})"

    def describe(self) -> str:
        """Plain-text help."""
        lines = [self.signature, self.summary, ""]
        lines += [f"  {argument.name}: {argument.help}" for argument in self.arguments]
        lines += ["", "item (the first is the default):"]
        lines += [f"  {item.name}{' (table)' if item.table else ''}: {item.help}" for item in self.items]
        return "\n".join(
            [*lines, "  report (table): all single results", "  status: OK, a warning, or the cause of an error"]
        )


def identity(solution: Any) -> Any:
    return solution


BETA = Item("beta", "Reliability index, −Φ⁻¹(pf)")
PF = Item("pf", "Failure probability")
PF_ERROR = Item("pf_error", "Relative standard error of pf; 0 where nothing is sampled")
