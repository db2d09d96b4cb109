"""What the page for linking shows, as JSON for its script."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.links import link_type_named
from haztrace.graph_schema.phrases import kind_label
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, one_line
from haztrace.platform.store import Transaction
from haztrace.queries.kept_graph import live_of_kind
from haztrace.queries.linking.filters import document_of, filtered
from haztrace.queries.linking.outline import headings_above, outline
from haztrace.queries.linking.suggesting import suggester_for, text_of
from haztrace.queries.rows import Json

_SUGGESTIONS, _MOST_FOUND, _MOST_VALUES = 9, 50, 30
_LONGEST_TEXT = 3000
_ID_PREFIX = re.compile(r"[^\W\d]+[-_. ]?")


class Task(NamedTuple):
    """Which items are being linked, and to what."""

    type: str
    at_start: bool  # whether the items are at the start of the link
    kind: str
    items: str  # FIELD=VALUE, or nothing
    candidates: str
    with_linked: bool


def groups(transaction: Transaction, kinds: Sequence[str]) -> list[tuple[str, str]]:
    """The fields and values that divide the items of these kinds into a few groups."""
    values = defaultdict(set)
    nodes = [node for kind in kinds for node in live_of_kind(transaction, kind)]
    for node in nodes:
        values["kind"].add(node.kind)
        values["document"].add(document_of(node))
        values["id"].update(prefix + "*" for prefix in _ID_PREFIX.findall(node.id)[:1] if node.id.startswith(prefix))
        for name in node.fields.keys() - {"title", "description", "reqif_document", "is_heading"}:
            values[name].add(str(node.fields[name]))
    found = []
    for name in dict.fromkeys(("kind", "document", "id", *sorted(values))):
        if len(values[name]) > 1 and (name == "document" or len(values[name]) <= _MOST_VALUES):
            found += [(name, value) for value in sorted(values[name]) if value.isprintable() and value]
    return found


class Workbench:
    """One task, in one state of the log."""

    def __init__(self, transaction: Transaction, task: Task) -> None:
        self._transaction = transaction
        self._task = task
        self._suggester = suggester_for(transaction, link_type_named(task.type), task.at_start)
        self._graph = self._suggester.graph
        kinds = {other for own, other in self._suggester.pairs if own == task.kind}
        self._linkable = [node for node in self._suggester.candidates if node.kind in kinds]

    def queue(self) -> list[Json]:
        """The items to walk through, under their headings."""
        nodes = _within([node for node in self._suggester.items if node.kind == self._task.kind], self._task.items)
        return self._rows({node.id for node in nodes if self._task.with_linked or not self._is_linked(node)})

    def outline(self) -> list[Json]:
        """All the candidates, under their headings."""
        return self._rows({node.id for node in _within(self._linkable, self._task.candidates)})

    def cards(self, items: Sequence[str]) -> dict[str, Json]:
        """Each item with its suggestions. One that has been retired meanwhile has none."""
        candidates = self._suggester.by_kind(_within(self._linkable, self._task.candidates))
        cards: dict[str, Json] = {}
        for item in items:
            if item not in self._suggester.likeness.places:
                cards[item] = {"id": item, "text": "This item has been retired.", "linked": [], "options": []}
                continue
            node = self._graph.nodes[item]
            best = self._suggester.best(node, candidates, _SUGGESTIONS)
            options = [self._option(item, other) for other, _ in best]
            cards[item] = self._view(node) | {"linked": self._suggester.partners(item), "options": options}
        return cards

    def search(self, item: str, text: str) -> Json:
        """Whatever could be linked to the item and holds every word in some field, whatever the task's filter."""
        words = text.casefold().split()
        loop_makers = self._suggester.loop_makers(item)
        found = []
        for node in self._linkable:
            content = " ".join(map(str, (node.id, *node.fields.values()))).casefold()
            if node.id not in loop_makers and all(word in content for word in words):
                found.append(node.id)
        found.sort(key=lambda other: other.casefold() not in words)
        return {"total": len(found), "options": [self._option(item, other) for other in found[:_MOST_FOUND]]}

    def _is_linked(self, node: Node) -> bool:
        if self._task.type == "MITIGATES" and not self._task.at_start:
            return self._is_mitigated(node.id)
        return bool(self._suggester.partners(node.id))

    def _is_mitigated(self, item: str) -> bool:
        """Directly, or through every one of its causes and sub-hazards."""

        def causes_to_follow(one: str) -> list[str]:
            return [] if self._suggester.partners(one) else self._graph.starts(one, ("CAUSES",))

        return all(self._suggester.partners(one) or causes_to_follow(one) for one in reach([item], causes_to_follow))

    def _rows(self, items: Collection[str]) -> list[Json]:
        rows = []
        for item, depth in outline(self._transaction, self._graph, items):
            title = excerpt(self._graph.nodes[item].title, 120)
            rows.append({"id": item, "title": title, "depth": depth, "isHeading": item not in items})
        return rows

    def _view(self, node: Node) -> Json:
        place = [document_of(node), *(excerpt(title, 50) for title in headings_above(self._graph, node.id))]
        text = text_of(node)
        rest = text.removeprefix(node.title).strip()
        if one_line(rest).startswith(node.title.rstrip(". \u2026")):  # the title only repeats how the text begins
            text = rest or text
        return {
            "id": node.id,
            "kind": kind_label(node.kind),
            "text": text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "\u2026",
            "place": " \u203a ".join(filter(None, place)),
            "fingerprint": node.fingerprint,
        }

    def _option(self, item: str, other: str) -> Json:
        option = self._view(self._graph.nodes[other])
        option["wasRejected"] = other in self._suggester.rejected.get(item, ())
        likeness = self._suggester.likeness
        is_live = item in likeness.places
        option["words"] = likeness.shared_words(other, item) if is_live else []
        option["itemWords"] = likeness.shared_words(item, other) if is_live else []
        return option


def _within(nodes: list[Node], group: str) -> list[Node]:
    name, _, value = group.partition("=")
    return filtered(nodes, {name: value}) if group else nodes
