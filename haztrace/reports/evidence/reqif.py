"""The log as ReqIF 1.2, for requirements tools."""

import hashlib
import re
import zipfile
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path

from lxml import etree

from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import MAX_TEXT_LENGTH
from haztrace.ingest.evidence.reqif.content import OWN_TYPE
from haztrace.ingest.evidence.reqif.fields import IDENTIFIER, OWN_HEADING, OWN_ID, OWN_NAMES, attribute_name
from haztrace.ingest.evidence.reqif.round_trip import header_identifier
from haztrace.ingest.evidence.reqif.xhtml import KEEP_SPACING
from haztrace.ingest.files.xml_files import Element
from haztrace.platform.journal import Head
from haztrace.platform.store import Transaction
from haztrace.reports.evidence.reqif_outline import Outline, outline
from haztrace.reports.output import writing

_REQIF = "http://www.omg.org/spec/ReqIF/20110401/reqif.xsd"
_XHTML = "http://www.w3.org/1999/xhtml"
_FORMATTED = frozenset({*OWN_NAMES.values(), OWN_HEADING})  # as the ReqIF implementation guide recommends
_XML_ID = re.compile(r"(?!haztrace-)[A-Za-z_][\w.-]*", re.ASCII)
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_DOCUMENT_TYPE = "haztrace-document-type"


def write_reqif(transaction: Transaction, path: Path) -> None:
    """Zipped if the name ends in .reqifz."""
    root = _Writer(outline(transaction), transaction.now().isoformat(timespec="seconds")).write(transaction.head)
    data = b'<?xml version="1.0" encoding="UTF-8"?>\n' + etree.tostring(root, encoding="utf-8", pretty_print=True)
    with writing(path) as file:
        if path.suffix.lower() == ".reqifz":
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
                archive.writestr(f"{path.stem}.reqif", data)
        else:
            file.write(data)


