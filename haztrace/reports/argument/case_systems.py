"""The parts of a safety case that say what the system is, and on which other cases it rests."""

from collections import Counter

from haztrace.analysis.hazards.products import with_wholes
from haztrace.analysis.hazards.scope import is_inherited
from haztrace.analysis.hazards.terms import SAFETY_CASES, filled, term
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node
from haztrace.queries.hazards.sracs import Srac
from haztrace.reports import marks
from haztrace.reports.argument.case import Case, Part, without_empty_columns
from haztrace.reports.argument.wording import STATE_TONES
from haztrace.reports.document import Cell, Mark, Table, exact

_MISSING = Mark("missing", "bad")


def system_definition(case: Case) -> Part:
    """The systems with their safety classes, their functions and their equipment."""
    systems = _own(case, "System")
    functions = [node for node in case.of_kind("Function") if not is_inherited(case.log, node.id)]
    components = _own(case, "Component")
    tables = [
        Table(
            "Systems",
            ["System", "Part of", "Safety class", "Justification", "Description"],
            [_system(case, node) for node in systems],
        ),
        Table(
            "Functions",
            ["Function", "Part of", "Performed by"],
            [_function(case, node) for node in functions],
        ),
        Table(
            "Equipment",
            ["Component", "Part of", "Software", "Hardware", "Units in the register"],
            [_component(case, node) for node in components],
        ),
    ]
    part = Part(list(map(without_empty_columns, tables)), needs_a_document=True)
    for words, nodes in (("a system", systems), ("its functions", functions), ("its equipment", components)):
        if not nodes:
            part.missing.append(words)
    unclassed = [node.id for node in systems if not _safety_class(case, node)]
    if unclassed:
        part.missing.append(f"the safety class of {listing(unclassed)}")
    return part


def related_cases(case: Case) -> Part:
    """The other safety cases, and the conditions that pass between them."""
    rows: list[list[Cell]] = []
    for node in case.of_kind("System"):
        level = term(node, "safety_case", SAFETY_CASES)
        if node.id != case.log.system and (level or is_inherited(case.log, node.id)):
            claim = case.elements.get(f"G:system:{node.id}")
            state = Mark(claim.state, STATE_TONES[claim.state]) if claim else "it has no hazard of its own"
            rows.append([case.source.named(node.id), level, state])
    conditions = [_condition(case, one) for one in case.conditions]
    columns = ["Condition", "Route", "Held by", "State"]
    part = Part(
        [
            Table("Safety cases in the log", ["System", "Level", "Claim about its hazards"], rows, "None is recorded."),
            Table("Application conditions (SRACs)", columns, conditions, "The log holds no application condition."),
        ]
    )
    unaccepted = list(dict.fromkeys(one.id for one in case.conditions if not one.accepted))
    if unaccepted:
        part.missing.append(f"the acceptance of {listing(unaccepted)}")
    level = term(case.log.graph.nodes[case.log.system], "safety_case", SAFETY_CASES) if case.log.system else None
    if level in ("specific application", "generic application") and not rows:
        part.needs_a_document = True  # an application rests on a generic case, which is then not in this log
    return part


def _own(case: Case, kind: str) -> list[Node]:
    """The system and its parts, without other systems that only bear on its hazards."""
    system = case.log.system
    if system is None:
        return case.of_kind(kind)
    parts = reach([system], lambda whole: case.log.graph.starts(whole, ("PART_OF",)))
    return [node for node in case.of_kind(kind) if node.id in parts]


def _system(case: Case, node: Node) -> list[Cell]:
    return [
        marks.strong(case.source.named(node.id)),
        case.names(case.log.graph.ends(node.id, ("PART_OF",))),
        _safety_class(case, node) or _MISSING,
        filled(node, "safety_class_justification"),
        exact(node.fields.get("description")),
    ]


def _safety_class(case: Case, system: Node) -> str:
    """A subsystem that states none has that of a system around it."""
    own = filled(system, "safety_class")
    if own:
        return own
    for whole in sorted(with_wholes(case.log.graph, system.id)):
        stated = filled(case.log.graph.nodes[whole], "safety_class")
        if stated:
            return f"{stated}, as part of {whole}"
    return ""


def _function(case: Case, node: Node) -> list[Cell]:
    """By title, since an import makes up the ids of most functions."""
    graph = case.log.graph
    wholes = marks.listed(case.source.title(whole) or whole for whole in graph.ends(node.id, ("PART_OF",)))
    return [node.title or node.id, wholes, case.names(graph.starts(node.id, ("PERFORMS",)))]


def _component(case: Case, node: Node) -> list[Cell]:
    graph = case.log.graph
    kinds = Counter(graph.nodes[unit].kind for unit in graph.starts(node.id, ("INSTANCE_OF",)))
    versions = [exact(node.fields.get(name)) for name in ("version", "hardware_version")]
    return [case.source.named(node.id), case.names(graph.ends(node.id, ("PART_OF",))), *versions, kinds["ConfigItem"]]


def _condition(case: Case, condition: Srac) -> list[Cell]:
    route = " \u2192 ".join(case.source.title(system) or system for system in condition.route)
    state = Mark(condition.state, "good" if condition.accepted else "warn")
    return [case.source.named(condition.id), route, case.source.named(condition.holder), state]
