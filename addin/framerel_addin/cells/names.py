"""Finding a known name in what was typed: any case, spacing, alphabet or language."""

import difflib
import re
from collections.abc import Mapping
from functools import cached_property, lru_cache
from typing import Any

from framerel.errors import InputError, Message, excerpt
from framerel.spelling import as_seen
from framerel_addin.cells.values import Label, clean, read_text

_UNIT = re.compile(r"(.+?)\s*(?:\[(.*)\]|\((.*)\)|,(.*))", re.DOTALL)
_NOISE = re.compile(r"[\s_\-‐‑–—.:*'’ʼ`]+")
_VARIANTS = str.maketrans("ЁҐЇ₀₁₂₃", "ЕГІ0123")
_LONGEST = 200  # characters of a name that are looked at
_LISTED = 12
"""A refusal lists up to this many choices."""
_NEAR, _NEAR_AMONG_MANY = 0.5, 0.65
"""How like a known name a text must be to suggest it. Among many names, one is half like any text by chance."""


@lru_cache(maxsize=4096)
def _fold(text: str) -> str:
    return as_seen(_NOISE.sub("", text).upper().translate(_VARIANTS))


@lru_cache(maxsize=4096)
def split_unit(text: str) -> tuple[str, str]:
    """("Mp", "kNm") from "Mp [kNm]", "Mp (kNm)" or "Mp, kNm"."""
    text = clean(text)[:_LONGEST]
    match = _UNIT.fullmatch(text)
    return (match[1], (match[2] or match[3] or match[4] or "").strip()) if match else (text, "")


class Names:
    """Known names, each with its other spellings as "one|another". `prefix` is a pattern to pass over."""

    def __init__(self, spellings: Mapping[str, str], prefix: str = "") -> None:
        self.spellings = spellings
        self._prefix = re.compile(f"^(?:{prefix})", re.IGNORECASE) if prefix else None

    def _key(self, text: str) -> str:
        text = clean(text)[:_LONGEST]
        return _fold(self._prefix.sub("", text) if self._prefix else text)

    @cached_property
    def _index(self) -> dict[str, tuple[str, str]]:
        others = {
            _fold(other): (name, name if other.isascii() else text.split("|")[0])
            for name, text in self.spellings.items()
            for other in text.split("|")
            if other
        }
        return others | {_fold(name): (name, name) for name in self.spellings}

    def only(self, *names: str) -> "Names":
        return Names({name: self.spellings.get(name, "") for name in names})

    def find(self, text: str) -> str | None:
        if text in self.spellings:
            return text
        found = self._index.get(self._key(text))
        return found[0] if found else None

    def nearest(self, text: str, cutoff: float = 0.5) -> tuple[str, str] | None:
        """The name that `text` is closest to, and its usual spelling in the same alphabet."""
        near = difflib.get_close_matches(self._key(text), self._index, 1, cutoff)
        return self._index[near[0]] if near else None

    def read(self, value: Any, label: Label) -> str:
        text = read_text(value, label)
        if name := self.find(text):
            return name
        near = self.nearest(text, _NEAR if len(self.spellings) <= _LISTED else _NEAR_AMONG_MANY)
        advice = Message("; did you mean '{other}'?", other=near[1]) if near else ""
        if len(self.spellings) > _LISTED:
            raise InputError(
                "{place} is '{found}', which is unknown{hint}", place=label, found=excerpt(text), hint=advice
            )
        raise InputError(
            "{place} is '{found}'; expected one of {choices}{hint}",
            place=label,
            found=excerpt(text),
            choices=list(self.spellings),
            hint=advice,
        )
