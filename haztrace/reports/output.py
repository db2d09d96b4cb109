"""Writing a report's file whole or not at all."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, TypeVar

from haztrace.errors import InputError
from haztrace.platform.files import replacing

T = TypeVar("T")
_REMEDIES: dict[type[OSError], str] = {
    FileNotFoundError: "Make its folder first, or choose another place.",
    PermissionError: "Close it if it is open in another program, or choose another place.",
}


@contextmanager
def writing(path: Path) -> Iterator[BinaryIO]:
    try:
        with replacing(path) as file:
            yield file
    except OSError as error:
        remedy = _REMEDIES.get(type(error), "Choose another name or place.")
        raise InputError(f"{path} cannot be written: {error.strerror}. {remedy}") from None


def write_and_record(path: Path, content: bytes, record: Callable[[], T]) -> T:
    """Put the file in its place, then record it. If either fails, the file that was there comes back.

    In that order, a power cut can leave a file that `issued check` rejects, but never a record without its file.
    """
    former = path.with_name(f".{os.urandom(16).hex()}.former")
    is_recorded = False
    is_cleared = False
    try:
        with writing(path) as output:
            output.write(content)
            if path.is_file():
                path.replace(former)
            is_cleared = not path.exists()
        result = record()
        is_recorded = True
        return result
    finally:
        if is_recorded:
            former.unlink(missing_ok=True)
        elif former.exists():
            former.replace(path)
        elif is_cleared:
            path.unlink(missing_ok=True)
