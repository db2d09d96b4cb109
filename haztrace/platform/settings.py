"""What the environment configures."""

import os
from dataclasses import dataclass, field

from haztrace.errors import InputError
from haztrace.graph_schema.text import one_line

DEFAULT_LOG = "haztrace.db"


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


def neo4j_login(auth: tuple[str, str] | None) -> Neo4jLogin:
    username, password = auth or (os.environ.get("NEO4J_USERNAME") or "neo4j", os.environ.get("NEO4J_PASSWORD"))
    return Neo4jLogin(username, password, os.environ.get("NEO4J_DATABASE") or None)
