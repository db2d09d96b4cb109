"""What the environment configures."""

import os
from dataclasses import dataclass, field

from haztrace.errors import InputError
from haztrace.graph_schema.text import one_line

DEFAULT_LOG = "haztrace.db"
_DEFAULT_WAIT = "120"
_LONGEST_WAIT = 86_400


@dataclass(frozen=True)
class Neo4jLogin:
    username: str
    password: str | None = field(repr=False)
    database: str | None


def log_location(given: str | os.PathLike[str] | None, default: str = DEFAULT_LOG) -> str:
    return os.fspath(given or os.environ.get("HAZTRACE_LOG") or default)


def user_name(given: str | None) -> str:
    import getpass

    try:
        return one_line(given or "") or one_line(os.environ.get("HAZTRACE_USER", "")) or getpass.getuser()
    except (OSError, KeyError, ImportError):
        raise InputError("Every change is recorded under a name. Give yours with --as or HAZTRACE_USER.") from None


def seconds_to_wait() -> int:
    """How long to wait for a log that someone else holds."""
    given = os.environ.get("HAZTRACE_WAIT", "").strip() or _DEFAULT_WAIT
    if not given.isdecimal() or float(given) > _LONGEST_WAIT:
        raise InputError(f"HAZTRACE_WAIT is '{given}'. Set it to a whole number of seconds, up to {_LONGEST_WAIT}.")
    return int(given)


def neo4j_login(auth: tuple[str, str] | None) -> Neo4jLogin:
    username, password = auth or (os.environ.get("NEO4J_USERNAME") or "neo4j", os.environ.get("NEO4J_PASSWORD"))
    return Neo4jLogin(username, password, os.environ.get("NEO4J_DATABASE") or None)
