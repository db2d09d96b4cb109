"""The statements that create nodes and links.

Naming the properties in the CREATE is three times quicker on the embedded store than setting them afterwards.
A value that all the rows share, such as the name of their file, is sent only once.
Only labels, link types and property names from the schema's declarations are ever written into a statement.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from haztrace.platform.properties import CUSTOM_PREFIX

Row = dict[str, Any]

MANY_ALIKE = 100  # fewer nodes are not worth a statement of their own

_ANY_NODES = "UNWIND $rows AS row CREATE (n:Item:%s {id: row.id}) SET n += row.properties"
_ALIKE_NODES = "UNWIND $rows AS row CREATE (n:Item:%s {%s})"
_LINKS = """UNWIND $rows AS row MATCH (a:Item {id: row.from_id}) MATCH (b:Item {id: row.to_id})
    CREATE (a)-[l:%s {%s}]->(b)"""


class Write(NamedTuple):
    """A statement, with its $rows and its other parameters."""

    statement: str
    rows: list[Row]
    shared: Row


def node_writes(nodes: Iterable[tuple[str, Row]]) -> Iterator[Write]:
    """The writes, in order, that create nodes with these labels and properties. It uses the properties up."""
    groups = defaultdict(list)
    for label, properties in nodes:
        groups[label, tuple(properties)].append(properties)
    one_by_one: dict[str, list[Row]] = defaultdict(list)
    alike = []
    for (label, names), rows in groups.items():
        if len(rows) < MANY_ALIKE:
            one_by_one[label] += rows
        else:
            one_by_one[label].append(rows[0])  # kglite refuses a name in a CREATE until some node has it
            alike.append(_write_of_alike(label, names, rows[1:]))
    for label, rows in one_by_one.items():
        nested = [{"id": properties.pop("id"), "properties": properties} for properties in rows]
        yield Write(_ANY_NODES % label, nested, {})
    yield from alike


def link_write(link_type: str, rows: list[Row]) -> Write:
    """Each row has `from_id`, `to_id` and the properties, whose names are the same for every link."""
    names = [name for name in rows[0] if name not in ("from_id", "to_id")]
    properties, shared = _name_properties(names, rows)
    return Write(_LINKS % (link_type, properties), rows, shared)


def _write_of_alike(label: str, names: tuple[str, ...], rows: list[Row]) -> Write:
    custom = [name for name in names if name.startswith(CUSTOM_PREFIX)]
    properties, shared = _name_properties([name for name in names if name not in custom], rows)
    statement = _ALIKE_NODES % (label, properties)
    if not custom:
        return Write(statement, rows, shared)
    for row in rows:
        row[CUSTOM_PREFIX] = {name: row.pop(name) for name in custom}
    return Write(f"{statement} SET n += row.{CUSTOM_PREFIX}", rows, shared)


def _name_properties(names: list[str], rows: list[Row]) -> tuple[str, Row]:
    """The properties as Cypher, and the parameters for the values that the rows share. It takes those from the rows."""
    properties = []
    shared = {}
    for name in names:
        first = rows[0][name]
        if len(rows) >= MANY_ALIKE and all(row[name] == first for row in rows):
            properties.append(f"`{name}`: $shared_{name}")
            shared[f"shared_{name}"] = first
            for row in rows:
                del row[name]
        else:
            properties.append(f"`{name}`: row.`{name}`")
    return ", ".join(properties), shared
