"""Assessing, approving, rejecting, implementing and verifying a change. Each step is a record that nobody can edit."""

from collections.abc import Collection, Mapping

from haztrace.analysis.changes.obstacles import obstacles
from haztrace.analysis.changes.statuses import (
    APPROVED,
    ASSESSED,
    IMPLEMENTED,
    NEXT_COMMAND,
    PROPOSED,
    REJECTED,
    TO_BE_MADE,
    VERIFIED,
)
from haztrace.analysis.changes.timeline import parse_day
from haztrace.analysis.ordering import in_order
from haztrace.errors import ConflictError, InputError, command, option
from haztrace.graph_schema.areas.changes import JUDGEMENTS
from haztrace.graph_schema.text import is_filler, key, parse_text
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.changes import verification
from haztrace.queries.changes.impact import impact_of
from haztrace.queries.changes.impact_loader import hazards_reached
from haztrace.queries.changes.loading import StoredChange
from haztrace.queries.changes.progress import outstanding
from haztrace.queries.rows import Json
from haztrace.workflow.changes.implementing import edit_operations
from haztrace.workflow.changes.proposing import open_change
from haztrace.workflow.changes.recording import step_operations
from haztrace.workflow.edits import Plan
from haztrace.workflow.permissions import (
    APPROVERS,
    EDITORS,
    SAFETY_AUTHORITY,
    identity,
    require_ordinary_edit,
    require_role,
)


