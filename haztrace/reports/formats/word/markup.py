"""The small elements of WordprocessingML, as text. All that users wrote goes through `escaped`."""

import re
from html import escape

from haztrace.reports.drawing.svg import printable

TWIPS = 20  # in a point
_EMUS = 12_700  # in a point
_DRAWING = "http://schemas.openxmlformats.org/drawingml/2006"
_RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_LINE_END = re.compile("\r\n?|\n")
_TEXT = '<w:t xml:space="preserve">'


def escaped(text: str) -> str:
    """Text that is safe in an element or an attribute."""
    return escape(printable(text))


def run(text: str, look: str = "") -> str:
    """Text in one look, with its line breaks."""
    if not text:
        return ""
    lines = _LINE_END.sub(f"</w:t><w:br/>{_TEXT}", escaped(text).replace("\t", " "))
    properties = f"<w:rPr>{look}</w:rPr>" if look else ""
    return f"<w:r>{properties}{_TEXT}{lines}</w:t></w:r>"


def paragraph(style: str, runs: str, properties: str = "") -> str:
    """`style` is an id, and the others are markup."""
    return f'<w:p><w:pPr><w:pStyle w:val="{escape(style)}"/>{properties}</w:pPr>{runs}</w:p>'


def field_start(instruction: str, is_outdated: bool = False) -> str:
    """A field up to its result. Word works out an outdated one again when it opens the file."""
    dirty = ' w:dirty="true"' if is_outdated else ""
    return (
        f'<w:r><w:fldChar w:fldCharType="begin"{dirty}/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
    )


FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'


def field(instruction: str) -> str:
    """A value that the word processor fills in, such as a page number."""
    return field_start(instruction) + run(" ") + FIELD_END


def shading(colour: str) -> str:
    """The background of a paragraph or a cell."""
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{colour.lstrip("#")}"/>'


def picture(relationship: str, number: int, width: float, height: float, description: str) -> str:
    """A picture in the line. Its `number` must be unique in the file, and its size is in points."""
    size = f'cx="{round(width * _EMUS)}" cy="{round(height * _EMUS)}"'
    names = f'id="{number}" name="Picture {number}" descr="{escaped(description)}"'
    return (
        f'<w:r><w:drawing><wp:inline xmlns:wp="{_DRAWING}/wordprocessingDrawing" xmlns:a="{_DRAWING}/main" '
        f'xmlns:pic="{_DRAWING}/picture" xmlns:r="{_RELATIONSHIPS}" distT="0" distB="0" distL="0" distR="0">'
        f'<wp:extent {size}/><wp:docPr {names}/><a:graphic><a:graphicData uri="{_DRAWING}/picture"><pic:pic>'
        f"<pic:nvPicPr><pic:cNvPr {names}/><pic:cNvPicPr/></pic:nvPicPr>"
        f'<pic:blipFill><a:blip r:embed="{relationship}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
        f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"/></pic:spPr>'
        "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )
