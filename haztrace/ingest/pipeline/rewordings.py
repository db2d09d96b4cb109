"""Rows without ids whose words have changed. Their ids are made from their words, so they look like new items."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from haztrace.analysis.ordering import is_generated
from haztrace.errors import InputError, in_terminal
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.graph_schema.text import excerpt
from haztrace.ingest.batch import Batch, Draft, digest
from haztrace.ingest.provenance import table_of
from haztrace.ingest.report import Rewording
from haztrace.ingest.tables.headings import WORKSHEETS
from haztrace.platform.store import Transaction
from haztrace.queries.library import find_nodes
from haztrace.queries.traversal import Traversal

ALL = "all"
# An item is settled before those that are linked to it.
_KINDS = ("Function", "Component", "Accident", "Hazard", "Cause", "Mitigation", "Requirement", "Test")
_LEAST_LIKENESS = 0.6
_MOST_COMPARISONS = 50_000  # of one kind; any more changes make another sheet, not a revision
_COMPARED_LENGTH = 400


def settle_rewordings(transaction: Transaction, batch: Batch) -> tuple[Rewording, ...]:
    """Find the reworded rows. Those that the user accepts, now or earlier, get the ids of their items in the log."""
    tables = {table for table, shape in batch.tables.items() if shape in WORKSHEETS}
    drafts = {draft.id: draft for draft in batch.citations} | batch.items
    worded = [item for item in drafts if tables and is_generated(item)]
    finder = _Finder(transaction, batch)
    if worded:
        tables |= batch.revised
        earlier = find_nodes(transaction.graph, "items_from_files", files=sorted({table.file for table in tables}))
        gone = [node for node in earlier if table_of(node) in tables and node.id not in drafts]
        gone = [node for node in gone if is_generated(node.id)]
        if gone:
            known = transaction.graph.nodes(worded)
            finder.pair([drafts[item] for item in worded if item not in known], gone)
    unknown = set(batch.options.reworded) - {ALL, *finder.ids.values()}
    if unknown:
        raise InputError(f"No row of these files is a rewording of {min(unknown)}. Leave it out, or correct the id.")
    _rename(batch, {new: old for new, old in finder.ids.items() if new not in finder.only_offered}, drafts)
    return tuple(finder.rewordings)


class _Finder:
    def __init__(self, transaction: Transaction, batch: Batch) -> None:
        self._transaction = transaction
        self._batch = batch
        self._places: dict[str, set[str]] = defaultdict(set)
        self.ids: dict[str, str] = {}  # the id in the log, by the id that the new words give
        self.only_offered: set[str] = set()
        self.rewordings: list[Rewording] = []

    def pair(self, new: Sequence[Draft], gone: Sequence[Node]) -> None:
        traversal = Traversal(self._transaction, gone)
        stored = traversal.step("neighbours", [node.id for node in gone])
        self._places = _places_in([*stored, *self._batch.links])
        tables = self._batch.tables.keys() | self._batch.revised
        shared = set()  # another table still gives these in their old words
        for link in stored:
            edge = traversal.found.edges[link]
            if edge.source_file and table_of(edge) not in tables:
                shared.add(link.end if link.type == "LEADS_TO" else link.start)
        for kind in _KINDS:
            drafts = [draft for draft in new if draft.kind == kind]
            nodes = sorted((node for node in gone if node.kind == kind), key=lambda node: node.id)
            self._pair_same_words(drafts, nodes)
            taken = shared | set(self.ids.values())
            self._pair_like_words(
                [draft for draft in drafts if draft.id not in self.ids],
                [node for node in nodes if node.id not in taken],
            )

    def _pair_same_words(self, drafts: Sequence[Draft], nodes: Sequence[Node]) -> None:
        """The log has these words already: they were accepted before, or it is their hazard that is reworded."""
        by_words = defaultdict(list)
        for node in nodes:
            by_words[digest(node.title)].append(node)
        for draft in drafts:
            alike = by_words[digest(_title(draft))]
            moved = self._places[draft.id] & self.ids.keys()
            fitting = [node for node in alike if (moved or node.changed_seq) and self._is_in_place_of(draft, node)]
            if fitting:
                self.ids[draft.id] = fitting[0].id
                alike.remove(fitting[0])
                if moved & self.only_offered:
                    self.only_offered.add(draft.id)

    def _pair_like_words(self, drafts: Sequence[Draft], nodes: Sequence[Node]) -> None:
        if len(drafts) * len(nodes) > _MOST_COMPARISONS:
            return
        pairs = []
        for draft in drafts:
            for node in nodes:
                if self._is_in_place_of(draft, node) and digest(node.title) != digest(_title(draft)):
                    pairs.append((_likeness(node.title, _title(draft)), draft, node))
        taken = set()
        for likeness, draft, node in sorted(pairs, key=lambda pair: -pair[0]):
            if likeness >= _LEAST_LIKENESS and draft.id not in self.ids and node.id not in taken:
                taken.add(node.id)
                self._offer(draft, node)

    def _is_in_place_of(self, draft: Draft, node: Node) -> bool:
        now = {self.ids.get(item, item) for item in self._places[draft.id]}
        before = self._places[node.id]
        return not now or not before or not now.isdisjoint(before)

    def _offer(self, draft: Draft, node: Node) -> None:
        is_accepted = not {ALL, node.id}.isdisjoint(self._batch.options.reworded)
        self.ids[draft.id] = node.id
        self.rewordings.append(Rewording(node.id, node.title, _title(draft), is_accepted))
        if not is_accepted:
            self.only_offered.add(draft.id)
            self._batch.warn(
                draft.source,
                f"'{excerpt(_title(draft), 200)}' is read as a new item, but may be {node.id}, "
                f"'{excerpt(node.title, 200)}', in other words. To edit that item instead, "
                + in_terminal(f"add --reworded {node.id}, or --reworded {ALL}.", "tick it under Reworded rows."),
            )


def _title(draft: Draft) -> str:
    return str(draft.values.get("title") or "")


def _likeness(old: str, new: str) -> float:
    matcher = SequenceMatcher(None, old[:_COMPARED_LENGTH].casefold(), new[:_COMPARED_LENGTH].casefold(), False)
    return matcher.ratio() if matcher.quick_ratio() >= _LEAST_LIKENESS else 0.0


def _places_in(links: Sequence[LinkKey]) -> dict[str, set[str]]:
    """For each item, those that it stands under: its system, its component, its hazard and so on."""
    places = defaultdict(set)
    for link in links:
        if link.type == "FAILS_AS":
            places[link.end].add(link.start)
        elif link.type != "LEADS_TO":
            places[link.start].add(link.end)
    return places


def _rename(batch: Batch, ids: Mapping[str, str], drafts: Mapping[str, Draft]) -> None:
    if not ids:
        return

    def renamed(link: LinkKey) -> LinkKey:
        return LinkKey(ids.get(link.start, link.start), link.type, ids.get(link.end, link.end))

    batch.citations = [draft for draft in batch.citations if draft.id not in ids]
    for new, old in ids.items():
        batch.items.pop(new, None)
        batch.items[old] = replace(drafts[new], id=old)
    batch.links = {renamed(link): source for link, source in batch.links.items()}
    batch.repeated_links = [(renamed(link), source) for link, source in batch.repeated_links]
