"""Reading the tables of a Word document, and the numbered requirements in its text."""

import zipfile
from collections.abc import Iterator

from haztrace.errors import InputError
from haztrace.ingest.files.documents.numbered_requirements import requirements_sheet
from haztrace.ingest.files.documents.stacking import Outline, stack_tables
from haztrace.ingest.files.documents.word_numbering import BULLET, attribute, whole_number
from haztrace.ingest.files.documents.word_text import Paragraph, WordText, is_placeholder
from haztrace.ingest.files.formatting import Run, live_text
from haztrace.ingest.files.limits import MAX_FILE_BYTES
from haztrace.ingest.files.sheet import Merge, Sheet, require_within_limits
from haztrace.ingest.files.xml_files import HEAD_BYTES, Element, parse_xml, root_name, tag

_TRACKED = ("{*}ins", "{*}del", "{*}moveFrom", "{*}moveTo", "{*}cellIns", "{*}cellDel")
_WRAPPERS = frozenset({"body", "sdt", "sdtContent", "customXml", "ins", "moveTo"})
_NOT_READ = {"txbxContent": "text boxes", "footnoteReference": "footnotes", "altChunk": "embedded documents"}


def read_word(name: str, archive: zipfile.ZipFile, member: str, warnings: list[str]) -> list[Sheet]:
    """A sheet for each table, named by the heading above it, and one for the requirements in the text."""
    root = _part(name, archive, member)
    text = WordText(_part(name, archive, "word/styles.xml"), _part(name, archive, "word/numbering.xml"))
    _warn_of_hidden_parts(name, root, warnings)
    tables = []
    paragraphs = []
    outline = Outline()
    for block in _children(root, "p", "tbl"):
        if tag(block) == "tbl":
            tables.append(_table(outline.new_table(name), block, text))
            continue
        paragraphs.append(text.paragraph(block))
        if paragraphs[-1].is_heading:
            outline.enter(text.heading_level(block), live_text(paragraphs[-1].runs))
    sheets = stack_tables(tables)
    requirements = requirements_sheet(name, _joined(paragraphs), warnings)
    if requirements:
        sheets.append(requirements)
    if not sheets:
        raise InputError(
            f"{name} is a text document with no table and no numbered requirement. "
            "Put its items in a table, or begin each requirement with an id, as in 'SR-1 The barrier shall ...'."
        )
    return sheets


def _part(name: str, archive: zipfile.ZipFile, member: str) -> Element | None:
    if member not in archive.namelist():
        return None
    if archive.getinfo(member).file_size > MAX_FILE_BYTES:
        raise InputError(f"{name} unpacks to more than {MAX_FILE_BYTES // 2**20} MB of text. Split it.")
    data = archive.read(member)
    if not root_name(data[:HEAD_BYTES]):
        raise InputError(f"{name} is a text document that is damaged. Open it in Word and save it as DOCX.")
    return parse_xml(name, data)


def _warn_of_hidden_parts(name: str, root: Element, warnings: list[str]) -> None:
    if next(root.iter(*_TRACKED), None) is not None:
        warnings.append(f"{name}: it has tracked changes, which are read as if they had all been accepted.")
    if root.find(".//{*}r/{*}rPr/{*}vanish") is not None:
        warnings.append(f"{name}: its hidden text is not read.")
    for element, what in _NOT_READ.items():
        if root.find(".//{*}" + element) is not None:
            warnings.append(f"{name}: its {what} are not read.")


def _children(parent: Element, *names: str) -> Iterator[Element]:
    """The children of these names, also where a form's box or a tracked insertion is wrapped round them."""
    for child in parent:
        if tag(child) in names:
            yield child
        elif tag(child) in _WRAPPERS and not (is_placeholder(child) and "p" in names):
            yield from _children(child, *names)


def _joined(paragraphs: list[Paragraph]) -> list[Paragraph]:
    joined: list[Paragraph] = []
    for paragraph in paragraphs:
        if joined and joined[-1].runs_on:
            paragraph = paragraph._replace(runs=joined.pop().runs + paragraph.runs)
        joined.append(paragraph)
    return joined


def _table(sheet: Sheet, table: Element, text: WordText) -> Sheet:
    merges: list[Merge] = []
    open_merges: dict[int, int] = {}  # by column, the place in `merges` of the cell that the next row may continue
    for element in _children(table, "tr"):
        if element.find("{*}trPr/{*}del") is not None:
            continue
        row = len(sheet.rows)
        column = whole_number(element.find("{*}trPr/{*}gridBefore"))
        cells: list[str] = []
        for cell in _children(element, "tc"):
            width = max(whole_number(cell.find("{*}tcPr/{*}gridSpan")), 1)
            require_within_limits(sheet.file, sheet.name, row + 1, column + width, (row + 1) * (column + width))
            cells += [""] * (column + width - len(cells))
            downwards = cell.find("{*}tcPr/{*}vMerge")
            if downwards is not None and attribute(downwards) != "restart" and column in open_merges:
                merges[open_merges[column]] = merges[open_merges[column]]._replace(bottom=row)
            else:
                cells[column] = sheet.read_runs((row, column), _cell_runs(sheet, cell, text))
                open_merges[column] = len(merges)
                merges.append(Merge(row, column, row, column + width - 1))
            column += width
        sheet.rows.append(cells)
    sheet.merges = [merge for merge in merges if merge.bottom > merge.top or merge.right > merge.left]
    return sheet


def _cell_runs(sheet: Sheet, cell: Element, text: WordText) -> list[Run]:
    """A line for each paragraph, and for each row of a table inside the cell."""
    paragraphs = []
    for block in _children(cell, "p", "tbl"):
        if tag(block) == "p":
            paragraphs.append(text.paragraph(block))
            continue
        for row in _table(Sheet(sheet.file, sheet.name, []), block, text).rows:
            paragraphs.append(Paragraph("", [Run(" | ".join(row))], False, False, False))
    runs = []
    for paragraph in _joined(paragraphs):
        is_gone = any(run.text.strip() for run in paragraph.runs) and not live_text(paragraph.runs)
        is_empty_bullet = paragraph.label == BULLET and not paragraph.runs
        if paragraph.label and not is_gone and not is_empty_bullet:
            runs.append(Run(paragraph.label + " "))
        runs += [*paragraph.runs, Run("\n")]
    return runs
