"""Writing the argument as gsn2x's YAML: in one file, or with a file for each module."""

import re
from collections import defaultdict
from pathlib import Path
from typing import Any

import yaml

from haztrace.analysis.argument.claims import type_of
from haztrace.errors import InputError, Message
from haztrace.graph_schema.areas.argument import ELEMENT, MODULE
from haztrace.ingest.argument import gsn_format
from haztrace.ingest.argument.gsn_format import HEADING
from haztrace.platform.store import Transaction
from haztrace.queries.argument.argument import argument_of
from haztrace.queries.argument.results import ArgumentElement
from haztrace.queries.hazards.readiness import snapshot_for
from haztrace.reports.argument.gsn_elements import GsnElements
from haztrace.reports.output import writing

Document = dict[str, Any]
_NOT_IN_A_FILE_NAME = re.compile(r"[^\w .-]|^\.")
_LONGEST_FILE_NAME = 80


def write_gsn(transaction: Transaction, path: Path, system: str | None, split: bool) -> None:
    """With `split`, the modules go into a folder beside the file."""
    export = _Export(transaction, system, path)
    documents = export.by_module() if split else {path: export.whole()}
    for file, document in documents.items():
        if file != path:
            try:
                file.parent.mkdir(exist_ok=True)
            except OSError as error:
                raise InputError(f"{file.parent} cannot be made: {error.strerror}. Choose another place.") from None
        with writing(file) as output:
            for name, value in document.items():
                text = yaml.dump({name: value}, Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=120)
                output.write(f"{text}\n".encode())


class _Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    def ignore_aliases(self, data: object) -> bool:
        return True


_Dumper.add_multi_representer(Message, lambda dumper, message: dumper.represent_str(str.__str__(message)))


class _Export:
    def __init__(self, transaction: Transaction, system: str | None, path: Path) -> None:
        log = snapshot_for(transaction, system)
        self._path = path
        self._argument = argument_of(transaction, log)
        self._elements = GsnElements(self._argument, log.graph)
        self._mark = gsn_format.log_mark(transaction)
        self._brief = f"The safety argument as of entry {transaction.head.seq} of the hazard log."
        self._members: dict[str, list[ArgumentElement]] = defaultdict(list)
        for element in self._argument:
            self._members[self._elements.module_of(element)].append(element)
        self._imported: dict[str, Document] = {}  # by module, the name of its file and its heading
        for node in sorted(log.of_kind(ELEMENT), key=lambda node: node.id):
            kept = gsn_format.kept_attributes(node)
            if type_of(node) == MODULE and isinstance(kept.get(HEADING), dict):
                self._imported[str(node.fields.get("module", node.id))] = kept
        self._name = gsn_format.module_named_by(path.name)
        while self._name in self._members or self._name in self._imported:
            self._name += " (top)"

    def whole(self) -> Document:
        """Each element names its module, and the heading holds those of the modules."""
        document = self._marked_document(self._name, list(self._argument), {})
        if self._imported:
            document[HEADING][gsn_format.MODULES] = self._imported
        return document

    def by_module(self) -> dict[Path, Document]:
        """The main file comes last, so that it is written only once all that it uses is there."""
        folder = self._path.with_name(gsn_format.module_named_by(self._path.name) + ".modules")
        names = self._file_names()
        developed_by = self._developments()
        documents = {}
        used = set()
        for module, name in names.items():
            members = self._members.get(module, [])
            heading = dict(self._imported.get(module, {}).get(HEADING, {}))
            if "uses" in heading:
                heading["uses"] = [other for other in _as_list(heading["uses"]) if other in names.values()]
                used.update(heading["uses"])
            if all(map(self._is_imported, members)) and (heading or gsn_format.module_named_by(name) == module):
                document = {HEADING: heading} if heading else {}
                documents[folder / name] = document | self._entries(members, developed_by)
            else:
                documents[folder / name] = self._marked_document(module, members, developed_by)
                documents[folder / name][HEADING] |= heading
        main = self._marked_document(self._name, self._members[""], developed_by)
        main[HEADING]["uses"] = [f"{folder.name}/{name}" for name in names.values() if name not in used]
        return documents | {self._path: main}

    def _marked_document(
        self, name: str, members: list[ArgumentElement], developed_by: dict[str, list[str]]
    ) -> Document:
        entries = self._entries(members, developed_by)
        for element in members:
            if self._elements.module_of(element):
                entries[self._elements.keys[element.id]][gsn_format.IN_MODULE] = self._elements.module_of(element)
        return {HEADING: {"name": name, "brief": self._brief, gsn_format.LOG_MARK: self._mark}} | entries

    def _entries(self, members: list[ArgumentElement], developed_by: dict[str, list[str]]) -> Document:
        entries = {}
        for element in members:
            name = self._elements.keys[element.id]
            entries[name] = self._elements.attributes(element, developed_by.get(name, ()))
        return entries

    def _is_imported(self, element: ArgumentElement) -> bool:
        node = self._elements.node_of(element)
        return node is not None and "gsn_id" in node.fields

    def _developments(self) -> dict[str, list[str]]:
        """By element, the supports that `extends` gives it."""
        developed_by: dict[str, list[str]] = defaultdict(list)
        for kept in self._imported.values():
            for extension in _as_list(kept[HEADING].get("extends")):
                develops = extension.get("develops") if isinstance(extension, dict) else None
                for goal, supports in develops.items() if isinstance(develops, dict) else ():
                    developed_by[goal] += map(str, _as_list(supports))
        return developed_by

    def _file_names(self) -> dict[str, str]:
        """By module. An imported one keeps the name of its file, where that is a safe name."""
        names: dict[str, str] = {}
        taken = set()
        for module in filter(None, self._imported | self._members):
            name = str(self._imported.get(module, {}).get("file") or module + gsn_format.SUFFIX)
            stem = gsn_format.module_named_by(name)
            suffix = name[len(stem) :] if name.lower().endswith((".yaml", ".yml")) else gsn_format.SUFFIX
            stem = _NOT_IN_A_FILE_NAME.sub("_", stem)[:_LONGEST_FILE_NAME]
            while (stem + suffix).casefold() in taken:
                stem += "_"
            names[module] = stem + suffix
            taken.add(names[module].casefold())
        return names


def _as_list(value: Any) -> list[Any]:
    if isinstance(value, list):
        return value
    return [] if value is None else [value]
