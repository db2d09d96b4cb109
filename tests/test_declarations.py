"""What every declaration of a kind must respect, and what follows from one."""

import dataclasses
import json
from pathlib import Path

import openpyxl
import pytest
from graph_page import PAGE, graph_page

from haztrace.graph_schema.declarations import COMPUTED, Field
from haztrace.graph_schema.kinds import ADMINISTRATIVE, KINDS, STATED
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.phrases import plural
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import key
from haztrace.platform.properties import CUSTOM_PREFIX
from haztrace.reports.catalogue import DOSSIER, REPORTS
from haztrace.reports.exchange.templates import template_names

RELEASED_FIELDS = sorted((Path(__file__).parent / "fixtures").glob("format-*.fields.json"))
KGLITE_NAMES = {"name", "label", "type", "updated_at", "modified_by", "git_sha"}
RESERVED = KGLITE_NAMES | COMPUTED | {field.name for field in dataclasses.fields(Node)}
SAMPLE_VALUES = {"text": "Some text", "number": 3, "date": "2025-01-31", "outcome": "pass"}
WITH_A_FORM = [name for name, kind in KINDS.items() if not (kind.managed or kind.entered_elsewhere)]


def test_no_field_has_a_name_that_the_stores_use():
    for kind in KINDS.values():
        assert kind.name not in ("Item", "Retired", "HazardLog", "JournalEntry", "JournalOperation")
        for name in kind.fields:
            assert name == key(name), f"Write the field '{name}' of {kind.name} as {key(name)}."
            is_taken = name in RESERVED or name.startswith((CUSTOM_PREFIX, STATED))
            assert not is_taken, f"The field {name} of {kind.name} would be lost in the graph. Give it another name."


@pytest.mark.parametrize("release", RELEASED_FIELDS, ids=lambda path: path.name)
def test_a_new_field_of_a_released_kind_takes_whatever_users_keep_under_its_name(release):
    for kind_name, released in json.loads(release.read_text(encoding="utf-8")).items():
        kind = KINDS[kind_name]
        assert set(kind.computed) <= set(released.split()), "A new computed name would hide a custom field."
        for name in kind.fields.keys() - set(released.split()):
            field = kind.fields[name]
            as_free_text = Field(name, meaningful=field.meaningful, label=field.label, was_custom=True)
            assert field == as_free_text, f"Old logs may hold any text as {name}. Make it plain text and was_custom."
            assert not (field.meaningful and name in ADMINISTRATIVE), f"Old edits of {name} would make links suspect."


def test_what_a_kind_names_exists():
    reports = {report.name for report in REPORTS if report is not DOSSIER}
    for kind in KINDS.values():
        assert kind.report is None or kind.report in reports, kind.name
        started = [column.link_type for column in kind.link_columns]
        if kind.purpose:
            started += kind.purpose.link_types
        for link_type in started:
            assert any(LINK_TYPES[link_type].allows(kind.name, end) for end in KINDS), (kind.name, link_type)
        for column in kind.link_columns:
            assert column.heading == key(column.heading) and column.heading not in kind.fields, kind.name


@pytest.mark.parametrize("kind", [kind for kind in WITH_A_FORM if kind.lower() not in template_names()])
@pytest.mark.slow
def test_a_kinds_template_imports_with_no_kind_typed(local, tmp_path, kind):
    path = tmp_path / "blank.xlsx"
    local.template(path, kind)
    book = openpyxl.load_workbook(path)
    row = {"id": "X-1", "title": "The first"}
    for field in KINDS[kind].fields.values():
        if field.required:
            row[field.name] = field.choices[0] if field.choices else SAMPLE_VALUES[field.type]
    book.active.append([row.get(cell.value) for cell in book.active[1]])
    book.save(path)
    local.import_files(path)
    assert [(item.id, item.title) for item in local.list(plural(kind))] == [("X-1", "The first")]


def test_plurals():
    nouns = ["Hazard", "Activity", "Survey", "Analysis", "Process"]
    assert list(map(plural, nouns)) == ["Hazards", "Activities", "Surveys", "Analyses", "Processes"]


def test_the_tables_of_kinds_and_links_in_the_manual_are_current():
    assert PAGE.read_text(encoding="utf-8") == graph_page(), "Run python tools/graph_page.py."
