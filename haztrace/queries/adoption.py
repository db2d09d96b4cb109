"""Which requirements of the safety programme the log has adopted, and who decided that."""

from dataclasses import dataclass
from typing import NamedTuple

from haztrace.analysis.programme.requirements import REQUIREMENTS, SETTING
from haztrace.platform.change_sets import THE_LOG
from haztrace.platform.journal import Header
from haztrace.platform.store import Transaction
from haztrace.queries.rows import Result, Rows


@dataclass(frozen=True)
class ProgrammeRequirement(Result):
    """One requirement. The last four fields tell of its latest adoption or withdrawal, if it has had one."""

    name: str
    title: str
    summary: str
    required: bool
    time: str | None = None
    who: str | None = None
    why: str | None = None
    entry: int | None = None

    @property
    def state(self) -> str:
        """Whether it is required, was withdrawn, or was never required."""
        if self.required:
            return "required"
        return "withdrawn" if self.entry else "not required"


class Decision(NamedTuple):
    """One adoption or withdrawal."""

    header: Header
    name: str
    is_adopted: bool


def decisions(transaction: Transaction) -> list[Decision]:
    """Oldest first."""
    found = []
    for header, operation in transaction.history([THE_LOG]):
        for setting, (_, new) in operation.fields.items():
            if setting.startswith(SETTING):
                found.append(Decision(header, setting.removeprefix(SETTING), new is not None))
    return found


def programme(transaction: Transaction) -> Rows[ProgrammeRequirement]:
    """Every requirement, with its state."""
    latest = {decision.name: decision for decision in decisions(transaction)}
    rows = []
    for name, title, summary in REQUIREMENTS:
        if name not in latest:
            rows.append(ProgrammeRequirement(name, title, summary, False))
            continue
        header, _, is_adopted = latest[name]
        why = header.why or None
        rows.append(ProgrammeRequirement(name, title, summary, is_adopted, header.time, header.who, why, header.seq))
    return Rows(rows)
