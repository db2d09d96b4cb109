"""Independent assessment."""

from haztrace.log.base import LogBase
from haztrace.queries.results import Receipt


class Assessing(LogBase):
    def assess(
        self,
        baseline: str,
        *scope: str,
        opinion: str,
        conditions: str = "",
        date: str = "",
        reference: str = "",
        why: str = "",
    ) -> Receipt:
        """Sign an `opinion` of a named baseline, "favourable" or "adverse". It takes an assessor.

        `scope` names systems, functions or hazards, and is the whole log by default. `date` is today by default,
        and `reference` names the assessor's report.
        """
        from haztrace.workflow.programme import assessing

        statement = assessing.Statement(baseline, scope, opinion, conditions, date, reference)
        return self._step(why, assessing.assess, statement)
