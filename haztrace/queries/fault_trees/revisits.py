"""Whether a tree's allocations were looked at again after its architecture changed."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from haztrace.analysis.fault_trees.study import Study
from haztrace.analysis.rules import Gap
from haztrace.analysis.rules import fault_trees as rules
from haztrace.errors import Problem, field_name
from haztrace.queries.survey import Survey

_ARCHITECTURE = ("gate", "k", "test_interval", "repair_time", "ccf_group", "beta", "state")
_REVISITING = ("allocated", "allocation_reviewed")


def allocations_not_revisited(survey: Survey, studies: Sequence[Study]) -> Iterator[Gap]:
    graph, trees = survey.graph, {}
    for study in studies:
        names = study.forest.under(study.top)
        if any("allocated" in study.forest.events[name] for name in names[:-1]):
            trees[study.top] = names
    if not trees:
        return
    changed, revisited = _last_entries(survey, {name for names in trees.values() for name in names})
    for top, names in trees.items():
        parts = [graph.nodes[one] for name in names for one in graph.starts(name, ["MODELLED_BY"])]
        changes = [(changed[name], name) for name in names]
        entry, item = max(changes + [(node.changed_seq, node.id) for node in parts if node.kind == "Component"])
        if entry > max(revisited[name] for name in names):
            remedy = (
                "Review the allocations, then change one or set "
                + field_name("allocation_reviewed")
                + f" of {top} to the date."
            )
            yield Gap(
                rules.NOT_REVISITED,
                top,
                Problem(f"{item} changed in entry {entry}, after {top} was allocated.", remedy),
            )


def _last_entries(survey: Survey, ids: set[str]) -> tuple[dict[str, int], dict[str, int]]:
    """For each event, the last entry that changed its architecture and the last that revisited its allocation."""
    changed: dict[str, int] = defaultdict(int)
    revisited: dict[str, int] = defaultdict(int)
    gates_of = defaultdict(list)
    for header, operation in survey.transaction.history(ids):
        if operation.type == "INPUT_OF" and operation.verb != "review":
            changed[operation.to] = header.seq
            gates_of[operation.item].append(operation.to)
        if operation.verb == "reinstate" or not operation.fields.keys().isdisjoint(_ARCHITECTURE):
            changed[operation.item] = header.seq
        if any(operation.fields.get(name, (None, None))[1] for name in _REVISITING):
            revisited[operation.item] = header.seq
    gone = gates_of.keys() - survey.graph.nodes.keys()
    for header, operation in survey.transaction.history(gone) if gone else ():
        for gate in gates_of[operation.item] if operation.verb == "retire" else ():
            changed[gate] = max(changed[gate], header.seq)
    return changed, revisited
