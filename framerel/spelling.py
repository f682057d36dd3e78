"""Names that look alike, or are nearly right."""

import difflib
from collections.abc import Iterable

from framerel.errors import InputError, Message

_LATIN_TWINS = str.maketrans("АВСЕНІКМОРТХУасеіорхуΑΒΕΖΗΙΚΜΝΟΡΤΧΥοµ", "ABCEHIKMOPTXYaceiopxyABEZHIKMNOPTXYoμ")
_LONGEST_COMPARED = 100
"""The comparison takes quadratic time, and no name is this long."""


def as_seen(name: str) -> str:
    """The name with Cyrillic and Greek letters replaced by the Latin ones that they look like."""
    return name.translate(_LATIN_TWINS)


def hint(name: str, known: Iterable[str]) -> Message | str:
    """A clause to end an "unknown name" message with; empty if nothing is near."""
    known = list(known)
    for other in known:
        if as_seen(other) == as_seen(name):
            return Message("; '{other}' looks the same, but one has Latin letters and the other Cyrillic", other=other)
    folded = {other.casefold(): other for other in known}
    near = difflib.get_close_matches(name.casefold()[:_LONGEST_COMPARED], folded, n=1)
    return Message("; did you mean '{other}'?", other=folded[near[0]]) if near else ""


def require_distinct(names: Iterable[str], table: str) -> None:
    """Refuse a name that stands twice, or two that differ only in their alphabet."""
    seen: dict[str, str] = {}
    for name in names:
        other = seen.get(as_seen(name))
        if other == name:
            raise InputError("{table} has the duplicate id '{name}'", table=table, name=name)
        if other is not None:
            raise InputError(
                "{table} has both '{name}' and '{other}', which look the same, but one has Latin letters and "
                "the other Cyrillic",
                table=table,
                name=name,
                other=other,
            )
        seen[as_seen(name)] = name
