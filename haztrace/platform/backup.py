"""The journal as plain text, and back. docs/formats.md describes the file."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

from haztrace.errors import DamagedLogError, InputError, Problem, command
from haztrace.platform.change_sets import to_line
from haztrace.platform.collector import collector_paused
from haztrace.platform.files import replacing
from haztrace.platform.journal import EMPTY, FORMAT_VERSION, Entry, Head, require_known_format, unbroken
from haztrace.platform.projection import Projection
from haztrace.platform.store import Store, Transaction

MAX_LINE_BYTES = 64 * 2**20
_FORMAT = "haztrace-backup"


def write_backup(transaction: Transaction, path: Path) -> Head:
    head = transaction.head
    try:
        if path.exists() and path.stat().st_size and not _is_backup(path):
            raise InputError(f"{path} exists and is not a haztrace backup. Choose another name.")
        with replacing(path) as file:
            preamble = {"format": _FORMAT, "version": FORMAT_VERSION, "entries": head.seq, "head": head.hash}
            file.write(f"{to_line(preamble)}\n".encode())
            for entry in transaction.whole_journal():
                for line in (entry.header_line, *entry.lines, to_line({"hash": entry.hash})):
                    file.write(f"{line}\n".encode())
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}. Choose another place.") from None
    return head


@collector_paused()
def restore_backup(store: Store, path: Path) -> Head:
    entries = _read_backup(path)

    def restore(transaction: Transaction) -> Head:
        if transaction.head == entries[-1].head:
            return transaction.head  # a retry after a commit whose answer was lost
        if transaction.head.seq > 1 or transaction.graph.query("MATCH (n:Item) RETURN 1 AS found LIMIT 1"):
            raise InputError(f"{store.name} already holds a log. Restore into a new file or an empty database.")
        if transaction.head != EMPTY:
            transaction.discard_journal()  # `init` alone recorded nothing worth keeping
        transaction.graph.replay(entries)
        for entry in entries:
            transaction.append(entry)
        return transaction.head

    if store.read(lambda transaction: transaction.head) == entries[-1].head:
        raise InputError(f"{store.name} already holds this log. Restore into a new file or an empty database.")
    return store.write(restore)


def _read_backup(path: Path) -> list[Entry]:
    try:
        with path.open("rb") as file:
            preamble = _preamble(file)
            if preamble is None:
                raise InputError(
                    Problem(f"{path} is not a haztrace backup.", "Give a file written by " + command("backup") + ".")
                )
            require_known_format(preamble.get("version"), f"The backup {path}")
            head = Head(preamble.get("entries", -1), str(preamble.get("head")))
            entries = list(unbroken(_entries(file), until=head))
        if not entries:
            raise DamagedLogError("It holds no entries.")
        Projection().replay(entries)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the name.") from None
    except DamagedLogError as error:
        raise InputError(f"The backup {path} is damaged or cut short. {error} Use another copy.") from None
    return entries


def _is_backup(path: Path) -> bool:
    with path.open("rb") as file:
        return _preamble(file) is not None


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
