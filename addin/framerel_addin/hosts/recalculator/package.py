"""The zip container of a workbook: opening it within limits, and writing it back with some parts replaced."""

import io
import posixpath
import zipfile
import zlib
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from lxml import etree

from framerel_addin.hosts.files import FileError, require_closed

MAX_FILE_BYTES = 100 * 2**20
MAX_UNPACKED_BYTES = 400 * 2**20
MAX_PARTS = 10_000
_COMPOUND_FILE = bytes.fromhex("d0cf11e0")
_PARSER = etree.XMLParser(resolve_entities=False, no_network=True)


def relations_of(part: str) -> str:
    """The name of the part that lists what `part` refers to."""
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def link_id(element: Any) -> str:
    """The relationship that an element names; "" if it names none."""
    return next((value for key, value in element.attrib.items() if key.endswith("}id")), "")


class Package:
    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        if data.startswith(_COMPOUND_FILE):
            if "EncryptedPackage".encode("utf-16-le") in data:
                raise FileError(f"{name} is encrypted with a password; save a copy without one")
            raise FileError(f"{name} is encrypted, or in the old .xls format; save it as .xlsx without a password")
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                entries = archive.infolist()
                if len(entries) > MAX_PARTS or sum(entry.file_size for entry in entries) > MAX_UNPACKED_BYTES:
                    raise FileError(
                        f"{name} is too large unpacked: the limits are {MAX_UNPACKED_BYTES >> 20} MB and "
                        f"{MAX_PARTS} parts"
                    )
                if any(entry.flag_bits & 1 for entry in entries):
                    raise FileError(f"{name} is encrypted with a password; save a copy without one")
                self.parts = {entry.filename: archive.open(entry).read(entry.file_size + 1) for entry in entries}
        except (
            zipfile.BadZipFile,
            zlib.error,
            EOFError,
            NotImplementedError,
            OverflowError,
            OSError,
            UnicodeError,
        ) as error:
            raise self.corrupt(str(error)) from None

    @classmethod
    def open(cls, path: Path) -> "Package":
        if path.is_dir():
            raise FileError(f"{path} is a folder; name the workbooks in it")
        try:
            if path.stat().st_size > MAX_FILE_BYTES:
                raise FileError(f"{path} is too large: the limit is {MAX_FILE_BYTES >> 20} MB")
            require_closed(path)
            return cls(path.read_bytes(), str(path))
        except FileNotFoundError:
            raise FileError(f"{path} does not exist") from None
        except PermissionError:
            raise FileError(f"{path} is locked: another program has it open, or you may not read it") from None
        except OSError as error:
            raise FileError(f"cannot read {path}: {error.strerror}") from None

    def corrupt(self, detail: str) -> FileError:
        return FileError(f"{self.name} is corrupt, or is not an .xlsx or .xlsm workbook ({detail})")

    def xml(self, part: str) -> Any:
        if part not in self.parts:
            raise self.corrupt(f"{part} is missing")
        try:
            root = etree.fromstring(self.parts[part], _PARSER)
        except etree.XMLSyntaxError as error:
            raise self.corrupt(f"{part}: {error.msg}") from None
        if root.getroottree().docinfo.doctype:
            raise self.corrupt(f"{part} declares a document type")
        return root

    def store_xml(self, part: str, root: Any) -> None:
        self.parts[part] = etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)

    def related(self, part: str, kind: str) -> dict[str, str]:
        """The parts of one kind that `part` refers to, by relationship id."""
        folder = posixpath.dirname(part)
        listing = relations_of(part)
        return {
            link.get("Id"): posixpath.normpath(posixpath.join("/", folder, unquote(link.get("Target", "")))).lstrip("/")
            for link in (self.xml(listing) if listing in self.parts else ())
            if link.get("Type", "").endswith(f"/{kind}")
        }

    def to_bytes(self) -> bytes:
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for name, data in self.parts.items():
                archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
        return buffer.getvalue()
