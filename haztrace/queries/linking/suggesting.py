"""Suggesting links of one type."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from haztrace.analysis.link_ranking import LinkRanking, Places
from haztrace.analysis.ordering import in_order
from haztrace.analysis.subgraph import reach
from haztrace.analysis.text_similarity import Likeness
from haztrace.errors import InputError
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LinkType
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.platform.store import Transaction
from haztrace.queries.kept_graph import kept_graph
from haztrace.queries.linking.filters import Filters, filtered
from haztrace.queries.linking.rejections import rejected_links
from haztrace.queries.linking.results import LinkSuggestion
from haztrace.queries.rows import Rows

_TEXT_FIELDS = ("title", "description", "effect", "scenario", "equipment")


def suggest(
    transaction: Transaction, link_type: LinkType, starts: Filters, ends: Filters, top: int
) -> Rows[LinkSuggestion]:
    """For each item at the end of the link, the best candidates for its start."""
    if link_type.managed:
        raise InputError(f"{link_type.name} links are kept by haztrace, so none can be suggested.")
    if top < 1:
        raise InputError(f"The number of suggestions for each item is {top}. Ask for 1 or more.")
    suggester = suggester_for(transaction, link_type, at_start=False)
    candidates = suggester.by_kind(filtered(suggester.candidates, starts))
    suggestions = []
    for item in filtered(suggester.items, ends):
        for other, score in suggester.best(item, candidates, top):
            words = tuple(suggester.likeness.shared_words(item.id, other))
            suggestions.append(LinkSuggestion(other, link_type.name, item.id, score, words))
    return Rows(suggestions)


def text_of(node: Node) -> str:
    """The words by which an item is compared."""
    return "\n".join(str(node.fields[name]) for name in _TEXT_FIELDS if name in node.fields)


def kind_pairs(link_type: LinkType, at_start: bool) -> list[tuple[str, str]]:
    """The kind of an item with that of a candidate. Records such as runs are left out, unless the type is for them."""
    pairs = []
    kinds = [name for name, kind in KINDS.items() if not kind.managed]
    for start in kinds:
        pairs += [(start, end) for end in kinds if link_type.allows(start, end)]
    for side in (0, 1):
        pairs = [pair for pair in pairs if not KINDS[pair[side]].numerous] or pairs
    return pairs if at_start else [(end, start) for start, end in pairs]


class Suggester:
    """Ranks candidates for the items at one end of a link type, in one state of the log."""

    def __init__(self, transaction: Transaction, link_type: LinkType, at_start: bool) -> None:
        self.head = transaction.head
        self.link_type = link_type
        self.at_start = at_start
        self.graph = kept_graph(transaction)
        self.pairs = kind_pairs(link_type, at_start)
        own_kinds = {own for own, _ in self.pairs}
        other_kinds = {other for _, other in self.pairs}
        kinds = own_kinds | other_kinds
        texts = {}
        for node in self.graph.nodes.values():
            if node.kind in kinds and not node.is_heading and not node.is_placeholder:
                texts[node.id] = text_of(node)
        self.likeness = _index_of(transaction, texts)
        nodes = [self.graph.nodes[item] for item in self.likeness.names]
        self.items = [node for node in nodes if node.kind in own_kinds]
        self.candidates = [node for node in nodes if node.kind in other_kinds]
        known = {}
        for node in self.items:
            partners = [other for other in self.partners(node.id) if other in texts]
            if partners:
                known[node.id] = sorted(partners)
        self._ranking = LinkRanking(self.likeness, known)
        self.rejected: dict[str, set[str]] = defaultdict(set)
        for link in rejected_links(transaction):
            if link.type == link_type.name:
                self.rejected[link.start if at_start else link.end].add(link.end if at_start else link.start)

    def link(self, item: str, other: str) -> LinkKey:
        """The link between an item and a candidate."""
        name = self.link_type.name
        return LinkKey(item, name, other) if self.at_start else LinkKey(other, name, item)

    def partners(self, item: str) -> list[str]:
        """The items that it is linked to already."""
        step = self.graph.ends if self.at_start else self.graph.starts
        return step(item, (self.link_type.name,))

    def loop_makers(self, item: str) -> set[str]:
        """The item itself, and those whose link to it would close a loop."""
        step = self.graph.starts if self.at_start else self.graph.ends
        return reach([item], lambda one: step(one, (self.link_type.name,)))

    def by_kind(self, candidates: Sequence[Node]) -> dict[str, Places]:
        """For each kind of item, those of the candidates that it may be linked to."""
        places = {}
        for kind in {own for own, _ in self.pairs}:
            allowed = {other for own, other in self.pairs if own == kind}
            places[kind] = self._ranking.places([node.id for node in candidates if node.kind in allowed])
        return places

    def best(self, item: Node, candidates: dict[str, Places], top: int) -> list[tuple[str, float]]:
        """The ids and scores of the best candidates that are neither linked nor rejected."""
        left_out = self.loop_makers(item.id).union(self.partners(item.id), self.rejected.get(item.id, ()))
        known = [other for other in left_out if other in self.likeness.places]
        places = candidates[item.kind]
        places = places[~np.isin(places, self._ranking.places(known))]
        if not len(places):
            return []
        scores = self._ranking.scores(item.id, places).round(3)
        order = np.argsort(-scores, kind="stable")[:top]
        return [(self.likeness.names[places[index]], float(scores[index])) for index in order]


def suggester_for(transaction: Transaction, link_type: LinkType, at_start: bool) -> Suggester:
    """An open log keeps the last one until something is written."""
    kept: Suggester | None = transaction.memory.get(__name__)
    if kept is None or (kept.head, kept.link_type, kept.at_start) != (transaction.head, link_type, at_start):
        kept = Suggester(transaction, link_type, at_start)
        transaction.memory[__name__] = kept
    return kept


def _index_of(transaction: Transaction, texts: dict[str, str]) -> Likeness:
    """The last index serves until a text changes, so making a link costs no new one."""
    kept: Suggester | None = transaction.memory.get(__name__)
    if kept is not None and kept.likeness.texts == texts:
        return kept.likeness
    return Likeness({item: texts[item] for item in in_order(texts)})
