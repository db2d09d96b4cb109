"""Reports."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from haztrace.log.base import FilePath, LogBase

if TYPE_CHECKING:
    from haztrace.queries.results import Rows
    from haztrace.reports.catalogue import ReportFile, ReportKind
    from haztrace.reports.trace_rows import TraceRow


class Reporting(LogBase):
    def reports(self) -> Rows[ReportKind]:
        """The reports that there are, with their formats."""
        from haztrace.reports.catalogue import REPORTS

        return REPORTS

    def report(self, name: str, file: FilePath, *subjects: str, project: str | None = None) -> ReportFile:
        """Write a report in the format that the file's extension names."""
        from haztrace.reports.catalogue import ReportFile, report_named
        from haztrace.reports.contents.source import Source
        from haztrace.reports.making import RENDERERS, describe, format_of
        from haztrace.reports.output import writing

        kind, path = report_named(name), Path(file)
        extension = format_of(kind, path)
        with writing(path) as output:
            head, document = self._read(lambda tx: (tx.head, describe(Source(tx), kind, subjects, project)))
            content, warnings = RENDERERS[extension](document)
            output.write(content)
        return ReportFile(kind.name, str(path), extension, head.seq, head.hash, tuple(warnings))

    def trace_matrix(self, *hazards: str) -> Rows[TraceRow]:
        """A row for each way from these hazards down to a test or a gap; with none named, for the whole log."""
        from haztrace.reports.trace_rows import trace_rows

        return self._read(trace_rows, hazards)
