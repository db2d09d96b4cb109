"""Finding the items that a cell of links names."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping

from haztrace.analysis.ordering import in_order
from haztrace.analysis.subgraph import Subgraph
from haztrace.errors import InputError
from haztrace.graph_schema.phrases import kind_label, listing
from haztrace.graph_schema.text import excerpt, is_filler, one_line
from haztrace.workflow.worksheet.layouts import Links

_LIKE_AN_ID = re.compile(r"[A-Za-z]{1,6}[-_.][\d.]+")


class ItemFinder:
    """Finds items by id or title, among the live ones and those that the same draft adds."""

    def __init__(self, graph: Subgraph, create: Callable[[str, str], str]) -> None:
        """`create` takes a kind and a title, adds that item, and returns its id."""
        self._create = create
        self._ids: dict[tuple[str, str], list[str]] = defaultdict(list)
        self._titles: dict[tuple[str, str], list[str]] = defaultdict(list)
        for node in graph.nodes.values():
            self.know(node.id, node.kind, node.title)

    def know(self, item: str, kind: str, title: str) -> None:
        """Make an item one that can be found."""
        self._ids[kind, item.casefold()].append(item)
        self._titles[kind, _plain(title)].append(item)

    def titled(self, kind: str, title: str) -> list[str]:
        """The items of a kind that have this title, whatever its capitals and spacing."""
        return self._titles.get((kind, _plain(title)), [])

    def items_in(self, text: str, links: Links, present: Mapping[str, str]) -> list[str]:
        """The ids that the text names. `present` gives the items that are linked now, with the names shown for them."""
        items = []
        for line in filter(None, map(one_line, text.splitlines())):
            is_one_name = line in present.values() or self._matches(line, links)
            names = [line] if is_one_name else re.split(";" if links.by_title else "[;,]", line)
            for name in filter(None, map(one_line, names)):
                kept = [item for item, shown in present.items() if shown == name]
                items += kept or [self._item_named(name, links)]
        return list(dict.fromkeys(items))

    def _matches(self, name: str, links: Links) -> list[str]:
        for index in (self._ids, self._titles):
            found = [item for kind in links.kinds for item in index.get((kind, name.casefold()), ())]
            if found:
                return [name] if name in found else found
        return []

    def _item_named(self, name: str, links: Links) -> str:
        found = self._matches(name, links)
        if len(found) == 1:
            return found[0]
        if found:
            choices = listing(in_order(found))
            raise InputError(f"'{excerpt(name)}' could be {choices}. Type the id of the one that you mean.")
        if links.by_title and not _LIKE_AN_ID.fullmatch(name) and not is_filler(name):
            return self._create(links.kinds[0], name)
        nouns = " or ".join(kind_label(kind).lower() for kind in links.kinds) if len(links.kinds) < 4 else "item"
        raise InputError(f"The log has no {nouns} '{excerpt(name)}'. Choose one from the list, or clear the cell.")


def _plain(title: str) -> str:
    return " ".join(title.casefold().split())
