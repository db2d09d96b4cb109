"""Training: what is required, who must have it, and who has had it."""

import re

from haztrace.errors import InputError
from haztrace.graph_schema.areas.programme.wordings import Wordings
from haztrace.graph_schema.declarations import Field, Kind, LinkColumn, LinkType
from haztrace.graph_schema.text import excerpt

AUDIENCES = Wordings(
    "an audience",
    {
        "dispatchers": "those_who_issue_mandatory_directives issuers_of_mandatory_directives mandatory_directives "
        "train_dispatcher signaller signaler controller",
        "train crews": "crew traincrew train_crew_member driver train_driver conductor guard locomotive_engineer "
        "train_and_engine_crew",
        "installers and maintainers": "installer maintainer signal_maintainer technician maintenance_staff",
        "roadway workers": "track_worker trackside_worker trackside_staff maintenance_of_way",
        "supervisors": "their_supervisors direct_supervisor",
    },
)
ACTIVITIES = Wordings(
    "an activity",
    {
        "installation": "install installing",
        "normal operation": "normal operation operating",
        "abnormal operation": "abnormal degraded_operation degraded_mode emergency_operation",
        "repair": "repairing",
        "maintenance": "maintaining inspection",
        "modification": "modifying",
        "testing": "test",
    },
)
TRAINING_TYPES = Wordings(
    "a type of training",
    {
        "initial": "initial_training once one_off",
        "continuing": "continuing_training refresher recurrent periodic initial_and_continuing initial_continuing both",
    },
)
RESULTS = Wordings(
    "a result of training",
    {
        "passed": "pass complete completed qualified competent current valid yes ok",
        "not passed": "fail failed not_yet_competent not_competent expired lapsed withdrawn suspended revoked no",
        "not yet taken": "booked planned scheduled enrolled in_progress not_started incomplete absent pending",
    },
)
_PERIOD = re.compile(r"(?:every )?(\d{1,3})(?:\.0|e0)? ?(?:(years?|yrs?|y)|months?|mo|m)?")
_YEARLY = ("annual", "annually", "yearly")


def parse_months(text: str) -> float:
    """A whole number of months, from '24', '24 months' or '2 years'."""
    if text.casefold() in _YEARLY:
        return 12.0
    period = _PERIOD.fullmatch(text.casefold())
    if not period or not int(period[1]):
        raise InputError(f"'{excerpt(text)}' is not a period. Write whole months, such as 24, or '2 years'.")
    return float(period[1]) * (12 if period[2] else 1)


def parse_staff_number(text: str) -> str:
    """A spreadsheet may have written 1001 as 1001.0."""
    return re.sub(r"^(\d+)[.,]0$", r"\1", text)


_AUDIENCE = Field("audience", parse=AUDIENCES.parse_several)
_STAFF_NUMBER = Field("staff_number", parse=parse_staff_number)

PERSONAL_KINDS = ("Trainee", "TrainingRecord")  # reports and exports only count these, unless asked for names

KINDS = (
    Kind(
        "TrainingRequirement",
        "Training that an audience must have for an activity",
        (
            _AUDIENCE,
            Field("activity", parse=ACTIVITIES.parse_several),
            TRAINING_TYPES.field("training_type", "Initial or continuing"),
            Field("valid_months", "number", parse=parse_months, label="Valid for (months)"),
            Field("counts_from", "date", label="Counts only if taken from"),
        ),
        stands_alone=True,
        link_columns=(LinkColumn("trains_for", "TRAINS_FOR"),),
        report=None,
    ),
    Kind(
        "Trainee",
        "A person who belongs to an audience of training",
        (Field("title", label="Name"), _STAFF_NUMBER, _AUDIENCE),
        stands_alone=True,
        numerous=True,
        report=None,
    ),
    Kind(
        "TrainingRecord",
        "One person's training, or their supervision until they have it",
        (
            Field("title", label="Name"),
            _STAFF_NUMBER,
            _AUDIENCE,
            Field("completed", "date", label="Completed on"),
            Field("expires", "date", label="Valid until"),
            RESULTS.field("result"),
            Field("supervised_by", label="Supervised on site by"),
        ),
        stands_alone=True,
        numerous=True,
        link_columns=(LinkColumn("training", "TRAINED_IN"),),
        report=None,
    ),
)
LINK_TYPES = (
    LinkType(
        "TRAINS_FOR",
        (("TrainingRequirement", "Mitigation Requirement"),),
        ("trains for", "relies on the training"),
        can_be_suspect=False,  # the railway's approval lapses instead
    ),
    LinkType(
        "TRAINED_IN",
        (("TrainingRecord", "TrainingRequirement"),),
        ("record of", "has the record"),
        can_be_suspect=False,
    ),
)
