"""The log as ReqIF 1.2, for requirements tools."""

import re
import zipfile
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path

from lxml import etree

from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import MAX_TEXT_LENGTH
from haztrace.ingest.evidence.reqif.content import OWN_TYPE
from haztrace.ingest.evidence.reqif.fields import IDENTIFIER, OWN_HEADING, OWN_ID, OWN_NAMES, attribute_name
from haztrace.ingest.evidence.reqif.round_trip import header_identifier
from haztrace.ingest.files.xml_files import Element, tag
from haztrace.platform.journal import Head
from haztrace.platform.store import Transaction
from haztrace.reports.evidence.reqif_edits import TEXT_TYPE
from haztrace.reports.evidence.reqif_elements import NOT_XML, REQIF, XHTML, add, add_value, child, made_identifier
from haztrace.reports.evidence.reqif_outline import Outline, exported_items, outline
from haztrace.reports.evidence.reqif_returns import SECTIONS, ReturnedDocuments
from haztrace.reports.output import writing

_FORMATTED = frozenset({*OWN_NAMES.values(), OWN_HEADING})  # as the ReqIF implementation guide recommends
_XML_ID = re.compile(r"(?!haztrace-)[A-Za-z_][\w.-]*", re.ASCII)
_DOCUMENT_TYPE = "haztrace-document-type"


def write_reqif(transaction: Transaction, path: Path) -> None:
    """Zipped if the name ends in .reqifz, and then with the pictures of the documents that came from other tools."""
    time = transaction.now().isoformat(timespec="seconds")
    nodes, links = exported_items(transaction)
    returned = ReturnedDocuments(transaction, nodes, time)
    own = {item: node for item, node in nodes.items() if item not in returned.identifiers}
    root = _Writer(outline(own, returned.settle_links(links)), returned, time).write(transaction.head)
    data = b'<?xml version="1.0" encoding="UTF-8"?>\n' + etree.tostring(root, encoding="utf-8")
    with writing(path) as file:
        if path.suffix.lower() == ".reqifz":
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
                archive.writestr(f"{path.stem}.reqif", data)
                for name, attachment in returned.attachments.items():
                    archive.writestr(name, attachment)
        else:
            file.write(data)


