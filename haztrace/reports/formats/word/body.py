"""The body of a Word file: the cover, the contents and the sections."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part

from haztrace.reports.document import Document, Facts, Figure, Paragraph, Picture, Section, Table, caption_of, visible
from haztrace.reports.formats import style
from haztrace.reports.formats.pictures import rasterised
from haztrace.reports.formats.word import markup, tables
from haztrace.reports.formats.word.markup import FIELD_END, TWIPS, field, field_start, paragraph, run
from haztrace.reports.formats.word.pages import page_setup, room
from haztrace.reports.formats.word.styles import DEEPEST_HEADING, Styles, shows_numbers

_FIRST_NUMBER = 1_000_000  # of a picture or bookmark; above those in a template's headers
_ROOM_FOR_A_CAPTION = 70  # points
_THIN = '<w:spacing w:before="0" w:after="0" w:line="120" w:lineRule="exact"/>'
_UNNUMBERED = '<w:numPr><w:numId w:val="0"/></w:numPr>'  # a style that is based on a heading would take its number
_COMPATIBILITY = (
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
    'xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml"'
)


class Body:
    """Gives the markup piece by piece, and adds the pictures that it refers to to the file."""

    def __init__(self, word: Any, styles: Styles, document: Document) -> None:
        self._word = word
        self._styles = styles
        self._document = document
        self._pictures = 0
        self._width, self._height = room(word.sections[0], wide=False)

    def markup(self) -> Iterator[str]:
        """Neighbouring sections of one orientation share their pages."""
        yield from self._cover()
        yield from self._contents()
        setup = page_setup(self._word, wide=False, is_cover=True)
        numbered = enumerate(self._document.sections, start=1)
        for wide, sections in groupby(numbered, key=lambda pair: pair[1].wide):
            yield paragraph(self._styles["Normal"], "", _THIN + setup)
            setup = page_setup(self._word, wide)
            self._width, self._height = room(self._word.sections[0], wide)
            for number, section in sections:
                yield from self._section(section, 1, number)
        yield paragraph(self._styles["Normal"], "", _THIN) + setup

    def _cover(self) -> Iterator[str]:
        document = self._document
        if document.control.logo:
            yield paragraph(self._styles["Body Text"], self._picture(document.control.logo, "Logo"))
        yield self._text("Subtitle", document.project)
        yield self._text("Title", document.title)
        yield self._text("Subtitle", document.subtitle)
        yield from self._facts(document.control.facts)
        yield from self._facts(document.stamp)
        yield self._text("Report Note", document.notice)

    def _contents(self) -> Iterator[str]:
        """Word gets a table of contents, whose page numbers it works out on opening.

        LibreOffice would not do that. It takes the fallback, whose references to pages it keeps up to date.
        """
        if not self._document.sections:
            return
        entries = []
        for number, section in enumerate(self._document.sections, start=1):
            words = run(f"{number}. {section.heading}") + "<w:r><w:tab/></w:r>" + field(rf"PAGEREF _Toc{number} \h")
            entries.append(f'<w:hyperlink w:anchor="_Toc{number}">{words}</w:hyperlink>')
        fallback = self._entries(entries)
        entries[0] = field_start(r'TOC \o "1-1" \h \z \u', is_outdated=True) + entries[0]
        entries[-1] += FIELD_END
        yield paragraph(self._styles["TOC Heading"], run("Contents"), _UNNUMBERED)
        yield f'<mc:AlternateContent {_COMPATIBILITY}><mc:Choice Requires="w15">{self._entries(entries)}</mc:Choice>'
        yield f"<mc:Fallback>{fallback}</mc:Fallback></mc:AlternateContent>"

    def _entries(self, entries: list[str]) -> str:
        tab = f'<w:tabs><w:tab w:val="right" w:leader="dot" w:pos="{round(self._width * TWIPS)}"/></w:tabs>'
        return "".join(paragraph(self._styles["toc 1"], entry, tab) for entry in entries)

    def _section(self, section: Section, level: int, number: int = 0) -> Iterator[str]:
        yield self._heading(section, level, number)
        for block in visible(section.blocks):
            match block:
                case Section():
                    yield from self._section(block, level + 1)
                case Paragraph():
                    yield self._paragraph(block)
                case Facts():
                    yield from self._facts(block)
                case Figure():
                    yield self._figure(block)
                case Table():
                    yield from self._table(block, caption_of(block, section))

    def _heading(self, section: Section, level: int, number: int) -> str:
        name = f"heading {min(level, DEEPEST_HEADING)}"
        words = run(section.heading)
        if number:
            if not shows_numbers(self._word, self._styles.list_of(name)):
                words = run(f"{number}. {section.heading}")
            start = f'<w:bookmarkStart w:id="{_FIRST_NUMBER + number}" w:name="_Toc{number}"/>'
            words = f'{start}{words}<w:bookmarkEnd w:id="{_FIRST_NUMBER + number}"/>'
        look = "<w:keepNext/>"  # a template's own style may leave it at the foot of a page
        if section.new_page:
            look += "<w:pageBreakBefore/>"
        return paragraph(self._styles[name], words, look)

    def _text(self, style_name: str, text: str) -> str:
        return paragraph(self._styles[style_name], run(text)) if text else ""

    def _paragraph(self, block: Paragraph) -> str:
        if block.tone == "quiet":
            return self._text("Report Note", block.text)
        fill = style.TONES[block.tone][1] if block.tone else ""
        words = run(block.text, tables.toned(block.tone))
        return paragraph(self._styles["Body Text"], words, markup.shading(fill) if fill else "")

    def _facts(self, facts: Facts) -> Iterator[str]:
        yield self._text("Table Title", facts.title)
        yield from tables.facts_table(self._styles, facts, self._width)
        yield paragraph(self._styles["Normal"], "", _THIN)  # or Word would join it to the next table

    def _table(self, table: Table, title: str) -> Iterator[str]:
        yield self._text("Table Title", title)
        if table.rows:
            yield from tables.table(self._styles, table, self._width)
            yield paragraph(self._styles["Normal"], "", _THIN)
        else:
            yield self._text("Report Note", table.if_empty)

    def _figure(self, figure: Figure) -> str:
        drawing = figure.drawing
        scale = min(1, self._width / drawing.width, (self._height - _ROOM_FOR_A_CAPTION) / drawing.height)
        width = drawing.width * scale
        height = drawing.height * scale
        picture = Picture(rasterised(drawing.svg, width, height), width, height)
        description = ". ".join(dict.fromkeys(filter(None, [drawing.label, figure.caption]))) or "Diagram"
        look = '<w:spacing w:before="120" w:line="240" w:lineRule="auto"/><w:jc w:val="center"/>'
        if figure.caption:
            look = f"<w:keepNext/>{look}"
        shown = paragraph(self._styles["Normal"], self._picture(picture, description), look)
        return shown + self._text("caption", figure.caption)

    def _picture(self, picture: Picture, description: str) -> str:
        """python-docx's own way would hash every earlier picture again."""
        self._pictures += 1
        number = _FIRST_NUMBER + self._pictures
        name = PackURI(f"/word/media/report{number}.png")
        part = Part(name, CONTENT_TYPE.PNG, picture.png, self._word.part.package)
        relationship = self._word.part.relate_to(part, RELATIONSHIP_TYPE.IMAGE)
        return markup.picture(relationship, number, picture.width, picture.height, description)
