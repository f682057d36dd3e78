"""Takes Excel's marks off the framerel functions in a workbook, so that it computes in any program and on any PC.

Excel saves a call as `[1]!FR_BETA(…)`, where 1 is a link to the add-in's path, or as `_xludf.FR_BETA(…)` if it did not
know the function. LibreOffice reads neither. Every part of the file that has no such mark stays byte for byte.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

from framerel_addin.functions.catalogue import FUNCTIONS
from framerel_addin.hosts.excel.addin import FILE_NAME
from framerel_addin.hosts.files import FileError, write_atomically
from framerel_addin.hosts.recalculator.package import Package, link_id, relations_of

_FORMULA_TAGS = ("f", "formula", "formula1", "formula2", "definedName", "calculatedColumnFormula", "totalsRowFormula")
_NEWER_OPERATORS = (b"_xlfn.SINGLE(", b"_xlfn.ANCHORARRAY(")
_QUOTED_NAME = r"'(?:[^']|'')*'"
_TOKENS = re.compile(
    rf"""
    "(?:[^"]|"")*"
    | (?:(?P<owner>{_QUOTED_NAME}|[\w.\[\]]+)!)? (?:_xludf\.)? (?P<name>FR_\w+)(?=\()
    | {_QUOTED_NAME}
    | \[(?:'.|[^\]'])*\]
    | [\w.\\]+
    """,
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
"""A text; a call that may be ours; and, to be passed over whole, a sheet's name, a table's column, or a word."""


def unmarked(formula: str, our_links: Collection[str]) -> str:
    """The formula with plain names for our functions. `our_links` are the links to the add-in, as "[1]"."""

    def plain(token: re.Match[str]) -> str:
        name, owner = token["name"], token["owner"]
        if not name or name.upper() not in FUNCTIONS:
            return token[0]
        return name if owner is None or owner in our_links or _is_addin(owner.strip("'")) else token[0]

    return _TOKENS.sub(plain, formula)


def _is_addin(path: str) -> bool:
    """A browser saves a second copy as "framerel (1).xlam"."""
    return re.sub(r" \(\d+\)(?=\.)", "", re.split(r"[\\/]", path)[-1]).lower() == FILE_NAME


@dataclass(frozen=True)
class Repaired:
    """`has_newer_operators` says that a formula has Excel's @ or #, which older versions of Calc do not know."""

    formulas: int
    has_newer_operators: bool


def repair_file(source: Path, target: Path) -> Repaired:
    """A file that needs no repair is not written over."""
    if target.suffix.lower() != source.suffix.lower():
        raise FileError(f"{target} must end in {source.suffix} as the input does")
    package = Package.open(source)
    count = repair(package)
    if count or target != source:
        write_atomically(target, package.to_bytes())
    return Repaired(count, any(mark in data for data in package.parts.values() for mark in _NEWER_OPERATORS))


def repair(package: Package) -> int:
    main = next(iter(package.related("", "officeDocument").values()), None)
    if main is None:
        raise package.corrupt("it has no workbook")
    links = _links(package, main)
    ours = {f"[{number}]" for number, part in enumerate(links, 1) if _leads_to_addin(package, part)}
    sheets = list(package.related(main, "worksheet").values())
    tables = [table for sheet in sheets for table in package.related(sheet, "table").values()]
    count = sum(_repair_part(package, part, ours) for part in (main, *sheets, *tables))

    # Links go by their places in the list, so only the last can go without changing what the others mean.
    while count and f"[{len(links)}]" in ours and not _is_used(package, f"[{len(links)}]"):
        _drop_last_link(package, main, links.pop())
    return count


def _repair_part(package: Package, part: str, our_links: Collection[str]) -> int:
    root, count = package.xml(part), 0
    for element in root.iter(*(f"{{*}}{tag}" for tag in _FORMULA_TAGS)):
        if element.text and (plain := unmarked(element.text, our_links)) != element.text:
            element.text, count = plain, count + 1
    if count:
        package.store_xml(part, root)
    return count


def _links(package: Package, main: str) -> list[str]:
    """The part of each link to another file, in the order of their numbers."""
    parts = package.related(main, "externalLink")
    listed = package.xml(main).iterfind("{*}externalReferences/{*}externalReference")
    return [parts.get(link_id(element), "") for element in listed]


def _leads_to_addin(package: Package, link: str) -> bool:
    if relations_of(link) not in package.parts or not link:
        return False
    return any(_is_addin(unquote(one.get("Target", ""))) for one in package.xml(relations_of(link)))


def _is_used(package: Package, link: str) -> bool:
    """Whether anything could still refer to the link. A text that looks like it keeps it too, which is harmless."""
    return any(link.encode() in data for name, data in package.parts.items() if name.endswith((".xml", ".vml")))


def _drop_last_link(package: Package, main: str, link: str) -> None:
    book = package.xml(main)
    relations = package.xml(relations_of(main))
    types = package.xml("[Content_Types].xml")
    listed = book.find("{*}externalReferences")
    last_id = link_id(listed[-1])
    del listed[-1]
    if not len(listed):
        book.remove(listed)
    relations[:] = [one for one in relations if one.get("Id") != last_id]
    types[:] = [one for one in types if one.get("PartName") != f"/{link}"]
    for part, root in ((main, book), (relations_of(main), relations), ("[Content_Types].xml", types)):
        package.store_xml(part, root)
    package.parts.pop(link, None)
    package.parts.pop(relations_of(link), None)
