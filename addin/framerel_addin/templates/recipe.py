"""The calculation sheet, laid out as a design code would: title block, inputs, numbered steps, verdict."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font

from framerel import __version__
from framerel_addin.templates import style
from framerel_addin.templates.book import Book, Formula, Sheet
from framerel_addin.templates.style import Rule

_WIDTHS = (4, 30, 8, 25, 11, 11, 8, 17)
_VALUE = 5
_WORDED = ("status", "mechanisms", "contributions", "member_contributions", "hinges", "paths", "events")
"""Items whose texts follow the book's language."""


class Recipe(Sheet):
    """Every input and step has a defined name, which later formulas use."""

    def __init__(self, book: Book, title: str) -> None:
        super().__init__(book, "Check", _WIDTHS)
        self._numbers: list[str] = []
        self._steps: list[int] = []
        self._variants: Sequence[str] = ()
        self._checks: list[tuple[str, str]] = []
        self.line(title, "title")
        for left, right in (("Project", "Element"), ("Calculated by", "Checked by"), ("Date", "framerel version")):
            for column, span, label in ((1, 2, left), (_VALUE, 2, right)):
                self.put(column, book.t(label), "small", span)
                version = label == "framerel version"
                self.put(
                    column + span,
                    __version__ if version else None,
                    "text" if version else "typed",
                    2,
                    "" if label == "Date" else "@",
                )
            self.row += 1
        self.line("Fill in the yellow cells. The others are formulas.")
        self.put(1, Formula("verdict"), "verdict", len(_WIDTHS), lines=2)
        self._verdict_cells = [f"A{self.row}"]
        self.row += 1

    def input(
        self,
        name: str,
        text: str,
        symbol: str,
        value: Any,
        unit: str = "",
        rule: Rule | None = style.NUMBER,
        note: str = "",
        needed: str = "TRUE",
    ) -> None:
        """`needed` is the condition under which a blank stops the check."""
        t = self.book.t
        self.put(1, t(text), "text", 2)
        self.put(3, symbol, "centre")
        self.put(4, value, "input", name=name, form="" if rule else "@")
        self.put(_VALUE, t(unit), "centre")
        self.put(6, t(note), "small", 3)
        self.validate(rule, self.area(self.row, 4))
        numeric = rule is not None and not rule.choices
        if numeric:
            self._numbers.append(name)
        if needed != "FALSE":
            missing = f"NOT(ISNUMBER({name}))" if numeric else f'{name}=""'
            advice = self.book.quote("enter a number in cell" if numeric else "fill in cell")
            self._checks.append(
                (missing if needed == "TRUE" else f"AND({needed},{missing})", f'{advice}&" D"&ROW({name})')
            )
        self.row += 1

    def refuse_if(self, condition: str, text: str) -> None:
        self._checks.append((condition, self.book.quote(text)))

    def number(self, formula: str) -> str:
        """Plain arithmetic that gives an error, not 0, when an input that it uses is blank."""
        used = [name for name in self._numbers if re.search(rf"\b{name}\b", formula)]
        return f"IF(COUNT({','.join(used)})={len(used)},{formula},NA())"

    def steps(self, heading: str, variants: dict[str, str] | None = None) -> None:
        """Start a block of steps. `variants` gives two columns of values, as {suffix: header}."""
        self.heading(heading)
        self._variants = list(variants or ())
        values = list(variants.values()) if variants else ["Value"]
        self.header(
            ["No.", "Quantity", "Symbol", "Formula", *values, "Unit", "Source"],
            [1, 1, 1, 1, *([1, 1] if variants else [2]), 1, 1],
        )

    def step(
        self,
        name: str,
        text: str,
        symbol: str,
        how: str,
        formula: str | Sequence[str],
        unit: str = "",
        source: str = "",
        form: str = style.SIZED,
        key: bool = False,
    ) -> None:
        """With two columns, `formula` is a pair, and each value's name ends in its column's suffix."""
        t = self.book.t
        self._steps.append(self.row)
        for column, value, look in (
            (1, len(self._steps), "centre"),
            (2, t(text), "text"),
            (3, symbol, "centre"),
            (4, t(how), "small"),
            (7, t(unit), "centre"),
            (8, t(source), "small"),
        ):
            self.put(column, value, look)
        look = "result" if key else "value"
        if isinstance(formula, str):
            self.put(_VALUE, Formula(formula), look, 2, form, name)
        else:
            for column, (variant, one) in enumerate(zip(self._variants, formula, strict=True), _VALUE):
                self.put(column, Formula(one), look, 1, form, f"{name}_{variant}")
        self.row += 1

    def conclude(self, statuses: Sequence[str], outcomes: Sequence[tuple[str, str]], otherwise: str) -> None:
        """The status line and the verdict.

        `statuses` are formulas that give a function's status. `outcomes` pairs a condition with its verdict; the first
        is the pass. No outcome is reached while an input is missing or any step is an error.
        """
        quote = self.book.quote
        prefix = self.book.t("Error: {cause}").removesuffix("{cause}")
        self.heading("Verdict")
        notes = Sheet(self.book, "Status", (26, 86))
        notes.heading("What each part of the check reports")
        failed = (
            f"IF(SUMPRODUCT(--ISERROR({self.area(self._steps[0], _VALUE, self._steps[-1], _VALUE + 1)}))>0,"
            f'"{prefix}"&{quote("a step has no value")},"OK")'
        )
        inputs = (
            "".join(f'IF({condition},"{prefix}"&{text},' for condition, text in self._checks)
            + '"OK"'
            + ")" * len(self._checks)
        )
        parts = [
            ("Inputs", inputs),
            *((next(iter(re.findall(r"FR_\w+", status)), "Members"), status) for status in statuses),
            ("Steps", failed),
        ]
        absent = quote("the framerel functions are not installed in this program, or do not answer")
        blame = f"IF(ISERROR(FR_BETA_TO_PF(0)),{absent},{quote('an input holds an error value')})"
        for label, formula in parts:
            notes.put(1, label if label.startswith("FR_") else self.book.t(label))
            notes.put(2, Formula(f'IFERROR({formula},"{prefix}"&{blame})'), "small", lines=4)
            notes.row += 1
        cells = [notes.area(row, 2) for row in range(2, notes.row)]
        first_error = "".join(f'IF(LEFT({cell},{len(prefix)})="{prefix}",{cell},' for cell in cells)
        warnings = "&".join(f'IF({cell}="OK","",{cell}&" ")' for cell in cells)
        self.put(1, self.book.t("Status"), "text", 2)
        self.put(
            3,
            Formula(f'{first_error}IF({warnings}="","OK",{warnings}){")" * len(cells)}'),
            "small",
            6,
            name="status",
            lines=4,
        )
        self.row += 1
        none = quote("NO VERDICT: see the status line")
        choice = "".join(f"IF({condition},{text}," for condition, text in outcomes) + otherwise + ")" * len(outcomes)
        caution = f'IF(status="OK","",{quote(". Read the warning in the status line")})'
        self.put(
            1,
            Formula(f'IFERROR(IF(LEFT(status,{len(prefix)})="{prefix}",{none},{choice}&{caution}),{none})'),
            "verdict",
            len(_WIDTHS),
            name="verdict",
            lines=2,
        )
        self._verdict_cells.append(f"A{self.row}")
        self.row += 1
        passed = quote("OK")
        for cell in self._verdict_cells:
            for condition, colour, back in (('status="OK"', style.GREEN, "E2F0D9"), ("TRUE", "7F6000", "FFF2CC")):
                rule = FormulaRule(
                    [f"AND(LEFT({cell},LEN({passed}))={passed},{condition})"],
                    stopIfTrue=True,
                    font=Font(color=colour),
                    fill=style.fill(back),
                )
                self.sheet.conditional_formatting.add(cell, rule)

    def conclude_on_beta(self, statuses: Sequence[str], beta: str = "beta", target: str = "target") -> None:
        digits = f"IF(ABS({beta}-{target})<0.01,4,2)"  # never "3.80 < 3.80"

        def says(word: str, sign: str) -> str:
            return f'{self.book.quote(word)}&": β = "&FIXED({beta},{digits})&" {sign} "&FIXED({target},{digits})'

        self.conclude(statuses, [(f"{beta}+0>={target}+0", says("OK", "≥"))], says("FAILS", "<"))

    def target_inputs(self) -> None:
        self.input("years", "Service life", "T", 50, "years", style.POSITIVE)
        self.input(
            "consequence_class",
            "Consequence class",
            "",
            "CC2",
            rule=style.one_of(["CC1", "CC2", "CC3"]),
            note="EN 1990, Table B1",
        )

    def target_step(self) -> str:
        """Adds the step `target`; returns the formula of its status."""
        self.step(
            "target",
            "Target reliability index",
            "βt",
            "by class and service life",
            "FR_TARGET_BETA(consequence_class,years)",
            source="EN 1990, Table B2",
            form=style.INDEX,
            key=True,
        )
        return f'FR_TARGET_BETA(consequence_class,years,"ULS",{self.book.item("status")})'

    def calls(self, function: str, arguments: str) -> Callable[[str], str]:
        """Makes the formulas that read the items of one call."""
        return lambda item: (
            f"{function}({arguments},{self.book.item(item) if item in _WORDED else chr(34) + item + chr(34)})"
        )

    def assumptions(self, *texts: str) -> None:
        self.heading("Assumptions")
        for text in texts:
            self.line(text)
