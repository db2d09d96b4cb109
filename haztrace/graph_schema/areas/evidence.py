"""Requirements, and the evidence that they are met."""

from haztrace.graph_schema.declarations import ANY, Field, Kind, LinkColumn, LinkType, Purpose

KINDS = (
    Kind(
        "Requirement",
        "What the design must do",
        (Field("is_heading", choices=("yes", "no"), label="Only a heading"),),
        has_verdict=True,
        purpose=Purpose(("MITIGATES", "IMPLEMENTS", "REFINES"), "serves no hazard, mitigation or requirement"),
        report=None,
    ),
    Kind(
        "Test",
        "A test, analysis, review or inspection",
        (
            Field("method"),
            Field("interval_days", "number", label="Repeat every (days)"),
            Field("test_stage", meaningful=False),
            Field("report_case", meaningful=False),
        ),
        has_verdict=True,
        purpose=Purpose(("VERIFIES",), "verifies nothing"),
        report=None,
    ),
    Kind(
        "TestRun",
        "One result of a test",
        (
            Field("outcome", "outcome", required=True),
            Field("date", "date", required=True),
            Field("report_case"),
            Field("report_cites"),
            Field("report_sha256"),
            Field("stage", was_custom=True),
            Field("tester", was_custom=True),
            Field("procedure", was_custom=True),
        ),
        purpose=Purpose(("RESULT_OF",), "is the result of no test"),
        link_columns=(LinkColumn("test", "RESULT_OF"), LinkColumn("ran_on", "RAN_ON")),
        numerous=True,
        entered_elsewhere=True,
        report=None,
    ),
    Kind(
        "Document",
        "A reference to a document",
        (
            Field("version"),
            Field("location"),
            Field("sha256", label="SHA-256"),
            Field("psp_part", meaningful=False),
            Field("safety_case_part", meaningful=False, was_custom=True, label="Part of the safety case"),
        ),
        report=None,
    ),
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
