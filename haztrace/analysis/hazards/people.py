"""Roles, and telling people apart."""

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
