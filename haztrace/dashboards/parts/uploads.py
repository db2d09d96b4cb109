"""Uploaded files, saved under their own names: the log knows a source by its name."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from streamlit.runtime.uploaded_file_manager import UploadedFile

from haztrace.errors import InputError

_NOT_IN_A_NAME = re.compile(r'[\x00-\x1f<>:"/\\|?*]')


@contextmanager
def saved(uploads: Sequence[UploadedFile]) -> Iterator[list[Path]]:
    with TemporaryDirectory() as folder:
        paths = [Path(folder, _NOT_IN_A_NAME.sub("_", upload.name).strip(". ") or "upload") for upload in uploads]
        for upload, path in zip(uploads, paths, strict=True):
            try:
                with path.open("xb") as file:
                    file.write(upload.getvalue())
            except FileExistsError:
                raise InputError(f"Two of the files are called {path.name}. Remove or rename one.") from None
            except OSError as error:
                raise InputError(
                    f"{path.name} cannot be received: {error.strerror}. Rename it and try again."
                ) from None
        yield paths
