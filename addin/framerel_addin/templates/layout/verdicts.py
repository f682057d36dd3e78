"""The verdict's words and its box. In English it starts with OK, FAILS, MORE DATA NEEDED or NO VERDICT."""

from framerel_addin.templates.layout import style
from framerel_addin.templates.layout.book import Area, Book
from framerel_addin.templates.layout.formulas import EMPTY, first_of, only_if, quoted
from framerel_addin.templates.layout.records import Verdict
from framerel_addin.templates.layout.remarks import ERROR, WARNING
from framerel_addin.templates.layout.sheet import Sheet
from framerel_addin.templates.layout.working import Working

_NONE, _FAILS, _DOUBTFUL, _PASSES_WITH_WARNING, _PASSES = range(5)
_COLOURS = {
    _PASSES: (style.GREEN, style.PALE_GREEN),
    _PASSES_WITH_WARNING: (style.BROWN, style.PALE_AMBER),
}
"""Every other outcome, and any error, leaves the box red."""
_REMARK_LINES = 3


def decide(book: Book, working: Working, verdict: Verdict) -> str:
    """Names `outcome`, and returns the formula of the verdict."""
    outcome = first_of(
        (f"gravity={ERROR}", str(_NONE)),
        *((condition, str(_FAILS)) for condition, _ in verdict.failures),
        *((condition, str(_DOUBTFUL)) for condition, _ in verdict.doubts),
        (f"gravity={WARNING}", str(_PASSES_WITH_WARNING)),
        otherwise=str(_PASSES),
    )
    working.cell("outcome", f"IFERROR({outcome},{_NONE})")
    working.cell("reason", f'IFERROR({first_of(*verdict.failures, *verdict.doubts, otherwise=verdict.evidence)},"")')

    subject = book.quote(verdict.subject)
    opening = first_of(
        (f"outcome={_FAILS}", book.say("FAILS for {subject}", subject=subject)),
        (f"outcome={_DOUBTFUL}", book.say("MORE DATA NEEDED for {subject}", subject=subject)),
        otherwise=book.say("OK for {subject}", subject=subject),
    )
    words = book.say(
        "{opening}: {reason}. Not checked: {unchecked}",
        opening=opening,
        reason="reason",
        unchecked=book.quote(verdict.unchecked),
    )
    caution = only_if(f"gravity={WARNING}", book.quote(". Read the warning below"))
    none = book.quote("NO VERDICT: see the cause below")
    return f"IFERROR(IF(outcome={_NONE},{none},{words}&{caution}),{none})"


def show(page: Sheet, verdict: str, lines: int) -> Area:
    """The box, and the remarks under it."""
    page.keep_together(2)
    box = page.computed_line(verdict, "verdict", lines)
    for outcome, colours in _COLOURS.items():
        page.colour_if(box, f"outcome={outcome}", *colours)
    page.computed_line(first_of(('status="OK"', quoted(EMPTY)), otherwise="status"), "note", _REMARK_LINES)
    return box
