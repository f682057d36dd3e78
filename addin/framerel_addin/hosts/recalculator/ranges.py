"""How a range reaches Python: cut to the rows in use, and only once if many formulas read it."""

import uuid
from collections import Counter
from typing import Any

from framerel_addin.hosts.recalculator.block import Block
from framerel_addin.hosts.recalculator.references import LAST_ROW, Area, sheet_prefix
from framerel_addin.hosts.recalculator.values import MAX_ARRAY_CELLS, Declined, rows_of
from framerel_addin.hosts.recalculator.workbook import Workbook

# Passing a smaller range, or passing one less often, costs less than the cell that would keep it.
_WORTH_KEEPING_CELLS = 24
_WORTH_KEEPING_USES = 4
_MOST_KEPT_CELLS = 5_000_000  # about 400 MB with their indexes


class Ranges:
    """A kept range has a cell on a sheet of our own. That cell's value is a ticket for the range's Block.

    The same sheet has the cell that counts the rounds of the batches.
    """

    def __init__(self, book: Workbook) -> None:
        self.sheet = uuid.uuid4().hex[:30]
        self.round_cell = Area(self.sheet, 1, 2, 1, 2)
        self.kept: dict[Area, int] = {}
        self.blocks: dict[str, Block] = {}
        self._first_empty_row = min(book.last_row() + 1, LAST_ROW)
        self._uses: Counter[Area] = Counter()
        self._kept_cells = 0
        self._tickets: dict[float, str] = {}
        self._issued = 0

    def cut(self, area: Area) -> Area:
        """Of the empty rows at the foot of whole columns, one is left."""
        if area.bottom == LAST_ROW:
            area = area._replace(bottom=min(max(self._first_empty_row, area.top + 1), LAST_ROW))
        if area.size > MAX_ARRAY_CELLS:
            raise Declined(f"it reads a range of over {MAX_ARRAY_CELLS:,} cells")
        return area

    def source_of(self, area: Area) -> str:
        """The range, or the cell that keeps it."""
        if area not in self.kept and area.size >= _WORTH_KEEPING_CELLS:
            self._uses[area] += 1
            if self._uses[area] >= _WORTH_KEEPING_USES and self._kept_cells + area.size <= _MOST_KEPT_CELLS:
                self.kept[area] = len(self.kept) + 1
                self._kept_cells += area.size
        return f"{sheet_prefix(self.sheet)}A{self.kept[area]}" if area in self.kept else str(area)

    def keep(self, row: float, cells: Any) -> str:
        """A new ticket each time, so that the engine sees a change when it evaluates the range again."""
        self.blocks.pop(self._tickets.get(row, ""), None)
        self._issued += 1
        ticket = self._tickets[row] = f"{self.sheet}:{self._issued}"
        self.blocks[ticket] = Block(rows_of(cells))
        return ticket
