"""What one gsn2x file says, before its references are resolved."""

from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple

from haztrace.errors import InputError
from haztrace.graph_schema.areas.argument import GOAL, STRATEGY
from haztrace.graph_schema.text import clean, excerpt, key, one_line, parse_name, parse_text
from haztrace.ingest.argument import gsn_format
from haztrace.ingest.argument.gsn_format import HEADING, NODE_TYPES, OURS, type_by_prefix
from haztrace.ingest.batch import Batch
from haztrace.ingest.files.yaml_files import YamlValue, read_yaml
from haztrace.platform.change_sets import Source

_RELATIONS = ("supportedBy", "inContextOf", "challenges")
_KNOWN = {key(name).replace("_", ""): name for name in (*_RELATIONS, "text", "nodeType", "defeated", "undeveloped")}
_TRUTH = {"true": True, "yes": True, "false": False, "no": False}


class Reference(NamedTuple):
    """An id that a file names, and where."""

    key: str
    source: Source


@dataclass(eq=False)
class GsnElement:
    """An element as its file gives it."""

    key: str
    source: Source
    type: str
    text: str = ""
    is_defeated: bool = False
    relations: dict[str, list[Reference]] = field(default_factory=dict)
    kept: dict[str, Any] = field(default_factory=dict)  # attributes that are only written out again
    ours: dict[str, str] = field(default_factory=dict)  # those that an export of haztrace added


class Development(NamedTuple):
    """An element of this file that supports an undeveloped one of another module."""

    module: str
    goal: Reference
    support: Reference


class GsnFile:
    """Problems with single elements go to the batch, so that one run lists them all."""

    def __init__(self, path: Path, batch: Batch) -> None:
        self.path = path
        self.source = Source(clean(path.name), "", 0)
        self.module = gsn_format.module_named_by(self.source.file)
        self.heading: dict[str, Any] | None = None
        self.log_mark: str | None = None
        self.uses: list[Reference] = []
        self.developments: list[Development] = []
        self.elements: dict[str, GsnElement] = {}
        self._batch = batch
        document = read_yaml(path, batch.options.encoding, batch.warnings)
        if not document.entries:
            raise InputError(
                f"{self.source} holds no elements of an argument. Give each as an id, such as G1, and a colon."
            )
        for name, value in document.entries.items():
            source = self._at(document.key_lines[name])
            with batch.noting(source):
                if name == HEADING:
                    self._read_heading(value)
                else:
                    self._read_element(parse_name(name, "id"), value, source)

    def _read_heading(self, value: YamlValue) -> None:
        entries = _mapping(value, "The heading of the module")
        self.heading = value.plain() or {}
        if "name" in entries:
            self.module = parse_name(_text(entries["name"], "The name of the module"), "name of the module")
        if gsn_format.LOG_MARK in entries:
            self.log_mark = _text(entries[gsn_format.LOG_MARK], gsn_format.LOG_MARK)
        self.uses = self._references(entries.get("uses"), "uses")
        if self.uses:  # an export puts all modules into one folder
            self.heading["uses"] = [PureWindowsPath(used.key).name for used in self.uses]
        extends = entries.get("extends")
        for extension in (extends.items or [extends]) if extends and extends.plain() else ():
            parts = _mapping(extension, "Each entry of extends")
            if "module" not in parts or "develops" not in parts:
                raise InputError("Each entry of extends needs a module and what it develops. Add them.")
            module = one_line(_text(parts["module"], "The module that is extended"))
            for goal, supports in _mapping(parts["develops"], "What a module develops").items():
                for support in self._references(supports, "develops"):
                    self.developments.append(Development(module, Reference(one_line(goal), support.source), support))

    def _read_element(self, name: str, value: YamlValue, source: Source) -> None:
        if name in self.elements:
            raise InputError(f"'{excerpt(name)}' is given twice. Keep one, or rename it.")
        attributes = _mapping(value, f"The element {excerpt(name)}")
        element = GsnElement(name, source, _type_of(name, attributes.get("nodeType")))
        self.elements[name] = element
        for attribute, given in attributes.items():
            with self._batch.noting(self._at(value.key_lines[attribute])):
                self._read_attribute(element, attribute, given)

    def _read_attribute(self, element: GsnElement, name: str, value: YamlValue) -> None:
        meant = _KNOWN.get(key(name).replace("_", ""), name)
        if meant != name:
            raise InputError(f"'{excerpt(name)}' is not an attribute of gsn2x. Write {meant}.")
        if name == "text":
            written = _text(value, f"The text of {element.key}")
            element.text = parse_text(written)
            if written != element.text:
                element.kept[name] = written
        elif name in _RELATIONS:
            element.relations.setdefault(name, []).extend(self._references(value, name))
            if name == "challenges" and gsn_format.RELATION in (value.text or ""):
                element.kept[name] = value.text
        elif name == gsn_format.FURTHER_TARGETS:
            targets = [Reference(one_line(line), self._at(value.line)) for line in _text(value, name).splitlines()]
            element.relations.setdefault("challenges", []).extend(targets)
        elif name.startswith(OURS):
            element.ours[name] = one_line(value.text or "")
        elif name == "defeated" and _is_true(value, name):
            element.is_defeated = True
        elif not _is_implied(element, name, value):
            element.kept[name] = value.plain()

    def _references(self, value: YamlValue | None, attribute: str) -> list[Reference]:
        if value is None or value.is_empty:
            return []
        references = []
        for one in [value] if value.items is None else value.items:
            name = one_line(_text(one, f"Each entry of {attribute}"))
            if not name:
                raise InputError(f"An entry of {attribute} is empty. Remove it.")
            references.append(Reference(name, self._at(one.line)))
        return references

    def _at(self, line: int) -> Source:
        return self.source._replace(row=line)


def _is_implied(element: GsnElement, name: str, value: YamlValue) -> bool:
    """Whether the export writes this attribute in any case."""
    if name == "nodeType":
        return type_by_prefix(element.key) != element.type
    return name == "undeveloped" and _is_true(value, name) and element.type in (GOAL, STRATEGY)


def _type_of(name: str, stated: YamlValue | None) -> str:
    choices = ", ".join(NODE_TYPES.values())
    if stated is not None:
        text = _text(stated, "nodeType")
        for element_type, spelling in NODE_TYPES.items():
            if key(text).replace("_", "") == spelling.lower():
                return element_type
        raise InputError(f"'{excerpt(text)}' is not a nodeType. Use one of {choices}.")
    implied = type_by_prefix(name)
    if implied is None:
        raise InputError(
            f"'{excerpt(name)}' is no element of a GSN argument. "
            f"Start its id with G, S, Sn, C, A, J, CG or CSn, or give it a nodeType: {choices}."
        )
    return implied


def _mapping(value: YamlValue, what: str) -> dict[str, YamlValue]:
    if value.entries is None and not value.is_empty:
        raise InputError(f"{what} must have named attributes. Put each on an indented line, such as 'text: ...'.")
    return value.entries or {}


def _text(value: YamlValue, what: str) -> str:
    if value.text is None:
        raise InputError(f"{what} must be plain text. Put quotation marks around it.")
    return "" if value.is_empty else value.text


def _is_true(value: YamlValue, name: str) -> bool:
    truth = _TRUTH.get(_text(value, name).lower() or "false")
    if truth is None:
        raise InputError(f"'{excerpt(value.text or '')}' is not a value of {name}. Write true or false.")
    return truth
