"""A company's Word file, cut down to its styles, page set-up, headers and footers, or refused."""

import re
import zlib
from functools import cache
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

import docx
from docx.exceptions import PythonDocxError
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.exceptions import OpcError
from docx.oxml.exceptions import XmlchemyError
from docx.oxml.ns import qn
from lxml import etree

from haztrace.errors import InputError, Problem
from haztrace.reports.formats.word.pages import DEFAULT_PAGE, instructions, room
from haztrace.reports.formats.word.styles import Styles, our_styles

MAX_BYTES, MAX_UNPACKED_BYTES, MAX_PARTS, MAX_TAGS = 10 * 2**20, 50 * 2**20, 1000, 500_000
_LEAST_ROOM = 300  # points
_TEMPLATE_TYPE = b"application/vnd.openxmlformats-officedocument.wordprocessingml.template.main+xml"
_KEPT_PARTS = {"officeDocument", "custom-properties", "styles", "numbering", "theme", "fontTable", "settings"}
_KEPT_SETTINGS = {"mirrorMargins", "defaultTabStop", "evenAndOddHeaders", "compat", "themeFontLang", "clrSchemeMapping"}
_KEPT_OF_A_PAGE = {"headerReference", "footerReference", "pgSz", "pgMar", "pgBorders", "titlePg"}
_FETCHING = re.compile(r"\s*(INCLUDE\w*|IMPORT|LINK|DDE\w*|DATABASE|RD|MACROBUTTON)\b", re.IGNORECASE)
_DAMAGED = (
    *(BadZipFile, zlib.error, EOFError, RuntimeError, etree.LxmlError, PythonDocxError, OpcError, XmlchemyError),
    *(LookupError, ValueError, AttributeError, TypeError),  # python-docx raises these on a part of the wrong form
)


def safe_template(name: str, data: bytes) -> bytes:
    """A .docx with an empty body, which runs nothing and fetches nothing."""
    try:
        word = docx.Document(_as_document(name, data))
        _cut_down(name, word)
        Styles(word.styles.element)
        if min(room(word.sections[0], False) + room(word.sections[0], True)) < _LEAST_ROOM:
            raise _refusal(name, "leaves too little room for tables", "Use larger paper or smaller margins.")
        return saved(word)
    except _DAMAGED:
        remedy = "Open it in Word, remove any password, and save it as a Word Document (.docx) or Template (.dotx)."
        raise _refusal(name, "is not a Word file that can be read", remedy) from None


@cache
def default_template() -> bytes:
    """A4, with our styles."""
    word = docx.Document()
    _cut_down("", word)
    word.styles.element[:] = our_styles()
    word.part.numbering_part.element[:] = []
    for name, length in DEFAULT_PAGE.items():
        setattr(word.sections[0], name, length)
    for mode in word.settings.element.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")  # or Word opens it in compatibility mode
    return saved(word)


def saved(word: Any) -> bytes:
    """The file's bytes, without the times that python-docx puts in it."""
    first, output = BytesIO(), BytesIO()
    word.save(first)
    with ZipFile(first) as source, ZipFile(output, "w") as archive:
        for name in source.namelist():
            archive.writestr(member(name), source.read(name))
    return output.getvalue()


def member(name: str) -> ZipInfo:
    """An entry of an archive that is the same on every day and every system."""
    info = ZipInfo(name)
    info.compress_type = ZIP_DEFLATED
    info.create_system = 0
    return info


def _refusal(name: str, cause: str, remedy: str) -> InputError:
    return InputError(Problem(f"The template {name} {cause}.", remedy, field="template"))