class Steps:
    """The steps that one person may take on one change. `seen` is the entry at which they looked at it."""

    def __init__(self, transaction: Transaction, who: str, typed: str, why: str, seen: int) -> None:
        self._transaction = transaction
        self._who = who
        self._why = parse_text(why)
        self._seen = seen
        self._change = open_change(transaction, typed)

    def assess(self, judgements: Mapping[str, str], significant: bool, comparison: Json) -> Plan:
        """Record the six judgements, and the hazards that the change reaches now."""
        self._require(EDITORS, "assess", TO_BE_MADE)
        self._require_as_seen()
        change = self._change
        fields = parse_judgements(judgements)
        _refuse(change, ASSESSED, obstacles(change))
        hazards = in_order(hazards_reached(self._transaction, change.live_targets))
        record = {"hazards": hazards, "comparison": comparison}
        return Plan(self._step(ASSESSED, record, significant="yes" if significant else "no", **fields))

    def approve(self) -> Plan:
        """Only the safety authority may approve a significant change."""
        self._require(APPROVERS, "approve", [ASSESSED])
        self._require_as_seen()
        change = self._change
        warnings = []
        if change.is_significant:
            require_role(self._transaction, self._who, [SAFETY_AUTHORITY], "approve a significant change")
            if change.is_authored_by(self._who, self._transaction.head.seq + 1):
                warnings.append(
                    f"You are an author of the significant change {change.id}, so your approval bars service. "
                    "Assess it again, and have another safety authority approve it."
                )
        _refuse(change, APPROVED, outstanding(self._transaction, change))
        return Plan(self._step(APPROVED), warnings)

    def reject(self) -> Plan:
        """Whoever entered a change may withdraw it, but only an approver sets a reported fault aside."""
        entered_by = self._transaction.history([self._change.id])[0].header.who
        reports_a_fault = self._change.is_supplier_notice or self._change.is_problem_report
        is_own = identity(entered_by) == identity(self._who) and not reports_a_fault
        statuses = [IMPLEMENTED] if self._change.is_undone else TO_BE_MADE
        self._require(EDITORS if is_own else APPROVERS, "reject", statuses)
        if is_filler(self._why):
            raise InputError(f"Say why {self._change.id} is rejected, with " + option("why") + ".")
        return Plan(self._step(REJECTED))

    def implement(self, on: str | None) -> Plan:
        """Make the edits, and record the tests to run again. `on` is the day of the work, by default today."""
        self._require(EDITORS, "implement", [APPROVED])
        transaction = self._transaction
        change = self._change
        _refuse(change, IMPLEMENTED, outstanding(transaction, change))
        today = transaction.now().date().isoformat()
        day = today if on is None else parse_day(on)
        if day > today:
            raise InputError(f"{day} has not come yet. Record the implementation once it is done.")
        edits = edit_operations(change, day)
        require_ordinary_edit(transaction, self._who, edits)
        retiring = {operation.item for operation in edits if operation.verb == "retire"}
        impact = impact_of(transaction, [node for node in change.changed_items() if node.id not in retiring])
        record = {"on": day, "edits": change.edits, "tests": [test.id for test in impact.retests]}
        return Plan([*edits, *self._step(IMPLEMENTED, record)])

    def review(self) -> Plan:
        """Mark the suspect links of the changed items as reviewed."""
        self._require(EDITORS, "review the links of", [IMPLEMENTED, VERIFIED])
        links = verification.suspect_links(self._transaction, self._change)
        return Plan([Operation.on_link("review", link) for link in links])

    def verify(self) -> Plan:
        """Finish the change. What the tests could not show is recorded and given as warnings."""
        self._require(EDITORS, "verify", [IMPLEMENTED])
        transaction = self._transaction
        change = self._change
        _refuse(change, VERIFIED, outstanding(transaction, change))
        impact = impact_of(transaction, change.changed_items())
        uncovered = impact.uncovered_requirements
        retired = verification.retired_tests(transaction, change)
        on_no_unit = verification.passed_on_no_unit(transaction, change, [test.id for test in impact.retests])
        warnings = [f"No test covers the affected requirement {requirement}." for requirement in uncovered]
        warnings += [f"Test {test} was to be run again, but has been retired." for test in retired]
        warnings += [f"The pass of {test} names no unit. It is taken to be on a changed one." for test in on_no_unit]
        record = {"uncovered": uncovered, "retired_tests": retired, "passed_on_no_unit": on_no_unit}
        return Plan(self._step(VERIFIED, record), warnings)

    def _require(self, roles: Collection[str], doing: str, statuses: Collection[str]) -> None:
        change = self._change
        require_role(self._transaction, self._who, roles, f"{doing} {change.id}")
        if change.status in statuses:
            return
        altered = " again, because it was altered" if change.status == PROPOSED and change.steps else ""
        message = f"You cannot {doing} {change.id}: it is {change.status}{altered}."
        if change.status in NEXT_COMMAND:
            message += " Its next step is " + command(f"change {NEXT_COMMAND[change.status]}", change.id) + "."
        raise InputError(message)

    def _require_as_seen(self) -> None:
        """A judgement vouches only for what the person saw."""
        change = self._change
        for header, _ in self._transaction.history([change.id, *change.proposals]):
            if header.seq > self._seen:
                raise ConflictError(
                    f"{header.who} changed {change.id} in the meantime (entry {header.seq}), so nothing was written. "
                    "Look at it again first."
                )

    def _step(self, step: str, record: Json | None = None, **more: str) -> list[Operation]:
        return step_operations(self._change, self._who, step, self._why, record or {}, **more)


def parse_judgements(typed: Mapping[str, str]) -> dict[str, str]:
    """The text of each of the six judgements. None may be missing."""
    judgements = {key(name): parse_text(text) for name, text in typed.items()}
    unknown = sorted(judgements.keys() - set(JUDGEMENTS))
    if unknown:
        raise InputError(f"'{unknown[0]}' is not a criterion. They are {', '.join(JUDGEMENTS)}.")
    missing = [name.replace("_", " ") for name in JUDGEMENTS if not _is_judgement(judgements.get(name, ""))]
    if missing:
        raise InputError(
            f"The assessment has no judgement on {', '.join(missing)}. "
            + command("change significance")
            + " shows what the log knows about each."
        )
    return judgements


def _is_judgement(text: str) -> bool:
    return key(text) in ("no", "none", "nil") or not is_filler(text)


def _refuse(change: StoredChange, step: str, problems: list[str]) -> None:
    if problems:
        raise InputError(*(f"{change.id} cannot be {step}. " + problem for problem in problems))
