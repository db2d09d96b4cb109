"""Open-PSA models as items of the log."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from haztrace.analysis.fault_trees.forest import parameters_used
from haztrace.analysis.subgraph import reach
from haztrace.errors import InputError
from haztrace.graph_schema.areas.fault_trees import FAULT_EVENT
from haztrace.graph_schema.declarations import Value
from haztrace.graph_schema.text import parse_name
from haztrace.ingest.batch import Batch, Draft
from haztrace.ingest.fault_trees.mef import MefModel, read_mef, separate_models
from haztrace.ingest.fault_trees.merging import merge_trees
from haztrace.platform.change_sets import Source
from haztrace.platform.store import Transaction

# What a model says in full, so that a revision which leaves one out clears it.
_STATED = [name for name, field in FAULT_EVENT.fields.items() if field.meaningful]
_STATED = [name for name in _STATED if name not in ("title", "description", "unit")]


def read_models(paths: Sequence[Path], batch: Batch) -> None:
    """`paths` are all the Open-PSA files of one import, since a model may span several."""
    models = separate_models(read_mef(paths))
    if len({model.name for model in models}) < len(models):
        raise InputError("Two of the Open-PSA models are in files of the same name. Rename one.")
    for model in models:
        model.name = batch.options.prefix + model.name
        batch.tables |= {Source(file.name, "", 0): "Open-PSA model" for file in model.files}
        batch.warnings += model.warnings
        if not any(model.definitions()):
            raise InputError(f"{model.files[0].name} defines no gate, event or parameter. Check the export.")
        batch.with_log.append(partial(_enter, model, batch))


def _enter(model: MefModel, batch: Batch, transaction: Transaction) -> None:
    ids = _choose_ids(model, batch, transaction)
    forest = model.forest(ids.__getitem__)
    known = transaction.graph.nodes(ids.values())
    for own, file, definition in model.definitions():
        item = ids[own]
        source = Source(file.name, "", definition.line)
        is_event = item in forest.events
        values: dict[str, Value | None] = dict.fromkeys(_STATED if is_event else ())
        values |= {} if item in known else {"title": definition.name}
        values |= forest.events[item] if is_event else forest.parameters[item]
        values |= {"mef_model": model.name, "mef_name": own}
        if values.get("ccf_group"):
            values["ccf_group"] = f"{model.name}.{values['ccf_group']}"
        with batch.noting(source):
            batch.add(Draft(parse_name(item, "name"), "FaultEvent" if is_event else "FaultParameter", values, source))
        for one in forest.inputs.get(item, ()):
            batch.link(one, "INPUT_OF", item, source)
        used = parameters_used(values.items()) if is_event else []
        for parameter in sorted(reach(used, lambda name: parameters_used(forest.parameters[name].items()))):
            batch.link(parameter, "MODELLED_BY", item, source)
    merge_trees(transaction, batch, list(ids.values()), forest.places)


def _choose_ids(model: MefModel, batch: Batch, transaction: Transaction) -> dict[str, str]:
    """Names are kept as ids, unless something else has one of them: then the model's name goes in front."""
    plain = {own: batch.options.prefix + own for own, _, _ in model.definitions()}
    qualified = {own: f"{model.name}.{own}" for own in plain}
    nodes = transaction.graph.nodes([*plain.values(), *qualified.values()])
    mine = {item for item, node in nodes.items() if node.fields.get("mef_model") == model.name}
    taken = [item for item in plain.values() if item not in mine and (item in nodes or item in batch.items)]
    if taken and not mine:
        batch.warn(
            Source(model.files[0].name, "", 0),
            f"the name {taken[0]} is already in use, so the ids of this model start with '{model.name}.'.",
        )
    return {
        own: qualified[own] if qualified[own] in mine or (taken and item not in mine) else item
        for own, item in plain.items()
    }
