"""What XLSX, ODS and DOCX files share: all are zip archives of XML."""

import io
import re
import zipfile
import zlib
from xml.etree import ElementTree

from haztrace.errors import InputError
from haztrace.ingest.files.limits import MAX_EXPANDED_BYTES
from haztrace.ingest.files.sheet import Sheet
from haztrace.ingest.files.xml_files import HEAD_BYTES, root_name

_PARSED = re.compile(r"(?:content|styles)\.xml|xl/(?:_rels/|worksheets/)?[^/]+\.(?:xml|rels)")
_WORD_DOCUMENT = re.compile(r"word/document\d?\.xml")
_BROKEN = (zipfile.BadZipFile, zlib.error, ElementTree.ParseError, LookupError, ValueError, EOFError, RuntimeError)


def read_archive(name: str, data: bytes, warnings: list[str]) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _read(name, data, archive, warnings)
    except (*_BROKEN, OSError, OverflowError):
        if name.lower().endswith((".docx", ".docm")):
            raise InputError(f"{name} is damaged or cut short. Open it in Word and save it as DOCX.") from None
        raise InputError(
            f"{name} is damaged, cut short or not an XLSX workbook. Open it in Excel and save it as XLSX."
        ) from None


def _read(name: str, data: bytes, archive: zipfile.ZipFile, warnings: list[str]) -> list[Sheet]:
    members = archive.namelist()
    if sum(member.file_size for member in archive.infolist()) > MAX_EXPANDED_BYTES:
        raise InputError(f"{name} unpacks to more than {MAX_EXPANDED_BYTES // 2**20} MB. Split it.")
    if any(member.flag_bits & 1 for member in archive.infolist()) or (
        "META-INF/manifest.xml" in members and b"encryption-data" in archive.read("META-INF/manifest.xml")
    ):
        raise InputError(f"{name} has a password. Save a copy without one.")
    if any(_declares_entities(archive, member) for member in members if _PARSED.fullmatch(member)):
        raise InputError(f"{name} declares XML entities, which no workbook does. Save it again from Excel.")
    if "xl/workbook.xml" in members:
        from haztrace.ingest.files.spreadsheets.xlsx import read_xlsx

        return read_xlsx(name, data, archive)
    if "mimetype" in members and b"spreadsheet" in archive.read("mimetype"):
        from haztrace.ingest.files.spreadsheets.ods import read_ods

        named_styles = archive.read("styles.xml") if "styles.xml" in members else b""
        return read_ods(name, archive.read("content.xml"), named_styles)
    if "xl/workbook.bin" in members:
        raise InputError(f"{name} is a binary (XLSB) workbook. Open it in Excel and save it as XLSX.")
    if any(_WORD_DOCUMENT.fullmatch(member) for member in members):
        from haztrace.ingest.files.documents.word import read_word

        return read_word(name, archive, next(filter(_WORD_DOCUMENT.fullmatch, members)), warnings)
    if "content.xml" in members:
        raise InputError(f"{name} is a text document in OpenDocument format. Save it as DOCX.")
    raise InputError(f"{name} is a zip archive, not a workbook. Unpack it and import the files that it holds.")


def _declares_entities(archive: zipfile.ZipFile, member: str) -> bool:
    with archive.open(member) as file:
        head = file.read(HEAD_BYTES)
    return b"<!DOCTYPE" in head.replace(b"\0", b"") or (len(head) == HEAD_BYTES and not root_name(head))
