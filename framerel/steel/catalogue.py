"""The series of rolled sections."""

from functools import cache

from framerel.steel.sections import Section, angles, channel, i_section
from framerel.tables import sections_of

STANDARDS = {
    **dict.fromkeys(("IPE", "HEA", "HEB", "HEM"), "EN 10365"),
    **dict.fromkeys("БШК", "GOST 26020"),
    "I": "GOST 8239",
    **dict.fromkeys("УП", "GOST 8240"),
    "L": "GOST 8509",
}
"""Of each series."""
_FLANGE_SLOPES = {"I": 0.12, "У": 0.10}


@cache
def _rolled() -> dict[str, tuple[str, tuple[float, ...]]]:
    table = sections_of("framerel.steel", "rolled.txt")
    return {name: (series, tuple(map(float, sizes.split()))) for series in table for name, sizes in table[series]}


def rolled_names(series: str | None = None) -> list[str]:
    return [name for name, (own, _) in _rolled().items() if series in (None, own)]


def is_rolled(name: str) -> bool:
    return name in _rolled()


def series_of(name: str) -> str | None:
    return _rolled()[name][0] if is_rolled(name) else None


def rolled(name: str) -> Section:
    """By its name in the table."""
    series, (h, b, tw, tf, root, toe) = _rolled()[name]
    if series == "L":
        return angles(name, b, tw, root, toe)
    make = channel if series in "УП" else i_section
    return make(name, h, b, tw, tf, root, toe, _FLANGE_SLOPES.get(series, 0.0))


def two_angles(name: str, gap: float) -> Section:
    _, (_, b, t, _, root, toe) = _rolled()[name]
    return angles(f"2{name}/{gap:g}", b, t, root, toe, gap)
