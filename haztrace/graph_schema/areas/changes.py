"""Equipment, and changes to it."""

import re

from haztrace.errors import InputError
from haztrace.graph_schema.declarations import ANY, Field, Kind, LinkType
from haztrace.graph_schema.text import excerpt, key

SUPPLIER_NOTICE = "supplier notice"
PROBLEM_REPORT = "software problem report"
_TYPE_PATTERNS = {
    "ECN": r"ecn|eco|engineering_change(_notice|_order|_note)?",
    "specification change": r"spec(ification)?(_change)?",
    PROBLEM_REPORT: r"spr|problem_report|(software|sw)_problem(_report)?",
    SUPPLIER_NOTICE: r"(supplier|vendor|manufacturer).*|.*(patch_notice|bulletin|advisory)",
}
CHANGE_TYPES = tuple(_TYPE_PATTERNS)
# What people call the two versions, the most telling first.
VERSION_NAMES = {
    "version": "software_version sw_version firmware_version fw_version software firmware sw fw software_release "
    "software_revision sw_rev version",
    "hardware_version": "hardware_version hw_version hardware_revision hardware_rev hw_revision hw_rev hardware hw",
}
# The criteria of CSM-RA article 4.
JUDGEMENTS = ("failure_consequence", "novelty", "complexity", "monitoring", "reversibility", "additionality")
CHANGED_UNDER = "changed_under"  # marks a target that changed in a way that no other field describes

_BUILD = (Field("version"), Field("hardware_version"), Field("model"))
_PLACE = (Field("location"), Field("serial_number"), Field("fitted_in"))
_DATES = (Field("installed", "date", meaningful=False), Field("removed", "date", meaningful=False))
_NOTES = (Field("predefined_changes", meaningful=False), Field("revision_history", meaningful=False))
_STEP = ("change", "step", "who", "date", "reason", "basis", "significant", *JUDGEMENTS, "record")


def change_type_in(text: str) -> str | None:
    """The type of change that the text names, if any."""
    for name, pattern in _TYPE_PATTERNS.items():
        if re.fullmatch(pattern, key(text)):
            return name
    return None


def version_named(name: str) -> str | None:
    """The version field that a heading such as 'SW rev' stands for, if any."""
    for field, names in VERSION_NAMES.items():
        if key(name) in names.split():
            return field
    return None


def _parse_change_type(text: str) -> str:
    if name := change_type_in(text):
        return name
    raise InputError(f"'{excerpt(text)}' is not a type of change. Use one of {', '.join(CHANGE_TYPES)}.")


KINDS = (
    Kind("Component", "The design of a piece of equipment", (*_BUILD, *_NOTES), report=None),
    Kind(
        "ConfigItem",
        "An installed unit: a version at a location",
        (*_BUILD, *_PLACE, *_DATES, *_NOTES),
        label="Configuration item",
        report=None,
    ),
    Kind(
        "Installation",
        "An earlier state of an installed unit",
        (*_BUILD, *_PLACE, *_DATES),
        stands_alone=True,
        numerous=True,
        report=None,
    ),
    Kind(
        "Change",
        "A proposal or notice of a change",
        (Field("change_type", choices=CHANGE_TYPES, parse=_parse_change_type),),
        computed=("status",),
        entered_elsewhere=True,
        report=None,
    ),
    Kind(
        "ProposedEdit",
        "A new value that a change would give a field",
        (Field("target", required=True), Field("field", required=True), Field("old_value"), Field("new_value")),
        stands_alone=True,
        numerous=True,
        entered_elsewhere=True,
        report=None,
    ),
    Kind(
        "ChangeStep",
        "A step in the life of a change",
        tuple(map(Field, _STEP)),
        managed=True,
        stands_alone=True,
        report=None,
    ),
)
LINK_TYPES = (
    LinkType(
        "SATISFIES", (("Component", "Requirement"),), ("satisfies", "allocated to"), roles={"evidence", "equipment"}
    ),
    LinkType("PERFORMS", (("Component", "Function"),), ("performs", "performed by"), roles={"impact"}),
    LinkType("FAILS_AS", (("Component", "Cause"),), ("fails as", "failure of"), roles={"evidence"}),
    LinkType(
        "PART_OF",
        (("Component", "Component System"), ("Function", "Function System"), ("System", "System")),
        ("part of", "contains"),
        roles={"evidence", "equipment", "breakdown", "placement"},
    ),
    LinkType(
        "INSTANCE_OF", (("ConfigItem", "Component"),), ("instance of", "installed as"), roles={"evidence", "equipment"}
    ),
    LinkType(
        "INSTALLATION_OF",
        (("Installation", "ConfigItem"),),
        ("earlier installation of", "was installed as"),
        can_be_suspect=False,
    ),
    LinkType("CHANGES", (("Change", ANY),), ("changes", "changed by"), roles={"impact"}, can_be_suspect=False),
    LinkType("EDIT_OF", (("ProposedEdit", "Change"),), ("edit of", "proposes"), roles={"record"}, can_be_suspect=False),
    LinkType(
        "PROGRESS_OF",
        (("ChangeStep", "Change"),),
        ("step of", "has step"),
        roles={"record"},
        can_be_suspect=False,
        managed=True,
    ),
)
