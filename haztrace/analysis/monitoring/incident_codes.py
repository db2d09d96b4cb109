"""The codes of an operator's incident log, and how occurrences that match no hazard come to share a case."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from haztrace.graph_schema.records import Node
from haztrace.graph_schema.values import Value

CODE_FIELD = "incident_code"
NOT_RELEVANT = "not safety-relevant"
MOST_SINGLE_CASES = 20  # from one file; any more occurrences without a code share one case
_SETTING = "incident code "


def plain_code(code: str) -> str:
    """A code whatever its case and spacing. Its signs count, since 1.10 is not 11.0."""
    return " ".join(code.casefold().split())


def code_of(occurrence: Node) -> str:
    """The code as its file wrote it, or nothing."""
    return str(occurrence.fields.get(CODE_FIELD, ""))


def match_setting(code: str) -> str:
    """The name of the setting that remembers what a code means."""
    return _SETTING + plain_code(code)


def matches_in(settings: Mapping[str, Value]) -> dict[str, str]:
    """By plain code, the id that it is matched to, or NOT_RELEVANT."""
    return {name.removeprefix(_SETTING): str(value) for name, value in settings.items() if name.startswith(_SETTING)}


def sharing_a_case(unmatched: Sequence[Node]) -> dict[str, list[Node]]:
    """For each occurrence that matches no hazard, all those that one case stands for, in the order given."""
    uncoded = Counter(node.source_file for node in unmatched if not code_of(node))
    groups: dict[tuple[str, str], list[Node]] = defaultdict(list)
    for node in unmatched:
        if code_of(node):
            groups["code", plain_code(code_of(node))].append(node)
        elif node.source_file and uncoded[node.source_file] > MOST_SINGLE_CASES:
            groups["file", node.source_file].append(node)
        else:
            groups["alone", node.id].append(node)
    return {node.id: group for group in groups.values() for node in group}


def others_in_case(group: Sequence[Node]) -> str:
    """A sentence on what else the case of a group's occurrence stands for, or nothing."""
    if len(group) == 1:
        return ""
    code = code_of(group[0])
    alike = f"with the code '{code}'" if code else f"from {group[0].source_file}"
    return f" Its case stands for all {len(group):,} unmatched occurrences {alike}."
