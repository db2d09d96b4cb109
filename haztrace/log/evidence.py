"""Evidence that is kept in documents."""

from collections.abc import Sequence
from pathlib import Path

from haztrace.log.base import FilePath, LogBase, as_tuple
from haztrace.queries.results import Receipt


class Exchange(LogBase):
    def record_evidence(
        self,
        document: str,
        *items: str,
        revision: str,
        file: FilePath | None = None,
        sha256: str = "",
        location: str = "",
        title: str = "",
        outcome: str = "",
        date: str = "",
        method: str = "",
        ran_on: Sequence[str] = (),
        why: str = "",
    ) -> Receipt:
        """Record a revision of a document that supports the items. With an outcome, it is a result for each."""
        from haztrace.ingest.evidence.manual_evidence import Evidence, checksum, plan_evidence

        path = None if file is None else Path(file)
        units = as_tuple(ran_on)
        evidence = Evidence(
            document,
            items,
            path,
            title.strip(),
            revision,
            location.strip(),
            checksum(path, sha256),
            outcome.strip(),
            date.strip(),
            method,
            units,
        )
        return self._edit(lambda transaction: plan_evidence(transaction, evidence), why)
