"""Which column of a worksheet holds what."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from haztrace.graph_schema.kinds import KINDS, STATED
from haztrace.graph_schema.text import key
from haztrace.ingest.sheet_mapping import IGNORE, KEEP
from haztrace.ingest.tables.headings import FMEA, HAZOP, WORKSHEETS
from haztrace.ingest.tables.mentions import is_no_control
from haztrace.ingest.tables.table import Table

# Columns that name other items. Every other column is a field of the row's own item.
GROUPS = (("system", "subsystem"), ("function", "sub_function"))
PLACES = (*GROUPS[0], "component_id", "component", *GROUPS[1], "parameter", "guide_word")
NAMED = ("hazard", "cause", "accident", "mitigation", "requirement", "test", "component")
LISTS = (*(role + ending for role in NAMED for ending in ("", "_id")), "parent")
RANKS = ("severity", "frequency", "initial_risk", "residual_severity", "residual_frequency", "residual_risk")
RESULTS = ("outcome", "date", "other_outcome")  # of the last, such as a review's result, only failures count
PRECEDENCE = "precedence"  # of the row's mitigations


@dataclass
class Layout:
    shape: str
    columns: dict[str, list[int]] = field(default_factory=dict)  # by role
    fields: dict[int, str] = field(default_factory=dict)  # the field of the row's item in each column
    ignored: list[int] = field(default_factory=list)

    @property
    def kind(self) -> str:
        return WORKSHEETS[self.shape]

    @cached_property
    def places(self) -> list[str]:
        """The roles that say where a row's item belongs. They are named once, and tell like titles apart."""
        roles = PLACES if self.shape in (FMEA, HAZOP) else (*GROUPS[0], *GROUPS[1]) if self.kind == "Hazard" else ()
        return [role for role in roles if role in self.columns]

    def text(self, cells: list[str], role: str) -> str:
        return cells[self.columns[role][0]] if role in self.columns else ""

    def texts(self, cells: list[str], role: str) -> list[str]:
        return [cells[column] for column in self.columns.get(role, ())]

    def has_control(self, cells: list[str]) -> bool:
        columns = self.columns_of("mitigation", "mitigation_id", "requirement", "requirement_id")
        return not all(is_no_control(cells[column]) for column in columns)

    def columns_of(self, *roles: str) -> set[int]:
        return {column for role in roles for column in self.columns.get(role, ())}


def roles_for(shape: str) -> list[str]:
    """What a column of such a worksheet can be."""
    kind = WORKSHEETS[shape]
    own = [*(["id", *KINDS[kind].fields] if kind else []), *(["status"] if kind == "Hazard" else [])]
    named = [role for role in NAMED if role != kind.lower() and (role != "accident" or kind in ("Hazard", "Cause"))]
    linking = [role + ending for role in named for ending in ("", "_id") if kind != "Hazard" or role != "component"]
    extra = {
        "Hazard": (*RANKS, *GROUPS[0], *GROUPS[1], "parent", *(("parameter", "guide_word") if shape == HAZOP else ())),
        "Cause": (*RANKS, *GROUPS[0], *GROUPS[1]),
    }.get(kind, () if kind in ("Mitigation", "Test") else ("parent",))
    return list(dict.fromkeys([*own, *linking, *extra, *RESULTS, *([PRECEDENCE] if kind else [])]))


def build_layout(table: Table, roles: Mapping[int, str]) -> Layout:
    layout, by_role = Layout(table.shape), defaultdict(list)
    declared = KINDS[layout.kind].fields if layout.kind else {}
    # An FMEA's function also stays with the failure mode, as no link says which function fails.
    not_fields = {"id", IGNORE, *LISTS, *(() if table.shape == FMEA else (*GROUPS[0], *GROUPS[1]))}
    for column, name in enumerate(table.column_names()):
        role = roles.get(column, KEEP)
        by_role[role].append(column)
        if role in not_fields or not layout.kind:
            continue
        if role in (KEEP, *PLACES) or (role == PRECEDENCE and role not in declared):
            clashes = role == KEEP and (key(name) in roles.values() or key(name) in declared)
            layout.fields[column] = f"{name} (column)" if clashes else name
        else:
            is_stated = role in RESULTS or (role in RANKS and layout.kind != "Hazard")
            again = f"_{len(by_role[role])}" if role in RESULTS and by_role[role][1:] else ""
            layout.fields[column] = STATED + role + again if is_stated else role
    layout.columns = {role: columns for role, columns in by_role.items() if role not in (KEEP, IGNORE)}
    layout.ignored = by_role[IGNORE]
    return layout
