"""All that may stop a verdict or qualify it, gathered into one status."""

from framerel_addin.templates.layout.book import Area, Book
from framerel_addin.templates.layout.formulas import Formula, first_of, only_if, quoted
from framerel_addin.templates.layout.working import Working

NOTHING, WARNING, ERROR = range(3)


class Remarks:
    """The status is the first error, in the order in which they are declared; or else every warning; or else OK."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._statuses: list[str] = []
        self._words: dict[str, str] = {}
        self._error = book.t("Error: {cause}").removesuffix("{cause}")

    def refuse_if(self, condition: str, cause: str) -> None:
        """Both are formulas."""
        self.add(only_if(condition, self._book.say("Error: {cause}", cause=cause), '"OK"'))

    def warn_if(self, condition: str, cause: str) -> None:
        self.add(only_if(condition, self._book.say("Warning: {cause}", cause=cause), '"OK"'))

    def add(self, status: str, when: str = "TRUE") -> None:
        """The formula of a function's status."""
        self._statuses.append(only_if(when, status, '"OK"'))

    def add_error_of(self, status: str) -> None:
        """For a function whose warnings the sheet has answered."""
        self.add(status, when=self._is_error(status))

    def call_it(self, argument: str, text: str) -> None:
        """The functions name their arguments in English; a sheet in another language says `text` instead."""
        if self._book.language != "en":
            self._words[argument] = f"«{self._book.t(text)}»"

    def _is_error(self, status: str) -> str:
        return f"LEFT({status},{len(self._error)})={quoted(self._error)}"

    def gather(self, working: Working) -> Area:
        """Names `status`, and `gravity`: NOTHING, WARNING or ERROR."""
        book = self._book
        blame = first_of(
            (
                "ISERROR(FR_BETA_TO_PF(0))",
                book.quote("the framerel functions are not installed in this program, or do not answer"),
            ),
            otherwise=book.quote("an input holds an error value, or a part of the sheet has been deleted"),
        )
        working.cell("blame", book.say("Error: {cause}", cause=blame))
        gravity = first_of(('{1}="OK"', str(NOTHING)), (self._is_error("{1}"), str(ERROR)), otherwise=str(WARNING))
        # In LibreOffice, a call with an error among its arguments may give Err:518, which only the next cell can catch.
        again = Formula("IFERROR({0},blame)")
        parts = working.block([[Formula(f"IFERROR({one},blame)"), again, Formula(gravity)] for one in self._statuses])
        texts, gravities = parts.column(1), parts.column(2)

        gathered = '""'
        for at in range(len(self._statuses)):
            text = texts.cell(at).local
            is_new = f"AND({gravities.cell(at).local}={WARNING},ISERROR(FIND({text},{gathered})))"
            working.cell(f"warnings_{at}", f'{gathered}&IF({is_new},{text}&". ","")')
            gathered = f"warnings_{at}"
        working.cell("gravity", f"MAX({gravities})")
        first_error = f"INDEX({texts},MATCH({ERROR},{gravities},0))"
        choices = (f"gravity={ERROR}", first_error), (f"gravity={WARNING}", f"TRIM({gathered})")
        status = first_of(*choices, otherwise='"OK"')
        for argument, text in self._words.items():
            status = f"SUBSTITUTE({status},{quoted(argument)},{quoted(text)})"
        return working.cell("status", status)
