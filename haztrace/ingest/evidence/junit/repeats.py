"""Whether a report that the log already has was sent again, or its tests ran again.

A report with no times is the same to the byte whenever its cases end the same way.
"""

from collections.abc import Mapping, Sequence
from datetime import datetime

from haztrace.analysis.evidence.latest_run import is_failure
from haztrace.analysis.evidence.standing_runs import UNDATED
from haztrace.errors import in_terminal, option
from haztrace.graph_schema.dates import span
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.values import FAILURES
from haztrace.ingest.batch import Batch
from haztrace.ingest.evidence.junit.reports import Report
from haztrace.ingest.evidence.junit.tests import EarlierRun, case_key
from haztrace.platform.graph import Graph
from haztrace.queries.library import cypher


class RunIds:
    """Names the runs of an import's reports. A run is named by its report's checksum, so that it is added once."""

    def __init__(
        self, reports: Sequence[Report], earlier: Mapping[str, EarlierRun], graph: Graph, now: datetime, batch: Batch
    ) -> None:
        self._earlier = earlier
        self._graph = graph
        self._now = now
        self._batch = batch
        self._first_runs = {report: graph.nodes(_ids(report) + _ids(report, UNDATED)) for report in reports}
        self._new_reports = [report for report in reports if not self._first_runs[report]]

    def of(self, report: Report, date: str | None) -> list[str]:
        """The id of each case's run. They are ids that the log has if the report was only sent again."""
        known = self._first_runs[report]
        if date and known.keys().isdisjoint(_ids(report)):
            ids = _ids(report)
        elif not known:
            ids = _ids(report, UNDATED)
            self._warn_of_no_date(report)
        elif any(case.timestamp for case in report.cases):
            ids = _ids(report)
        else:
            ids = self._of_repeat(report, date)
        for run in _ids(report, UNDATED):
            if run in known and not known[run].retired and not ids[0].endswith(UNDATED):
                self._batch.deleted_items[run] = report.source
        return ids

    def _of_repeat(self, report: Report, date: str | None) -> list[str]:
        ids = self._latest_copy(report, date)
        runs = list(self._graph.nodes(ids).values())
        if self._ran_again(report, date, runs):
            digits = "".join(filter(str.isdigit, date or self._now.isoformat()))
            if date:
                return _ids(report, f".{digits}")
            self._batch.warn(report.source, "it is already in the log, but other results followed, so it counts again.")
            self._warn_of_no_date(report)
            return _ids(report, f".{digits}{UNDATED}")
        if ids[0].endswith(UNDATED):
            self._warn_of_no_date(report)
        elif date and date != runs[0].fields["date"]:
            self._batch.warn(
                report.source,
                f"it is already in the log, dated {runs[0].fields['date']}. If the tests ran again later, give "
                "the date and time of that run with " + option("date") + ".",
            )
        return ids

    def _latest_copy(self, report: Report, date: str | None) -> list[str]:
        rows = self._graph.query(cypher("evidence/cases_of_reports"), shas=[report.sha256])
        if date:
            rows = [row for row in rows if not row["id"].endswith(UNDATED)]
        latest = max(rows, key=lambda row: (row["until"], row["entry"], row["id"]))
        after_number = latest["id"].split(".")[3:]
        return _ids(report, "".join(f".{part}" for part in after_number))

    def _ran_again(self, report: Report, date: str | None, runs: Sequence[Node]) -> bool:
        """A later day or time says so. "Now", or no date, may be a second attempt to send it, unless things moved."""
        if date is None:
            return any(case.outcome in FAILURES for case in report.cases) and self._is_overtaken(report, runs)
        if date != self._now.isoformat():
            return date != runs[0].fields["date"] and span(date, self._now.tzinfo)[1] > runs[0].run_from
        return any(run.retired and is_failure(run) for run in runs) or self._is_overtaken(report, runs)

    def _is_overtaken(self, report: Report, runs: Sequence[Node]) -> bool:
        """Whether other results have come since these runs, or come in this import."""
        outcomes = {case_key(case): case.outcome for case in report.cases}
        for other in self._new_reports:
            if any(outcomes.get(case_key(case), case.outcome) != case.outcome for case in other.cases):
                return True
        is_blocked = any(case.scope and case.outcome in FAILURES for case in report.cases)  # which cases, is unknown
        has_later_runs = any(run.run_from > runs[0].run_until for run in self._earlier.values())
        if is_blocked and (has_later_runs or self._new_reports):
            return True
        return bool(self._graph.query(cypher("evidence/contradicting_run"), ids=[run.id for run in runs]))

    def _warn_of_no_date(self, report: Report) -> None:
        self._batch.warn(
            report.source,
            "it does not say when it ran, so its passes override no other run, and are stale if what they test "
            "has ever changed. To place it in time, import it with "
            + option("date", "2025-03-31")
            + in_terminal(" or --date now")
            + ".",
        )


def _ids(report: Report, suffix: str = "") -> list[str]:
    return [f"RUN.{report.sha256[:12]}.{number}{suffix}" for number in range(1, len(report.cases) + 1)]
