"""What the railway approves of a test procedure, and whether a run came after that."""

from datetime import datetime
from typing import NamedTuple

from haztrace.analysis.hazards.steps import AGREED, Step, steps_of
from haztrace.analysis.hazards.terms import filled
from haztrace.analysis.programme.field_tests.stages import stage_of
from haztrace.analysis.subgraph import Subgraph
from haztrace.errors import Problem, command
from haztrace.graph_schema.dates import span
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt

CONTENTS = ("equipment", "calibration", "acceptable_result", "on_failure")  # what a procedure must state
_PROCEDURE_FOR = ("PROCEDURE_FOR",)


class Approval(NamedTuple):
    """The railway's approval of a procedure, for one of its tests."""

    step: Step
    day: str
    start: float  # it was given between these two instants
    end: float

    def precedes(self, run: Node) -> bool:
        """Where the dates leave the order open, the run must have been entered after the approval."""
        if run.is_undated or run.run_until < self.start:
            return False
        return run.run_from > self.end or run.added_seq > self.step.entry


def missing_contents(procedure: Node) -> list[str]:
    """The fields that it must state and does not. 'None' or 'not required' is an answer for its equipment."""
    missing = []
    for name in CONTENTS:
        says_none = str(procedure.fields.get(name, "")).casefold().startswith(("no", "n/a"))
        if not filled(procedure, name) and not (says_none and name in ("equipment", "calibration")):
            missing.append(name)
    return missing


def digest_of(node: Node) -> str:
    """What an approval holds of a procedure or a test: its meaning and its stage."""
    return f"{node.fingerprint}/{stage_of(node)}"


def approval_text(items: list[Node]) -> str:
    """What a step keeps of a procedure and its tests. Each has a line, so that a change to one test spares the rest."""
    return "\n".join(f"{digest_of(node)} {node.id}" for node in items)


def approved_digests(step: Step) -> dict[str, str]:
    """By id, what the step approved."""
    digests = {}
    for line in step.about.splitlines() if step.action == AGREED else ():
        digest, _, item = line.partition(" ")
        digests[item] = digest
    return digests


class Approvals:
    """The approvals of the procedures in a graph."""

    def __init__(self, graph: Subgraph) -> None:
        self._graph = graph
        self._steps: dict[str, list[tuple[Step, dict[str, str]]]] = {}

    def of(self, procedure: Node, test: Node) -> Approval | None:
        """The earliest approval of both as they now read."""
        approvals = []
        for step, digests in self._steps_of(procedure):
            if digests.get(procedure.id) == digest_of(procedure) and digests.get(test.id) == digest_of(test):
                given = step.dated or step.time
                approvals.append(Approval(step, given[:10], *span(given, datetime.fromisoformat(step.time).tzinfo)))
        return min(approvals, key=lambda approval: approval.start, default=None)

    def has_lapsed(self, procedure: Node, test: Node) -> bool:
        """Whether it was approved for the test, but not as both now read."""
        was_approved = any(test.id in digests for _, digests in self._steps_of(procedure))
        return was_approved and self.of(procedure, test) is None

    def procedures_of(self, test: Node, run: Node) -> list[Node]:
        """The one that the run names. If it names none, all those of the test that fit the run's stage."""
        procedures = [self._graph.nodes[item] for item in sorted(self._graph.starts(test.id, _PROCEDURE_FOR))]
        named = filled(run, "procedure").casefold()
        if named:
            exact = [one for one in procedures if one.id.casefold() == named]
            return exact or [one for one in procedures if named.startswith(one.id.casefold() + " ")]
        stage = stage_of(run, test)
        return [one for one in procedures if not stage or stage_of(one) in ("", stage)]

    def problem(self, test: Node, run: Node) -> str:
        """Why the run was not under an approved procedure, as words that follow its name; or nothing."""
        procedures = self.procedures_of(test, run)
        stage = stage_of(run, test)
        for procedure in procedures:
            if stage and stage_of(procedure) not in ("", stage):
                cause = f"was under {procedure.id}, which is not for the stage {stage}."
                return Problem(cause, "Run the test under a procedure for that stage.")
        if not procedures and filled(run, "procedure"):
            named = excerpt(filled(run, "procedure"))
            return Problem(f"names '{named}', which is no procedure for that test.", "Link it, or correct the run.")
        if not procedures:
            return Problem("has no procedure.", "Enter one for the test, and record the railway's approval of it.")
        for procedure in procedures:
            problem = self._problem_with(procedure, test, run)
            if problem:
                return problem
        return ""

    def _problem_with(self, procedure: Node, test: Node, run: Node) -> str:
        approval = self.of(procedure, test)
        agree = command("agree", procedure.id)
        if approval is None and self.has_lapsed(procedure, test):
            return Problem(
                f"was under {procedure.id}, whose approval lapsed when the procedure or the test changed.",
                "Record a new approval with " + agree + ", and run the test again.",
            )
        if approval is None:
            cause = f"was under {procedure.id}, which the railway has not approved for that test."
            return Problem(cause, "Record the approval with " + agree + ".")
        if not approval.precedes(run):
            return Problem(
                f"is not known to follow the approval of {procedure.id} on {approval.day}.",
                "Run the test again. If the approval was given earlier, record it with its date.",
            )
        return ""

    def _steps_of(self, procedure: Node) -> list[tuple[Step, dict[str, str]]]:
        if procedure.id not in self._steps:
            taken = steps_of(self._graph, procedure.id)
            self._steps[procedure.id] = [(step, approved_digests(step)) for step in taken]
        return self._steps[procedure.id]
