"""Reading CSV and other separated text, in the encodings and separators that people's programs write."""

import csv
import io
import re
from collections import Counter
from contextlib import suppress
from itertools import islice

from haztrace.errors import InputError
from haztrace.graph_schema.text import MAX_TEXT_LENGTH, clean
from haztrace.ingest.byte_order_marks import marked_encoding
from haztrace.ingest.headings import HEADER_SEARCH_ROWS, known_headings
from haztrace.ingest.limits import MAX_CELLS, MAX_COLUMNS
from haztrace.ingest.sheet import Sheet

_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253"]  # the likeliest first
_EXCELS_PAGES = ("cp1252", "cp850", "mac_roman")  # for CSV, CSV (MS-DOS) and CSV (Macintosh)
_INSIDE_A_WORD = re.compile(rb"(?<=[A-Za-z])[\x80-\xff](?=[a-z])")
_WESTERN = "äöüßéèêàâçîïôûùœ\u2019\u2013\u2014\u00a0"
_SEPARATORS = ",;\t|"
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)


def read_text_file(name: str, data: bytes, encoding: str | None, warnings: list[str]) -> Sheet:
    text = decode(name, data, encoding, warnings).lstrip("\ufeff")
    if "\0" in text:
        raise InputError(f"{name} is neither text nor an Excel workbook. Save it as CSV or XLSX.")
    declared = _SEPARATOR_LINE.match(text)
    if declared:
        text = text[declared.end() :]
    separator = declared[1] if declared else _separator(text)
    return Sheet(name, "", _parse(name, text, separator))


def decode(name: str, data: bytes, stated: str | None, warnings: list[str]) -> str:
    encoding = marked_encoding(data) or stated or _unmarked_utf16(data)
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"'{encoding}' is not an encoding. Use a name such as utf-8, cp1252 or cp1250.") from None
    except UnicodeError as error:
        if encoding or _has_utf8_letters(data):
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise InputError(
                f"{name}, line {line}: this is not {encoding or 'utf-8'} text. Save it as CSV UTF-8."
            ) from None
    encoding = _code_page(name, data)
    warnings.append(f"{name} is not Unicode and was read as {encoding}. If letters look wrong, add --encoding.")
    return data.decode(encoding)


def _unmarked_utf16(data: bytes) -> str | None:
    sample = data[:200]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if sample[offset::2].count(0) > len(sample) // 4 > sample[1 - offset :: 2].count(0):
            return encoding
    return None


def _has_utf8_letters(data: bytes) -> bool:
    """Whether most of what is not ASCII is valid UTF-8, as in a file with one stray byte."""
    text = data.decode(errors="replace")
    return len(text) - len(text.encode("ascii", "ignore")) > 2 * text.count("\ufffd")


def _code_page(name: str, data: bytes) -> str:
    from charset_normalizer import from_bytes

    inside = b"".join(_INSIDE_A_WORD.findall(data[:100_000]))
    western = {page: sum(letter in _WESTERN for letter in inside.decode(page, "replace")) for page in _EXCELS_PAGES}
    likeliest = max(western, key=western.__getitem__)
    if western[likeliest] >= 0.9 * len(inside) and western["cp1252"] < 0.6 * len(inside) and inside[2:]:
        return likeliest
    matches = from_bytes(data, cp_isolation=_CODE_PAGES)
    best = matches.best()
    if best is None:
        raise InputError(
            f"{name} is not text in an encoding that can be told. Save it as CSV UTF-8, or add --encoding."
        )
    as_good = {page for match in matches if match.chaos <= best.chaos for page in match.could_be_from_charset}
    return next(page for page in _CODE_PAGES if page in as_good)


def _separator(text: str) -> str:
    used = [separator for separator in _SEPARATORS if separator in text[:100_000]] or [","]
    return max(used, key=lambda separator: _fitness(text, separator)) if used[1:] else used[0]


def _fitness(text: str, separator: str) -> tuple[int, int]:
    """How many headings the separator reveals, and then how many cells stand in rows of equal width."""
    reader = csv.reader(io.StringIO(text[:100_000], newline=""), delimiter=separator, skipinitialspace=True)
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows += islice(reader, HEADER_SEARCH_ROWS)
    widths = Counter(len(row) for row in rows if row[1:])
    return max(map(known_headings, rows), default=0), max(((width - 1) * n for width, n in widths.items()), default=0)


def _parse(name: str, text: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    cells = 0
    try:
        for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True):
            while len(row) > MAX_COLUMNS and not row[-1]:
                row.pop()
            cells += len(row) + 1
            if len(row) > MAX_COLUMNS or cells > MAX_CELLS:
                raise InputError(f"{name} has more than {MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells. Split it.")
            rows.append([clean(cell) for cell in row])
    except csv.Error as error:
        cause = "a quotation mark is not closed, or text follows it"
        if "limit" in str(error):
            cause = f"a cell is longer than {MAX_TEXT_LENGTH:,} characters, or a quotation mark is not closed"
        raise InputError(
            f"{name}, row {len(rows) + 1}: {cause}. Correct it, or save the file again from Excel."
        ) from None
    return rows
