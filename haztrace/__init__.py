"""A railway hazard log, traced down to its test evidence.

The names below are the public interface. Every module under them is internal.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from haztrace.errors import ConflictError, DamagedLogError, HaztraceError, InputError, StoreError

if TYPE_CHECKING:
    from haztrace.ingest.report import ImportReport
    from haztrace.log import HazardLog
    from haztrace.log.base import FilePath as _FilePath
    from haztrace.queries.results import (
        Details,
        Event,
        Finding,
        Item,
        Link,
        Network,
        QueryResult,
        Receipt,
        Trace,
        Verification,
    )
    from haztrace.queries.rows import Rows

__all__ = [
    "ConflictError",
    "DamagedLogError",
    "Details",
    "Event",
    "Finding",
    "HazardLog",
    "HaztraceError",
    "ImportReport",
    "InputError",
    "Item",
    "Link",
    "Network",
    "QueryResult",
    "Receipt",
    "Rows",
    "StoreError",
    "Trace",
    "Verification",
    "open",
]


def __getattr__(name: str) -> object:
    """The classes load when first named, so that a command which needs no log starts quickly."""
    if name not in __all__:
        raise AttributeError(f"module 'haztrace' has no attribute '{name}'")
    module = {"HazardLog": "log", "ImportReport": "ingest.report"}.get(name, "queries.results")
    return getattr(_import_module(f"haztrace.{module}"), name)


def __dir__() -> list[str]:
    return list(__all__)


def open(
    location: "_FilePath | None" = None, *, user: str | None = None, auth: tuple[str, str] | None = None
) -> "HazardLog":
    """The log in a file or at a Neo4j address. Nothing is created until `init`, `import_files` or `restore`.

    The defaults come from HAZTRACE_LOG, HAZTRACE_USER, and NEO4J_USERNAME with NEO4J_PASSWORD.
    """
    from haztrace.log import HazardLog

    return HazardLog(location, user=user, auth=auth)
