"""The rows of a query as a workbook."""

from io import BytesIO

import xlsxwriter

from haztrace.errors import InputError
from haztrace.queries.adhoc import shown_value
from haztrace.queries.results import QueryResult

_WIDEST_COLUMN = 480  # pixels


def rows_workbook(result: QueryResult) -> bytes:
    """One worksheet with a row of headings. No text becomes a formula, a number, a date or a link."""
    buffer = BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Rows")
        bold = book.add_format({"bold": True})
        for column, heading in enumerate(result.columns):
            sheet.write_string(0, column, heading, bold)
        for at, row in enumerate(result.rows, start=1):
            for column, heading in enumerate(result.columns):
                value = shown_value(row[heading])
                # write() would make formulas and links of some texts.
                write = sheet.write_string if isinstance(value, str) else sheet.write
                if write(at, column, value):
                    raise InputError(f"The value of {heading} in row {at} is too long for a cell. Return less of it.")
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(result.rows), len(result.columns) - 1)
        sheet.autofit(_WIDEST_COLUMN)
    return buffer.getvalue()
