"""The small parts of a ReqIF document."""

import hashlib
import re
from collections.abc import Mapping

from lxml import etree

from haztrace.ingest.evidence.reqif.xhtml import KEEP_SPACING
from haztrace.ingest.files.xml_files import Element

REQIF = "http://www.omg.org/spec/ReqIF/20110401/reqif.xsd"
XHTML = "http://www.w3.org/1999/xhtml"
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def add(parent: Element, path: str, attributes: Mapping[str, str] | None = None) -> Element:
    """A new element at this path below the parent."""
    *above, last = path.split("/")
    for name in above:
        parent = etree.SubElement(parent, f"{{{REQIF}}}{name}")
    return etree.SubElement(parent, f"{{{REQIF}}}{last}", attributes)


def child(parent: Element, name: str) -> Element:
    """The child of this name, which is added if there is none."""
    found = parent.find("{*}" + name)
    return add(parent, name) if found is None else found


def add_value(values: Element, datatype: str, definition: str, text: str) -> None:
    """An attribute's value, of any datatype but an enumeration."""
    value = add(values, f"ATTRIBUTE-VALUE-{datatype}", {} if datatype == "XHTML" else {"THE-VALUE": text})
    add(value, f"DEFINITION/ATTRIBUTE-DEFINITION-{datatype}-REF").text = definition
    if datatype == "XHTML":
        block = etree.SubElement(add(value, "THE-VALUE"), f"{{{XHTML}}}div", style=KEEP_SPACING)
        block.text, *lines = text.split("\n")
        for line in lines:
            etree.SubElement(block, f"{{{XHTML}}}br").tail = line


def made_identifier(what: str, *names: str) -> str:
    """An identifier that is the same in every export."""
    return f"haztrace-{what}-{hashlib.sha256(repr(names).encode()).hexdigest()[:24]}"
