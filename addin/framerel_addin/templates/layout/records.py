"""What a template declares: its inputs, steps, result tables and verdict."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from framerel_addin.templates.layout.rules import NUMBER, Rule, Span
from framerel_addin.templates.layout.style import INDEX, PLAIN, Form


@dataclass(frozen=True, kw_only=True)
class Input:
    """A yellow cell. With no `rule` it holds a text.

    A `default` suits most structures, and stands in a blank sheet too; an `example` does not.
    While the formula `used` is false the input is greyed out, and a value typed into it stops the verdict.
    """

    name: str
    text: str
    symbol: str = ""
    unit: str = ""
    note: str = ""
    example: Any = None
    default: Any = None
    rule: Rule | None = NUMBER
    span: Span | None = None
    is_optional: bool = False
    used: str = "TRUE"
    lines: int = 1


@dataclass(frozen=True, kw_only=True)
class Step:
    """A numbered line of the calculation. `value` is its formula.

    `how` is that formula as on paper, with {name} for each input or earlier step. It is printed twice: with their
    symbols, and with their numbers while `shown` holds, or else as the words `otherwise`. With no {name} it is
    printed once, and may be words.

    In a block with two variants, `value` is a pair, and `how` may be. Each value's name then ends in its variant's, and
    {name} means that variant's step if there is one.
    """

    name: str
    text: str
    value: str | Sequence[str]
    symbol: str = ""
    how: str | Sequence[str] = ""
    shown: str = "TRUE"
    otherwise: str = ""
    unit: str = ""
    source: str = ""
    form: Form = INDEX
    is_key: bool = False
    is_prose: bool = False
    """Its value is words, which take the room of the formula."""


@dataclass(frozen=True)
class Shown:
    """A column of a function's table. It takes `span` columns of the page."""

    name: str
    header: str
    form: Form = PLAIN
    span: int = 1
    is_prose: bool = False


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """`subject` says what is checked, and `unchecked` what is not. The rest are formulas.

    It fails by the first of `failures` whose condition holds, for the reason beside it. Otherwise it asks for more data
    by the first of `doubts`, or else passes for the reason `evidence`.
    """

    subject: str
    unchecked: str
    evidence: str
    failures: Sequence[tuple[str, str]]
    doubts: Sequence[tuple[str, str]] = ()
