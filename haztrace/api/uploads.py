"""Uploaded files on disk. A client chooses a file's name, by which the log knows its source, but never its folder."""

import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from fastapi import UploadFile

from haztrace.errors import InputError

_NOT_IN_A_NAME = re.compile(r'[\x00-\x1f<>:"|?*]')


@contextmanager
def saved(uploads: Sequence[UploadFile]) -> Iterator[list[Path]]:
    """Each file has a folder of its own, because the test reports of several modules often have one name."""
    with TemporaryDirectory() as folder:
        paths = []
        try:
            for number, upload in enumerate(uploads):
                paths.append(_save(upload, Path(folder, f"{number:04}")))
            yield paths
        except InputError as error:
            own_folder = re.compile(re.escape(folder) + r"[/\\]\d{4}[/\\]")
            raise InputError(*(own_folder.sub("", problem) for problem in error.problems)) from None


def _save(upload: UploadFile, folder: Path) -> Path:
    last_part = re.split(r"[/\\]", upload.filename or "")[-1]
    name = _NOT_IN_A_NAME.sub("_", last_part).rstrip(". ") or "upload"
    try:
        folder.mkdir()
        with (folder / name).open("xb") as file:
            shutil.copyfileobj(upload.file, file)
    except OSError as error:
        raise InputError(f"The server cannot receive {name[:100]}: {error.strerror}. Nothing was imported.") from None
    return folder / name
