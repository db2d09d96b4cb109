"""Who may do what."""

from collections.abc import Collection, Iterator, Sequence

from haztrace.analysis.hazards.people import (
    ADMINISTRATOR,
    ANYONE,
    APPROVERS,
    ASSESSOR,
    DEVELOPMENT_MANAGER,
    EDITORS,
    ENGINEER,
    ORGANISATION,
    PERSON,
    SAFETY_AUTHORITY,
    VIEWER,
    identity,
)
from haztrace.errors import InputError, Problem, command
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.text import key
from haztrace.platform.change_sets import Operation
from haztrace.platform.graph import batches
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.baselines import BASELINE
from haztrace.queries.hazards.people import people_by_identity, roles_of
from haztrace.queries.library import cypher

__all__ = [
    "ADMINISTRATOR",
    "APPROVERS",
    "ASSESSOR",
    "DEVELOPMENT_MANAGER",
    "EDITORS",
    "ENGINEER",
    "SAFETY_AUTHORITY",
    "VIEWER",
    "identity",
    "require_ordinary_edit",
    "require_role",
]

_MANAGED_FIELDS = {
    kind.name: managed
    for kind in KINDS.values()
    if (managed := {field.name for field in kind.fields.values() if field.managed})
}
_GUARDED_KINDS = [kind.name for kind in KINDS.values() if kind.managed or kind.name in _MANAGED_FIELDS]
_PROBLEMS_SHOWN = 20


def require_role(
    transaction: Transaction, who: str, roles: Collection[str], doing: str, *, or_alone: bool = False
) -> None:
    """Refuse unless the person holds one of the roles. `doing` completes 'may not ...'.

    While the log names nobody, all is allowed but what is only for approvers or assessors; `or_alone` allows that too.
    """
    people = people_by_identity(transaction)
    person = people.get(identity(who)) or people.get(ANYONE)
    if person and not set(person.roles).isdisjoint(roles):
        return
    if not people and (or_alone or not set(roles) <= {*APPROVERS, ASSESSOR}):
        return
    wanted = next(iter(roles))
    needed = "an engineer's role or a higher one" if set(roles) >= set(EDITORS) else f"the {' or the '.join(roles)}"
    held = f"is {' and '.join(person.roles)}" if person else "has no role"
    administrators = [other.name for other in people.values() if ADMINISTRATOR in other.roles]
    giver = f"An administrator ({', '.join(sorted(administrators))}) gives" if people else "Give"
    raise InputError(
        Problem(
            f"{who} may not {doing}: that takes {needed}, and {who} {held} in this log.",
            f"{giver} roles with " + command("people set", "NAME", f'"{wanted}"') + ".",
        )
    )


def require_ordinary_edit(transaction: Transaction, who: str, operations: Sequence[Operation]) -> None:
    """Refuse someone who may not edit, and operations on the kinds, fields and links that are managed."""
    if not (ASSESSOR in roles_of(transaction, who) and _are_on_findings(transaction, operations)):
        require_role(transaction, who, EDITORS, "change the log")
    kinds = _guarded_kinds(transaction, operations)
    problems = dict.fromkeys(
        f"{operation.source}: {problem}" if operation.source else problem
        for operation in operations
        for problem in _trespasses(operation, kinds)
    )
    if problems:
        raise InputError(*list(problems)[:_PROBLEMS_SHOWN])


def _are_on_findings(transaction: Transaction, operations: Sequence[Operation]) -> bool:
    """An assessor may enter, import and edit findings, and nothing else."""
    items = {operation.item for operation in operations if not operation.is_aside}
    if operations and not items:
        return False
    kinds = {node.id: node.kind for node in transaction.graph.nodes(items).values()}
    kinds |= {operation.item: operation.kind for operation in operations if operation.verb == "add"}
    return all(kinds.get(item) == "AssessmentFinding" for item in items)


def _guarded_kinds(transaction: Transaction, operations: Sequence[Operation]) -> dict[str, str]:
    """Of the items in the log that the operations touch, those with something managed about them."""
    touched = {item for operation in operations for item in (operation.item, operation.to) if item}
    touched -= {operation.item for operation in operations if operation.verb == "add"}
    return {
        row["id"]: row["kind"]
        for ids in batches(touched)
        for row in transaction.graph.query(cypher("hazards/kinds_of"), ids=ids, kinds=_GUARDED_KINDS)
    }


def _trespasses(operation: Operation, kinds: dict[str, str]) -> Iterator[str]:
    if operation.verb == "review":
        return
    if operation.verb == "configure":
        if any(name == "matrix" or name.startswith((PERSON, ORGANISATION, BASELINE)) for name in operation.fields):
            yield "The matrix, the people and the baselines are changed only by their own commands."
        return
    if operation.is_on_link and LINK_TYPES[operation.type].managed:
        yield f"{operation.type} links are kept by haztrace, so {operation.link} cannot be made or removed by hand."
        return
    # An operation that fills in a placeholder names the kind that it becomes.
    for item, kind in (
        (operation.item, operation.kind),
        (operation.item, kinds.get(operation.item)),
        (operation.to, kinds.get(operation.to)),
    ):
        if kind and KINDS[kind].managed:
            yield f"{kind} {item} is a record that haztrace keeps. It cannot be imported, edited, linked or retired."
        elif kind in _MANAGED_FIELDS:
            for name in sorted(_MANAGED_FIELDS[kind].intersection(map(key, operation.fields))):
                yield f"The {name} of {kind} {item} is kept by haztrace and cannot be set."
