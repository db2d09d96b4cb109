"""Reports."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from haztrace.log.base import FilePath, LogBase

if TYPE_CHECKING:
    from haztrace.queries.rows import Rows
    from haztrace.reports.catalogue import ReportFile, ReportKind
    from haztrace.reports.evidence.trace_rows import TraceRow


class Reporting(LogBase):
    def reports(self) -> Rows[ReportKind]:
        """List the reports that `report` can write, with their formats."""
        from haztrace.reports.catalogue import REPORTS

        return REPORTS

    def report(self, name: str, file: FilePath, *subjects: str, project: str | None = None) -> ReportFile:
        """Write the report called `name`, in the format that the file's extension names.

        `subjects` say what it is about, such as a change, a hazard or two baselines. `project` is the name to print
        on it, by default taken from the log.
        """
        from haztrace.reports.publishing import publish

        return publish(self._issue, name, Path(file), subjects, project)

    def trace_matrix(self, *hazards: str) -> Rows[TraceRow]:
        """List each path from these hazards down to a test or a gap. With no hazard named, cover the whole log."""
        from haztrace.reports.evidence.trace_rows import trace_rows

        return self._issue(trace_rows, hazards)
