"""Cases that earlier reports of a suite had, and that the reports of an import no longer have."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from haztrace.ingest.exchange.junit_reports import Report
from haztrace.ingest.exchange.junit_stoppages import scopes_around
from haztrace.ingest.exchange.junit_tests import case_key
from haztrace.platform.changes import Source
from haztrace.platform.graph import Graph
from haztrace.queries.library import cypher

Moment = tuple[float, float]  # when a report had run at the latest, and for a tie the entry that imported it


def absent_evidence(reports: Mapping[Report, float], known: Collection[str], graph: Graph) -> dict[str, Source]:
    """The own tests of the `known` cases that have vanished, and their runs of other tests.

    Each report comes with the time by which it had run. The cases of a module that could not run have not vanished.
    """
    cases = [case for report in reports for case in report.cases]
    present, stopped = {case_key(case): case.source._replace(row=0) for case in cases}, {case.scope for case in cases}
    missing = [name for name in known if name not in present and stopped.isdisjoint(scopes_around(name))]
    if not missing:
        return {}
    runs = defaultdict(list)
    for row in graph.query(cypher("exchange/runs_of_cases"), names=sorted(missing)):
        runs[row["name"]].append(row)
    latest = {name: max(rows, key=_moment) for name, rows in runs.items()}
    shas = {row["sha256"] for row in latest.values()} | {report.sha256 for report in reports}
    contents = defaultdict(list)
    for row in graph.query(cypher("exchange/cases_of_reports"), shas=sorted(shas)):
        contents[row["sha256"]].append(row)
    moments = {
        report.source: max(map(_moment, contents[report.sha256]), default=(ran_by, math.inf))
        for report, ran_by in reports.items()
    }
    successors = {sha: _successor(rows, present) for sha, rows in contents.items() if rows}
    running = {scope: source for name, source in present.items() for scope in scopes_around(name)}
    absent: dict[str, Source] = {}
    for name, last in latest.items():
        source = running.get(last["scope"]) or successors[last["sha256"]]
        if source and _moment(last) < moments[source]:
            absent |= {row["test"] if row["is_own"] else row["id"]: source for row in runs[name]}
    return absent


def _successor(earlier: Sequence[Mapping[str, Any]], present: Mapping[str, Source]) -> Source | None:
    """A report that continues an earlier one. Under another name, a few of its cases are just a partial run."""
    kept = sorted(present[row["name"]] for row in earlier if row["name"] in present)
    namesake = next((source for source in kept if source.file == earlier[0]["file"]), None)
    return namesake or (kept[0] if 2 * len(kept) >= len(earlier) else None)


def _moment(run: Mapping[str, Any]) -> Moment:
    return run["until"], run["entry"]
