"""What an input may hold: the rule that its cell checks as it is typed, and the range that the verdict checks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from framerel_addin.templates.layout.book import Book
from framerel_addin.templates.layout.formulas import all_of, any_of, first_of


@dataclass(frozen=True)
class Rule:
    """A data validation: a list of `choices`, or a number compared with `limits`."""

    message: str
    operator: str = "between"
    limits: tuple[float, ...] = ()
    choices: Sequence[str] | str = ()

    @property
    def is_numeric(self) -> bool:
        return not self.choices


NUMBER = Rule("Enter a number.", "between", (-1e100, 1e100))
POSITIVE = Rule("Enter a number above 0.", "greaterThan", (0,))
NOT_NEGATIVE = Rule("Enter 0 or a number above it.", "greaterThanOrEqual", (0,))
SHARE = Rule("Enter a number from 0 to 1.", "between", (0, 1))
CORRELATION = Rule("Enter a number from −1 to 1.", "between", (-1, 1))


def one_of(choices: Sequence[str] | str) -> Rule:
    """The choices themselves, or the name of a list."""
    return Rule("Choose from the list.", choices=choices)


@dataclass(frozen=True)
class Span:
    """The range of a physical quantity, wide enough for any real structure. Pasting passes a Rule, but not this.

    `mistaken` has the units that people type it in by mistake, the likeliest first, each with its size.
    """

    low: float
    high: float
    mistaken: Mapping[str, float] = field(default_factory=dict)

    def excludes(self, value: str) -> str:
        return any_of(f"{value}<{self.low:G}", f"{value}>{self.high:G}")

    def complaint(self, book: Book, what: str, value: str, unit: str) -> str:
        """`what` and `value` are formulas."""
        guesses = [
            (
                all_of(f"{value}*{size:G}>={self.low:G}", f"{value}*{size:G}<={self.high:G}"),
                book.say("; is it in {unit}?", unit=book.quote(name)),
            )
            for name, size in self.mistaken.items()
        ]
        limits = f'{self.low:G}&"…"&{self.high:G}' + (f'&" "&{book.quote(unit)}' if unit else "")
        outside = book.say("{what} is {value}, outside the range {limits}", what=what, value=value, limits=limits)
        return outside + "&" + first_of(*guesses, otherwise='""')


_KGF = 9.81  # newtons
PER_CENT = {"per cent": 0.01}
_STRESSES = {"kgf/cm²": _KGF / 100, "kN/cm²": 10, "kPa": 1e-3, "Pa": 1e-6}
_PRESSURES = {"kPa": 1e3, "kgf/m²": _KGF}
_SMALL_LENGTHS = {"mm": 1e-3, "cm": 1e-2}

# DBN V.1.2-2 has 670 to 1,880 Pa of snow and 340 to 700 Pa of wind. In kgf/m² these fall below the ranges.
GROUND_SNOW = Span(250, 15_000, _PRESSURES)
WIND_PRESSURE = Span(150, 3_000, _PRESSURES)
STRENGTH = Span(100, 1_300, _STRESSES)
STRENGTH_IN_KPA = Span(1e5, 1.3e6, {"MPa": 1e3, "Pa": 1e-3, "kN/cm²": 1e4})
STRENGTH_SCATTER = Span(3, 150, {"kgf/cm²": _KGF / 100, "shares of the mean": 300, "kPa": 1e-3})
STRESS = Span(0, 1_300, _STRESSES)
STRESS_PER_PASCAL = Span(0, 3, {"MPa/kPa": 1e-3})
FACTOR = Span(0.05, 3, PER_CENT)
LOAD_FACTOR = Span(0.5, 2, PER_CENT)
PART = Span(0, 1, PER_CENT)
SCATTER = Span(0, 0.5, PER_CENT)
TARGET = Span(0.5, 8)
COORDINATE = Span(0, 400, _SMALL_LENGTHS)
DEFLECTION = Span(0, 1, _SMALL_LENGTHS)
BAR_AREA = Span(0, 0.2, {"cm²": 1e-4, "mm²": 1e-6})
GYRATION = Span(0, 0.5, {"cm": 1e-2, "mm": 1e-3})
MODULUS = Span(5e7, 2.5e8, {"MPa": 1e3, "GPa": 1e6, "Pa": 1e-3, "kN/cm²": 1e4})
"""In kPa, from aluminium to steel."""
MEMBER_LENGTH = Span(0.3, 60, _SMALL_LENGTHS)
RESTRAINT = Span(0, 60, _SMALL_LENGTHS)
AREA_LOAD = Span(0, 25, {"kgf/m²": _KGF / 1000, "Pa": 1e-3})
"""In kPa."""
