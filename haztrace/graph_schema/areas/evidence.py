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
    LinkType(
        "IMPLEMENTS",
        (("Requirement", "Mitigation"),),
        ("implements", "implemented by"),
        roles={"evidence", "equipment"},
    ),
    LinkType(
        "REFINES",
        (("Requirement", "Requirement"),),
        ("refines", "refined by"),
        roles={"evidence", "equipment", "breakdown"},
    ),
    LinkType("VERIFIES", (("Test", "Requirement Mitigation"),), ("verifies", "tested by"), roles={"evidence"}),
    LinkType(
        "RESULT_OF", (("TestRun", "Test"),), ("result of", "has run"), roles={"impact", "run"}, can_be_suspect=False
    ),
    LinkType("RAN_ON", (("TestRun", "ConfigItem"),), ("ran on", "used in"), roles={"run"}, can_be_suspect=False),
    LinkType("SUPPORTS", (("Document Assumption", ANY),), ("supports", "supported by"), roles={"evidence"}),
    LinkType("LISTED_UNDER", ((ANY, ANY),), ("listed under", "lists"), can_be_suspect=False),
    LinkType("RELATES_TO", ((ANY, ANY),), ("relates to", "related from")),
)
