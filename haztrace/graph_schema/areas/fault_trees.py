"""Fault trees and barriers. Every link of a tree points towards the hazard, the way an impact travels."""

import re
from collections.abc import Callable

from haztrace.errors import InputError
from haztrace.graph_schema.declarations import Field, FieldType, Kind, LinkType
from haztrace.graph_schema.text import excerpt
from haztrace.graph_schema.values import parse_number

GATES = ("or", "and", "atleast", "xor", "not", "nand", "nor", "inhibit", "transfer")
CCF_MODELS = ("beta-factor", "MGL", "alpha-factor", "phi-factor")
_ZERO = re.compile(r"0+([.,]0*)?(e[+-]?\d+)?", re.IGNORECASE)
_OTHER_UNIT = re.compile(r"(?i)(?<![a-z])(fit|fpmh|year|yr|month|week|day|minute|km|mile|demand|train|operating)s?\b")


def _from_zero(text: str) -> float:
    return 0.0 if _ZERO.fullmatch(text) else parse_number(text)


def _rate(text: str) -> float:
    return 0.0 if _ZERO.fullmatch(text) else _per_hour(text)


def _per_hour(text: str) -> float:
    if _OTHER_UNIT.search(text):
        advice = "Give a plain number per hour, and put `train hour` or `operating hour` in the column unit."
        raise InputError(f"'{excerpt(text)}' would mix another unit with hours. {advice}")
    return parse_number(text, per_hour=True)


def _fraction(text: str) -> float:
    number = _from_zero(text[:-1].strip()) / 100 if text.endswith("%") else _from_zero(text)
    if number > 1:
        raise InputError(f"'{excerpt(text)}' is above 1. Write it like 0.02 or 2%.")
    return number


def _hours(text: str) -> float:
    if _OTHER_UNIT.search(text):
        raise InputError(f"'{excerpt(text)}' would mix another unit with hours. Convert it: a year is 8760.")
    hours = parse_number(re.sub(r"(?i)\s*h(ours?|rs?)?$", "", text))
    if not 1e-6 <= hours <= 1e9:
        raise InputError(f"'{excerpt(text)}' is out of range for a time in hours. Write it like 8760 or 0.5.")
    return hours


def _whole(text: str, highest: int = 10**6) -> float:
    number = _from_zero(text)
    if not number.is_integer() or number > highest:
        raise InputError(f"'{excerpt(text)}' is not a whole number up to {highest:,}. Write it like 2.")
    return number


def _error_factor(text: str) -> float:
    if (number := parse_number(text)) < 1:
        raise InputError(f"'{excerpt(text)}' is below 1. Give the 95th percentile over the median, such as 3.")
    return number


_NUMBERS: dict[str, Callable[[str], float]] = {
    "k": _whole,
    "rate": _rate,
    "probability": _fraction,
    "test_interval": _hours,
    "repair_time": _hours,
    "beta": _fraction,
    "error_factor": _error_factor,
    "allocated": _per_hour,
    "weight": parse_number,
    "developed_sil": lambda text: _whole(re.sub(r"(?i)^sil[ -]?", "", text), highest=4),
    "requantify_days": parse_number,
    "order": _whole,
}
_LABELS = {
    "k": "Inputs needed (k)",
    "rate": "Rate (per hour)",
    "test_interval": "Proof-test interval (hours)",
    "repair_time": "Repair time (hours)",
    "diagnostic_coverage": "Diagnostic coverage (0.9 or 90%)",
    "allocated": "Allocated rate (per hour)",
    "ccf_group": "Common-cause group",
}


def read_number(name: str, text: str) -> float:
    """The value of a numeric field of an event."""
    return _NUMBERS[name](text)


def _fields(names: str, meaningful: bool = True) -> list[Field]:
    fields = []
    for name in names.split():
        field_type: FieldType = "number" if name in _NUMBERS else "text"
        fields.append(Field(name, field_type, meaningful, parse=_NUMBERS.get(name), label=_LABELS.get(name, "")))
    return fields


FAULT_EVENT = Kind(
    "FaultEvent",
    "A gate or a basic event of a fault tree",
    (
        Field("gate", choices=GATES),
        *_fields("k rate test_interval repair_time diagnostic_coverage probability expression error_factor"),
        Field("state", choices=("true", "false")),
        Field("unit", choices=("operating hour", "train hour")),
        *_fields("ccf_group beta ccf_factors"),
        Field("ccf_model", choices=CCF_MODELS),
        *_fields("allocated weight source population developed_sil", meaningful=False),
        *_fields("ccf_analysis justification margin_reason authorities requantify_days", meaningful=False),
        Field("quantified_on", "date", meaningful=False),
        Field("allocation_reviewed", "date", meaningful=False),
        *_fields("mef_model mef_name", meaningful=False),
    ),
    label="Fault-tree event",
    report=None,
)
KINDS = (
    FAULT_EVENT,
    Kind(
        "FaultParameter",
        "A named value that fault trees use",
        (Field("expression"), *_fields("mef_model mef_name", meaningful=False)),
        stands_alone=True,
        report=None,
    ),
    Kind(
        "Barrier",
        "Something that stands between a hazard and an accident",
        (*_fields("probability order"), Field("source", meaningful=False)),
        report=None,
    ),
)
LINK_TYPES = (
    LinkType(
        "MODELLED_BY",
        (("Cause Hazard Component Requirement Mitigation FaultParameter", "FaultEvent"),),
        ("modelled by", "models"),
        roles={"approval"},
    ),
    LinkType(
        "INPUT_OF",
        (("FaultEvent", "FaultEvent"),),
        ("input of", "has input"),
        roles={"approval", "precursor", "tree"},
        can_be_suspect=False,
    ),
    LinkType(
        "TOP_EVENT_OF",
        (("FaultEvent", "Hazard"),),
        ("top event of", "has fault tree"),
        roles={"approval", "precursor", "tree"},
    ),
    LinkType("GUARDS", (("Barrier", "Hazard"),), ("guards", "guarded by"), roles={"approval"}),
    LinkType("PREVENTS", (("Barrier", "Accident"),), ("prevents", "prevented by"), roles={"context"}),
    LinkType("LIMITS_TO", (("Barrier", "Accident"),), ("limits the harm to", "milder outcome of"), roles={"context"}),
)
