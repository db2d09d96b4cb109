"""Missed targets that went away only because a limit was loosened, or a part of the tree was dropped."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from haztrace.analysis.fault_trees.assessment.past_trees import TREE_LINKS, PastTrees
from haztrace.analysis.fault_trees.assessment.revisits import Edit
from haztrace.analysis.fault_trees.assessment.trees import AssessedTree
from haztrace.analysis.hazards.rate_limits import stated_limits
from haztrace.errors import InputError
from haztrace.graph_schema.areas.fault_trees import read_number
from haztrace.graph_schema.declarations import Value

_HAZARD_LIMITS = ("threshold", "mtthe", "residual_frequency")
_FIGURES = ("rate", "probability", "expression", "ccf_group", "beta")  # without one, some failures are left out


class Loosening(NamedTuple):
    """One edit that makes a target easier to meet, although no failure became rarer."""

    entry: int
    edit: Edit
    field: str = ""  # of an edit of fields

    def __str__(self) -> str:
        edit = self.edit
        if edit.verb == "unlink":
            return f"the link {edit.item} {edit.type} {edit.to} was removed"
        if edit.verb == "retire":
            return f"{edit.item} was retired"
        old, new = (_shown(value) for value in edit.fields[self.field])
        if edit.fields[self.field][1] is not None:
            return f"the {self.field} of {edit.item} went from {old} to {new}"
        return f"the {self.field} of {edit.item} was cleared"

    def undo(self, trees: PastTrees) -> None:
        """Take it back."""
        edit = self.edit
        if edit.verb == "unlink":
            trees.links[edit.to].add((edit.type, edit.item))
        elif edit.verb == "retire":
            trees.retired.discard(edit.item)
        elif self.field not in _FIGURES:
            trees.set(edit.item, self.field, edit.fields[self.field][0])
        elif not trees.fields[edit.item].get(self.field):  # a figure that was given again since stands
            trees.set(edit.item, self.field, edit.fields[self.field][0])
            trees.set(edit.item, "state", None)


class SetAside(NamedTuple):
    """A target that was missed, and would be missed still without some loosenings."""

    owner: str  # the hazard, or the top event of a tree that has none
    name: str  # the gate or event that missed it, or the owner
    rate: float
    target: float
    loosenings: list[Loosening]


def targets_set_aside(trees: PastTrees, edits: Sequence[tuple[int, Edit]], owners: Sequence[str]) -> Iterator[SetAside]:
    """`trees` starts empty, and `edits` are all those of events and their hazards, with their entries, oldest first."""
    loosenings = [one for entry, edit in edits for one in _loosenings(trees, entry, edit)]
    if not loosenings:
        return
    entries = {one.entry for one in loosenings}
    missed_earlier = []
    for entry, group in groupby(edits, key=lambda pair: pair[0]):
        if entry in entries:
            touched = {one.edit.to or one.edit.item for one in loosenings if one.entry == entry}
            for owner in owners:
                if not touched.isdisjoint(trees.below(owner)):
                    missed_earlier.append((entry, owner, _missed(trees, owner)))
        for _, edit in group:
            trees.apply(edit)

    reported = set()
    for entry, owner, missed in missed_earlier:
        answered = missed.keys() - _missed(trees, owner).keys()
        if not answered or owner in reported:
            continue
        later = [one for one in loosenings if one.entry >= entry and not _is_move(one, edits, trees, owner)]
        unloosened = trees.copy()
        for loosening in reversed(later):
            loosening.undo(unloosened)
        missed_still = _missed(unloosened, owner)
        names = sorted(answered & missed_still.keys(), key=lambda name: (name != owner, name))
        if names:
            reported.add(owner)
            below = unloosened.below(owner)
            causes = [one for one in later if (one.edit.to or one.edit.item) in below]
            yield SetAside(owner, names[0], *missed_still[names[0]], causes)


def _is_move(loosening: Loosening, edits: Sequence[tuple[int, Edit]], trees: PastTrees, owner: str) -> bool:
    """Whether an unlinked event has a newer place in the same tree, as when a second channel is put beside it."""
    removed = loosening.edit
    if removed.verb != "unlink" or removed.type == "MODELLED_BY":
        return False
    linked_in = {edit.to: entry for entry, edit in edits if edit.verb == "link" and edit.item == removed.item}
    in_tree = trees.below(owner)
    for gate, entry in linked_in.items():
        if entry > linked_in.get(removed.to, 0) and gate in in_tree and removed.item in trees.starts(gate):
            return True
    return False


def _missed(trees: PastTrees, owner: str) -> dict[str, tuple[float, float]]:
    """The rate and the target of all that misses one. The top goes by the name of its owner."""
    study = trees.study(owner)
    if study is None:
        return {}
    missed = {}
    for name, comparison in AssessedTree(study).figures.comparisons.items():
        if comparison.status == "missed" and comparison.rate and comparison.target:
            missed[owner if name == study.top else name] = (comparison.rate, comparison.target)
    return missed


def _loosenings(trees: PastTrees, entry: int, edit: Edit) -> Iterator[Loosening]:
    if edit.verb == "unlink" and edit.type in TREE_LINKS:
        if edit.type != "MODELLED_BY" or edit.item in trees.hazards:
            yield Loosening(entry, edit)
    elif edit.verb == "retire":
        yield Loosening(entry, edit)
    elif edit.verb == "edit":
        for name, (old, new) in edit.fields.items():
            if old is not None and _is_looser(trees, edit.item, name, old, new):
                yield Loosening(entry, edit, name)


def _is_looser(trees: PastTrees, item: str, name: str, old: Value, new: Value | None) -> bool:
    if item not in trees.hazards and name in _FIGURES:
        return new is None or new == 0
    if name not in (_HAZARD_LIMITS if item in trees.hazards else ("allocated",)):
        return False
    return _limit(trees, name, new) > _limit(trees, name, old)


def _limit(trees: PastTrees, name: str, value: Value | None) -> float:
    """The rate that a field allows. One that is empty or cannot be read allows any."""
    limits = []
    if value is not None and name != "allocated":
        limits = stated_limits({name: value}, matrix=trees.matrix)
    elif value is not None:
        try:
            limits = stated_limits({}, allocated=read_number(name, value) if isinstance(value, str) else value)
        except InputError:
            limits = []
    return limits[0].rate if limits else float("inf")


def _shown(value: Value | None) -> str:
    return f"{value:.4g}" if isinstance(value, float) else str(value)
