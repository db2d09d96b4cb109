"""Test procedures, and tests in the factory and in the field."""

from haztrace.graph_schema.declarations import Field, Kind, LinkColumn, LinkType, Purpose

KINDS: tuple[Kind, ...] = (
    Kind(
        "TestProcedure",
        "How tests are carried out, as the railway approves it",
        (
            Field("revision"),
            Field("stage"),
            Field("equipment", label="Test equipment"),
            Field("calibration"),
            Field("acceptable_result"),
            Field("on_failure", label="What to do on failure"),
        ),
        purpose=Purpose(("PROCEDURE_FOR",), "is for no test"),
        link_columns=(LinkColumn("tests", "PROCEDURE_FOR"),),
        report=None,
    ),
)
LINK_TYPES: tuple[LinkType, ...] = (
    LinkType(
        "PROCEDURE_FOR", (("TestProcedure", "Test"),), ("procedure for", "has the procedure"), can_be_suspect=False
    ),
)
