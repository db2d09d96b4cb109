"""Who has worked on the log, and for which organisations. The journal tells, so no later edit can hide it."""

from collections import defaultdict
from typing import NamedTuple

from haztrace.analysis.hazards.people import ASSESSOR, EDITORS, PeopleRegister, identity
from haztrace.analysis.programme.assessment.organisations import why_not_independent
from haztrace.graph_schema.values import Value
from haztrace.platform.change_sets import THE_LOG
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.people import register_of


class Independence(NamedTuple):
    """Whether one person may act as an assessor, and whether their organisation is independent."""

    organisation: str
    refusal: str  # why they may not act as an assessor at all, as a clause
    not_independent: str  # as a clause


def independence_of(transaction: Transaction, name: str, before: int | None = None) -> Independence:
    """As it is now, or as it was when the entry `before` was written."""
    team = _Team(transaction, before or transaction.head.seq + 1, name)
    roles = team.register.roles(name)
    organisation = team.register.organisation(name)
    refusal = ""
    if ASSESSOR not in roles:
        refusal = f"{name} is not an assessor"
    elif not set(roles).isdisjoint(EDITORS):
        refusal = f"{name} also holds a role that may edit the log"
    elif identity(name) in team.authors:
        refusal = f"{name} has worked on this log in another role (entry {team.authors[identity(name)]})"
    elif not organisation:
        refusal = f"the organisation of {name} is not on record"
    not_independent = why_not_independent(organisation, team.organisations)
    for former in sorted(team.of_assessor - {""}):
        if not not_independent and why_not_independent(former, team.organisations):
            not_independent = f"{name} was of the developer's organisation, {former}"
    return Independence(organisation, refusal, not_independent)


def present_developers(transaction: Transaction) -> set[str]:
    """The organisations of the people who may edit the log now."""
    return register_of(transaction).organisations_of_editors()


class _Team:
    """Everyone who wrote an entry other than as an assessor, and the organisations that count as the developer's.

    An organisation counts if it is an editor's now, or was at any entry that did not itself change the people.
    So a slip can be corrected at once, but the developer cannot be renamed afterwards.
    """

    def __init__(self, transaction: Transaction, before: int, assessor: str) -> None:
        self.register = PeopleRegister()
        self.authors: dict[str, int] = {}  # the first entry of each
        self.organisations: set[str] = set()
        self.of_assessor: set[str] = set()  # the organisations that this person has had, counted in the same way
        settings: dict[int, dict[str, Value | None]] = defaultdict(dict)
        for header, operation in transaction.history([THE_LOG]):
            settings[header.seq].update({name: new for name, (_, new) in operation.fields.items()})
        editors_organisations: set[str] = set()
        for entry in transaction.entries():
            if entry.seq >= before:
                break
            self._note_author(entry.header.who, entry.seq)
            if self.register.update(settings.get(entry.seq, {})):
                editors_organisations = self.register.organisations_of_editors()
            else:
                self.organisations |= editors_organisations
                self.of_assessor.add(self.register.organisation(assessor))
        self.organisations |= editors_organisations

    def _note_author(self, who: str, entry: int) -> None:
        roles = self.register.roles(who)
        if ASSESSOR not in roles or not set(roles).isdisjoint(EDITORS):
            self.authors.setdefault(identity(who), entry)
