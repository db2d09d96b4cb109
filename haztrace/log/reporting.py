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
        """The reports that there are, with their formats."""
        from haztrace.reports.catalogue import REPORTS

        return REPORTS

    def report(self, name: str, file: FilePath, *subjects: str, project: str | None = None) -> ReportFile:
        """Write a report in the format that the file's extension names."""
        from haztrace.reports.publishing import publish

        return publish(self._read_in_bulk, name, Path(file), subjects, project)

    def trace_matrix(self, *hazards: str) -> Rows[TraceRow]:
        """A row for each way from these hazards down to a test or a gap; with none named, for the whole log."""
        from haztrace.reports.evidence.trace_rows import trace_rows

        return self._read_in_bulk(trace_rows, hazards)
