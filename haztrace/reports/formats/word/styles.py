"""The styles that a report uses: the template's own where it has them, and otherwise ours."""

from pathlib import Path
from typing import Any

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import qn

_ID, _VALUE = qn("w:styleId"), qn("w:val")
DEEPEST_HEADING = 4


def our_styles() -> Any:
    """The `w:styles` element of a report that has no template."""
    return parse_xml(Path(__file__).with_name("styles.xml").read_bytes())


class Styles:
    """Adds to a template the styles that it lacks. Indexing by a style's English name gives its id there."""

    def __init__(self, styles: Any) -> None:
        if styles.tag != qn("w:styles"):
            raise ValueError("not the styles of a Word file")
        self._styles = styles
        self._by_id = {style.get(_ID): style for style in styles.findall(qn("w:style")) if style.get(_ID)}
        self._ids: dict[str, str] = {}
        for ours in our_styles().findall(qn("w:style")):
            self._ids[_name(ours)] = self._find(ours) or self._add(ours)

    def __getitem__(self, name: str) -> str:
        return self._ids[name.lower()]

    def list_of(self, name: str) -> str:
        """The id of the list in which the word processor puts the paragraphs of this style, or nothing."""
        style = self._by_id.get(self[name])
        for _ in self._by_id:  # a damaged template may base its styles on one another in a circle
            if style is None:
                break
            numbering = _value(style, "w:pPr/w:numPr/w:numId")
            if numbering:
                return numbering
            style = self._by_id.get(_value(style, "w:basedOn"))
        return ""

    def _find(self, ours: Any) -> str | None:
        """Word translates a style's id but stores its English name. Other programs translate the name too."""
        alike = {id_: one for id_, one in self._by_id.items() if one.get(qn("w:type")) == ours.get(qn("w:type"))}
        for style_id, style in alike.items():
            if _name(style) == _name(ours):
                return str(style_id)
        level = _value(ours, "w:pPr/w:outlineLvl")
        for style_id, style in alike.items():
            is_same_heading = level and _value(style, "w:pPr/w:outlineLvl") == level
            if is_same_heading or (ours.get(qn("w:default")) and style.get(qn("w:default")) in ("1", "true")):
                return str(style_id)
        return str(ours.get(_ID)) if ours.get(_ID) in alike else None

    def _add(self, style: Any) -> str:
        while style.get(_ID) in self._by_id:
            style.set(_ID, style.get(_ID) + "0")
        for reference in style.xpath("w:basedOn | w:next"):
            reference.set(_VALUE, self["Normal"])
        self._styles.append(style)
        self._by_id[style.get(_ID)] = style
        return str(style.get(_ID))


def shows_numbers(word: Any, list_id: str) -> bool:
    """Whether the list's first level has numbers. LibreOffice puts headings in a list that shows none."""
    if not list_id.isdecimal() or all(one.reltype != RELATIONSHIP_TYPE.NUMBERING for one in word.part.rels.values()):
        return False
    lists = word.part.numbering_part.element
    definition = _value(lists, f"w:num[@w:numId='{list_id}']/w:abstractNumId")
    if not definition.isdecimal():
        return False
    level = f"w:abstractNum[@w:abstractNumId='{definition}']/w:lvl[@w:ilvl='0']"
    return _value(lists, f"{level}/w:numFmt") not in ("none", "bullet")


def _name(style: Any) -> str:
    return _value(style, "w:name").lower()


def _value(style: Any, path: str) -> str:
    return "".join(style.xpath(f"{path}/@w:val")[:1])
