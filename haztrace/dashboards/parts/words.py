"""The schema's names and stored values, as people say them."""

from collections.abc import Iterable

from haztrace.graph_schema.phrases import counted, field_label, plural
from haztrace.reports.document import shown


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def worded(names: Iterable[str]) -> dict[str, str]:
    """As the options of a list."""
    return {name: sentence(name) for name in names}


def rule_label(name: str) -> str:
    return field_label(name.replace("-", "_"))


def count(number: int, noun: str) -> str:
    return counted(number, noun, plural(noun))


def figure(value: float | None) -> str:
    """A computed value, as the reports print it."""
    return "" if value is None else shown(float(value))
