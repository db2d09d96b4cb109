"""Independent assessment."""

from haztrace.graph_schema.declarations import ANY, Field, Kind, LinkColumn, LinkType

KINDS: tuple[Kind, ...] = (
    Kind(
        "Assessment",
        "An assessor's signed opinion of a baseline",
        (
            Field("assessor"),
            Field("organisation", label="Organisation"),
            Field("scope"),
            Field("baseline"),
            Field("date", "date"),
            Field("opinion"),
            Field("conditions"),
            Field("reference"),
            Field("not_independent", label="Why it is not independent"),
        ),
        managed=True,
        stands_alone=True,
        report=None,
    ),
    Kind(
        "AssessmentFinding",
        "Something that an assessor found wrong, with the team's response",
        (Field("category"), Field("response"), Field("due", "date", label="Due date")),
        computed=("status",),
        stands_alone=True,
        link_columns=(LinkColumn("concerns", "CONCERNS"),),
        report=None,
    ),
)
LINK_TYPES: tuple[LinkType, ...] = (
    LinkType("ASSESSED", (("Assessment", "Hazard"),), ("assessed", "assessed in"), can_be_suspect=False, managed=True),
    LinkType("CONCERNS", (("AssessmentFinding", ANY),), ("concerns", "has the finding"), can_be_suspect=False),
)
