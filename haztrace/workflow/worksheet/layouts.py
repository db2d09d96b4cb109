"""The layouts of the worksheet: which items a row holds, and which columns show them."""

from dataclasses import dataclass, replace
from functools import cache

from haztrace.graph_schema.declarations import ANY, Kind, LinkType
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.matrices import RANK_FIELDS
from haztrace.graph_schema.phrases import field_label, plural

ID = "id"


@dataclass(frozen=True)
class Part:
    """One of the items in a row. It is linked to the nearest item that the row holds in an earlier part."""

    noun: str
    kinds: tuple[str, ...]  # typing creates one of the first kind
    link_type: str = ""
    is_shared: bool = True  # whether the same words under another first item mean the same item


@dataclass(frozen=True)
class Links:
    """What a column of links holds."""

    type: str
    kinds: tuple[str, ...]  # at the other end
    outwards: bool = True
    by_title: bool = False  # it shows titles in place of ids, and a new title creates an item of the first kind


@dataclass(frozen=True)
class Column:
    """A column shows the id, a field, a risk class or some links of one part."""

    part: int
    name: str
    heading: str
    links: Links | None = None
    ranks: tuple[str, str] | None = None  # the fields that give its risk class
    is_shown: bool = False  # until the user chooses otherwise


@dataclass(frozen=True)
class Layout:
    """Layouts with the same `rows` differ only in the order and headings of their columns, and share a draft."""

    title: str
    rows: str
    parts: tuple[Part, ...]
    columns: tuple[Column, ...]

    def links_of(self, kind: str, name: str) -> Links | None:
        """What this column of an item links to, or None if it is a field."""
        for column in self.columns:
            if column.name == name and self.parts[column.part].kinds[0] == kind:
                return column.links
        return None


_HAZARD = Part("Hazard", ("Hazard",))
_CAUSE = Part("Cause", ("Cause", "Hazard"), "CAUSES", is_shared=False)
_CONTROL = Part("Control", ("Mitigation", "Requirement"), "MITIGATES")
_FAILURE_MODE = Part("Failure mode", ("Cause",), is_shared=False)

_HAZARD_COLUMNS = (
    Column(0, "link:system", "System", Links("ARISES_IN", ("System",), by_title=True)),
    Column(0, "link:function", "Function", Links("ARISES_IN", ("Function",), by_title=True)),
    Column(0, "link:accident", "Accident", Links("LEADS_TO", ("Accident",), by_title=True)),
    Column(0, "initial_risk", "Risk", ranks=RANK_FIELDS["initial"]),
    Column(0, "residual_risk", "Residual risk", ranks=RANK_FIELDS["residual"]),
    Column(0, "Parameter", "Parameter"),
    Column(0, "Guide word", "Guide word"),
)
_FMEA_COLUMNS = (
    Column(0, "link:component", "Component", Links("FAILS_AS", ("Component",), outwards=False, by_title=True)),
    Column(0, "link:hazard", "Hazard", Links("CAUSES", ("Hazard",), by_title=True)),
    *(Column(0, name, name) for name in ("Function", "Failure cause", "Local effect", "System effect", "Detection")),
)
_SIL = Column(0, "sil", "SIL", is_shown=True)
_THRESHOLDS = "ID, Hazard, System, Function, Threshold (per hour), Least MTTHE (hours), SIL"
_RISK = "Severity, Frequency, Risk"
_RESIDUAL = "Residual severity, Residual frequency, Residual risk"
# The headings that each layout shows at first. "A = B" shows the column B under the heading A.
_HAZARD_LAYOUTS = {
    "Hazard log": f"ID, Hazard, Cause, {_RISK}, Control, {_RESIDUAL}, System, Owner",
    "FHA": f"ID, Function, Failure condition = Hazard, Effect, Accident, Cause, {_RISK}, Control, {_RESIDUAL}",
    "HAZOP": "ID, Node = Function, Parameter, Guide word, Deviation = Hazard, Cause, Consequence = Effect, "
    f"{_RISK}, Safeguard = Control, {_RESIDUAL}",
}
_FMEA = "ID, Component, Function, Failure mode, Failure cause, Local effect, System effect, Detection, Hazard, Control"


