"""Fault trees as they were written down, in a file or in the log, before any calculation."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NoReturn, TypeVar

from haztrace.analysis.fault_trees.expressions import Expression, from_text, parameters_in
from haztrace.analysis.fault_trees.observations import Observation, units_running
from haztrace.errors import InputError, field_name
from haztrace.graph_schema.areas.fault_trees import FAULT_EVENT, read_number
from haztrace.graph_schema.declarations import Value
from haztrace.graph_schema.text import key

T = TypeVar("T")
Fields = Mapping[str, Value]


@dataclass
class Forest:
    events: dict[str, Fields] = field(default_factory=dict)  # gates too; the fields are those of a FaultEvent
    inputs: dict[str, list[str]] = field(default_factory=dict)
    parameters: dict[str, Fields] = field(default_factory=dict)
    places: dict[str, str] = field(default_factory=dict)  # where in a file each was defined
    # By event, the hazards that it models and that have a tree, each with its top events.
    sub_hazards: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    observed: dict[str, list[Observation]] = field(default_factory=dict)  # in service, by event or top

    def tops(self) -> list[str]:
        used = {name for inputs in self.inputs.values() for name in inputs}
        return [name for name in self.events if name not in used and self.is_gate(name)]

    def is_gate(self, name: str) -> bool:
        return "gate" in self.events[name] or bool(self.inputs.get(name))

    def under(self, *tops: str) -> list[str]:
        """The tops and all below them, each after its inputs."""
        return bottom_up(tops, lambda name: self.inputs.get(name, ()), self.refuse_loop)

    def inputs_and_sub_trees(self, name: str) -> list[str]:
        """The inputs of a gate, and the top events of the hazards that it models."""
        below = list(self.inputs.get(name, ()))
        for tops in self.sub_hazards.get(name, {}).values():
            below += tops
        return below

    def joining(self, name: str, tops: list[str], title: str = "") -> "Forest":
        """A copy with a new gate that is true when any of these tops is."""
        events = self.events | {name: {"gate": "or", "title": title}}
        return replace(self, events=events, inputs=self.inputs | {name: tops})

    def contradiction(self, name: str, rate: float | None) -> str | None:
        """A message if the record in service shows that this rate of a gate or an event is too low."""
        for observation in self.observed.get(name, ()):
            if rate is not None and observation.contradicts(rate * units_running(self.events[name])):
                return observation.against(name, rate)
        return None

    def text(self, name: str, field: str) -> str:
        return str(self.events[name].get(field, ""))

    def number(self, name: str, field: str) -> float | None:
        """Text is read again, since an older log may hold anything in a field that is now declared."""
        value = self.events[name].get(field)
        if not isinstance(value, str):
            return value
        try:
            return read_number(field, value)
        except InputError as error:
            self.refuse(name, "has a wrong " + field_name(field) + ": " + error.message)

    def choice(self, name: str, field: str) -> str:
        value, choices = self.text(name, field), FAULT_EVENT.fields[field].choices
        if not value or value in choices:
            return value
        if choice := next((choice for choice in choices if key(choice) == key(value)), None):
            return choice
        self.refuse(name, f"has the {field} '{value}'. Use one of {', '.join(choices)}.")

    def expression(self, name: str, fields: Fields, field: str = "expression") -> Expression:
        try:
            return from_text(str(fields.get(field, "")))
        except InputError as error:
            self.refuse(name, "has a wrong " + field_name(field) + ": " + error.message)

    def refuse(self, name: str, problem: str) -> NoReturn:
        place = f"{self.places[name]}: " if name in self.places else ""
        raise InputError(f"{place}{name} " + problem)

    def refuse_loop(self, loop: list[str]) -> NoReturn:
        shown = loop if len(loop) <= 12 else [*loop[:6], "...", *loop[-5:]]
        self.refuse(loop[0], f"depends on itself, in the loop {' > '.join(shown)}. Remove one of these inputs.")


def parameters_used(fields: Iterable[tuple[str, object]]) -> list[str]:
    """The parameters that the expressions among these fields name."""
    used = []
    for name, text in fields:
        if name in ("expression", "ccf_factors"):
            with suppress(InputError):  # it is refused, by name, when the tree is calculated
                used += parameters_in(from_text(str(text)))
    return used


def bottom_up(
    tops: Iterable[T], below: Callable[[T], Iterable[T]], on_loop: Callable[[list[T]], object] | None = None
) -> list[T]:
    """Depth first and without recursion: each once, after all that is below it."""
    done: dict[T, None] = {}
    path: dict[T, None] = {}
    waiting = [iter(tops)]
    while waiting:
        for item in waiting[-1]:
            if item in done:
                continue
            if item in path:
                assert on_loop
                on_loop([*list(path)[list(path).index(item) :], item])
                continue
            path[item] = None
            waiting.append(iter(below(item)))
            break
        else:
            waiting.pop()
            if path:
                done[path.popitem()[0]] = None
    return list(done)
