"""Recording a document, or the result of a manual test, as evidence."""

from haztrace.dashboards.parts.forms import Form, Input, Values
from haztrace.dashboards.parts.picking import some_items
from haztrace.dashboards.parts.uploads import saved
from haztrace.dashboards.parts.words import worded
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.values import OUTCOMES
from haztrace.queries.results import Item

JUDGED_BY_TESTS = ("Test", "Requirement", "Mitigation")


def evidence_form(visit: Visit, item: Item) -> Form:
    def submit(values: Values) -> object:
        given = {name: value for name, value in values.items() if name not in ("document", "file")}
        with saved([values["file"]] if values["file"] else []) as paths:
            return visit.log.record_evidence(values["document"], item.id, file=next(iter(paths), None), **given)

    inputs = [
        Input("document", "Id of the document", required=True, half=True),
        Input("revision", "Revision", required=True, half=True),
        Input("title", "Title", half=True),
        Input("location", "Where it is kept", required=True, half=True),
        Input("file", "File (haztrace stores only its checksum)", "file"),
        Input(
            "outcome",
            "Result, if it records one",
            "choice",
            options=worded(reversed(OUTCOMES)),
            half=True,
        ),
        Input("date", "Date of that result", "date", half=True),
        some_items(visit, "ran_on", "Units that were tested", "ConfigItem"),
        Input("method", "Method", hint="Test, analysis, review or inspection", half=True, more=True),
        Input("sha256", "SHA-256, in place of the file", half=True, more=True),
    ]
    return Form(f"Record evidence for {item.id}", inputs, submit, "The evidence is recorded.", "Record")
