"""Requirements, and the evidence that they are met."""

from haztrace.graph_schema.declarations import ANY, Field, Kind, LinkType

KINDS = (
    Kind("Requirement", (Field("is_heading", choices=("yes", "no")),), has_verdict=True),
    Kind(
        "Test",
        (
            Field("method"),
            Field("interval_days", "number"),
            Field("test_stage", meaningful=False),
            Field("report_case", meaningful=False),
        ),
        has_verdict=True,
    ),
    Kind(
        "TestRun",
        (
            Field("outcome", "outcome", required=True),
            Field("date", "date", required=True),
            Field("report_case"),
            Field("report_cites"),
            Field("report_sha256"),
        ),
    ),
    Kind("Document", (Field("version"), Field("location"), Field("sha256"), Field("psp_part", meaningful=False))),
)
LINK_TYPES = (
    LinkType("IMPLEMENTS", (("Requirement", "Mitigation"),)),
    LinkType("REFINES", (("Requirement", "Requirement"),)),
    LinkType("VERIFIES", (("Test", "Requirement Mitigation"),)),
    LinkType("RESULT_OF", (("TestRun", "Test"),), can_be_suspect=False),
    LinkType("RAN_ON", (("TestRun", "ConfigItem"),), can_be_suspect=False),
    LinkType("SUPPORTS", (("Document Assumption", ANY),)),
    LinkType("LISTED_UNDER", ((ANY, ANY),), can_be_suspect=False),
    LinkType("RELATES_TO", ((ANY, ANY),)),
)
