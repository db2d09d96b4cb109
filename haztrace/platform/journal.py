"""Journal entries and the hash chain that joins them. docs/formats.md describes the text."""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from haztrace.errors import DamagedLogError, StoreError
from haztrace.platform.change_sets import ChangeSet, Operation, to_line, to_lines

FORMAT_VERSION = 4
OPERATIONS_AT_A_TIME = 50_000
_HASHED_TOGETHER = 1000  # lines


class Head(NamedTuple):
    seq: int
    hash: str


EMPTY = Head(0, "0" * 64)


class Header(NamedTuple):
    seq: int
    prev: str
    uid: str
    time: str
    who: str
    why: str

    @classmethod
    def from_line(cls, line: str) -> "Header":
        """Raises ValueError for anything but a header."""
        try:
            header = cls(**json.loads(line))
            typed = isinstance(header.seq, int) and all(isinstance(part, str) for part in header[1:])
            if typed and datetime.fromisoformat(header.time).tzinfo:
                return header
        except (TypeError, RecursionError):
            pass
        raise ValueError("not a header")


@dataclass(frozen=True)
class Entry:
    """One change set as stored. The hash covers the stored text itself, so nothing is ever re-encoded."""

    seq: int
    hash: str
    header_line: str
    lines: Sequence[str]

    @cached_property
    def header(self) -> Header:
        return Header.from_line(self.header_line)

    @cached_property
    def operations(self) -> Sequence[Operation]:
        return [Operation.from_line(line) for line in self.lines]

    @property
    def head(self) -> Head:
        return Head(self.seq, self.hash)

    def part(self, start: int, stop: int) -> "Entry":
        """Only some of its operations, to replay a large entry piece by piece."""
        return _parsed(
            Entry(self.seq, self.hash, self.header_line, self.lines[start:stop]), self.operations[start:stop]
        )


class Journal(NamedTuple):
    """A whole journal outside any store, which can be read more than once."""

    head: Head
    operations: int
    entries: Callable[[], Iterator[Entry]]


def seal(change: ChangeSet, after: Head, time: datetime) -> Entry:
    """Make the entry that follows `after`, with its hash."""
    header = Header(after.seq + 1, after.hash, change.uid, time.isoformat(), change.who, change.why)
    header_line = to_line(header._asdict())
    lines = to_lines(change.operations)
    entry = Entry(header.seq, _digest(header_line, lines), header_line, lines)
    return _parsed(entry, change.operations)


def _parsed(entry: Entry, operations: Sequence[Operation]) -> Entry:
    vars(entry)["operations"] = operations  # fills the cache, to save parsing them again
    return entry


def chained(entries: Iterable[Entry], after: Head = EMPTY, until: Head | None = None) -> Iterator[Entry]:
    """The entries, each proven to be unaltered and to follow the one before. Their operations are not parsed."""
    for entry in entries:
        if entry.seq != after.seq + 1:
            raise DamagedLogError(f"Journal entry {after.seq + 1} is missing or out of order.")
        if _digest(entry.header_line, entry.lines) != entry.hash:
            raise DamagedLogError(f"Journal entry {entry.seq}{_subject(entry)} was altered after it was written.")
        try:
            follows = (entry.header.seq, entry.header.prev) == (entry.seq, after.hash) and entry.lines
        except ValueError:
            raise _foreign(entry) from None
        if not follows:
            raise DamagedLogError(f"Journal entry {entry.seq} does not follow the one before it.")
        after = entry.head
        yield entry
    if until is not None and after != until:
        raise DamagedLogError(f"The journal should end at entry {until.seq} ({until.hash[:12]}), but does not.")


def unbroken(entries: Iterable[Entry], after: Head = EMPTY, until: Head | None = None) -> Iterator[Entry]:
    """Like `chained`, and each entry's operations are proven to be readable."""
    for entry in chained(entries, after, until):
        try:
            _ = entry.operations
        except ValueError:
            raise _foreign(entry) from None
        yield entry


def _foreign(entry: Entry) -> DamagedLogError:
    return DamagedLogError(f"Journal entry {entry.seq} is not in haztrace's format.")


def by_size(entries: Iterable[Entry]) -> Iterator[list[Entry]]:
    """The entries in groups that are small enough to hold in memory together."""
    group: list[Entry] = []
    size = 0
    for entry in entries:
        group.append(entry)
        size += len(entry.lines)
        if size >= OPERATIONS_AT_A_TIME:
            yield group
            group = []
            size = 0
    if group:
        yield group


def require_known_format(version: object, what: str) -> None:
    """Refuse a log or backup in a format that this release cannot read."""
    if not isinstance(version, int) or version < 1:
        raise StoreError(f"{what} does not state a valid format version. Use another copy.")
    if version > FORMAT_VERSION:
        raise StoreError(
            f"{what} has format version {version}, which is newer than this haztrace reads "
            f"(version {FORMAT_VERSION}). Upgrade haztrace."
        )


def _digest(header_line: str, lines: Sequence[str]) -> str:
    digest = hashlib.sha256(f"{header_line}\n".encode())
    for start in range(0, len(lines), _HASHED_TOGETHER):
        digest.update(("\n".join(map(str, lines[start : start + _HASHED_TOGETHER])) + "\n").encode())
    return digest.hexdigest()


def _subject(entry: Entry) -> str:
    try:
        shown = [operation for operation in entry.operations if operation.item and not operation.is_aside]
        items = list(dict.fromkeys(operation.item for operation in shown))
    except ValueError:
        return ""
    if not items:
        return ""
    others = " and others" if len(items) > 3 else ""
    return f" (about {', '.join(items[:3])}{others})"
