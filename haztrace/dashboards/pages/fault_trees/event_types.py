"""The types of gate and event that a person chooses from, and the fields that apply to each."""

from collections.abc import Mapping
from typing import NamedTuple

from haztrace.graph_schema.areas.fault_trees import GATES
from haztrace.graph_schema.declarations import Value


class EventType(NamedTuple):
    """`figures` decide the rate, and are cleared when the type changes. `notes` are kept."""

    label: str
    figures: tuple[str, ...] = ()
    notes: tuple[str, ...] = ("allocated",)


_REDUNDANT = ("allocated", "ccf_analysis")
_SOURCED = ("allocated", "source", "population", "developed_sil", "justification")
_OF_A_RATE = ("rate", "test_interval", "repair_time", "diagnostic_coverage", "ccf_group", "beta")

TYPES = {
    "rate": EventType("Event with a failure rate", _OF_A_RATE, _SOURCED),
    "probability": EventType("Event with a fixed probability", ("probability", "ccf_group", "beta"), _SOURCED),
    "undeveloped": EventType("Event with no figure yet"),
    "or": EventType("OR gate: any input"),
    "and": EventType("AND gate: all inputs", notes=_REDUNDANT),
    "atleast": EventType("Voting gate: k of the inputs", ("k",), _REDUNDANT),
    "inhibit": EventType("INHIBIT gate: an input and a condition", notes=_REDUNDANT),
    "xor": EventType("XOR gate"),
    "not": EventType("NOT gate"),
    "nand": EventType("NAND gate"),
    "nor": EventType("NOR gate"),
    "transfer": EventType("Transfer: passes on one input"),
    "state": EventType("House event: true or false", ("state",), ()),
    "expression": EventType("Event with an Open-PSA expression", ("expression",), _SOURCED),
}


def type_of(fields: Mapping[str, Value]) -> str:
    """The key in TYPES for a stored gate or event."""
    if fields.get("gate") in GATES:
        return str(fields["gate"])
    for figure in ("rate", "probability", "state", "expression"):
        if figure in fields:
            return figure
    return "undeveloped"


def change_of_type(old: str, new: str) -> dict[str, str]:
    """The fields to set or clear, as a user would type them."""
    if old == new:
        return {}
    cleared = [name for name in TYPES[old].figures if name not in TYPES[new].figures]
    return dict.fromkeys(cleared, "") | {"gate": new if new in GATES else ""}
