"""One open log used by several people, as on the pages and in the demo. This is internal."""

from copy import copy
from typing import TypeVar

from haztrace.log.base import LogBase

Log = TypeVar("Log", bound=LogBase)


def user_of(log: LogBase) -> str:
    """The name that this log's writes are recorded under."""
    return log._who


def acting_as(log: Log, user: str, seen: int | None = None) -> Log:
    """The same open store, under another name. A write is refused if it clashes with an entry after `seen`."""
    other = copy(log)
    other._user = user
    other._seen = seen
    return other
