"""The schema's names and stored values, as people say them."""

import re
from collections.abc import Iterable

from haztrace.graph_schema.phrases import counted
from haztrace.reports.document import shown
from haztrace.reports.labels import field_label

_KINDS = {"ConfigItem": "Configuration item", "FaultEvent": "Fault-tree event"}


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def worded(names: Iterable[str]) -> dict[str, str]:
    """As the options of a list."""
    return {name: sentence(name) for name in names}


def rule_label(name: str) -> str:
    return field_label(name.replace("-", "_"))


def kind_label(kind: str) -> str:
    return _KINDS.get(kind) or re.sub(r"(?<=[a-z])(?=[A-Z])", " ", kind).capitalize()


def count(number: int, noun: str) -> str:
    return counted(number, noun, plural(noun))


def plural(noun: str) -> str:
    return re.sub(r"(?<=[^aeiou])y$", "ie", noun) + "s"


def figure(value: float | None) -> str:
    """A computed value, as the reports print it."""
    return "" if value is None else shown(float(value))
