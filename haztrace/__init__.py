"""A railway hazard log, traced down to its test evidence.

The names below are the public interface. Every module under them is internal.
"""

from haztrace.errors import ConflictError, DamagedLogError, HaztraceError, InputError, StoreError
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
    Rows,
    Trace,
    Verification,
)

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


def open(
    location: _FilePath | None = None, *, user: str | None = None, auth: tuple[str, str] | None = None
) -> HazardLog:
    """The log in a file or at a Neo4j address. Nothing is created until `init`, `import_files` or `restore`.

    The defaults come from HAZTRACE_LOG, HAZTRACE_USER, and NEO4J_USERNAME with NEO4J_PASSWORD.
    """
    return HazardLog(location, user=user, auth=auth)