def _as_document(name: str, data: bytes) -> BytesIO:
    """Check the limits before anything is parsed. A .dotx differs from a .docx only in its stated type."""
    output, tags = BytesIO(), 0
    too_large = _refusal(name, "is too large when unpacked", "Delete its text and large pictures, and save it again.")
    with ZipFile(BytesIO(data)) as source, ZipFile(output, "w") as archive:
        parts = source.infolist()
        if len(parts) > MAX_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise too_large
        for part in {part.filename: part for part in parts}.values():
            with source.open(part) as packed:
                content = packed.read(part.file_size)
            if part.filename == "[Content_Types].xml":
                if b"macroEnabled.main" in content or b"macroEnabledTemplate" in content or b"vbaProject" in content:
                    raise _refusal(name, "can hold macros", "Save it as .docx or .dotx, which leaves them out.")
                content = content.replace(_TEMPLATE_TYPE, CONTENT_TYPE.WML_DOCUMENT_MAIN.encode())
            if part.filename.endswith((".xml", ".rels")):
                tags += content.count(b"<")
                if tags > MAX_TAGS:
                    raise too_large
                if b"<!DOCTYPE" in content.replace(b"\0", b""):
                    raise ValueError("Word never writes one")
            archive.writestr(part.filename, content)
    return output


def _cut_down(name: str, word: Any) -> None:
    page = _page_of_the_body(word)
    word.element[:] = [word.element.body]
    word.element.body[:] = [page]
    _keep_children(page, _KEPT_OF_A_PAGE)
    for border in page.xpath("w:pgBorders[.//@r:*]"):
        page.remove(border)
    for length, default in DEFAULT_PAGE.items():
        if getattr(word.sections[0], length) is None:
            setattr(word.sections[0], length, default)
    _keep_children(word.settings.element, _KEPT_SETTINGS)
    word.part.part_related_by(RELATIONSHIP_TYPE.SETTINGS).rels.clear()
    stories = set(page.xpath("*/@r:id"))
    for relationships in (word.part.package.rels, word.part.rels):
        for key, relationship in list(relationships.items()):
            is_story = _kind(relationship) in ("header", "footer") and key in stories
            if relationship.is_external or not (is_story or _kind(relationship) in _KEPT_PARTS):
                del relationships[key]
    for story in stories:
        _refuse_fetching_fields(name, word.part.rels[story].target_part.element)
    for part in word.part.package.iter_parts():
        if part is not word.part:
            _refuse_links(name, part)


def _page_of_the_body(word: Any) -> Any:
    """The last upright section, with the headers that it inherits, and the cover's first-page setting."""
    sections = list(word.element.xpath("w:body/w:sectPr | w:body//w:pPr/w:sectPr"))
    if not sections:
        return word.element.body.get_or_add_sectPr()
    upright = [one for one in sections if not one.xpath("w:pgSz[@w:orient='landscape']")]
    page = (upright or sections)[-1]
    for earlier in reversed(sections[: sections.index(page)]):
        for reference in earlier.xpath("w:headerReference | w:footerReference"):
            if all(own.get(qn("w:type")) != reference.get(qn("w:type")) for own in page.findall(reference.tag)):
                page.insert(0, reference)
    page.titlePg_val = sections[0].titlePg_val
    return page


def _keep_children(element: Any, names: set[str]) -> None:
    kept = {qn(f"w:{name}") for name in names}
    element[:] = [child for child in element if child.tag in kept]


def _kind(relationship: Any) -> str:
    return str(relationship.reltype).rpartition("/")[2]


def _refuse_fetching_fields(name: str, story: Any) -> None:
    for instruction in instructions(story):
        fetching = _FETCHING.match(instruction)
        if fetching:
            cause = f"has a field ({fetching[1]}) in a header or footer that would open another file or program"
            raise _refusal(name, cause, "Replace the field with its text or picture.")


def _refuse_links(name: str, part: Any) -> None:
    """A link to a web page is harmless, since it is followed only when somebody clicks it."""
    for relationship in part.rels.values():
        kind = _kind(relationship)
        if not relationship.is_external:
            if kind not in ("image", "font", "hdphoto"):
                cause = f"has an embedded object ({kind}) in {part.partname.filename}"
                raise _refusal(name, cause, "Replace the object with a picture.")
        elif kind != "hyperlink" or not relationship.target_ref.lower().startswith(("http:", "https:", "mailto:")):
            cause = f"links to a file outside itself, in {part.partname.filename}"
            raise _refusal(name, cause, "In Word, break the link, or insert the picture itself.")
