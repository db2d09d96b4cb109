"""Writing a report's file whole or not at all."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from haztrace.errors import InputError
from haztrace.platform.files import replacing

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
