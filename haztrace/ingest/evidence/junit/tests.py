"""Which tests a case is a run of, and what those verify."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from haztrace.graph_schema.kinds import PLACEHOLDER
from haztrace.graph_schema.records import LinkKey
from haztrace.graph_schema.text import MAX_NAME_LENGTH, excerpt
from haztrace.ingest.batch import Batch, Draft, digest
from haztrace.ingest.evidence.junit.cases import Case
from haztrace.ingest.evidence.junit.citations import Citations, IdFinder
from haztrace.ingest.provenance import Provenance
from haztrace.platform.graph import Graph
from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher


class EarlierRun(NamedTuple):
    """The latest run of a case that the log already has."""

    run_from: float
    date: str
    cites: frozenset[str]  # in its properties, which unlike its name may change from one report to the next


class Tests:
    def __init__(self, cases: Sequence[Case], transaction: Transaction, batch: Batch) -> None:
        self._batch = batch
        graph = transaction.graph
        self.kinds = {row["id"]: row["kind"] for row in graph.query(cypher("evidence/citable"))}
        for draft in (*batch.citations, *batch.items.values()):
            if draft.kind in ("Requirement", "Mitigation", "Test") and "report_case" not in draft.values:
                self.kinds[draft.id] = draft.kind
        finder = IdFinder(self.kinds)
        self.citations = {case: finder.citations(case) for case in cases}
        self.earlier = _earlier_runs(graph)
        involved = {own_test(case) for case in cases} | {item for case in cases for item in self._all_cited(case)}
        nodes = graph.nodes(involved)
        self._in_log = nodes.keys()
        self._retired = {item for item, node in nodes.items() if node.retired}
        self._retired_as_absent = Provenance(transaction, self._retired).retired_by_a_file
        self._edges = graph.edges_from(item for item, node in nodes.items() if node.kind == "Test")
        self._other_kinds = {item: node.kind for item, node in nodes.items() if item not in self.kinds}

    def stated(self, case: Case) -> set[str]:
        """What its properties cite. A case that stops early may not get as far as writing them."""
        found = self.citations[case]
        awaited = {item for item in found.awaited if item not in self._other_kinds and item not in self._batch.items}
        stated = found.in_properties | awaited
        return stated if case.outcome == "pass" else stated | self._cited_before(case)

    def take_back(self, case: Case) -> None:
        """A test that was retired because its case had vanished comes back with the case."""
        if (own := own_test(case)) in self._retired_as_absent:
            self._retired.discard(own)
            self._batch.returned.add(own)

    def enter(self, case: Case, is_outdated: bool) -> list[str]:
        """The tests that it is a run of: those that it cites, and one of its own for whatever else it verifies."""
        stated = self.stated(case)
        if is_outdated:  # it must not bring back a link that a newer report has dropped
            stated = {item for item in stated if self.kinds.get(item) == "Test" or item in self._cited_before(case)}
        cited = sorted((self.citations[case].in_name | stated) - self._retired)
        tests = [item for item in cited if self.kinds.get(item) == "Test"]
        subjects = [item for item in cited if item not in tests and not self._is_verified_by(tests, item)]
        own = own_test(case)
        if own in self._retired or (tests and not subjects and own not in self._in_log):
            return tests
        self._batch.citations.append(
            Draft(own, "Test", {"title": excerpt(case.name, 300), "report_case": case_key(case)}, case.source)
        )
        for item in subjects:
            if item not in self.kinds:
                self._batch.citations.append(Draft(item, "Requirement", {PLACEHOLDER: "yes"}, case.source))
            self._batch.link(own, "VERIFIES", item, case.source)
        return list(dict.fromkeys([*tests, own]))

    def drop_links(self, case: Case) -> None:
        """Once a case passes without citing a requirement, its passes are no longer evidence for that."""
        for item in sorted(self._cited_before(case) - self._retired):
            link = LinkKey(own_test(case), "VERIFIES", item)
            if link in self._edges and link not in self._batch.links and link.start not in self._retired:
                self._batch.unlinks[link] = case.source
                self._batch.warn(case.source, f"{link.start} no longer cites {item}, so their link is removed.")

    def _all_cited(self, case: Case) -> set[str]:
        found: Citations = self.citations[case]
        return found.in_name | found.in_properties | found.awaited | self._cited_before(case)

    def _cited_before(self, case: Case) -> set[str]:
        earlier = self.earlier.get(case_key(case))
        return {item for item in earlier.cites if item in self.kinds} if earlier else set()

    def _is_verified_by(self, tests: Collection[str], item: str) -> bool:
        links = (LinkKey(test, "VERIFIES", item) for test in tests)
        return any(link in self._edges or link in self._batch.links for link in links)


def case_key(case: Case) -> str:
    """The case's full name, cut to the length of an id where it must be."""
    name = case.full_name
    room = MAX_NAME_LENGTH - 20
    return name if len(name) <= room else f"{name[:room].rstrip()}~{digest(name.encode().hex())}"


def own_test(case: Case) -> str:
    """A bare name, such as CTest's REQ-12, could well be the id of something else."""
    return case_key(case) if case.group else f"TEST.{case_key(case)}"


def _earlier_runs(graph: Graph) -> dict[str, EarlierRun]:
    rows = sorted(graph.query(cypher("evidence/case_history")), key=lambda row: (row["run_from"], row["date"]))
    latest: dict[str, EarlierRun] = {}
    for row in rows:
        run = EarlierRun(row["run_from"], row["date"], frozenset(row["cites"].splitlines()))
        before = latest.get(row["name"])
        latest[row["name"]] = run._replace(cites=run.cites | before.cites) if before and before[0] == run[0] else run
    return latest