class _Writer:
    def __init__(self, content: Outline, returned: ReturnedDocuments, time: str) -> None:
        self._content = content
        self._returned = returned
        self._time = time
        self._identifiers = _identifiers(content.nodes.values(), returned) | returned.identifiers
        self._attributes = {item: _attributes(node) for item, node in content.nodes.items()}

    def write(self, head: Head) -> Element:
        root = etree.Element(f"{{{REQIF}}}REQ-IF", nsmap={None: REQIF, "xhtml": XHTML})
        self._write_header(root, head)
        core = add(root, "CORE-CONTENT/REQ-IF-CONTENT")
        sections = {name: add(core, name) for name in SECTIONS}
        self._write_datatypes(sections["DATATYPES"])
        self._write_types(sections["SPEC-TYPES"])
        self._write_objects(sections["SPEC-OBJECTS"])
        self._write_relations(sections["SPEC-RELATIONS"])
        for name, tops in self._content.documents.items():
            identifier = made_identifier("document", name)
            document = self._identified(sections["SPECIFICATIONS"], "SPECIFICATION", identifier, name)
            add(document, "TYPE/SPECIFICATION-TYPE-REF").text = _DOCUMENT_TYPE
            self._write_hierarchy(document, tops)
        root = etree.fromstring(etree.tostring(root, pretty_print=True), etree.XMLParser(huge_tree=True))
        self._write_returned(root)  # after the indenting, which would put spaces into their formatted text
        return root

    def _write_header(self, root: Element, head: Head) -> None:
        header = add(root, "THE-HEADER/REQ-IF-HEADER", {"IDENTIFIER": header_identifier(head)})
        add(header, "CREATION-TIME").text = self._time
        add(header, "REQ-IF-TOOL-ID").text = "haztrace"
        add(header, "REQ-IF-VERSION").text = "1.0"
        add(header, "SOURCE-TOOL-ID").text = ", ".join(filter(None, dict.fromkeys(self._returned.tools))) or "haztrace"
        add(header, "TITLE").text = f"Hazard log at entry {head.seq}"

    def _write_returned(self, root: Element) -> None:
        for section in root.iterfind("{*}CORE-CONTENT/*/*"):
            section[:0] = self._returned.sections[tag(section)].values()
        for extensions in self._returned.extensions.values():
            for extension in extensions:
                child(root, "TOOL-EXTENSIONS").append(extension)

    def _write_datatypes(self, datatypes: Element) -> None:
        if self._content.nodes or self._returned.needs_text_type:
            text = self._identified(datatypes, "DATATYPE-DEFINITION-STRING", TEXT_TYPE, "Text")
            text.set("MAX-LENGTH", str(MAX_TEXT_LENGTH))
        if self._content.nodes:
            self._identified(datatypes, "DATATYPE-DEFINITION-XHTML", "haztrace-XHTML", "Formatted text")

    def _write_types(self, types: Element) -> None:
        names_by_kind: dict[str, dict[str, str]] = defaultdict(dict)
        for item, node in self._content.nodes.items():
            names_by_kind[node.kind] |= self._attributes[item]
        for kind, names in names_by_kind.items():
            attributes = add(self._identified(types, "SPEC-OBJECT-TYPE", OWN_TYPE + kind, kind), "SPEC-ATTRIBUTES")
            for name in names:
                datatype = _datatype(name)
                one = self._identified(
                    attributes, f"ATTRIBUTE-DEFINITION-{datatype}", made_identifier("field", kind, name), name
                )
                add(one, f"TYPE/DATATYPE-DEFINITION-{datatype}-REF").text = f"haztrace-{datatype}"
        for name in sorted({link.type for link in self._content.relations}):
            self._identified(types, "SPEC-RELATION-TYPE", OWN_TYPE + name, name)
        if self._content.documents:
            self._identified(types, "SPECIFICATION-TYPE", _DOCUMENT_TYPE, "Document")

    def _write_objects(self, objects: Element) -> None:
        for item, node in self._content.nodes.items():
            element = self._identified(objects, "SPEC-OBJECT", self._identifiers[item])
            values = add(element, "VALUES")
            for name, text in self._attributes[item].items():
                add_value(values, _datatype(name), made_identifier("field", node.kind, name), text)
            add(element, "TYPE/SPEC-OBJECT-TYPE-REF").text = OWN_TYPE + node.kind

    def _write_relations(self, relations: Element) -> None:
        for link in self._content.relations:
            element = self._identified(relations, "SPEC-RELATION", made_identifier("link", *link))
            add(element, "TYPE/SPEC-RELATION-TYPE-REF").text = OWN_TYPE + link.type
            add(element, "SOURCE/SPEC-OBJECT-REF").text = self._identifiers[link.start]
            add(element, "TARGET/SPEC-OBJECT-REF").text = self._identifiers[link.end]

    def _write_hierarchy(self, parent: Element, items: list[str]) -> None:
        children = add(parent, "CHILDREN")
        for item in items:
            place = self._identified(children, "SPEC-HIERARCHY", made_identifier("place", item))
            add(place, "OBJECT/SPEC-OBJECT-REF").text = self._identifiers[item]
            if self._content.children[item]:
                self._write_hierarchy(place, self._content.children[item])

    def _identified(self, parent: Element, element: str, identifier: str, name: str = "") -> Element:
        named = {"LONG-NAME": NOT_XML.sub("", name)} if name else {}
        return add(parent, element, {"IDENTIFIER": identifier, "LAST-CHANGE": self._time} | named)


def _attributes(node: Node) -> dict[str, str]:
    names = OWN_NAMES | ({"title": OWN_HEADING} if node.is_heading else {})
    declared = KINDS[node.kind].fields
    fields = {name: value for name, value in node.fields.items() if not (name in declared and declared[name].managed)}
    texts = {OWN_ID: node.id} | {names.get(name) or attribute_name(name): str(fields[name]) for name in sorted(fields)}
    return {name: NOT_XML.sub("", text) for name, text in texts.items()}


def _datatype(attribute: str) -> str:
    return "XHTML" if attribute in _FORMATTED else "STRING"


def _identifiers(nodes: Iterable[Node], returned: ReturnedDocuments) -> dict[str, str]:
    """An imported object keeps its identifier, so that the tool it came from knows it again."""
    given = {node.id: str(node.fields.get(IDENTIFIER, "")) for node in nodes}
    uses = Counter([*given.values(), *returned.sections["SPEC-OBJECTS"]])
    return {
        item: one if uses[one] == 1 and _XML_ID.fullmatch(one) else made_identifier("item", item)
        for item, one in given.items()
    }
