"""Evidence that is kept in documents."""

from collections.abc import Sequence
from pathlib import Path

from haztrace.log.base import FilePath, LogBase, as_tuple
from haztrace.queries.results import Receipt


class DocumentEvidence(LogBase):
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
        """Record a `revision` of a document as evidence for these items.

        The checksum is taken from `file`, or given as `sha256`. `location` says where the document is kept. With an
        `outcome` (pass, fail, error or skip), it is also a test result for each item: `date` is the day of that
        result, `method` is how it was found, and `ran_on` names the configuration items examined.
        """
        from haztrace.ingest.evidence.manual_evidence import Evidence, checksum, plan_evidence

        path = None if file is None else Path(file)
        evidence = Evidence(
            document=document,
            items=items,
            file=path,
            title=title.strip(),
            revision=revision,
            location=location.strip(),
            sha256=checksum(path, sha256),
            outcome=outcome.strip(),
            date=date.strip(),
            method=method,
            ran_on=as_tuple(ran_on),
        )
        return self._edit(lambda transaction: plan_evidence(transaction, evidence), why)
