"""The Product Safety Plan as the log holds it: what fills each part, and what the railway has approved."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from haztrace.analysis.hazards.steps import AGREED, Step, steps_of
from haztrace.analysis.hazards.terms import content, plain
from haztrace.analysis.ordering import by_id
from haztrace.analysis.programme.plan_parts import Support, parts
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.graph_schema.figures import all_figures
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import key

NO_PART = 0
_NUMBERS = re.compile(r"(?:parts? ?)?([0-9]{1,2})(?: ?(?:-|\u2013|to) ?([0-9]{1,2}))?")
_HAZARD_LOG = 6  # its causes and accidents belong to it, but are no support by themselves
# The plan states these, although editing one cancels no hazard's approval.
_STATED_FIELDS = (
    *("allocated", "developed_sil", "safety_class", "safety_case"),
    *("test_stage", "interval_days", "predefined_changes", "location"),
)


class PlanApproval(NamedTuple):
    """The railway's approval of one revision."""

    revision: Node
    step: Step

    @property
    def is_reworded(self) -> bool:
        """Whether the revision's own record has changed since, so that it may name another text."""
        return self.revision.changed_seq > self.step.entry


def parts_named(text: str) -> list[int]:
    """From '7', '1, 3 and 5', 'parts 9-11' or a part's title. Nothing where any of it is not understood."""
    number_of_title = {key(part.title): number for number, part in parts().items()}
    numbers: set[int] = set()
    whole = text.strip().lower()
    for piece in [whole] if key(whole) in number_of_title else re.split(r"\s*(?:[,;\n&]|\band\b)\s*", whole):
        found = _NUMBERS.fullmatch(piece)
        if key(piece) in number_of_title:
            numbers.add(number_of_title[key(piece)])
        elif found and 1 <= int(found[1]) <= int(found[2] or found[1]) <= len(parts()):
            numbers.update(range(int(found[1]), int(found[2] or found[1]) + 1))
        elif piece:
            return []
    return sorted(numbers)


def documents_by_part(log: LogSnapshot) -> dict[int, list[Node]]:
    """Those that name no part are under NO_PART."""
    documents: dict[int, list[Node]] = {number: [] for number in (NO_PART, *parts())}
    for node in by_id(log.of_kind("Document")):
        named = node.fields.get("psp_part", "")
        for number in parts_named(all_figures(named) if isinstance(named, float) else named) or [NO_PART]:
            documents[number].append(node)
    return documents


def items_of(log: LogSnapshot, support: Support) -> Iterator[Node]:
    """The live items that give this support."""
    for kind in support.kinds:
        for node in log.of_kind(kind):
            is_real = not node.is_placeholder and not node.is_heading
            if is_real and support.wanted(node) and support.wanted_link(log.graph, node):
                yield node


def missing_parts(log: LogSnapshot) -> list[int]:
    """Those to which no document is assigned, and which nothing in the log supports."""
    documents = log.derived(documents_by_part)
    missing = []
    for number, part in parts().items():
        if not documents[number] and not any(any(items_of(log, support)) for support in part.supports):
            missing.append(number)
    return missing


def plan_approvals(log: LogSnapshot) -> list[PlanApproval]:
    """Those of the live revisions, oldest first."""
    approvals = []
    for revision in log.of_kind("PlanRevision"):
        approvals += [
            PlanApproval(revision, step) for step in steps_of(log.graph, revision.id) if step.action == AGREED
        ]
    return sorted(approvals, key=lambda approval: (approval.step.entry, approval.revision.id))


def changed_parts(log: LogSnapshot, approval: Step) -> list[int]:
    """The parts that are no longer as the railway approved them."""
    approved = approval.about.split()
    digests = log.derived(plan_digest).split()
    return [number for number, then, now in zip(parts(), approved, digests, strict=True) if then != now]


def plan_digest(log: LogSnapshot) -> str:
    """A word for each part. It covers the items of the plan and the links between them, and no record of service."""
    contents = _contents(log)
    lines = {item: [_line_of(log.graph.nodes[item])] for item in set().union(*contents.values())}
    for link in log.graph.edges:
        if link.start in lines and link.end in lines:
            lines[link.start].append(str(link))
    words = []
    for number in parts():
        text = "\n".join(sorted(line for item in contents[number] for line in lines[item]))
        words.append(hashlib.sha256(text.encode()).hexdigest()[:12])
    return " ".join(words)


def _contents(log: LogSnapshot) -> dict[int, set[str]]:
    """The ids of the items in each part."""
    contents = defaultdict(set)
    contents[_HAZARD_LOG] = {node.id for node in (*log.of_kind("Cause"), *log.of_kind("Accident"))}
    for number, part in parts().items():
        nodes = list(log.derived(documents_by_part)[number])
        for support in part.supports:
            if not support.is_record:
                nodes += items_of(log, support)
        contents[number].update(node.id for node in nodes if not _is_stray_test(log, node))
    return contents


def _is_stray_test(log: LogSnapshot, node: Node) -> bool:
    """A test report may bring new tests every night. They join the plan once they verify something."""
    return node.kind == "Test" and not log.graph.ends(node.id, ("VERIFIES",))


def _line_of(node: Node) -> str:
    if node.kind == "ConfigItem":  # moving or upgrading a unit is service
        return f"{node.id} {plain(node.fields.get('predefined_changes'))}"
    stated = [f"{name}={plain(node.fields[name])}" for name in _STATED_FIELDS if name in node.fields]
    return " ".join([node.id, content(node), *stated])
