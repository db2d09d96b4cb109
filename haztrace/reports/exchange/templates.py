"""Blank workbooks to fill in and import, with drop-down lists."""

from collections.abc import Sequence
from pathlib import Path

from haztrace.analysis.programme.field_tests.stages import STAGES
from haztrace.errors import InputError, did_you_mean
from haztrace.graph_schema.kinds import KINDS, Kind, kind_spelled
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.phrases import plural
from haztrace.graph_schema.text import key
from haztrace.ingest.pipeline.area_tables import AREA_SHAPES
from haztrace.ingest.tables.headings import ITEMS, LINKS, PLAIN_TABLES, RUNS, term_of
from haztrace.reports.exchange.editable_workbook import choices_of, editable_workbook
from haztrace.reports.exchange.export import open_link_types

_RISK = "Initial severity, Initial frequency"
_RESIDUAL = "Residual severity, Residual frequency"
_WORKSHEETS = {
    "hazard log": f"Hazard ID, System, Hazard, Cause, Accident, {_RISK}, Mitigation, Safety requirement, Test ID, "
    f"{_RESIDUAL}, Threshold (per hour), SIL, Why no mitigation is needed, Owner, Comment",
    "PHA": f"Hazard ID, Hazard, Contributing conditions, Consequences, {_RISK}, Resolution, {_RESIDUAL}",
    "FHA": f"Hazard ID, Function, Sub-function, Failure condition, System effect, Scenario, Accident, {_RISK}, "
    f"Safety requirement, {_RESIDUAL}",
    "FMEA": "ID, Component, Function, Failure mode, Failure cause, Local effect, System effect, Detection, Hazard ID, "
    "Mitigation",
    "O&SHA": f"Hazard ID, Procedure, Hazard, Installation-specific, {_RISK}, Resolution, {_RESIDUAL}",
    "HAZOP": f"ID, Node, Parameter, Guide word, Deviation, Cause, Consequence, {_RISK}, Safeguard, {_RESIDUAL}",
    "thresholds": "Hazard ID, Hazard, Threshold (per hour), SIL",
    "controls": "Control ID, Control, Control type, Hazard ID, Owner",
    "requirements": "Requirement ID, Requirement, Hazard ID, Control ID, Parent requirement ID, Component ID",
    "tests": "Test ID, Test, Verification method, Requirement ID, interval_days",
    "trace matrix": "Hazard ID, Control ID, Requirement ID, Test ID",
}
# A table that is read only on request is one that others made, and needs no template.
_AREA_TABLES = {name: shape.plain_headings for name, shape in AREA_SHAPES.items() if not shape.is_only_offered}
_HEADINGS: dict[str, Sequence[str]] = {name: headings.split(", ") for name, headings in _WORKSHEETS.items()} | {
    name.removesuffix(" table"): headings for name, headings in (PLAIN_TABLES | _AREA_TABLES).items()
}
_HEADINGS["test runs"] = (*PLAIN_TABLES[RUNS], "ran_on", "stage", "tester", "procedure")
_KINDS = {
    plural(kind.noun).lower(): kind
    for kind in KINDS.values()
    if not (kind.managed or kind.entered_elsewhere or kind.noun.lower() in _HEADINGS)
}
_OTHER_CHOICES = {
    "Guide word": ("No", "More", "Less", "As well as", "Part of", "Reverse", "Other than", "Early", "Late"),
    "Installation-specific": ("yes", "no"),
    "Control type": ("design", "safety device", "warning", "procedure", "training"),
    "Verification method": ("test", "analysis", "review", "inspection"),
    "gate": ("or", "and", "atleast"),
}
_WORDY = ("title", "description", "hazard", "failure_mode", "failure_condition", "deviation", "cause", "mitigation")


def template_names() -> list[str]:
    """The worksheets and tables with a layout of their own, and then a table for each other kind."""
    return list(dict.fromkeys([*_HEADINGS, *_KINDS]))


def write_template(path: Path, table: str, matrix: Matrix) -> None:
    """Write the template with this name, or that of the kind which it names."""
    names = {key(name).replace("_", ""): name for name in template_names()}
    name = names.get(key(table).replace("_", ""), "")
    kind = _KINDS.get(name) or kind_spelled(table)
    if name in _HEADINGS:
        _write_layout(path, name, matrix)
    elif kind and kind in _KINDS.values():
        _write_kind(path, kind, matrix)
    else:
        hint = did_you_mean(table, template_names()) or f" Use one of {', '.join(template_names())}."
        raise InputError(f"There is no template '{table}'.{hint}")


def _write_kind(path: Path, kind: Kind, matrix: Matrix) -> None:
    """A plain table of items. The sheet is named after the kind, so the cells of that column may stay empty."""
    fields = [name for name in kind.fields if not kind.is_computed(name)]
    links = [column.heading for column in kind.link_columns]
    choices = {name: choices_of(kind.fields[name], matrix) for name in fields}
    fields += [field.name for field in kind.offered]
    choices["kind"] = [kind.name]
    with editable_workbook(path) as workbook:
        workbook.add_table(plural(kind.name), ["id", "kind", *fields, *links], (), choices, ["title", "description"])


def _write_layout(path: Path, name: str, matrix: Matrix) -> None:
    headings = _HEADINGS[name]
    wide = [
        heading for heading in headings if term_of(heading) in (*_WORDY, "requirement", "test") and name in _WORKSHEETS
    ]
    with editable_workbook(path) as workbook:
        choices = {heading: _choices(f"{name} table", heading, matrix) for heading in headings}
        workbook.add_table(name[0].upper() + name[1:], headings, (), choices, [*wide, "title", "description"])


def _choices(table: str, heading: str, matrix: Matrix) -> Sequence[str]:
    plain = {
        (ITEMS, "kind"): [name for name, kind in KINDS.items() if not kind.managed],
        (LINKS, "type"): open_link_types(),
        (RUNS, "stage"): list(STAGES.spellings),
        (RUNS, "outcome"): choices_of(KINDS["TestRun"].fields["outcome"], matrix),
    }
    if (scale := term_of(heading)) in ("severity", "frequency"):
        return choices_of(KINDS["Hazard"].fields[scale], matrix)
    return plain.get((table, heading)) or _OTHER_CHOICES.get(heading, ())
