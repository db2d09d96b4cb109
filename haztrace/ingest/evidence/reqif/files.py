"""Opening a ReqIF file, or a ReqIFz archive of several."""

import io
import lzma
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from haztrace.errors import InputError
from haztrace.graph_schema.text import clean, excerpt
from haztrace.ingest.files.limits import MAX_FILE_BYTES
from haztrace.ingest.files.xml_files import HEAD_BYTES, Element, parse_xml, read_bytes, root_name

ROOT = "REQ-IF"
ZIP_MARK = b"PK\x03\x04"

BROKEN_ZIP = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
    OverflowError,
)
_WORKBOOK_PARTS = ("[Content_Types].xml", "mimetype")


class ReqifFile(NamedTuple):
    name: str
    roots: list[Element]
    checksums: dict[str, str]  # of the pictures and other files in an archive, by their bare names
    data: bytes


def is_archive(path: Path, head: bytes) -> bool:
    """A zip that cannot be opened is judged by its name and its first entries, so that the message fits it."""
    if not head.startswith(ZIP_MARK):
        return False
    try:
        with zipfile.ZipFile(path) as archive:
            names = archive.namelist()
    except BROKEN_ZIP:
        return path.suffix.lower() == ".reqifz" or b".reqif" in head
    if any(part in names for part in _WORKBOOK_PARTS):
        return False
    return path.suffix.lower() == ".reqifz" or any(name.lower().endswith((".reqif", ".reqifz")) for name in names)


def open_reqif(path: Path) -> ReqifFile:
    return parse_reqif(clean(path.name), read_bytes(path))


def parse_reqif(name: str, data: bytes) -> ReqifFile:
    """The documents in these bytes, which are XML or a zip archive."""
    if not data.startswith(ZIP_MARK):
        return ReqifFile(name, [parse_xml(name, data)], {}, data)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = sorted(archive.infolist(), key=lambda entry: entry.filename)
            checksums = {bare_name(entry.filename): f"{entry.CRC:08x}" for entry in entries}
            return ReqifFile(name, _unpack(name, archive, entries), checksums, data)
    except BROKEN_ZIP:
        raise InputError(f"{name} is a damaged or cut-short zip archive. Export or copy it again.") from None


def bare_name(path: str) -> str:
    return PurePosixPath(path.replace("\\", "/")).name


def _unpack(name: str, archive: zipfile.ZipFile, entries: list[zipfile.ZipInfo]) -> list[Element]:
    entries = [entry for entry in entries if not bare_name(entry.filename).startswith("._")]  # macOS adds these
    if any(entry.filename.lower().endswith(".reqifz") for entry in entries):
        raise InputError(f"{name} holds another ReqIFz archive. Unpack it, and import what it holds.")
    entries = [entry for entry in entries if entry.filename.lower().endswith((".reqif", ".xml"))]
    if any(entry.flag_bits & 1 for entry in entries):
        raise InputError(f"{name} has a password. Unpack it, and import the .reqif files that it holds.")
    if sum(entry.file_size for entry in entries) > MAX_FILE_BYTES:
        raise InputError(f"{name} expands to more than {MAX_FILE_BYTES // 2**20} MB of XML. Export it in parts.")
    roots = []
    for entry in entries:
        with archive.open(entry) as file:
            data = file.read(entry.file_size)  # never more than it declares
        place = f"{name} ({excerpt(entry.filename)})"
        if root_name(data[:HEAD_BYTES]) == ROOT:
            roots.append(parse_xml(place, data))
        elif entry.filename.lower().endswith(".reqif"):
            raise InputError(f"{place} is empty or is not ReqIF. Export it again.")
    if not roots:
        raise InputError(f"{name} is a zip archive with no .reqif file in it. Export it again.")
    return roots
