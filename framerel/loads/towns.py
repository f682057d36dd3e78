"""The towns of DBN V.1.2-2:2006, Appendix Е, with their snow and wind."""

import re
from collections import Counter
from dataclasses import dataclass, field

from framerel.errors import Message
from framerel.tables import sections_of

# The Ukrainian national transliteration of 2010. Five letters are spelt otherwise at the start of a word.
_LETTERS = dict(
    zip(
        "абвгґдеєжзиіїйклмнопрстуфхцчшщюя",
        [
            "a",
            "b",
            "v",
            "h",
            "g",
            "d",
            "e",
            "ie",
            "zh",
            "z",
            "y",
            "i",
            "i",
            "i",
            "k",
            "l",
            "m",
            "n",
            "o",
            "p",
            "r",
            "s",
            "t",
            "u",
            "f",
            "kh",
            "ts",
            "ch",
            "sh",
            "shch",
            "iu",
            "ia",
        ],
        strict=True,
    )
)
_FIRST_LETTERS = {"є": "ye", "ї": "yi", "й": "y", "ю": "yu", "я": "ya"}
_DOUBTS = {
    "Zhdanivka": {
        "snow": Message(
            "S0 of Zhdanivka, 1160 Pa, may be a misprint: the towns around it have 1380 to 1520. Check it in the code"
        )
    },
    "Pervomaisk (Dnipropetrovska)": dict.fromkeys(
        ("snow", "wind"),
        Message(
            "the code's Pervomaisk in Dnipropetrovska oblast is probably Pershotravensk; check that it is your town"
        ),
    ),
}


@dataclass(frozen=True)
class Town:
    """`name` is in Ukrainian, and the loads in Pa. `doubts` has a warning for each load whose figure is doubtful."""

    name: str
    oblast: str
    s0: float
    w0: float
    other_names: tuple[str, ...] = ()
    doubts: dict[str, Message] = field(default_factory=dict)


def in_latin(text: str) -> str:
    def word(match: re.Match[str]) -> str:
        first, *rest = list(match[0].lower().replace("зг", "зgh"))
        letters = [_FIRST_LETTERS.get(first) or _LETTERS.get(first, first), *(_LETTERS.get(one, one) for one in rest)]
        return re.sub("[ь']", "", "".join(letters)).capitalize()

    return re.sub(r"[\w']+", word, text)


def _read() -> dict[str, Town]:
    rows = [(oblast, row) for oblast, rows in sections_of("framerel.loads", "towns.txt").items() for row in rows]
    counts = Counter(row[0] for _, row in rows)
    towns = {}
    for oblast, (name, loads, *others) in rows:
        key = in_latin(name) + (f" ({in_latin(oblast)})" if counts[name] > 1 else "")
        s0, w0 = map(float, loads.split())
        towns[key] = Town(name, oblast, s0, w0, tuple(others[0].split(", ")) if others else (), _DOUBTS.get(key, {}))
    return towns


TOWNS = _read()
"""By English name. A name that repeats is followed by its oblast, as in "Pervomaisk (Luhanska)"."""