class _Writer:
    def __init__(self, content: Outline, time: str) -> None:
        self._content, self._time = content, time
        self._identifiers = _identifiers(content.nodes.values())
        self._attributes = {item: _attributes(node) for item, node in content.nodes.items()}

    def write(self, head: Head) -> Element:
        root = etree.Element(f"{{{_REQIF}}}REQ-IF", nsmap={None: _REQIF, "xhtml": _XHTML})
        header = _add(root, "THE-HEADER/REQ-IF-HEADER", {"IDENTIFIER": header_identifier(head)})
        about = {"CREATION-TIME": self._time, "REQ-IF-TOOL-ID": "haztrace", "REQ-IF-VERSION": "1.0"}
        for name, text in (about | {"SOURCE-TOOL-ID": "haztrace", "TITLE": f"Hazard log at entry {head.seq}"}).items():
            _add(header, name).text = text
        core = _add(root, "CORE-CONTENT/REQ-IF-CONTENT")
        datatypes = _add(core, "DATATYPES")
        text = self._identified(datatypes, "DATATYPE-DEFINITION-STRING", "haztrace-STRING", "Text")
        text.set("MAX-LENGTH", str(MAX_TEXT_LENGTH))
        self._identified(datatypes, "DATATYPE-DEFINITION-XHTML", "haztrace-XHTML", "Formatted text")
        self._write_types(_add(core, "SPEC-TYPES"))
        self._write_objects(_add(core, "SPEC-OBJECTS"))
        self._write_relations(_add(core, "SPEC-RELATIONS"))
        specifications = _add(core, "SPECIFICATIONS")
        for name, tops in self._content.documents.items():
            document = self._identified(specifications, "SPECIFICATION", _made("document", name), name)
            _add(document, "TYPE/SPECIFICATION-TYPE-REF").text = _DOCUMENT_TYPE
            self._write_hierarchy(document, tops)
        return root

    def _write_types(self, types: Element) -> None:
        names_by_kind: dict[str, dict[str, str]] = defaultdict(dict)
        for item, node in self._content.nodes.items():
            names_by_kind[node.kind] |= self._attributes[item]
        for kind, names in names_by_kind.items():
            attributes = _add(self._identified(types, "SPEC-OBJECT-TYPE", OWN_TYPE + kind, kind), "SPEC-ATTRIBUTES")
            for name in names:
                datatype = _datatype(name)
                one = self._identified(attributes, f"ATTRIBUTE-DEFINITION-{datatype}", _made("field", kind, name), name)
                _add(one, f"TYPE/DATATYPE-DEFINITION-{datatype}-REF").text = f"haztrace-{datatype}"
        for name in sorted({link.type for link in self._content.relations}):
            self._identified(types, "SPEC-RELATION-TYPE", OWN_TYPE + name, name)
        self._identified(types, "SPECIFICATION-TYPE", _DOCUMENT_TYPE, "Document")

    def _write_objects(self, objects: Element) -> None:
        for item, node in self._content.nodes.items():
            element = self._identified(objects, "SPEC-OBJECT", self._identifiers[item])
            values = _add(element, "VALUES")
            for name, text in self._attributes[item].items():
                datatype = _datatype(name)
                value = _add(values, f"ATTRIBUTE-VALUE-{datatype}", {"THE-VALUE": text} if datatype == "STRING" else {})
                _add(value, f"DEFINITION/ATTRIBUTE-DEFINITION-{datatype}-REF").text = _made("field", node.kind, name)
                if datatype == "XHTML":
                    _add_lines(_add(value, "THE-VALUE"), text)
            _add(element, "TYPE/SPEC-OBJECT-TYPE-REF").text = OWN_TYPE + node.kind

    def _write_relations(self, relations: Element) -> None:
        for link in self._content.relations:
            element = self._identified(relations, "SPEC-RELATION", _made("link", *link))
            _add(element, "TYPE/SPEC-RELATION-TYPE-REF").text = OWN_TYPE + link.type
            _add(element, "SOURCE/SPEC-OBJECT-REF").text = self._identifiers[link.start]
            _add(element, "TARGET/SPEC-OBJECT-REF").text = self._identifiers[link.end]

    def _write_hierarchy(self, parent: Element, items: list[str]) -> None:
        children = _add(parent, "CHILDREN")
        for item in items:
            place = self._identified(children, "SPEC-HIERARCHY", _made("place", item))
            _add(place, "OBJECT/SPEC-OBJECT-REF").text = self._identifiers[item]
            if self._content.children[item]:
                self._write_hierarchy(place, self._content.children[item])

    def _identified(self, parent: Element, tag: str, identifier: str, name: str = "") -> Element:
        named = {"LONG-NAME": _NOT_XML.sub("", name)} if name else {}
        return _add(parent, tag, {"IDENTIFIER": identifier, "LAST-CHANGE": self._time} | named)


def _add(parent: Element, path: str, attributes: Mapping[str, str] | None = None) -> Element:
    *above, last = path.split("/")
    for name in above:
        parent = etree.SubElement(parent, f"{{{_REQIF}}}{name}")
    return etree.SubElement(parent, f"{{{_REQIF}}}{last}", attributes)


def _add_lines(value: Element, text: str) -> None:
    block = etree.SubElement(value, f"{{{_XHTML}}}div", style=KEEP_SPACING)
    block.text, *lines = text.split("\n")
    for line in lines:
        etree.SubElement(block, f"{{{_XHTML}}}br").tail = line


def _attributes(node: Node) -> dict[str, str]:
    names = OWN_NAMES | ({"title": OWN_HEADING} if node.is_heading else {})
    declared = KINDS[node.kind].fields
    fields = {name: value for name, value in node.fields.items() if not (name in declared and declared[name].managed)}
    texts = {OWN_ID: node.id} | {names.get(name) or attribute_name(name): str(fields[name]) for name in sorted(fields)}
    return {name: _NOT_XML.sub("", text) for name, text in texts.items()}


def _datatype(attribute: str) -> str:
    return "XHTML" if attribute in _FORMATTED else "STRING"


def _identifiers(nodes: Iterable[Node]) -> dict[str, str]:
    """An imported object keeps its identifier, so that the tool it came from knows it again."""
    given = {node.id: str(node.fields.get(IDENTIFIER, "")) for node in nodes}
    uses = Counter(given.values())
    return {
        item: one if uses[one] == 1 and _XML_ID.fullmatch(one) else _made("item", item) for item, one in given.items()
    }


def _made(what: str, *names: str) -> str:
    return f"haztrace-{what}-{hashlib.sha256(repr(names).encode()).hexdigest()[:24]}"
