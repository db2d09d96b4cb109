"""Rules on field values that hold for edits and imports alike."""

from collections.abc import Mapping
from datetime import datetime, timedelta

from haztrace.analysis.changes.edits import spelling
from haztrace.analysis.evidence.configurations import PLACE_FIELDS
from haztrace.errors import InputError
from haztrace.graph_schema.dates import span
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.values import Value
from haztrace.platform import clock
from haztrace.platform.change_sets import FieldChanges

_REQUIRED = {kind.name: [field.name for field in kind.own_fields if field.required] for kind in KINDS.values()}
_ONCE_CUSTOM = {kind.name: [field.name for field in kind.own_fields if field.was_custom] for kind in KINDS.values()}
_PAST_EVENTS = {"TestRun": "run", "MaintenanceRecord": "work"}
_TIME_ZONE_ALLOWANCE = timedelta(days=1)


def new_fields(item: str, kind: str, values: Mapping[str, Value | None], now: datetime | None = None) -> FieldChanges:
    """The fields of a new item. A caller with many items passes the time, to save asking for it again."""
    missing = [name for name in _REQUIRED[kind] if values.get(name) is None]
    if missing:
        raise InputError(f"{kind} {item} has no {' and no '.join(missing)}. Fill it in.")
    if kind in _PAST_EVENTS:
        if _is_to_come(values["date"], now):
            what = _PAST_EVENTS[kind]
            raise InputError(f"The {what} is dated {values['date']}, which is in the future. Correct the date.")
    elif kind == "TrainingRecord":
        _require_taken(item, values, now)
    return {name: (None, value) for name, value in values.items() if value is not None}


def differences(node: Node, values: Mapping[str, Value | None]) -> FieldChanges:
    """A custom field keeps the spelling it was entered with, whatever case it is typed in later."""
    spellings = {name.casefold(): name for name in node.fields}
    for name in _ONCE_CUSTOM[node.kind]:
        spellings[name] = spelling(node, name)
    named = {spellings.get(name.casefold(), name): new for name, new in values.items()}
    return {name: (node.fields.get(name), new) for name, new in named.items() if node.fields.get(name) != new}


def changed_fields(node: Node, values: Mapping[str, Value | None]) -> FieldChanges:
    changes = differences(node, values)
    for name, (old, new) in changes.items():
        is_result = node.kind == "MaintenanceRecord" and name in ("outcome", "test_after") and old is not None
        if name in _REQUIRED[node.kind] or is_result or (node.kind == "TestRun" and _rewrites_run(name, old, new)):
            raise InputError(
                f"The {name} of {node.kind} {node.id} is a record and cannot be changed. "
                "Retire it and import the correct one under a new id."
            )
    if node.kind == "TrainingRecord" and changes.keys() & {"completed", "result"}:
        after = {**node.fields, **values}
        _require_taken(node.id, after)
        _keep_failure(node, after)
    return changes


def _is_to_come(date: Value | None, now: datetime | None) -> bool:
    latest = (now or clock.now()) + _TIME_ZONE_ALLOWANCE
    return span(str(date), latest.tzinfo)[0] > latest.timestamp()


def _require_taken(item: str, record: Mapping[str, Value | None], now: datetime | None = None) -> None:
    """Otherwise a course that was only planned would count on its day, though nobody said that it took place."""
    completed = record.get("completed")
    if completed and record.get("result") != "not yet taken" and _is_to_come(completed, now):
        raise InputError(
            f"The training {item} is completed on {completed}, which is in the future. "
            "Correct the date, or give the result 'booked'."
        )


def _keep_failure(record: Node, after: Mapping[str, Value | None]) -> None:
    """A row that a railway keeps up to date may give way to a later attempt."""
    is_later = str(after.get("completed") or "") > str(record.fields.get("completed", ""))
    if record.fields.get("result") == "not passed" and not is_later:
        raise InputError(
            f"The training {record.id} was not passed. That is a record and cannot be changed. "
            "Record a later pass, or ask an approver to retire it if it was a mistake."
        )


def _rewrites_run(name: str, old: Value | None, new: Value | None) -> bool:
    """These fields decide which runs answer a failure. A place may still be given to a run that had none."""
    if name in PLACE_FIELDS:
        return old is not None
    if name == "doubt":
        return new is None
    return name in ("report_case", "report_suite", "report_scope", "undated")
