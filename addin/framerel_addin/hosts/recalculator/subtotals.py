"""SUBTOTAL and AGGREGATE pass over hidden rows and over each other. The engine sees neither, so both are declined."""

import re
from functools import lru_cache

from framerel_addin.hosts.recalculator.references import Area
from framerel_addin.hosts.recalculator.values import Declined
from framerel_addin.hosts.recalculator.workbook import Sheet

SUBTOTALS = ("SUBTOTAL", "AGGREGATE")
_CALL = re.compile("|".join(SUBTOTALS), re.IGNORECASE)


def require_plain_rows(name: str, sheet: Sheet, area: Area) -> None:
    has_hidden_row = any(area.top <= row <= area.bottom for row in sheet.hidden_rows)
    if has_hidden_row or any(area.overlaps(subtotal) for subtotal in _subtotals_of(sheet)):
        raise Declined(f"{name} over hidden rows or other subtotals is not proved")


@lru_cache(maxsize=1)
def _subtotals_of(sheet: Sheet) -> list[Area]:
    return [formula.area or formula.cell for formula in sheet.formulas.values() if _CALL.search(formula.text)]
