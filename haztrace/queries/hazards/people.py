"""Who holds which roles. Each person is a setting of the log, so the journal keeps every change of role."""

from dataclasses import dataclass

from haztrace.analysis.hazards.people import ANYONE, APPROVERS, PERSON, PeopleRegister, identity
from haztrace.graph_schema.text import is_filler
from haztrace.platform.change_sets import THE_LOG
from haztrace.platform.journal import Header
from haztrace.platform.store import Transaction
from haztrace.queries.rows import Result, Rows


@dataclass(frozen=True)
class Person(Result):
    """Someone who has a role in the log."""

    name: str
    roles: tuple[str, ...]
    organisation: str | None = None


def register_of(transaction: Transaction) -> PeopleRegister:
    """The roles and organisations as they are now."""
    register = PeopleRegister()
    register.update(transaction.settings())
    return register


def people_by_identity(transaction: Transaction) -> dict[str, Person]:
    """Everyone who has a role."""
    register = register_of(transaction)
    names = [setting.removeprefix(PERSON) for setting in transaction.settings() if setting.startswith(PERSON)]
    return {identity(name): Person(name, register.roles(name), register.organisation(name) or None) for name in names}


def people(transaction: Transaction) -> Rows[Person]:
    return Rows(person for _, person in sorted(people_by_identity(transaction).items()))


def roles_of(transaction: Transaction, name: str) -> tuple[str, ...]:
    """The roles given to this person by name. What `anyone` may do does not count."""
    person = people_by_identity(transaction).get(identity(name))
    return person.roles if person and identity(name) != ANYONE else ()


def roles_at(transaction: Transaction, name: str, entry: int) -> tuple[str, ...]:
    """The roles that this person held by name when that entry was written."""
    register = PeopleRegister()
    for header, operation in transaction.history([THE_LOG]):
        if header.seq >= entry:
            break
        register.update({setting: new for setting, (_, new) in operation.fields.items()})
    return register.roles(name)


def is_approvers_decision(transaction: Transaction, header: Header) -> bool:
    """Whether an approver made this entry by hand, with a reason. That of an import is not about one item."""
    if is_filler(header.why) or set(roles_at(transaction, header.who, header.seq)).isdisjoint(APPROVERS):
        return False
    entry = next(transaction.entries(after=header.seq - 1))
    return len({operation.item for operation in entry.operations}) == 1 and not entry.operations[0].source
