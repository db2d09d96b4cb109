"""What a report is made from, and what its author function gives back."""

import re
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NamedTuple

from haztrace.analysis.snapshot import LogSnapshot
from haztrace.errors import InputError, Problem, in_terminal
from haztrace.graph_schema.areas.programme.training import PERSONAL_KINDS
from haztrace.graph_schema.phrases import kind_label
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.life_cycles import hazard_views
from haztrace.queries.items import require_node
from haztrace.queries.library import nodes_of_kind
from haztrace.queries.results import Item
from haztrace.queries.row_order import in_row_order
from haztrace.queries.snapshots import whole_log
from haztrace.reports import marks
from haztrace.reports.document import Section


class Content(NamedTuple):
    subtitle: str
    sections: Sequence[Section]


class Source:
    """One state of the log. The reports of a dossier share it, so each question is asked once."""

    def __init__(self, transaction: Transaction, names: bool = False) -> None:
        self.transaction = transaction
        self.names = names  # whether trainees are named, or only counted

    @cached_property
    def log(self) -> LogSnapshot:
        return whole_log(self.transaction)

    @cached_property
    def hazards(self) -> dict[str, Item]:
        return {hazard.id: hazard for hazard in hazard_views(self.transaction, self.log)}

    def in_order(self, nodes: Collection[Node]) -> list[Node]:
        """As the pages list them: by id, or by the rows of an imported sheet that had no ids."""
        return in_row_order(self.transaction, nodes)

    def marked(self, item: str) -> str:
        """The id, with the mark of a Safety Critical Item. That of a trainee or their record may be their name."""
        node = self.log.graph.nodes.get(item) or self._retired_personal.get(item)
        if node and node.kind in PERSONAL_KINDS and not self.names:
            return f"(a {kind_label(node.kind).lower()})"
        return marks.hazard_id(self.hazards[item]) if item in self.hazards else item

    def without_names(self, message: str) -> str:
        """A finding's message, less the id of any trainee or training record that it quotes."""
        return self._personal_ids.sub(lambda found: self.marked(found[0]), message) if self._personal_ids else message

    @cached_property
    def _personal_ids(self) -> re.Pattern[str] | None:
        """An id that is only a number could be any figure, and names nobody."""
        if self.names:
            return None
        ids = list(self._retired_personal)
        for kind in PERSONAL_KINDS:
            ids += [node.id for node in self.log.of_kind(kind)]
        ids = [item for item in ids if not item.isdecimal()]
        longest_first = "|".join(map(re.escape, sorted(ids, key=len, reverse=True)))
        return re.compile(rf"(?<![\w-])(?:{longest_first})(?![\w-])") if ids else None

    @cached_property
    def _retired_personal(self) -> dict[str, Node]:
        nodes: dict[str, Node] = {}
        for kind in PERSONAL_KINDS:
            nodes |= {node.id: node for node in nodes_of_kind(self.transaction.graph, kind, True)}
        return nodes

    def title(self, item: str) -> str:
        node = self.log.graph.nodes.get(item)
        return node.title if node and (self.names or node.kind not in PERSONAL_KINDS) else ""

    def named(self, item: str | None) -> str:
        """The id and the title."""
        return marks.with_title(self.marked(item), self.title(item)) if item else ""

    def require_all(self, typed: Sequence[str], *kinds: str) -> list[str]:
        return list(dict.fromkeys(self.require(item, *kinds) for item in typed))

    def require(self, typed: str, *kinds: str) -> str:
        node = require_node(self.transaction.graph, typed)
        if node.retired:
            remedy = in_terminal(
                "Report on it with --as-of a date before that.", "Choose a baseline from before it was retired."
            )
            raise InputError(Problem(f"{node.kind} {node.id} is retired.", remedy))
        if kinds and node.kind not in kinds:
            raise InputError(
                f"This report takes a {' or a '.join(kinds)}, not {node.kind} {node.id}. Name one, or none."
            )
        return node.id
