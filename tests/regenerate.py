"""Rewrite the committed files that are made from the code: python -m tests.regenerate"""

from framerel_addin.hosts.new_workbook import build
from framerel_addin.templates import NAMES
from tests import manual
from tests.support import ROOT
from tests.validation import table

TEMPLATES = {
    (name, language): ROOT / "templates" / folder / f"{name}.xlsx"
    for name in NAMES
    for language, folder in (("en", ""), ("uk", "uk"))
}

if __name__ == "__main__":
    for key, path in TEMPLATES.items():
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(build(*key)[0])
    pages = {"functions": manual.reference(), "validation": table.page(), "calc-functions": manual.proved()}
    for page, text in pages.items():
        (ROOT / "docs" / f"{page}.md").write_text(text, encoding="utf-8", newline="\n")
