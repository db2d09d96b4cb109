"""Evidence that no tool reports: a document with its revision, location and checksum, and the result it records."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from haztrace.errors import InputError, command, option
from haztrace.graph_schema.kinds import KINDS, PLACEHOLDER
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.graph_schema.text import excerpt, one_line, parse_name
from haztrace.ingest.batch import digest
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.workflow.edits import Plan, add_item, live_node, parse_fields, set_fields
from haztrace.workflow.field_rules import new_fields


@dataclass(frozen=True)
class Evidence:
    document: str
    items: Sequence[str]
    file: Path | None
    title: str
    revision: str
    location: str
    sha256: str
    outcome: str
    date: str
    method: str
    ran_on: Sequence[str]


def checksum(file: Path | None, stated: str) -> str:
    stated = one_line(stated).lower()
    if stated and not re.fullmatch(r"[0-9a-f]{64}", stated):
        raise InputError(f"'{excerpt(stated)}' is not a SHA-256, which has 64 hexadecimal digits. Copy it again.")
    if file is None:
        return stated
    try:
        with file.open("rb") as opened:
            found = hashlib.file_digest(opened, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{file} cannot be read: {error.strerror}. Check the name.") from None
    if found == hashlib.sha256().hexdigest():
        raise InputError(f"{file} is empty. Check that it was saved.")
    if stated not in ("", found):
        raise InputError(f"{file} has the SHA-256 {found}, not {stated}. Check that it is the right copy.")
    return found


def plan_evidence(transaction: Transaction, evidence: Evidence) -> Plan:
    if not evidence.outcome and (evidence.date or evidence.method or evidence.ran_on):
        raise InputError(
            option("date")
            + ", "
            + option("method")
            + " and "
            + option("ran-on")
            + " describe a result. Add its "
            + option("outcome")
            + "."
        )
    if evidence.outcome and not (evidence.date and evidence.items):
        raise InputError(
            "A result needs the " + option("date") + " on which it was found, and the id of a test or requirement."
        )
    planner = _Planner(transaction, evidence)
    planner.enter_document()
    for node in _live_nodes(transaction, evidence.items):
        (planner.record_result if evidence.outcome else planner.support)(node)
    planner.warn_of_suspect_links()
    return Plan(planner.operations, planner.warnings)


def _live_nodes(transaction: Transaction, items: Sequence[str]) -> list[Node]:
    return list({node.id: node for node in (live_node(transaction, item) for item in items)}.values())


class _Planner:
    def __init__(self, transaction: Transaction, evidence: Evidence) -> None:
        self._transaction = transaction
        self._evidence = evidence
        self._document = parse_name(evidence.document, "id")
        self._edges = transaction.graph.edges_from([self._document])
        self._sha256 = ""
        self.operations: list[Operation] = []
        self.warnings: list[str] = []

    def enter_document(self) -> None:
        evidence = self._evidence
        node = self._find(self._document)
        revision = parse_name(evidence.revision, "revision")
        known = node.fields if node and node.kind == "Document" and PLACEHOLDER not in node.fields else {}
        kept = known if known.get("version") == revision else {}
        file = evidence.file
        self._sha256 = sha256 = evidence.sha256 or str(kept.get("sha256", ""))
        location = evidence.location or str(kept.get("location", file.resolve() if file else ""))
        if not sha256:
            raise InputError(
                "Evidence needs a checksum. Name the document's "
                + option("file")
                + ", or give its "
                + option("sha256")
                + "."
            )
        if not location.strip():
            raise InputError(
                "Evidence needs a location. Say where the document is kept with " + option("location") + "."
            )
        if kept.get("sha256", sha256) != sha256:
            raise InputError(
                f"This is not the revision {revision} of {self._document} that the log records: the checksums differ. "
                "Use the original, or give the changed document a new " + option("revision") + "."
            )
        title = evidence.title or str(known.get("title", file.stem if file else self._document))
        texts = {"title": title, "version": revision, "location": location, "sha256": sha256}
        if known:
            self.operations += set_fields(self._transaction, self._document, texts).operations
        else:
            self.operations += add_item(self._transaction, KINDS["Document"], self._document, texts).operations

    def warn_of_suspect_links(self) -> None:
        confirmed = {operation.link for operation in self.operations if operation.verb == "review"}
        suspect = sorted(link.end for link in self._edges.keys() - confirmed if link.start == self._document)
        if suspect and any(operation.verb == "edit" for operation in self.operations):
            self.warnings.append(
                f"{self._document} has changed, so its links to {listing(suspect)} are suspect until "
                "each has a new result, or " + command("review", self._document) + "."
            )

    def support(self, node: Node) -> None:
        if node.id == self._document:
            raise InputError(f"{node.id} cannot be evidence for itself. Name what it supports.")
        if self._link(self._document, "SUPPORTS", node.id) and node.kind in ("Test", "Requirement", "Mitigation"):
            self.warnings.append(
                f"A document alone does not verify {node.id}. Add "
                + option("outcome")
                + " and "
                + option("date")
                + " for that."
            )

    def record_result(self, node: Node) -> None:
        evidence = self._evidence
        test = node.id if node.kind == "Test" else self._test_of(node)
        texts = {"outcome": evidence.outcome, "date": evidence.date}
        values = parse_fields(self._transaction, KINDS["TestRun"], texts)
        date = str(values["date"])
        cited = f"{self._document}, revision {one_line(evidence.revision)}"
        values |= {"title": f"Run of {test} on {date.replace('T', ' ')}: {values['outcome']}", "report": cited}
        values["report_sha256"] = self._sha256
        run = f"RUN.{test}.{date[:10]}.{digest(date, str(values['outcome']), cited, *sorted(evidence.ran_on))}"
        support = LinkKey(self._document, "SUPPORTS", test)
        known = self._find(run)
        if known:
            if known.retired:
                self.warnings.append("This result is retired. " + command("reinstate", run) + " brings it back.")
            return
        self.operations.append(Operation("add", run, "TestRun", new_fields(run, "TestRun", values)))
        self._link(run, "RESULT_OF", test)
        for unit in _live_nodes(self._transaction, evidence.ran_on):
            if unit.kind != "ConfigItem":
                raise InputError(option("ran-on") + f": {unit.id} is a {unit.kind}. Name a ConfigItem.")
            self._link(run, "RAN_ON", unit.id)
        if not self._link(*support):  # the new result shows that the document still speaks of this test
            self.operations.append(Operation.on_link("review", support))

    def _test_of(self, subject: Node) -> str:
        """Each subject has a test of its own, so that a result for one says nothing about another."""
        if not LINK_TYPES["VERIFIES"].allows("Test", subject.kind):
            raise InputError(
                f"{subject.id} is a {subject.kind}, and only a test, requirement or mitigation has a result. "
                "Leave out " + option("outcome") + " to record that the document supports it."
            )
        test = f"{self._document}.{subject.id}"
        if self._find(test) is None or live_node(self._transaction, test).kind != "Test":
            method = one_line(self._evidence.method) or "review"
            texts = {"title": f"{method.capitalize()} of {subject.id} in {self._document}", "method": method}
            self.operations += add_item(self._transaction, KINDS["Test"], test, texts).operations
        self._edges |= self._transaction.graph.edges_from([test])
        self._link(test, "VERIFIES", subject.id)
        return test

    def _link(self, start: str, link_type: str, end: str) -> bool:
        """Whether the link is new."""
        link = LinkKey(start, link_type, end)
        if link not in self._edges:
            self.operations.append(Operation.on_link("link", link))
        return link not in self._edges

    def _find(self, item: str) -> Node | None:
        return self._transaction.graph.nodes([item]).get(item)
