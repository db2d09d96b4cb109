"""The tables of interfaces, of human safety tasks, and of the answers to the nine criteria."""

from collections.abc import Mapping

from haztrace.errors import InputError
from haztrace.ingest.programme.record_tables import RecordTable, Values

_TASK = "task human_task safety_task human_safety_task task_description"
_INTERFACE = "interface hmi human_machine_interface human_interface interface_name"
_INTERFACE_ID = "interface_id hmi_id interface_ref"
_FEATURE = "design_feature design_features"
_CRITERION = "criterion criteria human_factors_criterion design_criterion"
_DESIGN = {
    "design_feature": f"{_FEATURE} feature",
    "error_reduction": "why_it_reduces_error why_this_reduces_error how_it_reduces_error rationale justification why",
}


def _require_criterion(values: Values, _: Mapping[str, str]) -> None:
    if values.get("criterion") is None:
        raise InputError("the row names none of the nine criteria. Give its number or its words.")


TABLES = (
    RecordTable(
        "HumanTask",
        {
            "id": "task_id task_no task_ref ref",
            "title": _TASK,
            "performed_by": "done_by who role operator",
            **_DESIGN,
            "task_for": "mitigation_id mitigation_ids mitigation mitigations control_id",
            "interface": f"{_INTERFACE_ID} {_INTERFACE}",
        },
        needed=("id", "title"),
        telling=(_TASK, _FEATURE),
    ),
    RecordTable(
        "HumanFactorsAnswer",
        {
            "criterion": f"{_CRITERION} criterion_no",
            "answer": "status disposition compliance response",
            "explanation": "how_or_why how_why justification rationale how reason",
            "answer_for": f"{_INTERFACE_ID} {_INTERFACE} system_id system product",
        },
        needed=("criterion", "answer"),
        telling=(_CRITERION, f"{_INTERFACE_ID} {_INTERFACE} how_or_why human_factors_criterion"),
        named_by=("criterion", "answer_for"),
        id_start=lambda _: "HF",
        complete=_require_criterion,
    ),
    RecordTable(
        "HumanInterface",
        {
            "id": f"{_INTERFACE_ID} ref",
            "title": f"{_INTERFACE} name",
            "used_by": "users user operator operators",
            **_DESIGN,
            "interface_of": "system_id system component_id component product",
        },
        needed=("id", "title"),
        telling=(_INTERFACE, f"{_FEATURE} used_by users hmi hmi_id human_machine_interface"),
    ),
)
