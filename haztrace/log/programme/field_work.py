"""Factory and field tests, and proof tests in service."""

from __future__ import annotations

from typing import TYPE_CHECKING

from haztrace.log.base import LogBase
from haztrace.queries.rows import Rows

if TYPE_CHECKING:
    from haztrace.queries.programme.field_tests import CoverageCell, ProcedureApproval
    from haztrace.queries.programme.proof_tests import ProofTest


class FieldWork(LogBase):
    def field_test_coverage(self) -> Rows[CoverageCell]:
        """The coverage matrix: for each hazard, a row for the factory and one for each site with its versions."""
        from haztrace.queries.programme.field_tests import coverage_of
        from haztrace.queries.snapshots import whole_log

        return self._read_in_bulk(lambda transaction: coverage_of(whole_log(transaction)))

    def procedure_approvals(self) -> Rows[ProcedureApproval]:
        """For each test of each test procedure, whether the railway has approved both as they now read."""
        from haztrace.queries.programme.field_tests import procedure_approvals_of
        from haztrace.queries.snapshots import whole_log

        return self._read_in_bulk(lambda transaction: procedure_approvals_of(whole_log(transaction)))

    def proof_tests(self) -> Rows[ProofTest]:
        """For each fault-tree event that assumes a proof test, each unit's last test, next one and real interval."""
        from haztrace.queries.programme.proof_tests import proof_tests_of
        from haztrace.queries.snapshots import whole_log

        return self._read_in_bulk(lambda transaction: proof_tests_of(whole_log(transaction)))
