"""A railway hazard log, traced down to its test evidence.

The public interface is `open`, `HazardLog`, the errors, and the result classes that log/results.py lists.
Every module in this package is internal.
"""

from typing import TYPE_CHECKING

from haztrace.errors import ConflictError as ConflictError
from haztrace.errors import DamagedLogError as DamagedLogError
from haztrace.errors import HaztraceError as HaztraceError
from haztrace.errors import InputError as InputError
from haztrace.errors import StoreError as StoreError

if TYPE_CHECKING:
    from haztrace.log import HazardLog as HazardLog
    from haztrace.log.base import FilePath as _FilePath
    from haztrace.log.results import *  # noqa: F403
else:  # hidden from type checkers, which would otherwise accept any name

    def __getattr__(name: str) -> object:
        """The classes load when first named, so that a command starts quickly."""
        if name == "__all__":
            return __dir__()
        if name == "HazardLog":
            from haztrace.log import HazardLog

            return HazardLog
        if name[:1].isupper():  # Python also asks here for a module that it has not imported yet
            from haztrace.log import results

            if hasattr(results, name):
                return getattr(results, name)
        raise AttributeError(f"module 'haztrace' has no attribute '{name}'")


def __dir__() -> list[str]:
    from haztrace.log import results

    classes = [name for name, value in (globals() | vars(results)).items() if isinstance(value, type)]
    return sorted([*classes, "HazardLog", "open"])


def open(
    location: "_FilePath | None" = None, *, user: str | None = None, auth: tuple[str, str] | None = None
) -> "HazardLog":
    """Open the log in a file or at a Neo4j address. Nothing is created until `init`, `import_files` or `restore`.

    `user` is the name that writes are recorded under, and `auth` is a Neo4j user name and password.
    The defaults come from HAZTRACE_LOG, HAZTRACE_USER, and NEO4J_USERNAME with NEO4J_PASSWORD.
    """
    from haztrace.log import HazardLog

    return HazardLog(location, user=user, auth=auth)
