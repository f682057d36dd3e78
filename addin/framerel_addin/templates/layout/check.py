"""The calculation sheet, laid out as a design note: title block, verdict, inputs, numbered steps, verdict again.

A template declares inputs and steps in order, and their formulas use each other's names:

    check = Check(book, "Title")
    check.heading("Inputs")
    check.input(Input(name="span", text="Span", symbol="L", unit="m", example=6))
    check.steps("Moments")
    check.step(Step(name="moment", text="Moment", symbol="M", how="{span}²/8", value="span^2/8"))
    check.conclude(Verdict(...))
    check.finish()
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate

from framerel import __version__
from framerel_addin.templates.layout import style, verdicts
from framerel_addin.templates.layout.book import Area, Book
from framerel_addin.templates.layout.formulas import (
    EMPTY,
    Formula,
    all_of,
    any_of,
    filled_in,
    first_of,
    literal,
    only_if,
    quoted,
    written,
)
from framerel_addin.templates.layout.records import Input, Shown, Step, Verdict
from framerel_addin.templates.layout.remarks import Remarks
from framerel_addin.templates.layout.rules import one_of
from framerel_addin.templates.layout.sheet import Sheet
from framerel_addin.templates.layout.style import PLAIN, TEXT, Form
from framerel_addin.templates.layout.typography import lines_of, without_subscripts
from framerel_addin.templates.layout.working import Working, reading

_WIDTHS = (4, 26, 7, 32, 10, 10, 8, 17)
_NUMBER, _QUANTITY, _SYMBOL, _MIDDLE, _VALUE, _SECOND_VALUE, _UNIT, _SOURCE = range(1, 9)
"""The middle column holds an input, or a step's formula."""
_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_TYPICAL_NUMBER = "000.00"  # for the room that a formula needs with its numbers
_WORDED = {
    "code_mode",
    "ranked",
    "by_row",
    "drivers",
    "modes",
    "status",
    "mechanisms",
    "member_contributions",
    "paths",
    "events",
    "mode",
    "bars",
    "members",
    "weakest",
}
"""Items whose texts follow the book's language."""
_LONG_TABLE = 10  # rows; a longer table is meant to be whole, so it says when it is not
_TITLE_BLOCK = (("Project", "Element"), ("Calculated by", "Checked by"), ("Date", "framerel version"))


