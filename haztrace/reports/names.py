"""Reports and exports count the items that name people, unless names are asked for."""

from collections import Counter
from collections.abc import Iterable

from haztrace.graph_schema.areas.programme.training import PERSONAL_KINDS
from haztrace.graph_schema.phrases import counted, kind_label


def personal_counts(kinds: Iterable[str]) -> str:
    """Such as "3 trainees and 5 training records", given the kind of each item. It is empty if none names a person."""
    counts = Counter(kinds)
    return " and ".join(counted(counts[kind], kind_label(kind).lower()) for kind in PERSONAL_KINDS if counts[kind])
