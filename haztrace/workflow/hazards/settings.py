"""Giving people roles, and naming baselines."""

import re
from collections.abc import Sequence
from contextlib import suppress

from haztrace.analysis.hazards.people import ADMINISTRATOR, ANYONE, EDITORS, ENGINEER, ROLES, VIEWER, identity
from haztrace.errors import InputError, Problem, command, did_you_mean
from haztrace.graph_schema.dates import parse_date
from haztrace.graph_schema.text import excerpt, key, parse_name
from haztrace.platform.change_sets import THE_LOG, FieldChanges, Operation
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.baselines import BASELINE, baselines
from haztrace.queries.hazards.people import PERSON, Person, people_by_identity
from haztrace.workflow.edits import Plan
from haztrace.workflow.permissions import require_role


def role_named(text: str) -> str:
    for role in ROLES:
        if identity(role) == key(text).replace("_", ""):
            return role
    hint = did_you_mean(text, ROLES) or f" Use one of {', '.join(ROLES)}."
    raise InputError(f"'{excerpt(text)}' is not a role.{hint}")


def _roles_in(typed: Sequence[str]) -> list[str]:
    """They may be separated by commas, and a shell splits one of two words that has no quotes."""
    text = re.sub(r"(?i)\b(development|safety),(manager|authority)\b", r"\1 \2", ",".join(typed))
    return [role_named(role) for role in text.split(",")] if typed else []


def set_roles(transaction: Transaction, who: str, typed: str, typed_roles: Sequence[str]) -> Plan:
    """No roles takes the person off the register. Whoever names the first person becomes an administrator."""
    require_role(transaction, who, (ADMINISTRATOR,), "give or take roles")
    before, name = people_by_identity(transaction), parse_name(typed, "name")
    roles = tuple(sorted(set(_roles_in(typed_roles)), key=ROLES.index))
    if not roles and identity(name) not in before:
        hint = did_you_mean(name, (person.name for person in before.values())) or (
            " See " + command("people list") + "."
        )
        raise InputError(f"{name} has no role in this log." + hint)
    after = before | {identity(name): Person(before.get(identity(name), Person(name, ())).name, roles)}
    warnings = []
    if not before and ADMINISTRATOR not in roles:
        own = after.get(identity(who), Person(who, ()))
        after[identity(who)] = Person(own.name, (*own.roles, ADMINISTRATOR))
        warnings.append(f"{who} is now the administrator. From now on only people with a role can change the log.")
    _require_sound(after)
    changes: FieldChanges = {
        PERSON + person.name: (", ".join(before[at].roles) if at in before else None, ", ".join(person.roles) or None)
        for at, person in after.items()
        if person != before.get(at)
    }
    return Plan([Operation("configure", THE_LOG, fields=changes)] if changes else [], warnings)


def _require_sound(people: dict[str, Person]) -> None:
    if ANYONE in people and not set(people[ANYONE].roles) <= {VIEWER, ENGINEER}:
        raise InputError(f"'{ANYONE}' can only be a viewer or an engineer. Give the other roles to people by name.")
    if not any(ADMINISTRATOR in person.roles for person in people.values()):
        raise InputError("That would leave the log with no administrator. Name another one first.")


def name_baseline(transaction: Transaction, who: str, typed: str) -> Plan:
    require_role(transaction, who, EDITORS, "name a baseline")
    name = parse_name(typed, "baseline's name")
    if _is_number_or_date(name):
        raise InputError(f"'{name}' would be taken for an entry number or a date. Add a word, as in 'Release {name}'.")
    if identity(name) == "list":
        raise InputError(
            Problem("That would name a baseline 'list', for good.", "To list them, run " + command("baselines") + ".")
        )
    for baseline in baselines(transaction):
        if identity(baseline.name) == identity(name):
            raise InputError(f"{baseline.name} already names entry {baseline.entry}, for good. Choose another name.")
    return Plan([Operation("configure", THE_LOG, fields={BASELINE + name: (None, transaction.head.hash)})])


def _is_number_or_date(name: str) -> bool:
    with suppress(InputError):
        return identity(name).isdecimal() or bool(parse_date(name))
    return False
