"""The parts of the add-in that are made from the catalogue: VBA wrappers, help, and the ribbon."""

import re
from collections.abc import Sequence

from framerel_addin.cells.languages import LANGUAGES
from framerel_addin.functions.catalogue import FUNCTIONS
from framerel_addin.functions.declaration import Function
from framerel_addin.templates import NAMES

_HELP_LIMIT = 255  # of MacroOptions
_RENAMED = {
    "class": "class_name",
    "rows": "row_count",
    "columns": "column_names",
    "name": "function_name",
}  # VBA's own words
_LANGUAGE_LABELS = {"en": "New sheet", "uk": "Новий аркуш"}


def vba_text(text: str) -> str:
    """A VBA expression, in ASCII, for any text."""
    units = "".join(map(chr, memoryview(text.encode("utf-16-le")).cast("H")))
    pieces = [
        '"' + plain.replace('"', '""') + '"' if plain else f"ChrW({ord(other)})"
        for plain, other in re.findall(r"([ -~]{1,200})|(.)", units, re.DOTALL)
    ]
    return " & _\n        ".join(" & ".join(pieces[at : at + 24]) for at in range(0, len(pieces), 24)) or '""'


def _help(text: str) -> str:
    return vba_text(text if len(text) <= _HELP_LIMIT else text[: text.rindex(" ", 0, _HELP_LIMIT - 4)] + " ...")


def _wrapper(function: Function) -> str:
    names = [_RENAMED.get(argument.name, argument.name) for argument in function.arguments] + ["item"]
    return f"""
Public Function {function.name}({", ".join(f"Optional {name} As Variant" for name in names)}) As Variant
    {function.name} = CallFramerel("{function.name}", Array({", ".join(names)}))
End Function
"""


def functions_module() -> str:
    return 'Attribute VB_Name = "FramerelFunctions"\nOption Explicit\n' + "".join(map(_wrapper, FUNCTIONS.values()))


def _registration(function: Function) -> str:
    items = ", ".join(["status", "report", *(item.name for item in function.items[1:])])
    texts = [
        *(argument.help for argument in function.arguments),
        f"The result wanted. Blank: {function.items[0].name}. Or: {items}",
    ]
    lines = [
        f"    ReDim Texts(0 To {len(texts) - 1})",
        *(f"    Texts({at}) = {_help(text)}" for at, text in enumerate(texts)),
    ]
    return "\n".join([*lines, f'    Describe "{function.name}", {_help(function.summary)}, Texts\n'])


def setup_module(python: str, dll_folders: Sequence[str]) -> str:
    folders = "".join(f"    Folders({at}) = {vba_text(folder)}\n" for at, folder in enumerate(dll_folders))
    return f"""Attribute VB_Name = "FramerelSetup"
Option Explicit
Option Private Module

Public Function PythonPath() As String
    PythonPath = {vba_text(python)}
End Function

Public Function DllFolders() As Variant
    Dim Folders(0 To {len(dll_folders) - 1}) As Variant
{folders}    DllFolders = Folders
End Function

Private Sub Describe(ByVal FunctionName As String, ByVal Summary As String, ByVal Texts As Variant)
    Application.MacroOptions Macro:="'" & ThisWorkbook.Name & "'!" & FunctionName, _
        Description:=Summary, Category:="framerel", ArgumentDescriptions:=Texts
End Sub

Public Sub RegisterHelp()
    Dim Texts() As String
{"".join(map(_registration, FUNCTIONS.values()))}End Sub
"""


def ribbon() -> bytes:
    def menu(language: str) -> str:
        buttons = "".join(
            f'<button id="new_{language}_{at}" label="{name}" tag="{name} {language}" onAction="FramerelNewSheet"/>'
            for at, name in enumerate(NAMES)
        )
        return (
            f'<menu id="new_{language}" label="{_LANGUAGE_LABELS[language]}" size="large" '
            f'imageMso="FileNew">{buttons}</menu>'
        )

    actions = (
        ("Why", "Why this error?", "ErrorChecking"),
        ("Help", "Function help", "Help"),
        ("Repair", "Repair formulas", "Refresh"),
    )
    buttons = "".join(
        f'<button id="framerel{name}" label="{label}" size="large" imageMso="{image}" onAction="Framerel{name}"/>'
        for name, label, image in actions
    )
    return (
        '<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui"><ribbon><tabs><tab '
        'id="framerelTab" label="framerel">'
        f'<group id="framerelSheets" label="Templates">{"".join(map(menu, LANGUAGES))}</group>'
        f'<group id="framerelCells" label="Cell">{buttons}</group></tab></tabs></ribbon></customUI>'
    ).encode()
