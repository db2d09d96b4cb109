"""Opening a file as sheets, by what it holds and not by its name."""

import hashlib
import re
from pathlib import Path

from haztrace.errors import InputError
from haztrace.graph_schema.text import clean
from haztrace.ingest.files.limits import MAX_FILE_BYTES
from haztrace.ingest.files.sheet import Sheet
from haztrace.ingest.files.struck_words import settle_struck_rows
from haztrace.ingest.files.text_files import HeadingCounter, read_text_file
from haztrace.ingest.files.xml_files import HEAD_BYTES, root_name

_OLE_MARK = b"\xd0\xcf\x11\xe0"  # an XLS file, or any workbook with a password
_MARKUP = ("html", "table", "workbook", "document")  # what other tools save under the name of a workbook
# The line under the headings of a Markdown table. In a file of another name, it must be the second line.
_MARKDOWN_RULE = re.compile(rb"\A\s*+(?:#.*+\s++)*+.*+\n(?:\| ?:?-++:? ?){2,}+\|\r?\n")


def read_sheets(path: Path, encoding: str | None, warnings: list[str], count_headings: HeadingCounter) -> list[Sheet]:
    """The sheets of a workbook, the tables of a document, or the one sheet of a text file.

    `count_headings` helps to choose the separator of a text file.
    """
    name = clean(path.name)
    try:
        size = path.stat().st_size
        if size > MAX_FILE_BYTES:
            raise InputError(f"{name} is larger than {MAX_FILE_BYTES // 2**20} MB. Split it.")
        with path.open("rb") as file:
            data = file.read() if size else file.read(MAX_FILE_BYTES)  # a pipe has no size
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the name, and close it in Excel.") from None
    sheets = _sheets(name, data, encoding, warnings, count_headings)
    sha256 = hashlib.sha256(data).hexdigest()
    for sheet in sheets:
        sheet.sha256 = sha256
        settle_struck_rows(sheet, warnings)
    return sheets


def _sheets(
    name: str, data: bytes, encoding: str | None, warnings: list[str], count_headings: HeadingCounter
) -> list[Sheet]:
    if not data.strip():
        raise InputError(f"{name} is empty. Check that it was saved.")
    if data.startswith(_OLE_MARK):
        from haztrace.ingest.files.spreadsheets.xls import read_xls

        return read_xls(name, data)
    if data.startswith(b"PK\x03\x04"):
        from haztrace.ingest.files.spreadsheets.archives import read_archive

        return read_archive(name, data, warnings)
    if data.startswith(b"%PDF-"):
        raise InputError(f"{name} is a PDF document. Import the workbook that it was printed from.")
    if name.lower().endswith((".md", ".markdown")) or _MARKDOWN_RULE.search(data[:HEAD_BYTES]):
        from haztrace.ingest.files.documents.markdown import read_markdown

        return read_markdown(name, data, encoding, warnings)
    if root_name(data[:HEAD_BYTES]).lower() in _MARKUP:
        raise InputError(f"{name} is a web page or XML, not a workbook. Open it in Excel and save it as XLSX.")
    return [read_text_file(name, data, encoding, warnings, count_headings)]
