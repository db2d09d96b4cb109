"""The live graph as GraphML, for yEd, Gephi and networkx."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from haztrace.graph_schema.areas.programme.training import PERSONAL_KINDS
from haztrace.platform.store import Transaction
from haztrace.queries.listings import whole_network
from haztrace.queries.results import Item, Network
from haztrace.queries.rows import Rows
from haztrace.reports.drawing.svg import xml_text
from haztrace.reports.names import personal_counts
from haztrace.reports.output import writing

_TYPES = {bool: "boolean", float: "double"}


def write_graphml(transaction: Transaction, path: Path, names: bool = False) -> None:
    """Without `names`, the items that name people are left out, and the graph's `left_out` counts them."""
    network = whole_network(transaction)
    about = {"head": transaction.head.hash}
    left_out = "" if names else personal_counts(item.kind for item in network.items)
    if left_out:
        about["left_out"] = left_out
        network = _without_names(network)
    with writing(path) as file:
        file.writelines(f"{xml_text(line)}\n".encode() for line in _lines(network, about))


def _without_names(network: Network) -> Network:
    items = Rows(item for item in network.items if item.kind not in PERSONAL_KINDS)
    ids = {item.id for item in items}
    return Network(items, Rows(link for link in network.links if link.from_id in ids and link.to_id in ids))


def _lines(network: Network, about: Mapping[str, str]) -> Iterator[str]:
    """Written a line at a time: networkx would hold the graph twice more."""
    nodes = {item.id: _attributes(item) for item in network.items}
    types = _types(nodes.values())
    keys = {name: f"n{at}" for at, name in enumerate(types)}
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    for name in about:
        yield f'<key id="{name}" for="graph" attr.name="{name}" attr.type="string"/>'
    for name, key in keys.items():
        yield f'<key id="{key}" for="node" attr.name={quoteattr(name)} attr.type="{types[name]}"/>'
    yield '<key id="type" for="edge" attr.name="type" attr.type="string"/>'
    yield '<key id="suspect" for="edge" attr.name="suspect" attr.type="boolean"/>'
    yield '<graph edgedefault="directed">' + "".join(_data(name, value) for name, value in about.items())
    for item, attributes in nodes.items():
        data = "".join(_data(keys[name], value) for name, value in attributes.items())
        yield f"<node id={quoteattr(item)}>{data}</node>"
    for link in network.links:
        data = _data("type", link.type) + _data("suspect", link.suspect)
        yield f"<edge source={quoteattr(link.from_id)} target={quoteattr(link.to_id)}>{data}</edge>"
    yield "</graph></graphml>"


def _attributes(item: Item) -> dict[str, Any]:
    given = {name: "\n".join(value) if isinstance(value, list) else value for name, value in item.to_json().items()}
    return {name: value for name, value in given.items() if name != "id" and value not in (None, "")}


def _types(nodes: Iterable[Mapping[str, Any]]) -> dict[str, str]:
    """A field that is a number on one item and text on another is text."""
    types: dict[str, str] = {}
    for attributes in nodes:
        for name, value in attributes.items():
            own = _TYPES.get(type(value), "string")
            types[name] = own if types.get(name, own) == own else "string"
    return types


def _data(key: str, value: object) -> str:
    return f'<data key="{key}">{str(value).lower() if isinstance(value, bool) else escape(str(value))}</data>'
