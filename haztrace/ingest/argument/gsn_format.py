"""The words of gsn2x's format, which the import and the export share."""

import json
from typing import Any

from haztrace.graph_schema.areas import argument
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction

SUFFIX = ".gsn.yaml"
HEADING = "module"
RELATION = "->"  # a challenge may name the relation between two elements

# What haztrace adds to a file. gsn2x takes these for layers, and the import never keeps them.
OURS = "haztrace"
LOG_MARK, MODULES, STATE, ITEM = "haztraceLog", "haztraceModules", "haztraceState", "haztraceItem"
IN_MODULE, EVIDENCE, FURTHER_TARGETS = "haztraceModule", "haztraceEvidence", "haztraceAlsoChallenges"

_PREFIXES = {  # a longer one comes before the one that it starts with
    "CSn": argument.COUNTER_SOLUTION,
    "CG": argument.COUNTER_GOAL,
    "Sn": argument.SOLUTION,
    "G": argument.GOAL,
    "S": argument.STRATEGY,
    "C": argument.CONTEXT,
    "A": argument.ASSUMPTION,
    "J": argument.JUSTIFICATION,
}
NODE_TYPES = {name: name.title().replace(" ", "") for name in _PREFIXES.values()}


def type_by_prefix(element: str) -> str | None:
    """The type that an id such as Sn1 implies."""
    return next((name for prefix, name in _PREFIXES.items() if element.startswith(prefix)), None)


def module_named_by(file_name: str) -> str:
    """The name of a module that has no heading."""
    name = file_name
    for suffix in (".yaml", ".yml", ".gsn"):
        if name.lower().endswith(suffix):
            name = name[: -len(suffix)]
    return name or file_name


def kept_attributes(element: Node) -> dict[str, Any]:
    """The attributes from a file that haztrace has no use for. Anyone may have edited the field that holds them."""
    try:
        attributes = json.loads(str(element.fields.get("gsn_attributes", "{}")))
    except (ValueError, RecursionError):
        attributes = None
    return attributes if isinstance(attributes, dict) else {"attributes": element.fields["gsn_attributes"]}


def log_mark(transaction: Transaction) -> str:
    """What tells this log from any other: the hash of its first entry."""
    first = next(transaction.entries(), None)
    return first.head.hash if first else ""
