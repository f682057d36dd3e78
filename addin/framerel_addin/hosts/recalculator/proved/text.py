"""Texts. The engine counts bytes in some functions, and knows the letter case of ASCII only."""

import re
from collections.abc import Callable
from typing import Any

from framerel.errors import excerpt
from framerel_addin.hosts.recalculator.block import Block
from framerel_addin.hosts.recalculator.forms import Form, failing, from_engine
from framerel_addin.hosts.recalculator.operators import MAX_TEXT, within_limit
from framerel_addin.hosts.recalculator.parameters import FLAG, TEXT, VALUE, WHOLE, Parameter, Takes
from framerel_addin.hosts.recalculator.proved.lookup import wildcard_pattern
from framerel_addin.hosts.recalculator.proved.number_formats import fixed, formatted
from framerel_addin.hosts.recalculator.references import LAST_COLUMN, LAST_ROW
from framerel_addin.hosts.recalculator.values import Declined, Failure, as_number, as_text

_LAST_ASCII = 127  # beyond it CHAR and CODE depend on the system's code page
# Four letters cannot be the start of a cell's address.
_PLAIN_SHEET = re.compile(r"[^\W\d_]{4}[\w ]*")
_LARGEST_ROMAN = 3999
_FIRST_SURROGATE = 0xD800


def _plain_text(value: Any) -> str:
    text = as_text(value)
    if not text.isascii() and (ord(max(text)) >= _FIRST_SURROGATE or len(text.upper().lower()) != len(text)):
        raise Declined("its text holds a character that spreadsheets count differently")
    return text


def _at_least(least: int) -> Parameter:
    def read(value: Any) -> float:
        number = WHOLE.read(value)
        if number < least:
            raise Failure("Value")
        return min(number, MAX_TEXT + 1.0)

    return Parameter(WHOLE.name, read)


def _found_at(find: Callable[[str, str, int], int]) -> Callable[[str, str, float], int]:
    def evaluate(wanted: str, text: str, start: float) -> int:
        if not wanted:
            raise Declined("the text looked for is empty")
        at = find(wanted, text, int(start) - 1)
        if at < 0:
            raise Failure("Value")
        return at + 1

    return evaluate


def _search(wanted: str, text: str, start: int) -> int:
    match = wildcard_pattern(wanted).search(text.lower(), start) if start < len(text) else None
    return match.start() if match else -1


def _substitute(text: str, old: str, new: str, which: float | None) -> str:
    if not old:
        return text
    if which is None:
        return within_limit(text.replace(old, new))
    return from_engine("SUBSTITUTE", text, old, new, which)


def _cut_at(name: str) -> Callable[[str, str], str]:
    return failing(name, "Na", lambda text, separator: separator not in text)


def _address(row: float, column: float, anchoring: float, _is_a1: bool, sheet: str | None) -> str:
    if not (1 <= row <= LAST_ROW and 1 <= column <= LAST_COLUMN):
        raise Failure("Value")
    cell = from_engine("ADDRESS", row, column, anchoring)
    if sheet is None:
        return cell
    if not _PLAIN_SHEET.fullmatch(sheet):
        raise Declined(f'whether the sheet "{excerpt(sheet)}" needs quotes is not proved')
    return f"'{sheet}'!{cell}" if " " in sheet else f"{sheet}!{cell}"


def _texts(block: Block) -> list[str]:
    return [as_text(cell) for cell in block.cells]


def _joined(separator: str, skips_empty: bool, *groups: list[str]) -> str:
    return within_limit(separator.join(text for group in groups for text in group if text or not skips_empty))


def _value(value: Any) -> float:
    if type(value) is bool:
        raise Failure("Value")
    return as_number(value)


def _starts_below(limit: int) -> Callable[[str], bool]:
    return lambda text: bool(text) and ord(text[0]) <= limit


_PLAIN = Parameter(TEXT.name, _plain_text)
_TEXTS = Parameter("texts", _texts, Takes.RANGE, skipped=[""])
_CODE = Parameter("code", WHOLE.read)
_ANCHORING = WHOLE.optional(1.0, skipped=1.0).proved_for(lambda kind: 1 <= kind <= 4)
_IS_A1 = FLAG.optional(True, skipped=True).proved_for(bool)
_SHEET = TEXT.optional(None)
_LENGTH = _at_least(0)
_PLACE = _at_least(1)

FORMS = [
    Form("CONCATENATE", TEXT, repeats=1, by=lambda *texts: within_limit("".join(texts))),
    Form("CONCAT", _TEXTS, repeats=1, by=lambda *groups: _joined("", False, *groups)),
    Form("TEXTJOIN", TEXT, FLAG, _TEXTS, repeats=1, by=_joined),
    Form("LEN", _PLAIN),
    *(Form(name, _PLAIN, _LENGTH.optional(1.0)) for name in ("LEFT", "RIGHT")),
    Form("MID", _PLAIN, _PLACE, _LENGTH),
    Form("REPLACE", _PLAIN, _PLACE, _LENGTH, TEXT, proved=lambda text, start, *_: start <= len(text)),
    Form("REPT", TEXT, _LENGTH, proved=lambda text, times: len(text) * times <= MAX_TEXT),
    Form("SUBSTITUTE", TEXT, TEXT, TEXT, _PLACE.optional(None), by=_substitute),
    Form("FIND", _PLAIN, _PLAIN, _PLACE.optional(1.0), by=_found_at(lambda wanted, text, at: text.find(wanted, at))),
    Form("SEARCH", _PLAIN, _PLAIN, _PLACE.optional(1.0), by=_found_at(_search)),
    Form("EXACT", TEXT, TEXT),
    Form("TRIM", TEXT, by=lambda text: re.sub(" +", " ", text).strip(" ")),  # the engine's takes any white space
    Form("CLEAN", TEXT, proved=lambda text: not re.search("[\x7f-\x9f]", text)),
    Form("UPPER", _PLAIN, by=str.upper),
    Form("LOWER", _PLAIN, by=str.lower, proved=lambda text: "Σ" not in text),
    Form("PROPER", _PLAIN, by=str.title, proved=lambda text: "Σ" not in text),
    Form("CHAR", _CODE, proved=lambda code: 1 <= code <= _LAST_ASCII),
    Form("UNICHAR", _CODE, proved=lambda code: 1 <= code < _FIRST_SURROGATE),
    Form("CODE", TEXT, proved=_starts_below(_LAST_ASCII)),
    Form("UNICODE", TEXT, proved=_starts_below(_FIRST_SURROGATE)),
    Form("VALUE", VALUE, by=_value),
    Form("TEXT", VALUE, Parameter("format", as_text), by=formatted),
    Form("FIXED", Parameter("number", as_number), WHOLE.optional(2.0), FLAG.optional(False), by=fixed),
    Form("ROMAN", _CODE, proved=lambda number: 1 <= number <= _LARGEST_ROMAN),
    Form("ADDRESS", WHOLE, WHOLE, _ANCHORING, _IS_A1, _SHEET, by=_address),
    *(
        Form(name, TEXT, TEXT, by=_cut_at(name), proved=lambda *texts: all(texts))
        for name in ("TEXTBEFORE", "TEXTAFTER")
    ),
    Form("HYPERLINK", TEXT, TEXT, by=lambda _, label: label, proved=lambda _, label: label[:1].isalpha()),
]
