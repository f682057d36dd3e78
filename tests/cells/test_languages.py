import ast
import re
import string

import pytest

from framerel_addin import udfs as fr
from framerel_addin.cells.languages import translator
from framerel_addin.hosts.new_workbook import lay_out
from framerel_addin.templates import NAMES
from framerel_addin.templates.layout.book import Book
from tests.support import ROOT

TEMPLATE_AT = {"Message": 0, "InputError": 0, "SolverError": 0, "NothingFound": 0, "require": 1, "warn_if": 1}


def english_texts():
    """Every message in the source and every text that a template translates, if it has a word in it."""
    texts = []
    for path in sorted([*(ROOT / "framerel").rglob("*.py"), *(ROOT / "addin").rglob("*.py")]):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and len(node.args) > (
                at := TEMPLATE_AT.get(getattr(node.func, "id", ""), 99)
            ):
                texts.append(getattr(node.args[at], "value", None))
            elif isinstance(node, ast.Tuple) and path.name == "correlation.py":
                texts += [getattr(part, "value", None) for part in node.elts]
    for name in NAMES:
        lay_out(name, Book("uk", lambda text: texts.append(text) or text))
    wordy = re.compile(
        r"(?<![{·\w])(?!ln|lg|max|min)(?:[A-Za-z][a-z]{2,}|OK|FAILS|ERROR|NO|No|MORE|M?Pa|kNm?|m(?=²|$)|at)\b(?![}\w])"
    )
    return [text for text in dict.fromkeys(text for text in texts if isinstance(text, str)) if wordy.search(text)]


def test_every_text_has_its_ukrainian_with_the_same_values():
    def fields(text):
        return {name for _, name, _, _ in string.Formatter().parse(text) if name}

    translate, texts = translator("uk"), english_texts()
    assert [text for text in texts if translate(text) == text and text != "m"] == []
    assert [text for text in texts if fields(text) != fields(translate(text))] == []


def test_a_status_in_ukrainian():
    assert fr.FR_BETA(300, None, 1, 1, item="status_uk") == "Помилка: sd_r не заповнено; очікується число"
    assert fr.FR_SNOW_MAX("Київ", 2, item="STATUS_UK").startswith("Увага: ")
    with pytest.raises(ValueError, match="item"):
        fr.FR_BELS(0.1, "status_xx")