@cache
def layouts() -> dict[str, Layout]:
    """Every layout, by the name that a page's address gives it."""
    found = {}
    for title, shown in _HAZARD_LAYOUTS.items():
        name = title.lower().replace(" ", "-")
        found[name] = _layout(title, "hazards", (_HAZARD, _CAUSE, _CONTROL), _HAZARD_COLUMNS, shown)
    found["fmea"] = _layout("FMEA", "failure modes", (_FAILURE_MODE, _CONTROL), _FMEA_COLUMNS, _FMEA)
    found["thresholds"] = _layout("Thresholds", "thresholds", (_HAZARD,), (*_HAZARD_COLUMNS[:2], _SIL), _THRESHOLDS)
    for kind in KINDS.values():
        if not kind.managed and not kind.entered_elsewhere:
            found[kind.name] = plain_layout(kind)
    return found


def plain_layout(kind: Kind) -> Layout:
    """One row for each item of a kind. It all follows from the declarations."""
    columns = [Column(0, ID, "ID", is_shown=True)]
    later: list[Column] = []
    for field in kind.fields.values():
        if not field.managed:
            column = Column(0, field.name, field.label or field_label(field.name, kind.name), is_shown=True)
            (later if field.name in ("description", "owner", "comment") else columns).append(column)
    columns[2:2] = _link_columns(kind)
    columns += [Column(0, field.name, field.label, is_shown=True) for field in kind.offered]
    return Layout(plural(kind.noun), kind.name, (Part(kind.noun, (kind.name,), is_shared=False),), (*columns, *later))


def _link_columns(kind: Kind) -> list[Column]:
    """The declared ones, and one for each other link that the kind can start. Of those, its purpose is shown."""
    headings = {column.link_type: field_label(column.heading) for column in kind.link_columns}
    shown = {*headings, *(kind.purpose.link_types if kind.purpose else ())}
    columns = []
    for link_type in LINK_TYPES.values():
        ends = _kinds_at_end(link_type, kind)
        is_general = link_type.ends == ((ANY, ANY),)
        if ends and not link_type.managed and (link_type.name in shown or not is_general):
            heading = headings.get(link_type.name, link_type.phrases[0].capitalize())
            links = Links(link_type.name, ends)
            columns.append(Column(0, f"link:{link_type.name}", heading, links, is_shown=link_type.name in shown))
    return columns


def _kinds_at_end(link_type: LinkType, start: Kind) -> tuple[str, ...]:
    return tuple(end.name for end in KINDS.values() if not end.managed and link_type.allows(start.name, end.name))


def _layout(title: str, rows: str, parts: tuple[Part, ...], extra: tuple[Column, ...], shown: str) -> Layout:
    available: list[Column] = list(extra)
    for at, part in enumerate(parts):
        available += _part_columns(at, part)
    by_heading = {column.heading: column for column in available}
    columns = []
    for entry in shown.split(", "):
        heading, _, source = entry.partition(" = ")
        columns.append(replace(by_heading.pop(source or heading), heading=heading, is_shown=True))
    return Layout(title, rows, parts, (*columns, *by_heading.values()))


def _part_columns(at: int, part: Part) -> list[Column]:
    prefix = f"{part.noun}: " if at else ""
    columns = [Column(at, ID, f"{part.noun} ID" if at else "ID"), Column(at, "title", part.noun)]
    for field in KINDS[part.kinds[0]].fields.values():
        if field.name != "title" and not field.managed:
            columns.append(Column(at, field.name, prefix + field_label(field.name, part.kinds[0])))
    return columns
