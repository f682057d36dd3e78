"""The measured values of a record, among the marks and words that weather services put in their place."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from framerel.errors import Warnings, warn_if
from framerel_addin.cells.names import Names
from framerel_addin.cells.values import Label, as_number, clean, is_blank, read_number
from framerel_addin.cells.vocabulary import MISSING

_NEGATIVE_MARKS = (-9999, -999, -99999, -999.9, -9999.9, -99.9, -99.99, -999.99, -32768)
_POSITIVE_MARKS = (99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 99999, 99999.9, 999999, 32767)
"""NOAA's and others'. These may be true values too, so each counts as a mark only where it stands out."""
_APART = 1.5
"""A mark that occurs once stands out if it is this many times the highest other value."""
_NO_READING = Names(
    {"missing": "M|MM|///|//|////|нб|измерение невозможно или неточно|вимірювання неможливе або неточне"},
)
_NOTHING = Names(
    {
        "nothing": (
            "T|trace|no precipitation|calm|следы осадков|осадков нет|штиль|снежный покров не постоянный|"
            "сліди опадів|опадів немає|сніговий покрив не постійний"
        )
    }
)
_BELOW = re.compile(r"(?:<|less than|менее|меньше|менше|менш ніж)\s*(.+)", re.IGNORECASE)
"""A value under the least that is measured. It is taken at that least, which is no season's maximum."""


def _is_marked_missing(value: Any) -> bool:
    if isinstance(value, str) and (not clean(value).strip("-–—−.") or MISSING.find(value) or _NO_READING.find(value)):
        return True
    return as_number(value) in _NEGATIVE_MARKS


def _reading(value: Any, label: Label) -> float:
    if isinstance(value, str):
        if _NOTHING.find(value):
            return 0.0
        if below := _BELOW.fullmatch(clean(value)):
            return read_number(below[1], label)
    return read_number(value, label)


def _positive_marks(values: Sequence[float]) -> set[float]:
    """Those that lie above every other value, and either recur or lie far above."""
    highest = max((value for value in values if value not in _POSITIVE_MARKS), default=None)
    if highest is None:
        return set()
    counts = Counter(value for value in values if value > highest)
    return {mark for mark, count in counts.items() if count > 1 or mark > _APART * highest}


def read_readings(
    cells: Sequence[Any], label: Label, place: Callable[[int], Label]
) -> tuple[dict[int, float], Warnings]:
    """The values by their places among the cells, without the missing ones; and a warning if any were marked so."""
    filled = [at for at, cell in enumerate(cells) if not is_blank(cell)]
    values = {at: _reading(cells[at], place(at)) for at in filled if not _is_marked_missing(cells[at])}
    marks = _positive_marks(list(values.values()))
    values = {at: value for at, value in values.items() if value not in marks}
    count = len(filled) - len(values)
    left_out = warn_if(
        count > 0, "{place}: {count} values are marked as missing and were left out", place=label, count=count
    )
    doubted = warn_if(
        bool(marks), "{place}: {marks} was taken for a mark of a missing value", place=label, marks=sorted(marks)
    )
    return values, doubted + left_out
