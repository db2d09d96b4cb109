"""A list of safety-related application conditions (SRACs), as a supplier hands it over."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from haztrace.ingest.programme.record_tables import RecordTable, Values
from haztrace.ingest.tables.headings import points_elsewhere, term_of
from haztrace.ingest.tables.roles import bare
from haztrace.ingest.tables.shapes import Shape

_OWN_IDS = "srac_id srac_no srac_ref srac_reference sac_id sac_no"
_OWN_TITLES = (
    "srac_title srac_description srac_text application_condition application_conditions "
    "safety_related_application_condition safety_application_condition anwendungsbedingung"
)
_TELLING = f"{_OWN_IDS} {_OWN_TITLES} srac"
_OF_AN_ANALYSIS = ("hazard", "hazard_title", "hazard_description", "failure_mode", "severity", "mitigation", "test")


class _SracList(RecordTable):
    """Other lists of assumptions are no SRACs, so the headings must say SRAC, unless a mapping does."""

    @property
    def shape(self) -> Shape:
        return replace(super().shape, name="SRAC list", recognises=super().can_read)

    def can_read(self, headings: Sequence[str]) -> bool:
        if not super().can_read(headings):
            return False
        if bare(next(filter(None, headings))) in _OWN_IDS.split():
            return True
        if any(term_of(heading) in _OF_AN_ANALYSIS and not points_elsewhere(heading) for heading in headings):
            return False
        columns = self.find_columns(headings)
        return any(bare(headings[columns[role]]) in _TELLING.split() for role in ("id", "title"))


def _mark_as_srac(values: Values, _headings: Mapping[str, str]) -> None:
    values["srac"] = values.get("srac") or "yes"


TABLES = (
    _SracList(
        "Assumption",
        {
            "id": f"{_OWN_IDS} no nr ref reference srac",
            "title": f"{_OWN_TITLES} condition description text requirement srac",
        },
        needed=("id", "title"),
        telling=(_TELLING,),
        complete=_mark_as_srac,
    ),
)
