"""Columns that say, row by row, whether a control is in place."""

import re
from collections.abc import Mapping

from haztrace.graph_schema.kinds import STATED
from haztrace.graph_schema.text import key, one_line

_OF_A_CONTROL = (
    r"(?:safety_|risk_)?(?:control_measure|measure|control|mitigation|safeguard|barrier|implementation)s?"
    r"|ma(?:ss|ß)nahmen?|umsetzungs?|mesures?|medidas?"
)
_STATUS = r"status|state|statut|[eé]tat|estado"
_HEADING = re.compile(
    rf"(?:{_OF_A_CONTROL})_?(?:implementation_)?(?:{_STATUS})|(?:{_STATUS})_(?:of_|the_|der_|de_|la_)*(?:{_OF_A_CONTROL})"
    rf"|(?:(?:{_OF_A_CONTROL})_)?(?:implemented|in_place|umgesetzt)"
)
_NOT_IN_PLACE = re.compile(
    r"^(?:proposed|proposal|recommended|suggested|planned|rejected|withdrawn|cancell?ed|under consideration|"
    r"to be implemented|not (?:yet )?(?:implemented|in place|adopted|started)|no$|nein$|non$|"
    r"vorgeschlagen|geplant|abgelehnt|verworfen|nicht umgesetzt|propos[ée]e?|prévue?|rejetée?|"
    r"propuest[ao]|pendiente|rechazad[ao])\b",
    re.IGNORECASE,
)


def status_columns(headings: list[str], controls: list[int], rows_are_controls: bool) -> Mapping[int, int]:
    """For each column of statuses, the column of controls that it is about: the nearest on its left, if any."""
    found = {}
    for column, heading in enumerate(headings):
        is_status = _HEADING.fullmatch(key(heading)) or (rows_are_controls and re.fullmatch(_STATUS, key(heading)))
        if is_status and controls:
            before = [control for control in controls if control < column]
            found[column] = max(before) if before else min(controls)
    return found


def says_not_in_place(fields: Mapping[str, object]) -> bool:
    """Whether a control has kept such a status from its list."""
    for name, value in fields.items():
        heading = key(name).removeprefix(STATED)
        if (_HEADING.fullmatch(heading) or re.fullmatch(_STATUS, heading)) and is_not_in_place(str(value or "")):
            return True
    return False


def is_not_in_place(status: str) -> bool:
    """Whether any line of the cell says so."""
    return any(_NOT_IN_PLACE.match(one_line(line)) for line in status.splitlines())
