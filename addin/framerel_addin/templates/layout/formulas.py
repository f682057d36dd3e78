"""Building formulas. A formula names its cells in small letters, and `resolve` puts their addresses in at the end.

So no formula of a sheet uses a defined name, which in a copy of that sheet may still mean the original's cell.
"""

import re
from collections.abc import Callable

from framerel_addin.templates.layout.style import PROBABILITY, Form

EMPTY = "\u00a0"
"""Shown for no text. LibreOffice takes a stored empty text for no value, and would calculate the cell on opening."""
_LONGEST_LITERAL = 250  # Excel takes 255 characters between quotes
_NAME = re.compile(r""""[^"]*"|'[^']*'|(?<![\w$.])([a-z][a-z0-9_]*)(?![\w(])""")


class Formula(str):
    """Marks a text as a formula. Any other text stays text, even if it starts with =."""


def resolve(formula: str, address_of: Callable[[str], str]) -> str:
    return _NAME.sub(lambda match: address_of(match[1]) if match[1] else match[0], formula)


def quoted(text: str) -> str:
    pieces = [text[at : at + _LONGEST_LITERAL] for at in range(0, len(text) or 1, _LONGEST_LITERAL)]
    return "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces)


def literal(value: object) -> str:
    return quoted(value) if isinstance(value, str) else f"{value:.15G}"


def first_of(*choices: tuple[str, str], otherwise: str) -> str:
    """The value of the first pair whose condition holds."""
    for condition, value in reversed(choices):
        otherwise = f"IF({condition},{value},{otherwise})"
    return otherwise


def only_if(condition: str, value: str, otherwise: str = '""') -> str:
    return value if condition == "TRUE" else first_of((condition, value), otherwise=otherwise)


def any_of(*conditions: str) -> str:
    return f"OR({','.join(conditions)})"


def all_of(*conditions: str) -> str:
    kept = [condition for condition in conditions if condition != "TRUE"]
    return f"AND({','.join(kept)})" if len(kept) > 1 else next(iter(kept), "TRUE")


def filled_in(template: str, value_of: Callable[[str], str]) -> str:
    """The text with the value of a formula in the place of each {name}."""
    parts = re.split(r"\{(\w+)\}", template)
    pieces = [value_of(part) if at % 2 else quoted(part) for at, part in enumerate(parts) if part]
    return "&".join(pieces) or '""'


def written(value: str, form: Form) -> str:
    """A number as a text. TEXT would need its format in the user's own decimal sign."""
    if form == PROBABILITY:
        exponent = f"INT(LOG10({value}))"
        return f'IF({value}>0,FIXED({value}/10^{exponent},2)&"E"&{exponent},"0")'
    return value if form.decimals is None else f"FIXED({value},{form.decimals},TRUE)"
