"""The table of the sessions and analyses that looked for hazards."""

from collections.abc import Mapping

from haztrace.analysis.hazards.terms import METHODS
from haztrace.ingest.programme.record_tables import RecordTable, Values

_FOUND = "hazards_identified hazards_found resulting_hazards"


def _with_known_method(values: Values, _: Mapping[str, str]) -> None:
    method = METHODS.parse(str(values.get("method") or ""))
    values["title"] = values.get("title") or method[0].upper() + method[1:]


TABLES = (
    RecordTable(
        "Identification",
        {
            "id": "ref session_id",
            "title": "session workshop",
            "method": "identification_method technique",
            "attendees": "participants",
            "examined": "system_id system systems system_examined",
            "identified": f"{_FOUND} hazards hazard_ids",
        },
        needed=("id", "method"),
        telling=(f"{_FOUND} attendees participants identification_method",),
        complete=_with_known_method,
    ),
)
