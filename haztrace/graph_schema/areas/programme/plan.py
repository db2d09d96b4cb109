"""The Product Safety Plan."""

from haztrace.graph_schema.declarations import Field, Kind, LinkType

KINDS = (
    Kind(
        "PlanRevision",
        "An issue of the Product Safety Plan, for the railway to approve",
        (Field("location", meaningful=False, label="Where it is kept"),),
        stands_alone=True,
        report=None,
    ),
)
LINK_TYPES: tuple[LinkType, ...] = ()
