"""A spec object as an item: its kind, the ids that it states, and its fields."""

import re
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress

from haztrace.errors import InputError
from haztrace.graph_schema.kinds import KINDS, PLACEHOLDER, STATED, Field, field_named, kind_named
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import MAX_NAME_LENGTH, excerpt, is_filler, key, one_line, parse_text
from haztrace.graph_schema.values import Value, parse_value
from haztrace.ingest.batch import Batch
from haztrace.ingest.exchange import reqif_terms as terms
from haztrace.ingest.exchange.reqif_content import DESC, Attribute, SpecObject

IDENTIFIER, DOCUMENT, TYPE = "reqif_id", "reqif_document", "reqif_type"
OWN_ID = "ReqIF.ForeignID"
OWN_NAMES = {"title": "ReqIF.Name", "description": "ReqIF.Text"}
OWN_HEADING = "ReqIF.ChapterName"

Values = dict[str, Value | None]

_TITLE_LENGTH = 160
_CUSTOM = "Custom."
_OWN_FIELDS = {attribute: name for name, attribute in OWN_NAMES.items()} | {OWN_HEADING: "title"}


def kind_of(one: SpecObject, default: str | None) -> str:
    if one.is_own:
        return kind_named(one.type).name
    stated = next(filter(None, map(terms.kind_of_type, _types(one))), None)
    return stated or ("Requirement" if _has_heading_type(one) else default or "Requirement")


def is_deleted(one: SpecObject) -> bool:
    return any(one.attributes[name].text in ("true", "1") for name in _filled(one, ("foreign_deleted",)))


def own_id(one: SpecObject) -> str:
    """Blank for an object that was added to haztrace's export in another tool."""
    return one.attributes[OWN_ID].text if OWN_ID in one.attributes else ""


def stated_ids(one: SpecObject) -> list[str]:
    """The likeliest first. DOORS shows an object's number after its module's prefix."""
    texts = (one_line(one.attributes[name].text) for name in _filled(one, terms.ID_NAMES))
    ids = (one.prefix + text if text.isdigit() else text for text in texts if not is_filler(text))
    return sorted((item for item in ids if len(item) <= MAX_NAME_LENGTH), key=str.isdigit)


def find_headings(objects: Sequence[SpecObject]) -> set[SpecObject]:
    """Where no type says so, a heading has a chapter name and no text. Polarion gives everything a chapter name."""
    typed = {one for one in objects if _has_heading_type(one)}
    return typed or {
        one
        for one in objects
        if _filled(one, ("chapter_name", "object_heading")) and not _text_name(one) and "polarion" not in key(one.tool)
    }


def title_of(one: SpecObject) -> str:
    if names := _filled(one, terms.TITLE_NAMES):
        return one_line(one.attributes[names[0]].text)
    return one.long_name or excerpt(_text(one), _TITLE_LENGTH) or "(no text)"


def foreign_values(one: SpecObject, item: str, kind: str, is_heading: bool, batch: Batch) -> Values:
    title, text = parse_text(title_of(one)), parse_text(_text(one))
    values: Values = {"title": title, "description": text if text and text != title else None}
    values |= {IDENTIFIER: one.identifier, DOCUMENT: one.document or None, TYPE: one.type or None}
    if kind == "Requirement":
        values["is_heading"] = "yes" if is_heading else None
    if all(one.attachments):  # a file sent without its pictures says nothing about them
        values["attachment_checksums"] = " ".join(dict.fromkeys(one.attachments)) or None
    used = {_text_name(one), *_filled(one, terms.TITLE_NAMES)[:1]}
    used |= {name for name in _filled(one, terms.ID_NAMES) if one.attributes[name].text == item}
    for name, attribute in one.attributes.items():
        attribute = Attribute("", "") if name in used else attribute
        field = _field_for(name, kind, values)
        if field.name not in KINDS[kind].fields:
            values[field.name] = parse_text(attribute.text) or None
            continue
        values[field.name] = value = _typed_or_none(field, attribute, batch)
        values[STATED + field.name] = stated = None if value else parse_text(attribute.text) or None
        if stated:
            batch.warn(
                one.source._replace(row=0),
                f"'{excerpt(stated, 30)}' is no {field.name} that haztrace knows. It is kept as {STATED}{field.name}.",
            )
    return values


