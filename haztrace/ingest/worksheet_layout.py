"""Which column of an FHA or hazard log holds what."""

from collections import defaultdict
from dataclasses import dataclass, field

from haztrace.graph_schema.text import key
from haztrace.ingest.batch import Batch
from haztrace.ingest.headings import rank_of, roles_of, stage_of
from haztrace.ingest.mentions import are_ids
from haztrace.ingest.tables import Table

# Columns that name other items. Every other column is a field of the hazard.
GROUPS = (("system", "subsystem"), ("function", "sub_function"))
LISTS = ("cause", "accident", "mitigation", "mitigation_id", "requirement", "requirement_id", "parent")
_NOT_FIELDS = frozenset({"id", *LISTS, *(role for pair in GROUPS for role in pair)})


@dataclass
class Layout:
    columns: dict[str, list[int]] = field(default_factory=dict)  # by role
    fields: dict[int, str] = field(default_factory=dict)  # the hazard's field in each column

    def text(self, cells: list[str], role: str) -> str:
        return cells[self.columns[role][0]] if role in self.columns else ""

    def texts(self, cells: list[str], role: str) -> list[str]:
        return [cells[column] for column in self.columns.get(role, ())]


def find_layout(table: Table, batch: Batch) -> Layout:
    roles = _rank_roles(table, batch) | _ids_headed_hazard(table)
    candidates = sorted(
        (role == "description", preference, column, role)
        for column, heading in enumerate(table.headings)
        for role, preference in roles_of(heading).items()
        if role != "component"
    )
    taken = set(roles.values())
    for _, _, column, role in candidates:
        if column not in roles and (role in LISTS or role not in taken):
            roles[column] = role
            taken.add(role)
    layout = Layout()
    for column, name in enumerate(table.column_names()):
        if column in roles:
            layout.columns.setdefault(roles[column], []).append(column)
        if roles.get(column) not in _NOT_FIELDS:
            layout.fields[column] = roles.get(column) or (f"{name} (column)" if key(name) in taken else name)
    return layout


def _ids_headed_hazard(table: Table) -> dict[int, str]:
    """In 'Hazard, Description' the first column often holds the ids."""
    meanings = [roles_of(heading) for heading in table.headings]
    titles = [column for column, roles in enumerate(meanings) if "title" in roles]
    if len(titles) < 2 or any("id" in roles for roles in meanings):
        return {}
    return {titles[0]: "id"} if all(cell.isdecimal() or are_ids(cell) for cell in table.filled_cells(titles[0])) else {}


def _ranked_consequence(table: Table, column: int, batch: Batch) -> str | None:
    """'Consequence' heads either the accident or its severity; the cells tell which."""
    cells = table.filled_cells(column) if "consequence" in key(table.headings[column]) else []
    is_ranked = cells and all(cell.isdecimal() or batch.matrix.find_rank("severity", cell) for cell in cells)
    return "severity" if is_ranked else None


def _rank_roles(table: Table, batch: Batch) -> dict[int, str]:
    """A heading says whether it is initial or residual, or the group above it does; else the second is residual."""
    columns_by_rank = defaultdict(list)
    for column, heading in enumerate(table.headings):
        if rank := rank_of(heading) or _ranked_consequence(table, column, batch):
            columns_by_rank[rank].append((column, stage_of(heading) or stage_of(table.groups[column])))
    roles: dict[int, str] = {}
    for rank, columns in columns_by_rank.items():
        free = [stage for stage in ("initial", "residual") if stage not in (stated for _, stated in columns)]
        stages = [stated or (free.pop(0) if free else "") for _, stated in columns]
        unlabelled = {key(table.headings[column]) for column, stated in columns if not stated}
        if "" in stages or len(set(stages)) < len(stages) or (len(unlabelled) > 1 and _adjacent(columns)):
            batch.warn(
                table.sheet.at(table.last_header_row),
                f"it is unclear which {rank} column is the initial and which the residual one, so they are kept as "
                f"text. Head them 'Initial {rank}' and 'Residual {rank}'.",
            )
            roles |= {column: f"stated_{rank}_{number}" for number, (column, _) in enumerate(columns, 1)}
            continue
        for (column, _), stage in zip(columns, stages, strict=True):
            roles[column] = rank if stage == "initial" and rank != "risk" else f"{stage}_{rank}"
    return roles


def _adjacent(columns: list[tuple[int, str | None]]) -> bool:
    """Side by side, 'Severity' and 'Severity class' are two views of one assessment."""
    return columns[-1][0] - columns[0][0] == 1
