"""Reports."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from haztrace.log.base import FilePath, LogBase
from haztrace.queries.rows import Rows

if TYPE_CHECKING:
    from haztrace.queries.hazards.baselines import Point
    from haztrace.queries.results import Receipt
    from haztrace.reports.catalogue import ReportFile, ReportKind
    from haztrace.reports.control.checking import FileCheck
    from haztrace.reports.control.house_style import Style
    from haztrace.reports.control.records import IssuedReport, ReportSignature
    from haztrace.reports.evidence.trace_rows import TraceRow


class Reporting(LogBase):
    def reports(self) -> Rows[ReportKind]:
        """List the reports that `report` can write, with their formats."""
        from haztrace.reports.catalogue import REPORTS

        return REPORTS

    def report(
        self,
        name: str,
        file: FilePath,
        *subjects: str,
        project: str | None = None,
        number: str | None = None,
        revision: str | None = None,
        logo: FilePath | None = None,
        template: FilePath | None = None,
        names: bool = False,
    ) -> ReportFile:
        """Write a draft of the report called `name`, in the format that the file's extension names.

        `subjects` say what it is about, such as a change, a hazard or two baselines. `project` is the name to print
        on it, by default taken from the log. The document's `number` and `revision`, the `logo` and the Word
        `template` are by default those that the log remembers. A draft records nothing. It names trainees only if
        `names` is true.
        """
        from haztrace.reports.catalogue import report_named
        from haztrace.reports.publishing import Order, publish

        order = Order(report_named(name), Path(file), subjects, project, number, revision, _style(logo, template))
        return publish(self._issue, replace(order, names=names))

    def issue_report(
        self,
        name: str,
        file: FilePath,
        *subjects: str,
        as_of: str | None = None,
        project: str | None = None,
        number: str | None = None,
        revision: str | None = None,
        logo: FilePath | None = None,
        template: FilePath | None = None,
        why: str = "",
    ) -> IssuedReport:
        """Write the next revision of a report, and record it and its checksum in the journal.

        It is about the log as it is now, or at the baseline `as_of`. The other parameters are those of `report`.
        It counts trainees, and never names them.
        """
        from haztrace.reports.catalogue import report_named
        from haztrace.reports.control.issuing import typeset_issue
        from haztrace.reports.output import write_and_record
        from haztrace.reports.publishing import Order

        order = Order(report_named(name), Path(file), subjects, project, number, revision, _style(logo, template))
        issue = typeset_issue(self._issue, order, self._point(as_of), self._who, why)
        receipt = write_and_record(order.path, issue.content, lambda: self._act(issue.plan, why, self._head().seq))
        return replace(issue.record, warnings=receipt.warnings)

    def sign_report(
        self, name: str, role: str, *subjects: str, as_of: str | None = None, withdraw: bool = False, why: str = ""
    ) -> Receipt:
        """Sign a report as `prepared`, `checked` or `approved`, or `withdraw` the signature in that role.

        The signature is for the next revision, and holds while the report says exactly what it says now, or at `as_of`.
        """
        from haztrace.reports.catalogue import report_named
        from haztrace.reports.control import issuing, signing

        kind = report_named(name)
        point = None if withdraw else self._point(as_of or self._seen)
        signature = issuing.signature_on(self._issue, kind, subjects, point, self._who, signing.role_named(role))
        return self._act(lambda transaction: signing.sign(transaction, signature), why)

    def report_signatures(self) -> Rows[ReportSignature]:
        """List the signatures that wait for their reports to be issued. A report may have changed since."""
        from haztrace.reports.control.records import ReportRegister

        return Rows(self._read(ReportRegister).all_signatures())

    def issued_reports(self) -> Rows[IssuedReport]:
        """List every revision that was issued, oldest first."""
        from haztrace.reports.control.records import ReportRegister

        return Rows(self._read(ReportRegister).issued)

    def check_issued(self, file: FilePath) -> FileCheck:
        """Say whether this very file was issued from the log, and whether a later revision has replaced it."""
        from haztrace.reports.control.checking import check_file

        return self._issue(check_file, Path(file))

    def copy_issued(self, number: str, revision: str, file: FilePath) -> IssuedReport:
        """Write again the very file that was issued. It is refused unless it has the recorded checksum."""
        from haztrace.reports.control.issuing import write_again

        return write_again(self._issue, number, revision, Path(file))

    def set_report_style(
        self, *, logo: FilePath | None = None, template: FilePath | None = None, clear: bool = False, why: str = ""
    ) -> Receipt:
        """Remember the company's logo and Word template for every report. `clear` forgets those not given."""
        from haztrace.reports.control.house_style import remembering
        from haztrace.workflow.edits import Plan

        style = {"logo": b"", "template": b""} if clear else {}
        style.update(_style(logo, template))
        return self._edit(lambda transaction: Plan(remembering(transaction, style)), why)

    def trace_matrix(self, *hazards: str) -> Rows[TraceRow]:
        """List each path from these hazards down to a test or a gap. With no hazard named, cover the whole log."""
        from haztrace.reports.evidence.trace_rows import trace_rows

        return self._issue(trace_rows, hazards)

    def _point(self, as_of: str | int | None) -> Point:
        """The present, unless a baseline, a date or the entry that a page showed is given."""
        from haztrace.queries.hazards.baselines import Point, find_point

        if isinstance(as_of, str):
            return self._read(find_point, as_of)
        return self._read(lambda now: Point("now", as_of or now.head.seq, now.now()))


def _style(logo: FilePath | None, template: FilePath | None) -> Style:
    from haztrace.reports.control.house_style import read_style

    return read_style(Path(logo) if logo else None, Path(template) if template else None)
