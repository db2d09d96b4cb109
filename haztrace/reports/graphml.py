"""The live graph as GraphML, for yEd, Gephi and networkx."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from haztrace.platform.store import Transaction
from haztrace.queries.listings import whole_network
from haztrace.queries.results import Item, Network
from haztrace.reports.drawing.svg import xml_text
from haztrace.reports.output import writing

_TYPES = {bool: "boolean", float: "double"}


def write_graphml(transaction: Transaction, path: Path) -> None:
    network = whole_network(transaction)
    with writing(path) as file:
        file.writelines(f"{xml_text(line)}\n".encode() for line in _lines(network, transaction.head.hash))


def _lines(network: Network, head: str) -> Iterator[str]:
    """Written a line at a time: networkx would hold the graph twice more."""
    nodes = {item.id: _attributes(item) for item in network.items}
    types = _types(nodes.values())
    keys = {name: f"n{at}" for at, name in enumerate(types)}
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    yield '<key id="head" for="graph" attr.name="head" attr.type="string"/>'
    for name, key in keys.items():
        yield f'<key id="{key}" for="node" attr.name={quoteattr(name)} attr.type="{types[name]}"/>'
    yield '<key id="type" for="edge" attr.name="type" attr.type="string"/>'
    yield '<key id="suspect" for="edge" attr.name="suspect" attr.type="boolean"/>'
    yield f'<graph edgedefault="directed">{_data("head", head)}'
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
