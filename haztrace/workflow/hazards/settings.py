"""Giving people roles and organisations, and naming baselines."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from haztrace.analysis.hazards.people import (
    ADMINISTRATOR,
    ANYONE,
    ASSESSOR,
    EDITORS,
    ENGINEER,
    ORGANISATION,
    PERSON,
    ROLES,
    VIEWER,
    identity,
)
from haztrace.errors import InputError, Problem, command, did_you_mean
from haztrace.graph_schema.dates import parse_date
from haztrace.graph_schema.text import excerpt, is_filler, key, parse_name
from haztrace.platform.change_sets import THE_LOG, FieldChanges, Operation
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.baselines import BASELINE, baselines
from haztrace.queries.hazards.people import Person, people_by_identity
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


def set_roles(
    transaction: Transaction, who: str, typed: str, typed_roles: Sequence[str], organisation: str | None = None
) -> Plan:
    """No roles takes the person off the register. Whoever names the first person becomes an administrator."""
    require_role(transaction, who, (ADMINISTRATOR,), "give or take roles")
    before = people_by_identity(transaction)
    name = parse_name(typed, "name")
    roles = tuple(sorted(set(_roles_in(typed_roles)), key=ROLES.index))
    if not roles and organisation:
        raise InputError(f"Give the roles of {name} together with the organisation.")
    if not roles and identity(name) not in before:
        hint = did_you_mean(name, (person.name for person in before.values())) or (
            " See " + command("people list") + "."
        )
        raise InputError(f"{name} has no role in this log." + hint)
    known = before.get(identity(name), Person(name, ()))
    person = Person(known.name, roles, _organisation(known, organisation) if roles else None)
    after = before | {identity(name): person}
    warnings = []
    if not before and ADMINISTRATOR not in roles:
        own = after.get(identity(who), Person(who, ()))
        after[identity(who)] = replace(own, roles=(*own.roles, ADMINISTRATOR))
        warnings.append(f"{who} is now the administrator. From now on only people with a role can change the log.")
    _require_sound(after)
    warnings += _assessor_warnings(after[identity(name)], after.values())
    changes: FieldChanges = {}
    for at, new in after.items():
        changes |= _changed_settings(before.get(at, Person(new.name, ())), new)
    return Plan([Operation("configure", THE_LOG, fields=changes)] if changes else [], warnings)


def _organisation(person: Person, typed: str | None) -> str | None:
    """None keeps the person's organisation, and an empty text removes it."""
    if typed is None:
        return person.organisation
    if not typed.strip():
        return None
    if is_filler(typed):
        raise InputError(f"'{excerpt(typed)}' is not the name of an organisation. Give its name, or leave it out.")
    return parse_name(typed, "organisation")


def _changed_settings(old: Person, new: Person) -> FieldChanges:
    changes: FieldChanges = {}
    if old.roles != new.roles:
        changes[PERSON + new.name] = (", ".join(old.roles) or None, ", ".join(new.roles) or None)
    if old.organisation != new.organisation:
        changes[ORGANISATION + new.name] = (old.organisation, new.organisation)
    return changes


def _assessor_warnings(person: Person, people: Iterable[Person]) -> list[str]:
    if ASSESSOR not in person.roles:
        return []
    if not set(person.roles).isdisjoint(EDITORS):
        return [f"{person.name} may also edit the log, and so cannot sign as an assessor."]
    if not person.organisation:
        return [f"{person.name} cannot sign as an assessor until their organisation is on record."]
    if not any(other.organisation and not set(other.roles).isdisjoint(EDITORS) for other in people):
        return ["No opinion counts as independent until the organisation of the engineers is on record too."]
    return []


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
