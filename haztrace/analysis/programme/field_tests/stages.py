"""The stage of a test or a run, and who ran it, however a table words them."""

from functools import lru_cache

from haztrace.analysis.hazards.terms import Terms, filled
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import one_line, parse_name

FACTORY = "factory"
FIELD = "field"
STAGES = Terms(
    "a stage of testing",
    {
        "qualification": "qualification_test type_test",
        FACTORY: "fat factory_test factory_tests factory_testing factory_acceptance factory_acceptance_test",
        "integration": "integration_test",
        FIELD: "sat site on_site field_test field_tests field_testing site_test site_acceptance site_acceptance_test "
        "commissioning commissioning_test",
        "scalability": "scalability_test",
        "operational": "operational_test post_maintenance post_maintenance_test",
        "periodic": "periodic_test",
    },
)


def stated_stage(node: Node) -> str:
    """What a test, a run or a procedure itself says of its stage, in its own words."""
    return filled(node, "test_stage") or filled(node, "stage")


def stage_of(*nodes: Node) -> str:
    """One of `STAGES`, from the first of these items that states one. It is empty for words that are not known."""
    for node in nodes:
        text = stated_stage(node)
        if text:
            return _stage_named(text)
    return ""


def tester_of(run: Node) -> str:
    """Who carried out the run, if that is on record."""
    return filled(run, "tester") or filled(run, "tested_by")


def run_details(stage: str | None, tester: str | None, procedure: str | None) -> dict[str, str]:
    """The fields of a run from what somebody typed, without those left empty. A stage must be known."""
    details = {}
    for name, text in (("stage", stage), ("tester", tester), ("procedure", procedure)):
        if one_line(text or ""):
            details[name] = parse_name(text or "", name)
    if "stage" in details:
        details["stage"] = STAGES.parse(details["stage"])
    return details


@lru_cache(maxsize=256)
def _stage_named(text: str) -> str:
    return STAGES.find(text) or ""
