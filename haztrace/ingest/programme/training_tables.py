"""The tables of training requirements, of the people in each audience, and of their records."""

from collections.abc import Mapping

from haztrace.errors import InputError
from haztrace.ingest.programme.record_tables import RecordTable, Values

_COURSE = "course course_title course_name training training_course training_requirement training_title module"
_COURSE_ID = "training_id course_id course_code course_no training_ref training_requirement_id module_id"
_AUDIENCE = "audience audiences target_audience"
_NAME = "name full_name employee_name employee trainee trainee_name person staff_name staff_member"
_STAFF_NUMBER = "staff_no staff_id employee_no employee_id personnel_no payroll_no badge_no person_id"
_COMPLETED = "date_completed completed_on completion_date date_trained trained_on trained training_date date_passed"
_PEOPLE = {"title": _NAME, "staff_number": _STAFF_NUMBER, "audience": f"{_AUDIENCE} role job_role craft"}


def _in_months(values: Values, headings: Mapping[str, str]) -> None:
    """The heading of a period may give its unit."""
    period = values.get("valid_months")
    heading = headings.get("valid_months", "")
    if not isinstance(period, float):
        return
    if any(unit in heading.casefold() for unit in ("day", "week")):
        raise InputError(f"column '{heading}': give the period in months or years.")
    if "year" in heading.casefold() or "yr" in heading.casefold():
        if period >= 12:  # the cell may have said 'years' too
            raise InputError(f"column '{heading}': write a plain number below 12, or give the period in months.")
        values["valid_months"] = period * 12


TABLES = (
    RecordTable(
        "TrainingRecord",
        {
            "id": "record_id record_no",
            **_PEOPLE,
            "training": f"{_COURSE_ID} {_COURSE}",
            "completed": f"{_COMPLETED} date",
            "expires": "expiry_date expiry expires_on expiration_date expiration valid_until valid_to renewal_date "
            "renewal_due refresher_due next_due",
            "result": "outcome pass_fail status",
            "supervised_by": "supervised_on_site_by under_supervision_of on_site_supervisor",
        },
        needed=("title", "training", "completed|supervised_by"),
        telling=(f"{_COURSE_ID} {_COURSE}", _NAME),
        named_by=("title", "staff_number", "training", "completed"),
        id_start=lambda _: "REC",
    ),
    RecordTable(
        "TrainingRequirement",
        {
            "id": f"{_COURSE_ID} ref code",
            "title": f"{_COURSE} requirement",
            "audience": f"{_AUDIENCE} who",
            "activity": "activities",
            "training_type": "initial_or_continuing initial_continuing type",
            "valid_months": "valid_for valid_for_months validity validity_months validity_years validity_period "
            "refresher_interval refresher_period interval repeat_every",
            "counts_from": "counts_only_if_taken_from",
            "trains_for": "mitigation_id mitigation_ids mitigation mitigations control_id control controls "
            "mitigation_or_warning mitigations_and_warnings",
        },
        needed=("id", "title", "audience"),
        telling=(_AUDIENCE, f"{_COURSE_ID} {_COURSE} activity"),
        complete=_in_months,
    ),
    RecordTable(
        "Trainee",
        _PEOPLE,
        needed=("title", "audience"),
        telling=(_NAME, _AUDIENCE),
        named_by=("title", "staff_number"),
    ),
)
