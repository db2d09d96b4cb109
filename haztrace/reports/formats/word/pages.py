"""The template's page set-up, turned upright or on its side, and the footer that every page must have."""

import re
from copy import deepcopy
from typing import Any

from docx.enum.section import WD_ORIENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.section import Section
from docx.shared import Mm
from lxml import etree

from haztrace.reports.document import Document
from haztrace.reports.formats.word.markup import field, paragraph, run
from haztrace.reports.formats.word.styles import Styles

_A4 = {"page_width": Mm(210), "page_height": Mm(297)}
_MARGINS = {"left_margin": Mm(18), "right_margin": Mm(18), "top_margin": Mm(22), "bottom_margin": Mm(20)}
_DISTANCES = {"header_distance": Mm(10), "footer_distance": Mm(10), "gutter": Mm(0)}
DEFAULT_PAGE = _A4 | _MARGINS | _DISTANCES
_PAGE_NUMBER = re.compile(r"\bPAGE\b", re.IGNORECASE)


def room(section: Section, wide: bool) -> tuple[float, float]:
    """The width and height inside the margins, in points."""
    size = {name: abs(getattr(section, name).pt) for name in DEFAULT_PAGE}
    width, height = sorted([size["page_width"], size["page_height"]], reverse=wide)
    across = size["left_margin"] + size["right_margin"] + size["gutter"]
    return width - across, height - size["top_margin"] - size["bottom_margin"]


def page_setup(word: Any, wide: bool, is_cover: bool = False) -> str:
    """The `w:sectPr` that ends a run of pages. Only the cover has the template's first-page header."""
    element = deepcopy(word.element.body.sectPr)
    section: Any = Section(element, word.part)
    section.page_width, section.page_height = sorted([section.page_width, section.page_height], reverse=wide)
    section.orientation = WD_ORIENT.LANDSCAPE if wide else WD_ORIENT.PORTRAIT
    if not is_cover:
        section.different_first_page_header_footer = False
    etree.cleanup_namespaces(element)
    return str(etree.tostring(element, encoding="unicode"))


def add_running_lines(word: Any, styles: Styles, document: Document) -> None:
    """Whatever the template's footers say, each page also gives its status and its number."""
    section = word.sections[0]
    pairs = [(section.header, section.footer)]
    if section.different_first_page_header_footer:
        pairs.append((section.first_page_header, section.first_page_footer))
    if word.settings.odd_and_even_pages_header_footer:
        pairs.append((section.even_page_header, section.even_page_footer))
    if document.control.template is None:
        _append(section.header, paragraph(styles["header"], run(f"{document.title}: {document.project}")))
    for header, footer in pairs:
        line = run(f"{document.control.running_line}  \u00b7  {document.short_head}")
        if not (_has_page_number(header) or _has_page_number(footer)):
            line += run("  \u00b7  Page ") + field("PAGE") + run(" of ") + field("NUMPAGES")
        _append(footer, paragraph(styles["Report Control"], line))


def instructions(root: Any) -> list[str]:
    """The instruction of each field in a header or footer. Word may split one over many runs."""
    found = list(root.xpath(".//w:fldSimple/@w:instr"))
    pieces = []
    for element in root.xpath(".//w:instrText | .//w:fldChar"):
        pieces.append("\n" if element.tag.endswith("fldChar") else element.text or "")
    return [*found, *"".join(pieces).split("\n")]


def _has_page_number(story: Any) -> bool:
    return not story.is_linked_to_previous and any(map(_PAGE_NUMBER.search, instructions(story.part.element)))


def _append(story: Any, markup: str) -> None:
    is_new = story.is_linked_to_previous
    root = story.part.element
    if is_new:
        del root[:]
    root.extend(parse_xml(f"<w:ftr {nsdecls('w')}>{markup}</w:ftr>"))
