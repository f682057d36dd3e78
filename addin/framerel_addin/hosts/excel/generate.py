"""The parts of the add-in that are made from the catalogue: VBA wrappers, help, and texts."""

import re
from collections.abc import Sequence

from framerel_addin.cells.languages import LANGUAGES
from framerel_addin.functions.catalogue import FUNCTIONS
from framerel_addin.functions.declaration import Function
from framerel_addin.hosts.excel.phrases import WIZARD_TITLES, phrases

_HELP_LIMIT = 255  # of MacroOptions
_LETTERS_IN_LINE = 150  # escaped, they stay within VBA's 1,023 characters
_RENAMED = {
    "class": "class_name",
    "rows": "row_count",
    "columns": "column_names",
    "name": "function_name",
}  # VBA's own words
_PIECES_PER_LINE = 24
"""VBA limits both the length of a line and the lines of a statement; this keeps our texts within both."""


def vba_text(text: str) -> str:
    """A VBA expression, in ASCII, for any text."""
    units = "".join(map(chr, memoryview(text.encode("utf-16-le")).cast("H")))
    pieces = [
        '"' + plain.replace('"', '""') + '"' if plain else f"ChrW({ord(other)})"
        for plain, other in re.findall(r"([ -~]{1,200})|(.)", units, re.DOTALL)
    ]
    lines = [" & ".join(pieces[at : at + _PIECES_PER_LINE]) for at in range(0, len(pieces), _PIECES_PER_LINE)]
    return " & _\n        ".join(lines) or '""'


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
    lines.append(f'    Describe "{function.name}", {_help(function.summary)}, Texts')
    return "\n".join(
        ["", f"Private Sub Register_{function.name}()", "    Dim Texts() As String", *lines, "End Sub", ""]
    )


def setup_module(python: str, dll_folders: Sequence[str]) -> str:
    folders = "".join(f"    Folders({at}) = {vba_text(folder)}\n" for at, folder in enumerate(dll_folders))
    registrations = "".join(f"    Register_{name}\n" for name in FUNCTIONS)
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
{registrations}End Sub
{"".join(map(_registration, FUNCTIONS.values()))}"""


def _escaped(text: str) -> str:
    """A VBA expression for a long text. A ChrW for each letter would pass VBA's limit on the size of a procedure."""
    escapes = [letter if " " <= letter <= "~" and letter not in '"\\' else f"\\{ord(letter):04X}" for letter in text]
    lines = ['"' + "".join(escapes[at : at + _LETTERS_IN_LINE]) + '"' for at in range(0, len(text), _LETTERS_IN_LINE)]
    return "Unescaped(" + " & _\n                ".join(lines) + ")"


def _phrases_function(language: str) -> str:
    cases = "".join(
        f'        Case "{name}"\n            Text = {_escaped(text)}\n' for name, text in phrases(language).items()
    )
    return f"""
Private Function Phrase_{language}(ByVal PhraseName As String) As String
    Dim Text As String
    Select Case PhraseName
{cases}    End Select
    Phrase_{language} = Text
End Function
"""


def texts_module() -> str:
    """The phrases in each language, and the names by which VBA knows our functions and Excel's wizard."""
    languages = "".join(f'    If Language = "{one}" Then Phrase = Phrase_{one}(PhraseName)\n' for one in LANGUAGES)
    functions = "".join(f'        Case "{name}"\n            IsFramerelFunction = True\n' for name in FUNCTIONS)
    titles = "".join(f"    If Title = {vba_text(title)} Then IsWizardTitle = True\n" for title in WIZARD_TITLES)
    return f"""Attribute VB_Name = "FramerelTexts"
Option Explicit
Option Private Module

Public Function Phrase(ByVal PhraseName As String, ByVal Language As String) As String
{languages}    If Len(Phrase) = 0 Then Phrase = Phrase_en(PhraseName)
End Function
{"".join(map(_phrases_function, LANGUAGES))}
' A backslash and four hexadecimal digits stand for a letter.
Private Function Unescaped(ByVal Text As String) As String
    Dim Pieces As Variant, At As Long
    Pieces = Split(Text, "\\")
    For At = 1 To UBound(Pieces)
        Pieces(At) = ChrW(CLng("&H" & Left$(Pieces(At), 4))) & Mid$(Pieces(At), 5)
    Next At
    Unescaped = Join(Pieces, "")
End Function

Public Function IsFramerelFunction(ByVal FunctionName As String) As Boolean
    Select Case UCase$(FunctionName)
{functions}    End Select
End Function

Public Function IsWizardTitle(ByVal Title As String) As Boolean
{titles}End Function
"""
