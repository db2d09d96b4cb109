"""The journal's record of reports: what was signed, what was issued, and the company's logo and template.

They are `configure` operations on an item of their own, so they change nothing that any answer depends on.
"""

import json
from dataclasses import asdict, dataclass, field
from typing import Any

from haztrace.platform.change_sets import REPORT_RECORDS, Operation
from haztrace.platform.store import Transaction
from haztrace.queries.rows import Result

Subjects = tuple[str, ...]


@dataclass(frozen=True)
class ReportSignature(Result):
    report: str
    subjects: Subjects
    role: str  # prepared, checked or approved
    person: str
    date: str
    _digest: str  # of what the report said; empty if this withdraws a signature


@dataclass(frozen=True)
class IssuedReport(Result):
    report: str
    subjects: Subjects
    number: str
    revision: str
    status: str
    baseline: str | None  # the name of the state that it reports, if that has one
    entry: int
    head: str
    as_of: str  # the moment that its answers hold for
    issued_by: str
    date: str
    why: str
    signatures: tuple[ReportSignature, ...]
    file: str
    format: str
    sha256: str
    warnings: tuple[str, ...] = ()  # given only as it is issued
    _project: str | None = None
    _style: dict[str, str] = field(default_factory=dict)  # the checksums of its logo and template
    _parts: dict[str, str] = field(default_factory=dict)  # of a dossier, the name of each report by its checksum

    @property
    def name(self) -> str:
        """Such as 'HL-001 revision B'."""
        return f"{self.number} revision {self.revision}"

    @property
    def state(self) -> str:
        """The state of the log that it reports, in words."""
        return self.baseline or f"journal entry {self.entry}"


class ReportRegister:
    """What the records add up to."""

    def __init__(self, transaction: Transaction) -> None:
        self.issued: list[IssuedReport] = []
        self.style: dict[str, str] = {}
        self.entries: set[int] = set()  # of the journal, which hold these records and nothing else
        self._signatures: dict[tuple[str, Subjects], dict[str, ReportSignature]] = {}
        for header, operation in transaction.history([REPORT_RECORDS]):
            self.entries.add(header.seq)
            for name, (_, value) in operation.fields.items():
                if name.startswith("\t"):
                    self._take(**json.loads(str(value)))

    def revisions(self, report: str, subjects: Subjects) -> list[IssuedReport]:
        """Those of one document, oldest first."""
        return [one for one in self.issued if (one.report, one.subjects) == (report, subjects)]

    def signatures(self, report: str, subjects: Subjects) -> dict[str, ReportSignature]:
        """By role, those given for the next revision. The report may have changed since."""
        given = self._signatures.get((report, subjects), {})
        return {role: signature for role, signature in given.items() if signature._digest}

    def all_signatures(self) -> list[ReportSignature]:
        """Those given for the next revision of any document."""
        return [one for document in self._signatures for one in self.signatures(*document).values()]

    def _take(self, kind: str, record: dict[str, Any]) -> None:
        if kind == "style":
            self.style = record
        elif kind == "signature":
            signature = _signature(record)
            self._signatures.setdefault((signature.report, signature.subjects), {})[signature.role] = signature
        else:
            signatures = tuple(map(_signature, record["signatures"]))
            record.update(subjects=tuple(record["subjects"]), signatures=signatures, warnings=())
            issued = IssuedReport(**record)
            self.issued.append(issued)
            self._signatures.pop((issued.report, issued.subjects), None)


def last_change(transaction: Transaction) -> int:
    """The last entry that did more than sign or issue a report."""
    records = ReportRegister(transaction).entries
    entry = transaction.head.seq
    while entry in records:
        entry -= 1
    return entry


def issue_record(issued: IssuedReport) -> Operation:
    """The operation that records an issue."""
    return _record("issue", asdict(issued), issued.name, f"issued from {issued.state}, with SHA-256 {issued.sha256}")


def signature_record(signature: ReportSignature) -> Operation:
    """The operation that gives or withdraws a signature."""
    name = f"{' '.join([signature.report, *signature.subjects])} report {signature.role} by"
    return _record("signature", asdict(signature), name, signature.person if signature._digest else "nobody")


def style_record(style: dict[str, str]) -> Operation:
    """The operation that says which logo and template are used from now on."""
    return _record("style", style, "style of reports", " and ".join(style) or "none")


def _record(kind: str, record: dict[str, Any], name: str, in_words: str) -> Operation:
    """The history shows the words. A tab marks the name of the record itself."""
    stored = json.dumps({"kind": kind, "record": record}, ensure_ascii=False)
    return Operation("configure", REPORT_RECORDS, fields={name: (None, in_words), f"\t{name}": (None, stored)})


def _signature(record: dict[str, Any]) -> ReportSignature:
    record.update(subjects=tuple(record["subjects"]))
    return ReportSignature(**record)
