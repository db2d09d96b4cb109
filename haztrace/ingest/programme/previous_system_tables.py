"""The tables of the previous system, its hazards, and the railway's costs by severity."""

from collections.abc import Mapping

from haztrace.errors import InputError
from haztrace.graph_schema.areas.programme.previous_system import DISTANCES, RATE_UNITS
from haztrace.graph_schema.areas.programme.wordings import Wordings
from haztrace.graph_schema.text import key
from haztrace.ingest.programme.record_tables import RecordTable, Values

_HAZARD = "previous_hazard old_hazard existing_hazard"
_RATE = " ".join(f"rate_{key(unit)} events_{key(unit)}" for unit in RATE_UNITS.spellings)
_COST = "cost loss cost_per_event loss_per_event"


def _take_unit(values: Values, field: str, units: Wordings, heading: str) -> None:
    """A heading such as 'Rate (per year)' gives the unit of its column."""
    words = key(heading).split("_")
    for start in range(len(words)):
        for end in range(len(words), start, -1):
            unit = units.find(" ".join(words[start:end]))
            if unit and values.get(field) not in (None, unit):
                raise InputError(f"the unit is '{values[field]}', but the column is headed '{heading}'. Correct one.")
            if unit:
                values[field] = unit
                return


def _with_rate_unit(values: Values, headings: Mapping[str, str]) -> None:
    heading = key(headings.get("rate", ""))
    unit = heading.partition("_")[2]
    if unit and RATE_UNITS.find(unit):
        _take_unit(values, "rate_unit", RATE_UNITS, headings["rate"])
    elif values.get("rate") and not values.get("rate_unit"):
        raise InputError(f"the rate has no unit. Add a column 'Unit' with one of: {'; '.join(RATE_UNITS.spellings)}.")


def _with_traffic_unit(values: Values, headings: Mapping[str, str]) -> None:
    for role in ("traffic_before", "traffic_after"):
        _take_unit(values, "traffic_unit", DISTANCES, headings.get(role, ""))


def _require_severity(values: Values, _: Mapping[str, str]) -> None:
    if values.get("severity") is None:
        raise InputError("the row has no severity of this log's matrix. Give one.")


TABLES = (
    RecordTable(
        "PreviousHazard",
        {
            "id": "previous_hazard_id hazard_id ref no",
            "title": f"{_HAZARD} hazard hazard_description",
            "rate": f"{_RATE} frequency",
            "rate_unit": "unit units",
            "rate_source": "source data_source",
            "why_removed": "why_it_is_removed removed_because reason_removed reason_for_removal",
            "replaced_by": "new_hazard new_hazard_id continues_as",
        },
        needed=("id", "title", "severity|rate"),
        telling=(_HAZARD, f"rate {_RATE}"),
        complete=_with_rate_unit,
    ),
    RecordTable(
        "PreviousSystem",
        {
            "id": "ref",
            "title": "previous_system previous_method system name",
            "traffic_before": "train_miles_before train_km_before",
            "traffic_after": "train_miles_after train_km_after",
            "traffic_unit": "unit units",
            "life_years": "life life_cycle life_of_the_new_system",
            "replaced_by": "new_system",
        },
        needed=("id", "title", "traffic_before"),
        telling=("previous_system previous_method",),
        complete=_with_traffic_unit,
    ),
    RecordTable(
        "SeverityCost",
        {"cost": _COST},
        needed=("severity", "cost"),
        telling=("cost_per_event loss_per_event",),
        named_by=("severity",),
        id_start=lambda _: "COST",
        complete=_require_severity,
    ),
)