class Check(Sheet):
    def __init__(self, book: Book, title: str, verdict_lines: int = 3) -> None:
        super().__init__(book, "Check", _WIDTHS)
        self.sheet.page_setup.errors = "dash"
        self.working = Working(self)
        self.remarks = Remarks(book)
        self.examples: list[tuple[str, str]] = []
        """For each part of the example, whether it still stands, and what it is called."""
        self._notation: dict[str, tuple[str, Form]] = {}
        self._variants: Sequence[str] = ()
        self._step_rows: list[int] = []
        self._count = 0
        self._verdict_lines = verdict_lines
        self._title_block(title)
        self.computed_line("example_note", "banner", lines=2)
        verdicts.show(self, "verdict", verdict_lines)

    def _title_block(self, title: str) -> None:
        self.line(title, "title")
        for labels in _TITLE_BLOCK:
            for column, label in zip((_NUMBER, _VALUE), labels, strict=True):
                self.put(column, self.book.t(label), "small", span=2)
                if label == "framerel version":
                    self.put(column + 2, __version__, span=2)
                else:
                    self.put(column + 2, None, "typed", span=2, form=PLAIN if label == "Date" else TEXT)
            self.row += 1
        self.line("Fill in the yellow cells. The others are formulas.")

    def calls(self, function: str, arguments: str) -> Callable[[str], str]:
        """Makes the formulas that read the items of one call."""
        return lambda item: f"{function}({arguments},{self.book.item(item) if item in _WORDED else quoted(item)})"

    # Inputs

    def input(self, one: Input) -> None:
        t = self.book.t
        example = None if self.book.is_blank else one.example
        value = one.default if example is None else example
        self.put(_NUMBER, t(one.text), span=2, lines=one.lines)
        self.put(_SYMBOL, one.symbol, "centre")
        cell = self.put(_MIDDLE, value, "input", form=PLAIN if one.rule else TEXT)
        self.put(_VALUE, t(one.unit), "centre")
        self.put(_SECOND_VALUE, t(one.note), "small", span=3)
        self.validate(one.rule, cell)
        self.book.define(one.name, cell)
        self._notation[one.name] = one.symbol, PLAIN

        # Read by its place in the row: a reference would follow a cell that is cut aside, or break on a paste.
        row = self.area(self.row, 1, self.row, len(self.widths))
        self.working.cell(one.name, f'IF(INDEX({row},1,{_MIDDLE})="","",INDEX({row},1,{_MIDDLE}))')
        self._guard(one, value, place=f'"D"&ROW({row.cell(0)})')
        if one.used != "TRUE":
            self.colour_if(row, f"NOT({one.used})", style.GREY, style.PALE_GREY)
        if example is not None:
            called = quoted(without_subscripts(one.symbol or t(one.text)))
            self.examples.append((all_of(one.used, f"{one.name}={literal(example)}"), called))
        self.row += 1

    def _guard(self, one: Input, given: object, place: str) -> None:
        book, name = self.book, one.name
        is_filled = f'{name}<>""'
        if one.rule and one.rule.is_numeric:
            is_wrong = all_of(is_filled if one.is_optional else "TRUE", f"NOT(ISNUMBER({name}))")
            self.remarks.refuse_if(all_of(one.used, is_wrong), book.say("enter a number in cell {cell}", cell=place))
        elif not one.is_optional:
            self.remarks.refuse_if(all_of(one.used, f'{name}=""'), book.say("fill in cell {cell}", cell=place))
        if one.span:
            what = f'{quoted(without_subscripts(one.symbol or book.t(one.text)))}&" ("&{place}&")"'
            is_outside = all_of(one.used, f"ISNUMBER({name})", one.span.excludes(name))
            self.remarks.refuse_if(is_outside, one.span.complaint(book, what, name, one.unit))
        if one.used != "TRUE":
            is_typed = all_of(is_filled, "TRUE" if given is None else f"{name}<>{literal(given)}")
            cause = book.say(
                "cell {cell} is switched off, so its value is not used; clear it, or switch it on", cell=place
            )
            self.remarks.refuse_if(all_of(f"NOT({one.used})", is_typed), cause)

    def choice(self, one: Input, options: Sequence[str]) -> list[str]:
        """An input that takes one of `options`, the first by default. Returns the condition that each is chosen."""
        words = [self.book.t(option) for option in options]
        self.input(replace(one, rule=one_of(words), default=words[0]))
        conditions = [f"{one.name}={quoted(word)}" for word in words]
        cause = self.book.say("choose one of {choices}", choices=quoted(", ".join(words)))
        self.remarks.refuse_if(f"NOT({any_of(*conditions)})", cause)
        return conditions

    # Steps

    def steps(self, heading: str, variants: Mapping[str, str] | None = None) -> None:
        """Start a block of steps. `variants` gives two columns of values, as {ending of the name: header}."""
        self.heading(heading)
        self._variants = list(variants or ())
        values = list(variants.values()) if variants else ["Value"]
        spans = [1, 1, 1, 1, *([1, 1] if variants else [2]), 1, 1]
        self.header(["No.", "Quantity", "Symbol", "Formula", *values, "Unit", "Source"], spans)

    def step(self, step: Step) -> None:
        if step.is_prose:
            self._prose_step(step)
            return
        t = self.book.t
        is_single = isinstance(step.value, str)
        names = [step.name] if is_single else [f"{step.name}_{variant}" for variant in self._variants]
        values = [step.value] if isinstance(step.value, str) else step.value
        rows = self._formula_cells(step, names)
        self._step_rows += range(self.row, self.row + rows)
        self._count += 1
        self.put(_NUMBER, self._count, "centre", rows=rows)
        self.put(_QUANTITY, t(step.text), rows=rows)
        self.put(_SYMBOL, step.symbol, "centre", rows=rows)
        self.put(_UNIT, t(step.unit), "centre", rows=rows)
        self.put(_SOURCE, t(step.source), "small", rows=rows)
        for column, name, value in zip((_VALUE, _SECOND_VALUE), names, values, strict=False):
            look = "result" if step.is_key else "centre"
            cell = self.put(column, Formula(value), look, span=2 if is_single else 1, rows=rows, form=step.form)
            self.book.name(name, cell)
            self.book.define(name, cell)
            self._notation[name] = step.symbol, step.form
        self.row += rows

    def _prose_step(self, step: Step) -> None:
        self._count += 1
        self.put(_NUMBER, self._count, "centre")
        self.put(_QUANTITY, self.book.t(step.text), span=2)
        cell = self.put(_MIDDLE, Formula(f"IFERROR({step.value},{quoted(EMPTY)})"), span=_SOURCE - _MIDDLE + 1)
        self.book.name(step.name, cell)
        self.book.define(step.name, cell)
        self.row += 1

    def _formula_cells(self, step: Step, names: Sequence[str]) -> int:
        """The formula with its symbols, and under it with its numbers. Returns the number of rows."""
        hows = [self.book.t(how) for how in ([step.how] * len(names) if isinstance(step.how, str) else step.how)]
        endings = [name.removeprefix(step.name) for name in names]
        meant = [self._with_variant(how, ending) for how, ending in zip(hows, endings, strict=True)]
        symbolic = [_PLACEHOLDER.sub(lambda match: self._notation[match[1]][0], how) for how in meant if how]
        with_numbers = [(name, how) for name, how in zip(names, meant, strict=True) if _PLACEHOLDER.search(how)]
        self.put(_MIDDLE, "\n".join(dict.fromkeys(symbolic)), "formula" if with_numbers else "small")
        if not with_numbers:
            return 1

        self.keep_together(2)
        lines, line_break = [], ""
        for name, how in with_numbers:
            text = filled_in("= " + without_subscripts(how), lambda one: written(one, self._notation[one][1]))
            lines.append(
                only_if(f"ISNUMBER({name})", line_break + only_if(step.shown, text, self.book.quote(step.otherwise)))
            )
            line_break = "CHAR(10)&"
        typical = "\n".join("= " + _PLACEHOLDER.sub(_TYPICAL_NUMBER, how) for _, how in with_numbers)
        height = lines_of(typical, self.room(_MIDDLE, 1, "numbers"))
        self.row += 1
        self.put(_MIDDLE, Formula(f'IFERROR({"&".join(lines)},"")&"{EMPTY}"'), "numbers", lines=height)
        self.row -= 1
        return 2

    def _with_variant(self, how: str, ending: str) -> str:
        def meant(match: re.Match[str]) -> str:
            return f"{{{match[1]}{ending}}}" if match[1] + ending in self._notation else match[0]

        return _PLACEHOLDER.sub(meant, how)

    def quoting(self, name: str) -> str:
        """The formula that writes an input or a step as the sheet shows it."""
        return written(name, self._notation[name][1])

    # Results

    def result_table(self, table: str, columns: Sequence[Shown], room: int, lines: int = 1) -> Area:
        """The first `room` rows of a function's table. Returns the working cells that hold them."""
        self.header([column.header for column in columns], [column.span for column in columns])
        cells = self.working.rows_of(table, [column.name for column in columns], room)
        starts = list(accumulate((column.span for column in columns), initial=1))
        top = self.row
        self.keep_together(room)
        for row in range(room):
            for at, column in enumerate(columns):
                cell = cells.cell(row, at).local
                look = "row of words" if column.is_prose else "row of results"
                value = Formula(reading(cell, quoted(EMPTY)))
                self.put(starts[at], value, look, span=column.span, form=column.form, lines=lines)
            self.row += 1
        self.colour_if(self.area(top, 1, self.row - 1, starts[-1] - 1), f'$A{top}<>"{EMPTY}"', is_boxed=True)
        if room > _LONG_TABLE:
            count = f'FR_ROWS({table},1,"","","count")'
            cut = self.book.say("The first {room} of {count} rows.", room=str(room), count=count)
            self._joined.add(self.row - 1)
            self.computed_line(f"IFERROR({only_if(f'{count}>{room}', cut, quoted(EMPTY))},{quoted(EMPTY)})", "note")
        return cells

    def conclude(self, verdict: Verdict) -> None:
        """No verdict is reached while an input is missing, a remark is an error, or any step is."""
        values = self.area(self._step_rows[0], _VALUE, self._step_rows[-1], _SECOND_VALUE)
        self.remarks.refuse_if(f"SUMPRODUCT(--ISERROR({values}))>0", self.book.quote("a step has no value"))
        first = values.cell(0).plain
        self.colour_if(values, f"ISERROR({first})", style.WHITE)
        self.book.define("status", self.remarks.gather(self.working))
        self.heading("Verdict")
        cell = verdicts.show(self, verdicts.decide(self.book, self.working, verdict), self._verdict_lines)
        self.book.name("verdict", cell)
        self.book.define("verdict", cell)

    def assumptions(self, *texts: str) -> None:
        self.heading("Assumptions")
        self.keep_together(len(texts))
        for text in texts:
            self.line(text)

    def finish(self) -> None:
        self.working.cell("example_note", self._example_note())
        self.working.hide()
        self.break_pages()
        self.sheet.print_area = self.area(1, 1, self.row - 1, len(self.widths)).plain

    def _example_note(self) -> str:
        if not self.examples:
            return quoted(EMPTY)
        self.working.cell(
            "from_example", "&".join(f'IFERROR(IF({stands},", "&{called},""),"")' for stands, called in self.examples)
        )
        parts = "MID(from_example,3,999)"
        note = self.book.say("EXAMPLE: these still hold the example's values: {parts}", parts=parts)
        return first_of(('from_example=""', quoted(EMPTY)), otherwise=note)