def attribute_name(field: str) -> str:
    """In an export, a custom field must not pass for one of the attributes that ReqIF or this reader knows."""
    return _CUSTOM + field if field.startswith(("ReqIF.", _CUSTOM, DESC)) else field


def own_values(one: SpecObject, kind: str, node: Node | None, batch: Batch) -> Values:
    """From haztrace's own export, whose attributes are named as the fields are."""
    values: Values = {}
    for name, attribute in sorted(one.attributes.items(), key=lambda named: not named[1].text):
        if name == OWN_ID or (name == DESC and not attribute.text):
            continue
        name = _OWN_FIELDS.get(name) or name.removeprefix(_CUSTOM)
        if name != PLACEHOLDER and KINDS[kind].is_computed(name):
            name = STATED + key(name)
        field = field_named(kind, name)
        if field.name.casefold() in map(str.casefold, values):
            continue
        current = node.fields.get(field.name, "") if node else ""
        is_unchanged = attribute.text and str(current) == attribute.text
        values[field.name] = current if is_unchanged else _typed(field, attribute.text, batch, is_exact=True)
    return {name: value for name, value in values.items() if value is not None or name not in ("title", PLACEHOLDER)}


def _field_for(name: str, kind: str, taken: Collection[str]) -> Field:
    if terms.is_bookkeeping(name):
        name = STATED + terms.term(name).removeprefix("foreign_")
    elif KINDS[kind].is_computed(name):
        name = STATED + key(name)
    field = field_named(kind, name)
    while field.name.casefold() in map(str.casefold, taken):
        field = field_named(kind, f"{field.name} (ReqIF)")
    return field


def _typed_or_none(field: Field, attribute: Attribute, batch: Batch) -> Value | None:
    """A rank given as a number may be on any scale."""
    with suppress(InputError):
        if not (field.type in ("severity", "frequency") and attribute.text.isdigit()):
            return _typed(field, attribute.text, batch, is_exact=attribute.datatype == "REAL")
    return None


def _typed(field: Field, text: str, batch: Batch, is_exact: bool) -> Value | None:
    if is_exact and field.type == "number" and re.fullmatch(r"\d+\.\d{3}", text):
        text += "0"  # a program wrote it, so the point is no thousands separator
    return parse_value(field, text, batch.matrix)


def _filled(one: SpecObject, wanted: Iterable[str]) -> list[str]:
    """The object's attributes that go by these names and are not blank, in the order asked for."""
    names = [(terms.term(name), name) for name, attribute in one.attributes.items() if attribute.text]
    return [name for term in wanted for found, name in names if found == term]


def _types(one: SpecObject) -> list[str]:
    return [one.type, *(one.attributes[name].text for name in _filled(one, terms.TYPE_NAMES))]


def _has_heading_type(one: SpecObject) -> bool:
    return any(map(terms.is_heading_type, _types(one)))


def _text_name(one: SpecObject) -> str:
    filled = (name for name, attribute in one.attributes.items() if attribute.text)
    names = _filled(one, terms.TEXT_NAMES) or [name for name in filled if terms.term(name).endswith("_txt")]
    return names[0] if names else ""


def _text(one: SpecObject) -> str:
    """An object with no name, and no attribute that is named as its text, is known by its longest."""
    if name := _text_name(one):
        return one.attributes[name].text
    if one.long_name or _filled(one, terms.TITLE_NAMES):
        return ""
    texts = (
        attribute.text
        for name, attribute in one.attributes.items()
        if attribute.datatype in ("STRING", "XHTML")
        and not terms.is_bookkeeping(name)
        and terms.term(name) not in terms.ID_NAMES
    )
    return max(texts, key=len, default="")
