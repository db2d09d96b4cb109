"""Whether a tree's allocations were looked at again after its architecture changed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple, Protocol

from haztrace.analysis.fault_trees.assessment.trees import well_formed_trees
from haztrace.analysis.snapshot import Fact, LogSnapshot
from haztrace.graph_schema.declarations import Value

_ARCHITECTURE = ("gate", "k", "test_interval", "repair_time", "diagnostic_coverage", "ccf_group", "beta", "state")
_REVISITING = ("allocated", "allocation_reviewed")


class Edit(Protocol):
    """An operation of the journal. `type` and `to` are those of a link, and `fields` holds old and new values."""

    @property
    def verb(self) -> str: ...
    @property
    def item(self) -> str: ...
    @property
    def kind(self) -> str: ...
    @property
    def type(self) -> str: ...
    @property
    def to(self) -> str: ...
    @property
    def fields(self) -> Mapping[str, tuple[Value | None, Value | None]]: ...


class TreeHistory(NamedTuple):
    """What has happened to some events. The numbers are those of journal entries."""

    edits: list[tuple[int, Edit]]  # of the events and their links, oldest first
    retired_inputs: dict[str, int]  # when each former input that is now retired was retired


TREE_HISTORY: Fact[TreeHistory] = Fact("fault_trees", "the history of the events of `allocated_trees`")
ALL_TREE_EDITS: Fact[list[tuple[int, Edit]]] = Fact(
    "fault_trees", "the edits of every event, retired or not, and of each hazard that ever had a tree, oldest first"
)


def allocated_trees(log: LogSnapshot) -> dict[str, list[str]]:
    """By top event, the gates and events of each tree that has a rate allocated below its top."""
    trees = {}
    for study in well_formed_trees(log):
        names = study.forest.under(study.top)
        if any("allocated" in study.forest.events[name] for name in names if name != study.top):
            trees[study.top] = names
    return trees


def last_changed(history: TreeHistory) -> dict[str, int]:
    """For each event, the last entry that changed its architecture: its gate, its inputs or its tests."""
    changed: dict[str, int] = defaultdict(int)
    for entry, edit in history.edits:
        if edit.type == "INPUT_OF" and edit.verb != "review":
            changed[edit.to] = max(changed[edit.to], entry, history.retired_inputs.get(edit.item, 0))
        if edit.verb == "reinstate" or any(name in edit.fields for name in _ARCHITECTURE):
            changed[edit.item] = max(changed[edit.item], entry)
    return changed


def last_revisited(history: TreeHistory) -> dict[str, int]:
    """For each event, the last entry that set its allocation or recorded a review of it."""
    revisited: dict[str, int] = defaultdict(int)
    for entry, edit in history.edits:
        for name, (_, new_value) in edit.fields.items():
            if name in _REVISITING and new_value:
                revisited[edit.item] = entry
    return revisited
