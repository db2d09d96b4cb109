"""The system that is being replaced. Its hazards are a kind of their own, so they never count as the new system's."""

import re

from haztrace.graph_schema.areas.programme.wordings import Wordings
from haztrace.graph_schema.declarations import Field, Kind, LinkColumn, LinkType
from haztrace.graph_schema.values import parse_number

DISTANCES = Wordings(
    "a unit of traffic", {"train miles": "mile", "train km": "km train_kilometre train_kilometer kilometre"}
)
RATE_UNITS = Wordings(
    "a unit of a rate",
    {
        "per hour": "hour h hr per_h per_hr 1_h",
        "per year": "year a_year yr per_annum events_per_year",
        "per train mile": "train_mile per_mile",
        "per train km": "train_km per_km per_train_kilometre",
        "per million train miles": "million_train_miles",
        "per million train km": "million_train_km",
    },
)
_CURRENCY = re.compile(r"^[$\u00a3\u20ac] ?| ?[$\u00a3\u20ac]$")
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")


def parse_cost(text: str) -> float:
    """An amount of money. Money has no three decimals, so 150,000 is not in doubt."""
    amount = _CURRENCY.sub("", text)
    return parse_number(amount.replace(",", "") if _THOUSANDS.fullmatch(amount) else amount)


KINDS = (
    Kind(
        "PreviousSystem",
        "The system or method of operation that is being replaced, with the traffic before and after",
        (
            Field("traffic_before", "number", label="Traffic before (a year)"),
            Field("traffic_after", "number", label="Traffic after (a year)"),
            DISTANCES.field("traffic_unit"),
            Field("hours_before", "number", label="Hours before (a year)"),
            Field("hours_after", "number", label="Hours after (a year)"),
            Field("life_years", "number", label="Life of the new system (years)"),
        ),
        stands_alone=True,
        link_columns=(LinkColumn("replaced_by", "REPLACED_BY"),),
        report=None,
    ),
    Kind(
        "PreviousHazard",
        "A hazard of the system that is being replaced",
        (
            Field("severity", "severity"),
            Field("rate", "number"),
            RATE_UNITS.field("rate_unit"),
            Field("rate_source"),
            Field("why_removed", label="Why it is removed"),
        ),
        stands_alone=True,
        link_columns=(LinkColumn("replaced_by", "REPLACED_BY"), LinkColumn("previous_system", "AROSE_IN")),
        report="previous-system",
    ),
    Kind(
        "SeverityCost",
        "The railway's own figure for the loss from one event of a severity",
        (Field("severity", "severity"), Field("cost", "number", parse=parse_cost)),
        titled_by=("severity", "Loss at severity {}"),
        stands_alone=True,
        report="previous-system",
    ),
)
LINK_TYPES = (
    LinkType(
        "REPLACED_BY",
        (("PreviousSystem", "System"), ("PreviousHazard", "Hazard")),
        ("replaced by", "replaces"),
        can_be_suspect=False,
    ),
    LinkType("AROSE_IN", (("PreviousHazard", "PreviousSystem"),), ("arose in", "had the hazard"), can_be_suspect=False),
)
