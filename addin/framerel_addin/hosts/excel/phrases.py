"""Every text that the add-in's VBA shows. A ribbon control's label has the name of its id."""

from framerel.errors import Message
from framerel_addin.cells.languages import LANGUAGES, translator
from framerel_addin.templates import TITLES

_PHRASES = {
    "framerelSheets": Message("Templates"),
    "framerelCells": Message("Cell"),
    "framerelWhy": Message("Why this error?"),
    "framerelHelp": Message("Function help"),
    "framerelRepair": Message("Repair formulas"),
    "error": Message("Error: {cause}"),
    "nothing_wrong": Message(
        "No framerel function in this cell reports an error or a warning. If the cell shows an error, it comes from a "
        "cell that the formula uses; in a framerel sheet, read the line under the verdict."
    ),
    "repaired": Message("Formulas and links repaired: {detail}."),
    "not_repaired": Message(
        "Formulas that could not be repaired: {detail}. Unprotect their sheets and try again, or close the workbook "
        "and run: framerel repair FILE"
    ),
    "nothing_to_repair": Message("No framerel formula in this workbook needs repair."),
    "no_python": Message(
        "Python has been moved or removed: {detail} is missing. Close Excel and run install.cmd again."
    ),
    "no_dll": Message(
        "xlwings has been changed or removed: {detail} is missing. Close Excel and run install.cmd again."
    ),
    "no_start": Message(
        "Python did not start, as happens after it is upgraded or removed. Close Excel and run install.cmd again. "
        "({detail})"
    ),
    "blocked": Message(
        "Windows does not let Excel start Python. Installing again will not help: ask your administrator to exempt "
        "framerel's pythonw.exe from the rule that blocks Office from creating child processes. ({detail})"
    ),
    "fault": Message("framerel could not do this ({detail}); please report it."),
    "no_answer": Message(
        "Python stopped while it worked on this, twice. It may have run out of memory; if the input is small, please "
        "report it. ({detail})"
    ),
}
_NEW_SHEET = Message("New sheet")
_EXAMPLES = Message("With an example")
_NEW_SHEET_IN = {"en": Message("New sheet in English"), "uk": Message("New sheet in Ukrainian")}

WIZARD_TITLES = ("Function Arguments", "Аргументи функції", "Аргументы функции")
"""Of Excel's function wizard. Under any other title a function is worked out, which is slow but right."""


def menu_id(language: str) -> str:
    return f"new_{language}"


def examples_id(language: str) -> str:
    return f"examples_{language}"


def button_id(language: str, template: str, is_blank: bool) -> str:
    return f"{'blank' if is_blank else 'new'}_{language}_{template.replace('-', '_')}"


def phrases(language: str) -> dict[str, str]:
    """By name, for a user of `language`. VBA fills in what stands in braces."""
    texts = {name: message.template for name, message in _PHRASES.items()}
    for of_sheet in LANGUAGES:
        texts[menu_id(of_sheet)] = (_NEW_SHEET if of_sheet == language else _NEW_SHEET_IN[of_sheet]).template
        texts[examples_id(of_sheet)] = _EXAMPLES.template
        for is_blank in (False, True):
            texts |= {button_id(of_sheet, name, is_blank): title for name, title in TITLES.items()}
    return {name: translator(language)(text) for name, text in texts.items()}
