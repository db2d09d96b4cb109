"""PDF, typeset by Typst."""

import json
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from haztrace.reports.document import Document, TooLargeForFormat, cell_count
from haztrace.reports.formats import pdf_blocks, pdf_parts
from haztrace.reports.formats.pdf_blocks import Json

if TYPE_CHECKING:
    from typst import Compiler

MAX_CELLS = 1_000_000  # some 10,000 pages
MISSING_LETTERS = (
    "The PDF shows boxes for characters that no font on this computer has. Install a font for their script and write "
    "it again, or use the HTML or XLSX format."
)
_ON_THE_FRONT_PAGE = " Characters for which there was no font are shown as boxes."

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
    """Typst's own fonts give the same bytes on any machine, so the machine's are only for letters that those lack."""

    def __init__(self, document: Document) -> None:
        self._frame = pdf_blocks.frame(document)
        self._timestamp = int(document.date.timestamp())
        self._compilers = cache(_compiler)
        self.lacks_letters = False

    def typeset(self, part: Json) -> bytes:
        """PDF/A, the form for archives, unless a missing letter rules it out."""
        from typst import TypstError

        for machine_fonts in (False, True):
            try:
                return self._compile(part, machine_fonts, ["a-2b"])
            except TypstError as error:
                reason = error.message
        self.lacks_letters |= "could not be displayed" in reason
        return self._compile(part, True, [])

    def _compile(self, part: Json, machine_fonts: bool, standards: list[Any]) -> bytes:
        compiler = self._compilers(machine_fonts)
        notice = self._frame["notice"] + _ON_THE_FRONT_PAGE * self.lacks_letters
        inputs = {"report": json.dumps(self._frame | part | {"notice": notice})}
        options: Json = {"pdf_standards": standards, "timestamp": self._timestamp, "pdf_tags": False}
        try:
            return cast(bytes, compiler.compile(_TEMPLATE.read_bytes(), format="pdf", sys_inputs=inputs, **options))
        finally:
            for _ in range(_RUNS_REMEMBERED + 1):  # the only way to make Typst free the layout that it has cached
                compiler.compile(b"", format="pdf", sys_inputs=None)


def _compiler(machine_fonts: bool) -> "Compiler":
    from typst import Compiler

    return Compiler(root=_TEMPLATE.parent, ignore_system_fonts=not machine_fonts)
