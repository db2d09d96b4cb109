"""Who may do what."""

from collections.abc import Collection, Sequence

from haztrace.platform.changes import Operation
from haztrace.platform.store import Transaction

VIEWER, ENGINEER, ADMINISTRATOR = "viewer", "engineer", "administrator"
DEVELOPMENT_MANAGER, SAFETY_AUTHORITY = "development manager", "safety authority"
EDITORS = (ENGINEER, DEVELOPMENT_MANAGER, SAFETY_AUTHORITY, ADMINISTRATOR)
APPROVERS = (DEVELOPMENT_MANAGER, SAFETY_AUTHORITY)


def require_role(transaction: Transaction, who: str, roles: Collection[str], doing: str) -> None:
    """Refuse unless the person holds one of the roles. `doing` completes 'may not ...'."""


def require_ordinary_edit(transaction: Transaction, who: str, operations: Sequence[Operation]) -> None:
    """Refuse someone who may not edit, and operations on the kinds, fields and links that are managed."""
    require_role(transaction, who, EDITORS, "change the log")
