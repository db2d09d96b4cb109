"""Equipment, and changes to it."""

from haztrace.graph_schema.declarations import ANY, Field, Kind, LinkType

SUPPLIER_NOTICE = "supplier notice"
CHANGE_TYPES = ("ECN", "specification change", "software problem report", SUPPLIER_NOTICE)
# The criteria of CSM-RA article 4.
JUDGEMENTS = ("failure_consequence", "novelty", "complexity", "monitoring", "reversibility", "additionality")
CHANGED_UNDER = "changed_under"  # marks a target that changed in a way that no other field describes

_BUILD = (Field("version"), Field("hardware_version"), Field("model"))
_PLACE = (Field("location"), Field("serial_number"), Field("fitted_in"))
_DATES = (Field("installed", "date", meaningful=False), Field("removed", "date", meaningful=False))
_NOTES = (Field("predefined_changes", meaningful=False), Field("revision_history", meaningful=False))
_STEP = ("change", "step", "who", "date", "reason", "basis", "significant", *JUDGEMENTS, "record")

KINDS = (
    Kind("Component", (*_BUILD, *_NOTES)),
    Kind("ConfigItem", (*_BUILD, *_PLACE, *_DATES, *_NOTES)),
    Kind("Installation", (*_BUILD, *_PLACE, *_DATES), stands_alone=True),
    Kind("Change", (Field("change_type", choices=CHANGE_TYPES),), computed=("status",)),
    Kind(
        "ProposedEdit",
        (Field("target", required=True), Field("field", required=True), Field("old_value"), Field("new_value")),
        stands_alone=True,
    ),
    Kind("ChangeStep", tuple(map(Field, _STEP)), managed=True, stands_alone=True),
)
LINK_TYPES = (
    LinkType("SATISFIES", (("Component", "Requirement"),)),
    LinkType("PERFORMS", (("Component", "Function"),)),
    LinkType("FAILS_AS", (("Component", "Cause"),)),
    LinkType("PART_OF", (("Component", "Component System"), ("Function", "Function System"), ("System", "System"))),
    LinkType("INSTANCE_OF", (("ConfigItem", "Component"),)),
    LinkType("INSTALLATION_OF", (("Installation", "ConfigItem"),), can_be_suspect=False),
    LinkType("CHANGES", (("Change", ANY),), can_be_suspect=False),
    LinkType("EDIT_OF", (("ProposedEdit", "Change"),), can_be_suspect=False),
    LinkType("PROGRESS_OF", (("ChangeStep", "Change"),), can_be_suspect=False, managed=True),
)
