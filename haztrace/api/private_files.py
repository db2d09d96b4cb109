"""The small files that say who may reach a server. They are never part of the log."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Generic, TypeVar

from filelock import FileLock, Timeout
from pydantic import TypeAdapter

from haztrace.errors import StoreError
from haztrace.platform.files import replacing

Record = TypeVar("Record")
_SECONDS_TO_WAIT = 30


def private_path(contents: str, log_location: str, accounts: Path | None) -> Path:
    """Where the file of these contents is: beside the accounts, else beside the log's file, else in this folder."""
    if accounts:
        neighbour = accounts
    elif "://" in log_location:
        neighbour = Path("haztrace")
    else:
        neighbour = Path(log_location)
    folder = Path(os.environ.get("HAZTRACE_ACCESS_FOLDER") or neighbour.parent)
    return folder / f"{neighbour.stem}.{contents}.json"


class PrivateFile(Generic[Record]):
    """A list of records. It is read at every use, so a change made from the command line counts at once."""

    def __init__(self, path: Path, records: TypeAdapter[list[Record]]) -> None:
        self.path = path
        self._records = records

    def read(self) -> list[Record]:
        """The records. A missing file has none."""
        try:
            return self._records.validate_json(self.path.read_bytes())
        except FileNotFoundError:
            return []
        except OSError as error:
            raise StoreError(f"{self.path} cannot be read: {error.strerror}. Check who may read it.") from None
        except ValueError:
            raise StoreError(f"{self.path} is not as haztrace wrote it. Put back a copy of it, or remove it.") from None

    @contextmanager
    def editing(self) -> Iterator[list[Record]]:
        """The records, which are saved afterwards. The server and the command line take turns."""
        try:
            with FileLock(f"{self.path}.lock", timeout=_SECONDS_TO_WAIT):
                records = self.read()
                yield records
                with replacing(self.path) as file:
                    Path(file.name).chmod(0o600)
                    file.write(json.dumps(self._records.dump_python(records, mode="json"), indent=2).encode())
        except Timeout:
            raise StoreError(f"Another program is writing {self.path}. Try again when it has finished.") from None
        except OSError as error:
            raise StoreError(f"{self.path} cannot be written: {error.strerror}. Check its folder.") from None
