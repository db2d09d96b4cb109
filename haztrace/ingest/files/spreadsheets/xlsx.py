"""Reading XLSX workbooks.

calamine reads the values. It shows errors and uncalculated formulas as empty cells, and allocates each sheet's
whole rectangle, so the XML is looked over first.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

import python_calamine

from haztrace.ingest.files.sheet import Cell, Merge, Sheet, column_number, require_within_limits
from haztrace.ingest.files.spreadsheets.cells import AN_ERROR, NEVER_CALCULATED, cell_text, padded, pads
from haztrace.ingest.files.spreadsheets.xlsx_fonts import Fonts, apply_formatting

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]{1,7})(\d{1,10})["'][^>]*(?<!/)>""")
_ERROR = re.compile(rb"""<(?:\w+:)?c\s[^>]*\bt=["']e["']""")
_FORMULA_WITHOUT_VALUE = re.compile(
    rb"""<(?:\w+:)?c\s(?![^>]*\bt=["']str["'])[^>]*>\s*<(?:\w+:)?f\b(?:[^>]*/>|[^>]*>[^<]*</[\w:]+>)"""
    rb"""\s*(?:<(?:\w+:)?v\s*/>|<(?:\w+:)?v></[\w:]+>)?\s*</(?:\w+:)?c>"""
)
_FORMULA = re.compile(rb"<(?:\w+:)?c\s[^>]*(?<!/)>\s*<(?:\w+:)?f\b")
_STYLED_NUMBER = rb"""<(?:\w+:)?c\s(?![^>]*\bt=["'][^n])[^>]*?\bs=["'](%b)["']"""


def read_xlsx(name: str, data: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    """Raises ValueError and the like for a damaged one."""
    paddings = _padding_styles(archive)
    sheets = {}
    formats = {}
    fonts = Fonts(archive)
    formatted = {}
    for title, xml in _sheets_xml(name, archive):
        unreadable = {
            cell: why
            for pattern, why in ((_ERROR, AN_ERROR), (_FORMULA_WITHOUT_VALUE, NEVER_CALCULATED))
            for cell, _ in _cells(pattern, xml)
        }
        sheets[title] = Sheet(name, title, [], [], unreadable, formulas={cell for cell, _ in _cells(_FORMULA, xml)})
        styled = _cells(re.compile(_STYLED_NUMBER % b"|".join(paddings)), xml) if paddings else ()
        formats[title] = {cell: paddings[match[1]] for cell, match in styled}
        formatted[title] = list(fonts.formatted_cells(xml))
    try:
        with python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            filled = [
                _fill(sheets[about.name], book, about.visible, formats[about.name])
                for about in book.sheets_metadata
                if about.typ == python_calamine.SheetTypeEnum.WorkSheet
            ]
    except BaseException as error:
        if isinstance(error, python_calamine.CalamineError) or type(error).__name__ == "PanicException":
            raise ValueError from error
        raise
    for sheet in filled:
        apply_formatting(sheet, formatted[sheet.name])
    return filled


def _fill(sheet: Sheet, book: python_calamine.CalamineWorkbook, visibility: object, formats: dict[Cell, str]) -> Sheet:
    values = book.get_sheet_by_name(sheet.name)
    sheet.rows = [[cell_text(value) for value in row] for row in values.to_python(skip_empty_area=False)]
    sheet.rows += [[] for _ in range(len(sheet.rows), max(sheet.unreadable, default=(-1, 0))[0] + 1)]
    sheet.merges = [Merge(*first, *last) for first, last in values.merged_cell_ranges or ()]
    sheet.hidden = visibility != python_calamine.SheetVisibleEnum.Visible
    for (row, column), number_format in formats.items():
        text = sheet.cell(row, column)
        if text:
            sheet.rows[row][column] = padded(text, number_format)
    return sheet


def _sheets_xml(name: str, archive: zipfile.ZipFile) -> Iterator[tuple[str, bytes]]:
    members = {member.lower(): member for member in archive.namelist()}
    targets = {
        relation["Id"]: "xl/" + relation["Target"].lstrip("/").removeprefix("xl/").lower()
        for relation in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    }
    cells = 0
    for sheet in _elements(archive, "xl/workbook.xml", "sheet"):
        xml = archive.read(members[targets[sheet["id"]]])
        rows, columns = _extent(xml)
        cells += rows * columns
        require_within_limits(name, sheet["name"], rows, columns, cells)
        yield sheet["name"], xml


def _padding_styles(archive: zipfile.ZipFile) -> dict[bytes, str]:
    """The number format of each style that pads with zeros, or shows a percentage."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    codes = {"2": "0.00", "9": "0%", "10": "0.00%"} | {
        code["numFmtId"]: code["formatCode"] for code in _elements(archive, "xl/styles.xml", "numFmts/{*}numFmt")
    }
    styles = (
        codes.get(style.get("numFmtId", ""), "") for style in _elements(archive, "xl/styles.xml", "cellXfs/{*}xf")
    )
    return {b"%d" % number: code for number, code in enumerate(styles) if pads(code)}


def _cells(pattern: re.Pattern[bytes], xml: bytes) -> Iterator[tuple[Cell, re.Match[bytes]]]:
    for match in pattern.finditer(xml):
        cell = _FILLED_CELL.match(xml, match.start())
        if cell:
            yield (int(cell[2]) - 1, column_number(cell[1].decode())), match


def _extent(xml: bytes) -> tuple[int, int]:
    rows = 0
    columns = set()
    for cell in _FILLED_CELL.finditer(xml):
        rows = max(rows, int(cell[2]))
        columns.add(cell[1])
    return rows, max((column_number(letters.decode()) + 1 for letters in columns), default=0)


def _elements(archive: zipfile.ZipFile, member: str, tag: str) -> list[dict[str, str]]:
    """The attributes of each such element, without their namespaces."""
    elements = ElementTree.fromstring(archive.read(member)).iterfind(f".//{{*}}{tag}")
    return [{name.rpartition("}")[2]: value for name, value in element.items()} for element in elements]
