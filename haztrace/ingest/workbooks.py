"""Reading XLSX workbooks.

calamine reads the values. It shows errors and uncalculated formulas as empty cells, and allocates each sheet's
whole rectangle, so the XML is looked over first.
"""

import io
import re
import zipfile
import zlib
from datetime import date, time
from xml.etree import ElementTree

import python_calamine

from haztrace.errors import InputError
from haztrace.graph_schema.text import clean
from haztrace.ingest.sheet import MAX_CELLS, MAX_COLUMNS, MAX_EXPANDED_BYTES, Cell, Merge, Sheet, column_number

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]{1,7})(\d{1,10})["'][^>]*(?<!/)>""")
_ERROR = re.compile(rb"""<(?:\w+:)?c\s[^>]*\bt=["']e["']""")
_FORMULA_WITHOUT_VALUE = re.compile(
    rb"""<(?:\w+:)?c\s(?![^>]*\bt=["']str["'])[^>]*>\s*<(?:\w+:)?f\b(?:[^>]*/>|[^>]*>[^<]*</[\w:]+>)"""
    rb"""\s*(?:<(?:\w+:)?v\s*/>|<(?:\w+:)?v></[\w:]+>)?\s*</(?:\w+:)?c>"""
)
_UNREADABLE = (
    (_ERROR, "shows an Excel error such as #REF!. Correct it"),
    (_FORMULA_WITHOUT_VALUE, "holds a formula that was never calculated. Open the file in Excel and save it"),
)
_BROKEN = (zipfile.BadZipFile, zlib.error, python_calamine.CalamineError, KeyError, ValueError, EOFError, RuntimeError)


def read_workbook(name: str, data: bytes) -> list[Sheet]:
    try:
        unreadable = _look_over(name, data)
        with python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            return [
                _sheet(name, book.get_sheet_by_name(about.name), unreadable[about.name], about.visible)
                for about in book.sheets_metadata
                if about.typ == python_calamine.SheetTypeEnum.WorkSheet
            ]
    except BaseException as error:
        if not isinstance(error, (*_BROKEN, OSError, OverflowError)) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            f"{name} is damaged, cut short or not an XLSX workbook. Open it in Excel and save it as XLSX."
        ) from None


def _sheet(file: str, sheet: python_calamine.CalamineSheet, unreadable: dict[Cell, str], visibility: object) -> Sheet:
    rows = [[_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    merges = [Merge(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
    return Sheet(file, sheet.name, rows, merges, unreadable, visibility != python_calamine.SheetVisibleEnum.Visible)


def _text(value: object) -> str:
    if isinstance(value, str):
        return clean(value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e18 else f"{value:.15g}"
    return value.isoformat() if isinstance(value, date | time) else str(value)


def _look_over(name: str, data: bytes) -> dict[str, dict[Cell, str]]:
    """Refuse a workbook past the limits, and find the cells of each sheet that have no usable value."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_EXPANDED_BYTES:
            raise InputError(f"{name} unpacks to more than {MAX_EXPANDED_BYTES // 2**20} MB. Split it.")
        members = {member.lower(): member for member in archive.namelist()}
        targets = {
            relation["Id"]: "xl/" + relation["Target"].lstrip("/").removeprefix("xl/").lower()
            for relation in _elements(archive.read("xl/_rels/workbook.xml.rels"), "Relationship")
        }
        unreadable = {}
        cells = 0
        for sheet in _elements(archive.read("xl/workbook.xml"), "sheet"):
            xml = archive.read(members[targets[sheet["id"]]])
            rows, columns = _extent(xml)
            cells += rows * columns
            if columns > MAX_COLUMNS or cells > MAX_CELLS:
                raise InputError(
                    f"{name}, sheet '{sheet['name']}' reaches to row {rows:,} and column {columns:,}, past the limit "
                    f"of {MAX_COLUMNS:,} columns and {MAX_CELLS:,} cells. Delete stray cells, or split the workbook."
                )
            unreadable[sheet["name"]] = {
                (int(cell[2]) - 1, column_number(cell[1].decode())): why
                for pattern, why in _UNREADABLE
                for match in pattern.finditer(xml)
                if (cell := _FILLED_CELL.match(xml, match.start()))
            }
        return unreadable


def _extent(xml: bytes) -> tuple[int, int]:
    rows, columns = 0, set()
    for cell in _FILLED_CELL.finditer(xml):
        rows = max(rows, int(cell[2]))
        columns.add(cell[1])
    return rows, max((column_number(letters.decode()) + 1 for letters in columns), default=0)


def _elements(xml: bytes, tag: str) -> list[dict[str, str]]:
    """The attributes of each such element, without their namespaces."""
    if b"<!DOCTYPE" in xml:
        raise ValueError("no workbook declares entities")
    try:
        elements = ElementTree.fromstring(xml).iterfind(f".//{{*}}{tag}")
    except ElementTree.ParseError as error:
        raise ValueError from error
    return [{name.rpartition("}")[2]: value for name, value in element.items()} for element in elements]
