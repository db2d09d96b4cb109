"""Reading the XLS workbooks of Excel 97 to 2003."""

import io
from typing import Any

import xlrd

from haztrace.errors import HaztraceError, InputError
from haztrace.ingest.files.formatting import Run, Style
from haztrace.ingest.files.sheet import Merge, Sheet, require_within_limits
from haztrace.ingest.files.spreadsheets.cells import AN_ERROR, cell_text, padded

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")  # an XLSX with a password lies in the same container
_POSITIONS = {1: "superscript", 2: "subscript"}
_WORD = "WordDocument".encode("utf-16-le")


def read_xls(name: str, data: bytes) -> list[Sheet]:
    try:
        options = {"formatting_info": True, "ragged_rows": True, "on_demand": True}
        book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), **options)
        sheets = []
        cells = 0
        for number in range(book.nsheets):
            table = book.sheet_by_index(number)
            cells += sum(map(table.row_len, range(table.nrows)))
            require_within_limits(name, table.name, table.nrows, table.ncols, cells)
            sheets.append(_sheet(name, book, table))
            book.unload_sheet(number)
        return sheets
    except HaztraceError:
        raise
    except Exception as error:  # xlrd meets a damaged file with whatever error it happens upon
        if _ENCRYPTED in data or "encrypted" in str(error):
            raise InputError(f"{name} has a password. Save a copy without one.") from None
        if _WORD in data:
            raise InputError(f"{name} is a Word document of the old kind. Open it and save it as DOCX.") from None
        raise InputError(
            f"{name} is damaged, cut short or has a password. Open it in Excel and save it as XLSX without one."
        ) from None


def _sheet(file: str, book: Any, table: Any) -> Sheet:
    merges = [Merge(top, left, bottom - 1, right - 1) for top, bottom, left, right in table.merged_cells]
    sheet = Sheet(file, table.name, [], merges, hidden=table.visibility != 0)
    styles = [Style(bool(font.struck_out), _POSITIONS.get(font.escapement, ""), font.name) for font in book.font_list]
    telling = {font for font, style in enumerate(styles) if style.has_meaning}
    for row in range(table.nrows):
        cells = table.row(row)
        sheet.rows.append([_text(book, cell) for cell in cells])
        for column, cell in enumerate(cells):
            changes = table.rich_text_runlist_map.get((row, column), [])
            font = book.xf_list[cell.xf_index].font_index
            if sheet.rows[row][column] and (font in telling or any(other in telling for _, other in changes)):
                text = cell.value if changes else sheet.rows[row][column]
                sheet.rows[row][column] = sheet.read_runs((row, column), _runs(text, [(0, font), *changes], styles))
        sheet.unreadable |= {(row, at): AN_ERROR for at, cell in enumerate(cells) if cell.ctype == xlrd.XL_CELL_ERROR}
    sheet.square()
    return sheet


def _runs(text: str, changes: list[tuple[int, int]], styles: list[Style]) -> list[Run]:
    """`changes` say where each font begins, in the units of UTF-16."""
    units = text.encode("utf-16-le")
    ends = [start for start, _ in changes[1:]] + [len(units)]
    runs = []
    for (start, font), end in zip(changes, ends, strict=True):
        runs.append(Run(units[2 * start : 2 * end].decode("utf-16-le", errors="replace"), styles[font]))
    return runs


def _text(book: Any, cell: Any) -> str:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return padded(cell_text(cell.value), number_format.format_str or "" if number_format else "")
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_900_000:
        moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
        return cell_text(moment.time() if cell.value < 1 else moment.date() if cell.value % 1 == 0 else moment)
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return cell_text(bool(cell.value))
    return "" if cell.ctype == xlrd.XL_CELL_ERROR else cell_text(cell.value)
