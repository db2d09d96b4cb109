"""Comparing what two occurrences say."""

from collections.abc import Mapping

from haztrace.graph_schema.areas.monitoring import FACETS
from haztrace.graph_schema.kinds import field_named
from haztrace.graph_schema.values import Value

Values = Mapping[str, Value | None]


def disagreements(old: Values, new: Values) -> set[str]:
    """The significant fields that both occurrences fill in, with different values."""
    shared = (name for name, value in new.items() if value is not None and old.get(name) is not None)
    differing = (name for name in shared if old[name] != new[name] and _plain(old[name]) != _plain(new[name]))
    return {name for name in differing if field_named("Occurrence", name).meaningful}


def day_in(values: Values) -> str:
    return str(values.get("date"))[:10]


def wording(values: Values) -> tuple[str, ...]:
    return tuple(_plain(values.get(name)) for name in ("description", *FACETS))


def details(values: Values) -> tuple[str, ...]:
    """Ids are made from these, so they must never change."""
    return _plain(values.get("date")), _plain(values.get("start")), *wording(values)


def _plain(value: Value | None) -> str:
    return " ".join(str(value or "").casefold().split())
