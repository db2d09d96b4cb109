"""The statements that create nodes and links.

Naming the properties in the CREATE is three times quicker on the embedded store than setting them afterwards.
Only labels, link types and property names from the schema's declarations are ever written into a statement.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from haztrace.platform.properties import CUSTOM_PREFIX

Row = dict[str, Any]
Write = tuple[str, list[Row]]  # a statement and its $rows

MANY_ALIKE = 100  # fewer nodes are not worth a statement of their own

_ANY_NODES = "UNWIND $rows AS row CREATE (n:Item:%s {id: row.id}) SET n += row.properties"
_ALIKE_NODES = "UNWIND $rows AS row CREATE (n:Item:%s {%s})"
_LINKS = """UNWIND $rows AS row MATCH (a:Item {id: row.from_id}) MATCH (b:Item {id: row.to_id})
    CREATE (a)-[l:%s {%s}]->(b)"""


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
        yield _ANY_NODES % label, [{"id": properties.pop("id"), "properties": properties} for properties in rows]
    yield from alike


def link_write(link_type: str, rows: list[Row]) -> Write:
    """Each row has `from_id`, `to_id` and the properties, which are the same for every link."""
    names = [name for name in rows[0] if name not in ("from_id", "to_id")]
    return _LINKS % (link_type, _taken_from_row(names)), rows


def _write_of_alike(label: str, names: tuple[str, ...], rows: list[Row]) -> Write:
    custom = [name for name in names if name.startswith(CUSTOM_PREFIX)]
    statement = _ALIKE_NODES % (label, _taken_from_row(name for name in names if name not in custom))
    if not custom:
        return statement, rows
    for row in rows:
        row[CUSTOM_PREFIX] = {name: row.pop(name) for name in custom}
    return f"{statement} SET n += row.{CUSTOM_PREFIX}", rows


def _taken_from_row(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`: row.`{name}`" for name in names)
