"""The twenty parts of a Product Safety Plan, and what in a log bears on each."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from haztrace.analysis.discovery import modules_ending
from haztrace.analysis.hazards.terms import PRECEDENCE, YES_NO, Terms, filled, term
from haztrace.analysis.programme.field_tests.stages import stage_of
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import key


class Support(NamedTuple):
    """Records of the log that fill a part: the items of these kinds that are wanted."""

    noun: str
    kinds: tuple[str, ...]
    wanted: Callable[[Node], bool] = lambda _: True
    report: str = ""  # where it is set out
    is_listed: bool = True  # or only counted
    is_record: bool = False  # of routine work or service, so that adding or editing one does not change the plan
    wanted_link: Callable[[Subgraph, Node], bool] = lambda _graph, _node: True  # where its links decide too


class Part(NamedTuple):
    """One part of the plan."""

    title: str
    supports: tuple[Support, ...] = ()


def _has(*fields: str) -> Callable[[Node], bool]:
    return lambda node: all(filled(node, field) for field in fields)


def _stage(*stages: str) -> Callable[[Node], bool]:
    def is_at_stage(test: Node) -> bool:
        named = key(filled(test, "test_stage"))
        return stage_of(test) in stages or any(stage in named for stage in stages)

    return is_at_stage


def _is(field: str, terms: Terms, *wanted: str) -> Callable[[Node], bool]:
    return lambda node: term(node, field, terms) in wanted


_SYSTEMS, _COMPONENTS = Support("Systems", ("System",)), Support("Components", ("Component",))
_PARTS = (
    Part("Product description", (_SYSTEMS, _COMPONENTS)),
    Part("Railroad operations"),
    Part("Operational concepts", (Support("Functions", ("Function",)),)),
    Part("Safety requirements", (Support("Requirements", ("Requirement",), report="trace-matrix"),)),
    Part("Architecture", (_COMPONENTS, Support("Installed units", ("ConfigItem",), is_record=True))),
    Part("Hazard log", (Support("Hazards", ("Hazard",), report="hazard-log"),)),
    Part(
        "Risk assessment",
        (
            Support(
                "Hazards with a residual risk",
                ("Hazard",),
                _has("residual_severity", "residual_frequency"),
                "hazard-log",
            ),
            Support("Fault-tree gates and events", ("FaultEvent",), report="fault-tree"),
        ),
    ),
    Part("Hazard mitigation analysis", (Support("Mitigations", ("Mitigation",), report="trace-matrix"),)),
    Part("Safety assessment, verification and validation", (Support("Tests", ("Test",), report="trace-matrix"),)),
    Part("Safety assurance concepts"),
    Part(
        "Human factors",
        (Support("Causes that are human error", ("Cause",), _is("human_error", YES_NO, "yes"), "hazard-log"),),
    ),
    Part(
        "Training",
        (
            Support(
                "Mitigations by procedure or training",
                ("Mitigation",),
                _is("precedence", PRECEDENCE, "procedure", "training"),
            ),
        ),
    ),
    Part("Test procedures and equipment", (Support("Tests", ("Test",), report="trace-matrix"),)),
    Part("Rules that do not apply"),
    Part("Security"),
    Part("Warnings", (Support("Mitigations by warning", ("Mitigation",), _is("precedence", PRECEDENCE, "warning")),)),
    Part(
        "Implementation testing",
        (Support("Factory, integration and field tests", ("Test",), _stage("factory", "integration", "field")),),
    ),
    Part(
        "Post-implementation testing and monitoring",
        (
            Support(
                "Periodic and post-maintenance tests",
                ("Test",),
                lambda test: "interval_days" in test.fields or _stage("periodic", "maintenance")(test),
            ),
            Support("Records of occurrences", ("Occurrence",), report="monitoring", is_record=True),
            Support("Records of exposure", ("Exposure",), report="monitoring", is_listed=False, is_record=True),
        ),
    ),
    Part("Safety-critical assumptions", (Support("Assumptions and SRACs", ("Assumption",)),)),
    Part(
        "Predefined changes",
        (Support("Equipment with predefined changes", ("Component", "ConfigItem"), _has("predefined_changes")),),
    ),
)


@cache
def parts() -> dict[int, Part]:
    """The parts by their numbers.

    A topic adds to them in a module of analysis/programme/ whose name ends in `plan_support`. Its `SUPPORTS` holds
    pairs of a part's number and a `Support`.
    """
    by_number = dict(enumerate(_PARTS, start=1))
    for module in modules_ending("haztrace.analysis.programme", "plan_support"):
        for number, support in module.SUPPORTS:
            part = by_number[number]
            by_number[number] = Part(part.title, (*part.supports, support))
    return by_number
