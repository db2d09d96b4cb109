"""A document put into its template."""

from datetime import UTC
from io import BytesIO
from zipfile import ZipFile

import docx
from docx.opc.coreprops import CoreProperties

from haztrace.graph_schema.text import excerpt
from haztrace.reports.document import Document
from haztrace.reports.drawing.svg import printable
from haztrace.reports.formats.word.body import Body
from haztrace.reports.formats.word.pages import add_running_lines
from haztrace.reports.formats.word.styles import Styles
from haztrace.reports.formats.word.templates import default_template, member

_LONGEST_PROPERTY = 250
_PLACE = "the body goes here"


def word_file(document: Document) -> bytes:
    """The body is never parsed, which would take many times the memory. It is put in as the file is packed."""
    word = docx.Document(BytesIO(document.control.template or default_template()))
    styles = Styles(word.styles.element)
    add_running_lines(word, styles, document)
    _set_properties(word.core_properties, document)
    body = [piece.encode() for piece in Body(word, styles, document).markup()]
    word.element.body[:] = []
    word.element.body.text = _PLACE
    frame, output = BytesIO(), BytesIO()
    word.save(frame)
    with ZipFile(frame) as source, ZipFile(output, "w") as archive:
        for name in source.namelist():
            pieces = [source.read(name)]
            if name == word.part.partname.membername:
                before, _, after = pieces[0].rpartition(_PLACE.encode())
                pieces = [before, *body, after]
            with archive.open(member(name), "w") as packed:
                packed.writelines(pieces)
    return output.getvalue()


def _set_properties(properties: CoreProperties, document: Document) -> None:
    """A template's header can show these with Word's own fields."""
    properties.title = excerpt(printable(document.title), _LONGEST_PROPERTY)
    properties.subject = excerpt(printable(document.project), _LONGEST_PROPERTY)
    properties.identifier = printable(document.control.number)
    properties.version = printable(document.control.revision)
    properties.content_status = document.control.status
    properties.author = properties.last_modified_by = "haztrace"
    properties.created = properties.modified = document.date.astimezone(UTC)
