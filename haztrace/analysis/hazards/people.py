"""Roles, and telling people apart."""

import re

from haztrace.analysis.hazards.terms import written
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import clean

VIEWER, ENGINEER, ADMINISTRATOR = "viewer", "engineer", "administrator"
DEVELOPMENT_MANAGER, SAFETY_AUTHORITY = "development manager", "safety authority"
ROLES = (VIEWER, ENGINEER, DEVELOPMENT_MANAGER, SAFETY_AUTHORITY, ADMINISTRATOR)
EDITORS = ROLES[1:]
APPROVERS = (DEVELOPMENT_MANAGER, SAFETY_AUTHORITY)
ANYONE = "anyone"  # stands for everybody who is not named


def identity(name: object) -> str:
    """Two spellings that differ only in case or spacing are one person, or one organisation."""
    return "".join(clean(str(name)).casefold().split())


def is_assigned(person: str, hazard: Node) -> bool:
    """As its assignee, or as one of its co-assignees."""
    names = [written(hazard, "assignee"), *re.split(r"[;\n]", written(hazard, "co_assignees"))]
    return identity(person) in map(identity, filter(None, names))
