"""What the names that other tools give to types, attributes and relations mean here."""

import re
from functools import lru_cache
from typing import NamedTuple

from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.text import key

# Attributes, the likeliest first. A project's own id outranks the number that the tool gave.
ID_NAMES = (
    *("ie_puid", "puid", "requirement_id", "req_id", "uid"),
    *("foreign_id", "id", "object_identifier", "object_id", "identifier", "absolute_number"),
    *("requirement_number", "requirement_no", "req_no", "document_key", "polarion_id"),
    *("anforderungs_id", "kennung", "identifiant"),
)
TITLE_NAMES = ("chapter_name", "object_heading", "name", "title", "summary")
TEXT_NAMES = (
    *("text", "object_text", "primary_text", "requirement_text", "statement", "plain_text", "rich_text"),
    *("description", "beschreibung", "desc"),
)
TYPE_NAMES = ("object_type", "ie_object_type", "artifact_type", "item_type")
CATEGORY_NAMES = (*TYPE_NAMES, "type", "kind", "category", "typ")  # a requirement's category may well be Test or Hazard

_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])")
_BOOKKEEPING = re.compile(
    r"(foreign_)?(last_)?(created|modified|changed|updated|submitted|edited|exported)(_(on|at|by|date|time|thru))?"
    r"|(creation|modification|change|update|export)_(date|time)|date_(created|modified)|last_(change|update)"
    r"|import_status|creator|contributor|(foreign_)?(revision|version)(_(number|counter))?"
    r"|(object|chapter|section|outline|absolute)_(number|level)|foreign_id|\w*trace_id"
    r"|(erstellt|zuletzt_ge\wndert|ge\wndert)_(am|von)"
)
_HEADING = re.compile(
    r"((sub_?|chapter_|section_)?(heading|headline|chapter|section)|folder|\wberschrift|kapitel|titre)(_\d+)?"
)
_KINDS = {
    "Test": r"(\w+_)?(test_?case|testfall|test_procedure|verification_case)s?"
    r"|(unit|system|integration|acceptance)_test",
    "Hazard": r"((sub)?system_)?hazard|gef\whrdung",
    "Mitigation": r"mitigation|risk_control(_measure)?",
    "Assumption": r"assumption|annahme",
}


class _Meaning(NamedTuple):
    link_types: tuple[str, ...]  # the first that the two kinds allow is taken
    forwards: str
    backwards: str
    noun: str  # it has no direction, so the kinds decide; where they allow both, it runs forwards


# Left out on purpose, because tools disagree on their direction or sense: derives, parent, traces, depends on.
_MEANINGS = (
    _Meaning(
        ("VERIFIES",),
        "verif(y|ies)|validates?|tests|verifiziert",
        "(verified|validated|tested)_by",
        r"v\wrification|validation|verifikation|verifizierung|validierung|test(ing|_coverage)?",
    ),
    _Meaning(
        ("REFINES",),
        "refines?|derive[ds]_from|derive_req(t|uirement)?|verfeinert",
        "refined_by",
        "refinement|verfeinerung",
    ),
    _Meaning(
        ("IMPLEMENTS", "REFINES"),
        r"implements?|satisf(y|ies)|reali[sz]es?|fulfill?s?|erf\wllt",
        "(implemented|satisfied|reali[sz]ed|fulfilled)_by",
        r"implementation|satisfaction|reali[sz]ation|fulfill?ment|erf\wllung",
    ),
    _Meaning(("MITIGATES",), "mitigates?", "mitigated_by", "mitigation|risk_control"),
    _Meaning(("CAUSES",), "causes", "caused_by", "causation"),
)


@lru_cache(maxsize=4096)
def term(name: str) -> str:
    """'ReqIF.ForeignID' is foreign_id."""
    return key(_CAMEL_CASE.sub(" ", re.sub(r"(?i)^reqif\.", "", name)))


def is_bookkeeping(name: str) -> bool:
    """Whether the tool changes this attribute when nobody has changed what the object says."""
    return _BOOKKEEPING.fullmatch(term(name)) is not None


def may_name_text(name: str) -> bool:
    """Whether an attribute of this name holds what an object says, in one of the usual languages."""
    return re.search("text|descri|beschreibung|wording|statement|inhalt", term(name)) is not None


@lru_cache(maxsize=4096)
def is_heading_type(name: str) -> bool:
    return _HEADING.fullmatch(_type_term(name)) is not None


@lru_cache(maxsize=4096)
def kind_of_type(name: str) -> str | None:
    if term(name) == "test":  # but a 'Test Type' is somebody's trial
        return "Test"
    return next((kind for kind, pattern in _KINDS.items() if re.fullmatch(pattern, _type_term(name))), None)


@lru_cache(maxsize=4096)
def link_of_relation(name: str, start_kind: str, end_kind: str) -> tuple[str, bool] | None:
    """The link type that a relation certainly is, and whether the link runs the other way."""
    words = re.sub(r"^is_|(_(link|relation|relationship))?(_type)?$", "", term(name))
    for meaning in _MEANINGS:
        is_noun = re.fullmatch(meaning.noun, words.removesuffix("s"))
        for pattern, backwards in ((meaning.forwards, False), (meaning.backwards, True)):
            kinds = (end_kind, start_kind) if backwards else (start_kind, end_kind)
            allowed = [one for one in meaning.link_types if LINK_TYPES[one].allows(*kinds)]
            if allowed and (is_noun or re.fullmatch(pattern, words)):
                return allowed[0], backwards
    return None


def _type_term(name: str) -> str:
    return re.sub(r"(_spec)?(_object)?_type$", "", term(name))
