"""Entering the items that files only cite, where neither the log nor another file has them."""

from collections import defaultdict
from collections.abc import Callable

from haztrace.graph_schema.kinds import PLACEHOLDER
from haztrace.graph_schema.phrases import listing
from haztrace.ingest.batch import MAY_BE, Batch, Draft
from haztrace.queries.views import natural


def enter_citations(batch: Batch, kind_of: Callable[[str], str | None]) -> None:
    placeholders: dict[tuple[str, str, str], list[Draft]] = defaultdict(list)
    for draft in batch.citations:
        kind = kind_of(draft.id)
        if kind is None:
            batch.items[draft.id] = draft
            if PLACEHOLDER in draft.values:
                placeholders[draft.source.file, draft.source.sheet, draft.kind].append(draft)
        elif kind != draft.kind and kind not in MAY_BE.get(draft.kind, ()):
            batch.problem(draft.source, f"{draft.id} is cited as a {draft.kind} but is a {kind}. Correct it.")
    for (*_, kind), drafts in placeholders.items():
        ids = listing(sorted((draft.id for draft in drafts), key=natural))
        told = f"are placeholders until those {kind}s are" if drafts[1:] else f"is a placeholder until that {kind} is"
        batch.warn(drafts[0].source, f"{ids} {told} imported.")
