"""PDF, typeset by Typst."""

import json
from pathlib import Path

from haztrace.reports.document import Document, TooLargeForFormat, cell_count
from haztrace.reports.formats import pdf_blocks, pdf_parts
from haztrace.reports.formats.pdf_blocks import Json

MAX_CELLS = 1_000_000  # some 10,000 pages
MISSING_LETTERS = (
    "The PDF shows boxes for some characters: its fonts cover the Latin, Greek and Cyrillic scripts. "
    "The HTML and XLSX formats show them all."
)

_TEMPLATE = Path(__file__).with_name("report.typ")
_RUNS_REMEMBERED = 10


def render(document: Document) -> tuple[bytes, list[str]]:
    if (cells := cell_count(document.sections)) > MAX_CELLS:
        raise TooLargeForFormat(
            f"{document.title}: its {cells:,} table cells are more than the {MAX_CELLS:,} that a PDF can take. "
            "Use the HTML or XLSX format, or name the items to report on."
        )
    typesetter = _Typesetter(document)
    parts = list(pdf_parts.split(pdf_blocks.blocks(document)))
    content = pdf_parts.joined(parts, typesetter.typeset) if parts[1:] else typesetter.typeset({"blocks": parts[0]})
    return content, [MISSING_LETTERS] * typesetter.lacks_letters


class _Typesetter:
    def __init__(self, document: Document) -> None:
        import typst

        self._compiler = typst.Compiler(root=_TEMPLATE.parent, ignore_system_fonts=True)
        self._frame = pdf_blocks.frame(document)
        self._options: Json = {"format": "pdf", "timestamp": int(document.date.timestamp()), "pdf_tags": False}
        self.lacks_letters = False

    def typeset(self, part: Json) -> bytes:
        """PDF/A, the form for archives, unless a missing letter rules it out."""
        import typst

        options: Json = self._options | {"sys_inputs": {"report": json.dumps(self._frame | part)}}
        try:
            content = self._compiler.compile(_TEMPLATE.read_bytes(), pdf_standards="a-2b", **options)
        except typst.TypstError:
            content, self.lacks_letters = self._compiler.compile(_TEMPLATE.read_bytes(), **options), True
        for _ in range(_RUNS_REMEMBERED + 1):  # the only way to make Typst free the layout that it has cached
            self._compiler.compile(b"", format="pdf", sys_inputs=None)
        assert isinstance(content, bytes)
        return content
