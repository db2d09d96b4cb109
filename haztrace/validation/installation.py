"""What is installed, so that a report can be tied to one installation."""

import hashlib
import platform
import sqlite3
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
# Those that calculate, store the log, or read the files of the cases.
_LIBRARIES = ("numpy", "scipy", "oxidd", "networkx", "kglite", "python-calamine", "openpyxl", "lxml")
_SOURCE = (".py", ".cypher", ".toml")


def versions() -> dict[str, str]:
    """Of haztrace, and of what its answers depend on."""
    found = {
        "haztrace": _version_of("haztrace"),
        "Python": f"{platform.python_version()} ({platform.python_implementation()})",
        "System": platform.platform(),
        "SQLite": sqlite3.sqlite_version,
    }
    for library in _LIBRARIES:
        found[library] = _version_of(library)
    return found


def _version_of(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "not installed"


def source_checksum(package: Path = _PACKAGE) -> str:
    """SHA-256 of the code, queries and reference data. It is the same in any folder and with either line ending."""
    files = {path.relative_to(package).as_posix(): path for path in package.rglob("*") if path.suffix in _SOURCE}
    whole = hashlib.sha256()
    for name in sorted(files):
        content = files[name].read_bytes().replace(b"\r\n", b"\n")
        whole.update(f"{hashlib.sha256(content).hexdigest()}  {name}\n".encode())
    return whole.hexdigest()
