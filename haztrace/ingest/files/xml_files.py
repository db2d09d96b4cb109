"""The one way XML is read: no entities, nothing fetched, within limits, and with errors that say where."""

import re
from pathlib import Path
from typing import Any, TypeAlias

from haztrace.errors import InputError
from haztrace.graph_schema.text import clean, excerpt
from haztrace.ingest.files.byte_order_marks import marked_encoding
from haztrace.ingest.files.limits import MAX_FILE_BYTES

Element: TypeAlias = Any  # of lxml, which is loaded only when a file proves to be XML

MAX_DEPTH = 250
MAX_TAGS = 10_000_000
HEAD_BYTES = 2**16

_UNMARKED_UTF16 = {b"<\0": "utf-16-le", b"\0<": "utf-16-be"}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.-]{1,40})["']""")
_PROLOGUE = r"(?:\s|\ufeff|<\?(?>.*?\?>)|<!--(?>.*?-->))*+"
_DOCTYPE = re.compile(_PROLOGUE + "<!DOCTYPE", re.DOTALL)
_ROOT = re.compile(_PROLOGUE + r"<(?:!DOCTYPE\s+)?(?:[\w.-]+:)?([^\W\d][\w.-]*)(?:[\s/>\[]|$)", re.DOTALL)
# Test tools copy terminal colour codes into their reports, although XML forbids them.
_CONTROL_CODES = re.compile(r"[\x01-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_ESCAPED_CONTROL_CODES = re.compile(r"&#(?:0*(?:[0-8]|1[124-9]|2\d|3[01])|x0*(?:[0-8bcefBCEF]|1[\da-fA-F]));")
# Java writes a character such as an emoji as the two halves that UTF-16 has for it.
_ESCAPED_HALVES = re.compile(r"(?:&#(?:5[5-7]\d{3}|x[dD][89a-fA-F][\da-fA-F]{2});)+", re.ASCII)


def root_name(head: bytes) -> str:
    """The name of the outermost element, from a file's first bytes. Empty if they are not XML."""
    match = _ROOT.match(_glimpse(head))
    return match[1] if match else ""


def is_declared_xml(head: bytes) -> bool:
    return _glimpse(head).lstrip().startswith("<?xml")


def tag(element: Element) -> str:
    """An element's name without its namespace."""
    name: str = element.tag
    return name.rpartition("}")[2]


def read_xml(path: Path) -> Element:
    """The root element. Each has its `sourceline`; comments are left out; nesting is at most MAX_DEPTH."""
    return parse_xml(clean(path.name), read_bytes(path))


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise InputError(f"{clean(path.name)} is larger than {MAX_FILE_BYTES // 2**20} MB. Split it.")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the name.") from None


def parse_xml(name: str, data: bytes) -> Element:
    from lxml import etree

    if data.count(b"<") > MAX_TAGS:
        raise InputError(f"{name} has more than {MAX_TAGS:,} XML tags. Split it.")
    parser = etree.XMLParser(
        encoding="utf-8", resolve_entities=False, no_network=True, huge_tree=True, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(_tidied(name, _decoded(name, data)), parser)
    except etree.XMLSyntaxError as error:
        raise _malformed(name, error.lineno, error.msg) from None
    for fault in parser.error_log:
        if "ENTITY" in fault.type_name:  # only a warning where a DTD, which is never read, might have defined it
            raise _malformed(name, fault.line, fault.message)
    if root.xpath("boolean(" + "/*" * (MAX_DEPTH + 1) + ")"):
        raise _too_deep(name)
    return root


def _glimpse(head: bytes) -> str:
    return head.decode(_evident_encoding(head) or "latin-1", errors="replace")


def _evident_encoding(data: bytes) -> str:
    return marked_encoding(data) or _UNMARKED_UTF16.get(data[:2], "")


def _decoded(name: str, data: bytes) -> str:
    """The bytes outrank the declaration, which stays as it was when an editor saves in another encoding."""
    declared = match[1].decode() if (match := _DECLARED.match(data)) else "UTF-8"
    encoding = _evident_encoding(data) or ("UTF-8" if declared.lower().startswith(("utf", "unicode")) else declared)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{name}, line {line}: the text is not in {encoding}, or is cut short. Save it as UTF-8."
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"{name} is in the unknown encoding '{encoding}'. Save it as UTF-8.") from None


def _tidied(name: str, text: str) -> bytes:
    text = _ESCAPED_CONTROL_CODES.sub("", _CONTROL_CODES.sub("", text)).lstrip("\ufeff \t\r\n").rstrip("\0")
    text = _ESCAPED_HALVES.sub(_joined, text)
    if not text:
        raise InputError(f"{name} is empty. Check that it was saved.")
    if _DOCTYPE.match(text) and "<!ENTITY" in text:
        raise InputError(f"{name} declares an XML entity, which is not safe to read. Export it without a DOCTYPE.")
    return text.encode(errors="replace")


def _joined(halves: re.Match[str]) -> str:
    codes = (int(code[1:], 16) if code[0] == "x" else int(code) for code in re.findall(r"\w+", halves[0]))
    return b"".join(code.to_bytes(2) for code in codes).decode("utf-16-be", errors="replace")


def _malformed(name: str, line: int, cause: str) -> InputError:
    if "depth" in cause:
        return _too_deep(name)
    cause = excerpt(re.sub(r", line \d+, column \d+$", "", cause), 100)
    return InputError(f"{name}, line {line}: the XML is damaged or cut short ({cause}). Export it again.")


def _too_deep(name: str) -> InputError:
    return InputError(f"{name} nests its XML more than {MAX_DEPTH} levels deep. Flatten it.")
