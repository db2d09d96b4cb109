"""Diagnostic coverage: the share of an event's failures that diagnostics find at once."""

from collections.abc import Iterator, Sequence

from haztrace.analysis.fault_trees.forest import Forest
from haztrace.errors import InputError, field_name
from haztrace.graph_schema.areas.fault_trees import read_number
from haztrace.graph_schema.text import excerpt, is_filler

FIELD = "diagnostic_coverage"
DETECTED = " (detected)"  # after the name of each part of an event
UNDETECTED = " (undetected)"


def coverage_of(forest: Forest, name: str) -> float | None:
    """None where the event is not split. A figure that cannot be read takes no credit for diagnostics.

    The field is plain text, because an older log may hold anything under its name. So nothing here is refused.
    """
    fields = forest.events[name]
    if "rate" not in fields or "repair_time" not in fields or not _is_given(forest, name):
        return None
    return _read(forest.text(name, FIELD)) or 0.0


def whole_event(part: str) -> str:
    """The event of which this is the detected or the undetected part."""
    return part.removesuffix(DETECTED).removesuffix(UNDETECTED)


def coverage_warnings(forest: Forest, names: Sequence[str]) -> Iterator[str]:
    """For each event whose coverage earns it no credit, why."""
    for name in names:
        if not _is_given(forest, name):
            continue
        text = forest.text(name, FIELD)
        subject = "The " + field_name(FIELD) + f" of {name}"
        if "rate" not in forest.events[name]:
            yield subject + " is not used. Put it on an event that has a rate."
        elif _read(text) is None:
            yield subject + f", '{excerpt(text)}', cannot be read and earns no credit. Write it like 0.9 or 90%."
        elif "repair_time" not in forest.events[name]:
            yield subject + " is not used. Give the event a " + field_name("repair_time") + " for detected failures."


def _is_given(forest: Forest, name: str) -> bool:
    text = forest.text(name, FIELD)
    return bool(text) and (_read(text) is not None or not is_filler(text))


def _read(text: str) -> float | None:
    """A number above 1 can only be a percentage, as under the heading 'Diagnostic coverage (%)'."""
    for written in (text, text + "%"):
        try:
            return read_number("probability", written)
        except InputError:
            continue
    return None
