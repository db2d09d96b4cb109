"""A tree straight from its files, with no log."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from haztrace.analysis.fault_trees.forest import Fields, Forest
from haztrace.analysis.fault_trees.study import Study
from haztrace.errors import InputError, did_you_mean
from haztrace.graph_schema.text import key
from haztrace.ingest.fault_trees.mef import MefModel, read_mef
from haztrace.ingest.files.xml_files import HEAD_BYTES, read_bytes, root_name

if TYPE_CHECKING:
    from haztrace.ingest.batch import Batch
    from haztrace.ingest.fault_trees.plain import PlainTrees
    from haztrace.platform.change_sets import Source


def read_study(paths: Sequence[Path], top: str | None, sheet: str | None = None, encoding: str | None = None) -> Study:
    paths = list({path.resolve(): path for path in paths}.values())
    models = [path for path in paths if root_name(read_bytes(path)[:HEAD_BYTES])]
    if not paths or 0 < len(models) < len(paths):
        raise InputError("Give either the Open-PSA files of one model or fault-tree tables. Import them to join both.")
    if not models:
        return _from_tables(paths, top, sheet, encoding)
    model = MefModel(read_mef(models))
    forest = model.forest()
    return Study(forest, _choose_top(forest, top, paths), warnings=model.warnings)


def _from_tables(paths: Sequence[Path], top: str | None, sheet: str | None, encoding: str | None) -> Study:
    from haztrace.graph_schema.matrices import DEFAULT_MATRIX
    from haztrace.ingest.batch import ImportOptions
    from haztrace.ingest.fault_trees.plain import plain_trees
    from haztrace.ingest.pipeline.reading import read_files

    batch = read_files(paths, DEFAULT_MATRIX, ImportOptions(sheet=sheet, encoding=encoding))
    trees = plain_trees(batch)
    forest = Forest()
    for item, draft in trees.events.items():
        forest.events[item] = {name: value for name, value in draft.values.items() if value is not None}
        forest.places[item] = str(draft.source)
    outside = {pair: source for pair, source in trees.parents.items() if pair[1] not in trees.events}
    for item, parent in (pair for pair in trees.parents if pair not in outside):
        forest.inputs.setdefault(parent, []).append(item)
    _question_loose_rows(batch, trees, forest, outside, is_chosen=top is not None)
    batch.raise_problems()
    top = _choose_top(forest, top or (next(iter(forest.events)) if len(forest.events) == 1 else None), paths)
    hazards: dict[str, Fields] = {}
    for hazard in [parent for item, parent in outside if item == top]:
        values = batch.items[hazard].values if hazard in batch.items else {}
        hazards[hazard] = {name: value for name, value in values.items() if value is not None}
    return Study(forest, top, hazards, warnings=tuple(batch.warnings))


def _question_loose_rows(
    batch: Batch, trees: PlainTrees, forest: Forest, outside: Mapping[tuple[str, str], Source], is_chosen: bool
) -> None:
    """A parent with no row may be a hazard, or a typing error that cuts off a branch. There is no log to ask."""
    inputs = {item for listed in forest.inputs.values() for item in listed}
    roots = [item for item in forest.events if item not in inputs]
    spellings = set(map(key, forest.events))
    unknown = {pair: source for pair, source in outside.items() if pair[1] not in batch.items and roots != [pair[0]]}
    for (item, parent), source in unknown.items():
        if item in inputs or not forest.is_gate(item) or key(parent) in spellings:
            batch.problem(source, trees.undefined_parent(item, parent))
    if len(roots) > 1:
        placed = {item for item, _ in outside}
        for item in roots:
            if item not in placed and not forest.is_gate(item):
                batch.problem(trees.events[item].source, trees.no_parent(item))
    if not batch.problems:
        _question_assumed_hazards(batch, trees, unknown, is_chosen)


def _question_assumed_hazards(
    batch: Batch, trees: PlainTrees, unknown: Mapping[tuple[str, str], Source], is_chosen: bool
) -> None:
    for (item, parent), source in unknown.items():
        if is_chosen:
            batch.warn(source, f"the parent {parent} of {item} has no row, and is taken to be a hazard.")
        else:
            remedy = "If it is a hazard, choose a tree with --top."
            batch.problem(source, f"{trees.undefined_parent(item, parent)} {remedy}")


def _choose_top(forest: Forest, top: str | None, paths: Sequence[Path]) -> str:
    forest.under(*forest.inputs)
    files = ", ".join(path.name for path in paths)
    tops = forest.tops()
    if top is not None and top not in forest.events:
        raise InputError(f"There is no event '{top}' in {files}.{did_you_mean(top, forest.events)}")
    if top is None and not tops:
        raise InputError(
            f"There is no fault tree in {files}. A table needs the headings id, parent and gate; a model needs a gate."
        )
    if top is None and len(tops) > 1:
        shown = ", ".join(tops[:10]) + ", ..." * (len(tops) > 10)
        raise InputError(f"There are {len(tops)} top events in {files}: {shown}. Choose one with --top.")
    return top or tops[0]
