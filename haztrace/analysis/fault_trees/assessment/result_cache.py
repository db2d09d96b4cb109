"""Answers are kept for the life of the process, by all that a tree says, so an unchanged one is not solved again."""

import hashlib
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from haztrace.analysis.fault_trees.forest import parameters_used
from haztrace.analysis.fault_trees.study import Study
from haztrace.analysis.hazards.rate_limits import stated_limits
from haztrace.analysis.subgraph import reach

T = TypeVar("T")

_MOST_ANSWERS = 50_000
_ANSWERS: dict[Hashable, Any] = {}


def cached(work: Callable[..., T], study: Study, *arguments: Hashable) -> T:
    """`work` must use nothing of the hazards but their ids and limits, and its answer must never be changed."""
    question = (work, _fingerprint(study), arguments)
    answer: T | None = _ANSWERS.get(question)
    if answer is None:
        if len(_ANSWERS) >= _MOST_ANSWERS:
            _ANSWERS.clear()
        answer = _ANSWERS[question] = work(study, *arguments)
    return answer


def _fingerprint(study: Study) -> bytes:
    forest = study.forest
    events = {name: forest.events[name] for name in reach([study.top], forest.inputs_and_sub_trees)}
    if groups := {fields.get("ccf_group") for fields in events.values() if "ccf_model" in fields}:
        events |= {name: fields for name, fields in forest.events.items() if fields.get("ccf_group") in groups}
    used = [name for fields in events.values() for name in parameters_used(fields.items())]
    parameters = reach(used, lambda name: parameters_used(forest.parameters.get(name, {}).items()))
    content = (
        study.top,
        study.unit,
        [(name, forest.observed[name]) for name in sorted(forest.observed.keys() & events.keys())],
        [(name, stated_limits(fields, matrix=study.matrix)) for name, fields in study.hazards.items()],
        [
            (name, sorted(events[name].items()), forest.inputs.get(name), forest.sub_hazards.get(name))
            for name in sorted(events)
        ],
        [(name, sorted(forest.parameters.get(name, {}).items())) for name in sorted(parameters)],
    )
    return hashlib.sha256(ascii(content).encode()).digest()
