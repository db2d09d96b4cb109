"""Roles and organisations, and telling people apart."""

import re
from collections.abc import Mapping

from haztrace.analysis.hazards.terms import written
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import clean
from haztrace.graph_schema.values import Value

VIEWER, ENGINEER, ADMINISTRATOR = "viewer", "engineer", "administrator"
DEVELOPMENT_MANAGER, SAFETY_AUTHORITY = "development manager", "safety authority"
ASSESSOR = "assessor"
EDITORS = (ENGINEER, DEVELOPMENT_MANAGER, SAFETY_AUTHORITY, ADMINISTRATOR)
ROLES = (VIEWER, *EDITORS, ASSESSOR)
APPROVERS = (DEVELOPMENT_MANAGER, SAFETY_AUTHORITY)
ANYONE = "anyone"  # stands for everybody who is not named
# These begin the names of the settings that hold a person's roles and organisation.
PERSON = "person: "
ORGANISATION = "organisation of: "


def identity(name: object) -> str:
    """Two spellings that differ only in case or spacing are one person, or one organisation."""
    return "".join(clean(str(name)).casefold().split())


def is_assigned(person: str, hazard: Node) -> bool:
    """As its assignee, or as one of its co-assignees."""
    names = [written(hazard, "assignee"), *re.split(r"[;\n]", written(hazard, "co_assignees"))]
    return identity(person) in map(identity, filter(None, names))


class PeopleRegister:
    """The roles and organisations of the people at one point of the journal."""

    def __init__(self) -> None:
        self._roles: dict[str, tuple[str, ...]] = {}  # both by identity
        self._organisations: dict[str, str] = {}

    def update(self, settings: Mapping[str, Value | None]) -> bool:
        """Take new values of settings, where None removes one. Returns whether any was about a person."""
        for name, value in settings.items():
            if name.startswith(PERSON):
                self._roles[identity(name.removeprefix(PERSON))] = tuple(str(value).split(", ")) if value else ()
            elif name.startswith(ORGANISATION):
                self._organisations[identity(name.removeprefix(ORGANISATION))] = str(value or "")
        return any(name.startswith((PERSON, ORGANISATION)) for name in settings)

    def roles(self, name: str) -> tuple[str, ...]:
        """The roles given to this person by name."""
        return self._roles.get(identity(name), ())

    def organisation(self, name: str) -> str:
        """This person's organisation, or nothing."""
        return self._organisations.get(identity(name), "")

    def organisations_of_editors(self) -> set[str]:
        """The organisations of those who may edit the log."""
        editors = [person for person, roles in self._roles.items() if not set(roles).isdisjoint(EDITORS)]
        return {self.organisation(person) for person in editors} - {""}
