"""The journal as plain text, and back. docs/formats.md describes the file."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

from haztrace.errors import DamagedLogError, InputError, Problem, command, in_terminal
from haztrace.platform.change_sets import to_line
from haztrace.platform.collector import collector_paused
from haztrace.platform.files import replacing
from haztrace.platform.journal import FORMAT_VERSION, Entry, Head, Journal, require_known_format, unbroken
from haztrace.platform.notices import Progress
from haztrace.platform.projection import Projection
from haztrace.platform.store import Transaction

MAX_LINE_BYTES = 64 * 2**20
_FORMAT = "haztrace-backup"


def write_backup(transaction: Transaction, path: Path, force: bool = False) -> Head:
    """Write the journal to the file. Unless forced, it replaces only a backup whose history this log contains."""
    head = transaction.head
    try:
        if path.exists() and path.stat().st_size:
            _require_replaceable(transaction, path, force)
        with replacing(path) as file:
            preamble = {"format": _FORMAT, "version": FORMAT_VERSION, "entries": head.seq, "head": head.hash}
            file.write(f"{to_line(preamble)}\n".encode())
            for entry in transaction.whole_journal():
                for line in (entry.header_line, *entry.lines, to_line({"hash": entry.hash})):
                    file.write(f"{line}\n".encode())
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}. Choose another place.") from None
    return head


def _require_replaceable(transaction: Transaction, path: Path, force: bool) -> None:
    with path.open("rb") as file:
        preamble = _preamble(file)
    if preamble is None:
        raise InputError(f"{path} exists and is not a haztrace backup. Choose another name.")
    kept = _head_of(preamble)
    if force or _contains(transaction, kept):
        return
    raise InputError(
        Problem(
            f"{path} holds history that this log lacks: it ends at entry {kept.seq} ({kept.hash[:12]}), which is not "
            f"among this log's {transaction.head.seq}. It is a backup of another log, or this log has lost entries.",
            "Choose another name" + in_terminal(", or give --force to replace it and lose that history") + ".",
        )
    )


def _contains(transaction: Transaction, head: Head) -> bool:
    if not 1 <= head.seq <= transaction.head.seq:
        return False
    entry = next(transaction.entries(after=head.seq - 1), None)
    return entry is not None and entry.head == head


@collector_paused()
def open_backup(path: Path) -> Journal:
    """The journal in a backup, once all of it has been checked. Its entries are read from the file as needed."""
    with _reading(path) as file:
        head = _read_head(file, path)
        size = path.stat().st_size
        progress = Progress("Checking the backup")
        projection = Projection()
        operations = 0
        for entry in unbroken(_entries(file), until=head):
            projection.replay([entry])
            operations += len(entry.lines)
            progress.reached(file.tell(), size)
        if not operations:
            raise DamagedLogError("It holds no entries.")
    return Journal(head, operations, partial(_read_again, path, head))


def _read_again(path: Path, head: Head) -> Iterator[Entry]:
    with _reading(path) as file:
        if _read_head(file, path) != head:
            raise InputError(f"{path} was replaced during the restore. Restore it again.")
        yield from unbroken(_entries(file), until=head)


@contextmanager
def _reading(path: Path) -> Iterator[BinaryIO]:
    try:
        if path.exists() and not path.is_file():  # a pipe cannot be read twice
            raise InputError(f"{path} is not a file. Save the backup as a file, and give its name.")
        with path.open("rb") as file:
            yield file
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the name.") from None
    except DamagedLogError as error:
        raise InputError(f"The backup {path} is damaged or cut short. {error} Use another copy.") from None


def _read_head(file: BinaryIO, path: Path) -> Head:
    preamble = _preamble(file)
    if preamble is None:
        remedy = "Give a file written by " + command("backup") + "."
        raise InputError(Problem(f"{path} is not a haztrace backup.", remedy))
    require_known_format(preamble.get("version"), f"The backup {path}")
    return _head_of(preamble)


def _head_of(preamble: dict[str, Any]) -> Head:
    entries = preamble.get("entries")
    return Head(entries if isinstance(entries, int) else -1, str(preamble.get("head")))


def _preamble(file: BinaryIO) -> dict[str, Any] | None:
    try:
        preamble = json.loads(file.readline(500).decode("utf-8-sig"))
    except ValueError:
        return None
    return preamble if isinstance(preamble, dict) and preamble.get("format") == _FORMAT else None


def _entries(file: BinaryIO) -> Iterator[Entry]:
    lines: list[str] = []
    seq = 0
    for number, raw in enumerate(iter(lambda: file.readline(MAX_LINE_BYTES), b""), start=2):
        if len(raw) == MAX_LINE_BYTES:
            raise DamagedLogError(f"Line {number} is longer than {MAX_LINE_BYTES // 2**20} MB.")
        line = raw.strip().decode(errors="replace")
        if line.startswith('{"hash":"') and lines:
            seq += 1
            yield Entry(seq, line.removeprefix('{"hash":"').removesuffix('"}'), lines[0], lines[1:])
            lines = []
        elif line:
            lines.append(line)
    if lines:
        raise DamagedLogError(f"Journal entry {seq + 1} has no end.")
