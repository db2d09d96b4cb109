"""Giving each spec object the id that people know it by, without ever merging two things."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from haztrace.errors import option
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, one_line
from haztrace.ingest.batch import MAY_BE, Batch
from haztrace.ingest.evidence.reqif.content import SpecObject
from haztrace.ingest.evidence.reqif.fields import DOCUMENT, IDENTIFIER, stated_ids, title_of
from haztrace.platform.graph import Graph

_UNIQUE_LENGTH = 20  # an identifier this long is a UUID or the like; two files may both have an R001


def choose_ids(kinds: Mapping[SpecObject, str], graph: Graph, batch: Batch) -> dict[SpecObject, str]:
    documents = defaultdict(list)
    for one in kinds:
        documents[one.source.file, one.document].append(one)
    chosen: dict[SpecObject, str] = {}
    taken: dict[str, str] = {}
    for objects in documents.values():
        ids = _Document(objects, kinds, graph, batch).choose(taken)
        taken |= {item: one.identifier for one, item in ids.items()}
        chosen |= ids
    return chosen


class _Document:
    """Where its ids are taken, as when two modules both count 1, 2, 3, the document's name goes before them."""

    def __init__(
        self, objects: Sequence[SpecObject], kinds: Mapping[SpecObject, str], graph: Graph, batch: Batch
    ) -> None:
        self._objects = objects
        self._kinds = kinds
        self._batch = batch
        self._file = objects[0].source._replace(row=0)
        self._name = excerpt(objects[0].document or self._file.file.rsplit(".", 1)[0], 40).replace(" ", "_")
        prefix = batch.options.prefix
        stated = {one: [prefix + item for item in stated_ids(one)] for one in objects}
        fallbacks = {one: prefix + one_line(one.identifier) for one in objects}
        candidates = {item for ids in stated.values() for item in ids} | set(fallbacks.values())
        self._nodes = graph.nodes(candidates | set(map(self._qualified, candidates)))
        self._plain = fallbacks | self._unique(stated)

    def choose(self, taken: Mapping[str, str]) -> dict[SpecObject, str]:
        """`taken` has the ids that other documents of this import have used, each with the identifier of its object."""
        qualified = {one: self._qualified(item) for one, item in self._plain.items()}
        was_qualified = self._known(qualified)
        was_plain = self._known(self._plain)
        clashing = {
            one
            for one, item in self._plain.items()
            if one not in was_qualified
            and (
                taken.get(item, one.identifier) != one.identifier
                or self._is_in_a_table(one)
                or (one not in was_plain and self._is_in_use(one))
            )
        }
        if (clashing or was_qualified) and not was_plain - was_qualified - clashing:
            clashing = set(self._objects)
        if clashing and not was_qualified:
            new = [one for one in self._objects if one in clashing]
            self._batch.warn(
                self._file,
                f"ids such as {self._plain[new[0]]} may mean something else here, so the document's name is put "
                f"before {len(new):,} of them: {qualified[new[0]]}. To choose another, add a " + option("prefix") + ".",
            )
        return self._plain | {one: qualified[one] for one in clashing | was_qualified}

    def _qualified(self, item: str) -> str:
        return f"{self._name}-{item}"

    def _unique(self, stated: Mapping[SpecObject, list[str]]) -> dict[SpecObject, str]:
        """An id that several objects state belongs to none of them, unless the log already gives it to one."""
        uses = Counter(item for ids in stated.values() for item in set(ids))
        unique = {}
        for one, ids in stated.items():
            usable = [item for item in ids if uses[item] == 1 or self._identifier_of(item) == one.identifier]
            if usable:
                unique[one] = usable[0]
        for item in dict.fromkeys(ids[0] for ids in stated.values() if ids and uses[ids[0]] > 1):
            self._batch.warn(
                self._file, f"{uses[item]:,} objects have the id '{item}', so they go by their other identifiers."
            )
        return unique

    def _identifier_of(self, item: str) -> object:
        return self._nodes[item].fields.get(IDENTIFIER) if item in self._nodes else None

    def _known(self, ids: Mapping[SpecObject, str]) -> set[SpecObject]:
        """The objects that the log has under these ids. Where most of a document is recognised, so is the rest."""
        nodes = {one: self._nodes[item] for one, item in ids.items() if item in self._nodes}
        known = {one for one, node in nodes.items() if self._is_same(one, node)}
        if len(known) * 2 <= len(nodes):
            return known
        documents = {nodes[one].fields.get(DOCUMENT) for one in known} - {None}
        return known | {one for one, node in nodes.items() if node.fields.get(DOCUMENT) in documents}

    def _is_same(self, one: SpecObject, node: Node) -> bool:
        same_identifier = node.fields.get(IDENTIFIER) == one.identifier
        if same_identifier and len(one.identifier) >= _UNIQUE_LENGTH:
            return True
        if node.is_placeholder:
            return self._kinds[one] in (node.kind, *MAY_BE.get(node.kind, ()))
        if node.kind != self._kinds[one]:
            return False
        same_title = node.title == title_of(one)
        if _has_letters(self._plain[one]) and (
            same_title or IDENTIFIER not in node.fields or self._batch.options.overwrite
        ):
            return True
        same_document = node.fields.get(DOCUMENT, one.document) == one.document
        return same_document and (same_identifier or same_title or node.source_file == one.source.file)

    def _is_in_a_table(self, one: SpecObject) -> bool:
        """As something else. A worksheet's SR-12 is this SR-12, but its 12 may be just a row."""
        draft = self._batch.items.get(self._plain[one])
        return draft is not None and not (draft.kind == self._kinds[one] and _has_letters(draft.id))

    def _is_in_use(self, one: SpecObject) -> bool:
        """REQ-1 from another document may be a rewritten REQ-1 or another thing. Only the user knows which."""
        node = self._nodes.get(self._plain[one])
        if node and node.kind == self._kinds[one] and _has_letters(node.id):
            self._batch.problem(
                one.source,
                f"{node.kind} {node.id} is already in the log as '{excerpt(node.title)}', from {node.source_file}. "
                "If this file means something else, add a " + option("prefix") + " for its ids. "
                "If its text should replace that, add " + option("overwrite") + ".",
            )
        return node is not None


def _has_letters(item: str) -> bool:
    return any(map(str.isalpha, item))
