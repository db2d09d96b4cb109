"""The route that imports files."""

import hashlib
from collections.abc import Sequence
from contextlib import nullcontext
from datetime import datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from typing import Annotated, Any, NamedTuple

from fastapi import APIRouter, File, Request, UploadFile
from pydantic import BaseModel, ConfigDict, Field
from starlette.exceptions import HTTPException
from starlette.responses import Response

from haztrace.api import MOST_FILES
from haztrace.api.answers import Log, as_json, writing
from haztrace.api.description import one
from haztrace.api.uploads import saved
from haztrace.ingest.report import ImportReport
from haztrace.log import HazardLog
from haztrace.log.browser import Browser
from haztrace.log.users import user_of
from haztrace.platform import clock
from haztrace.platform.journal import Head

router = APIRouter()
_RETRY_WITHIN = timedelta(hours=1)


class Upload(BaseModel):
    """The files and options of `haztrace import`."""

    model_config = ConfigDict(extra="forbid")

    files: list[UploadFile] = Field(description="Worksheets, tables, requirements or test reports.")
    mapping: UploadFile | None = Field(None, description="A TOML file that says what the columns and ranks mean.")
    sheet: str | None = Field(None, description="Read only this sheet of each workbook.")
    kind: str | None = Field(None, description="The kind of item in each row, if the table does not say.")
    prefix: str = Field("", description="Put this before a worksheet's ids.")
    date_order: str | None = Field(None, description="Whether 03/04/2025 is 3 April (dmy) or 4 March (mdy).")
    encoding: str | None = Field(None, description="A CSV file's encoding, such as cp1250.")
    overwrite: bool = Field(False, description="Where a file and the log disagree, take the file's value.")
    retire_absent: bool = Field(False, description="Retire the items and remove the links that these files dropped.")
    date: str | None = Field(None, description="When the tests ran, if the report does not say: a date, or 'now'.")
    ran_on: list[str] = Field([], description="The configuration items that a report tested.")
    dry_run: bool = Field(False, description="Say what would change, and write nothing.")
    details: bool = Field(False, description="Add `details`: how the columns were read, and what would change.")
    why: str = Field("", description="The reason, kept in the history.")


class _Sent(NamedTuple):
    fingerprint: tuple[str, ...]
    received: datetime
    head: Head  # after it was imported


class Importer:
    """Imports one upload at a time, so that a retry which overtakes the first attempt finds it written.

    An import writes only what the log lacks. But with the date 'now', a report sent twice would be two runs, so a
    retry gets the time of the first attempt. Once anything else has been written it counts as a new run: the same
    failure may have come back after a pass.
    """

    def __init__(self) -> None:
        self._one_at_a_time = Lock()
        self._last: _Sent | None = None

    def run(self, log: HazardLog, paths: Sequence[Path], options: dict[str, Any]) -> ImportReport:
        """Call `import_files` with these options."""
        with self._one_at_a_time:
            if options["dry_run"] or (options["date"] or "").strip().lower() != "now":
                return log.import_files(*paths, **options)
            fingerprint = _fingerprint(log, paths, options)
            received = clock.now()
            last = self._last
            is_repeated = last and last.fingerprint == fingerprint and last.head == Browser(log).head()
            if last and is_repeated and received - last.received < _RETRY_WITHIN:
                received = last.received
            report = log.import_files(*paths, **options | {"date": received.isoformat()})
            self._last = _Sent(fingerprint, received, Browser(log).head())
            return report


def _fingerprint(log: HazardLog, paths: Sequence[Path], options: dict[str, Any]) -> tuple[str, ...]:
    parts = [user_of(log), repr(options | {"mapping": None})]
    for path in paths:
        parts += [path.name, hashlib.sha256(path.read_bytes()).hexdigest()]
    return tuple(parts)


@router.post("/import", responses=one("What was done.", added="object", changed="object", warnings="array"))
def import_files(request: Request, log: Log, upload: Annotated[Upload, File()]) -> Response:
    """Import files as one entry. If one has an error, nothing is imported."""
    if len(upload.files) > MOST_FILES:
        raise HTTPException(413, f"An import may have {MOST_FILES} files at most. Send them in several parts.")
    options = upload.model_dump(exclude={"files", "mapping", "details"})
    uploads = [*upload.files, upload.mapping] if upload.mapping else upload.files
    with nullcontext() if upload.dry_run else writing(log), saved(uploads) as paths:
        options["mapping"] = paths.pop() if upload.mapping else None
        details: dict[str, Any] = {"new_log": not log.exists()}
        if upload.details and upload.dry_run:
            details |= _columns(log, paths, options)
        report = request.app.state.importer.run(log, paths, options)
    if not upload.details:
        return as_json(report.to_json())
    if upload.dry_run:
        details["differences"] = report.differences().to_json()
    return as_json(report.to_json() | {"details": details})


def _columns(log: HazardLog, paths: Sequence[Path], options: dict[str, Any]) -> dict[str, Any]:
    reading = {name: options[name] for name in ("sheet", "kind", "encoding", "mapping")}
    with TemporaryDirectory() as folder:
        toml = Path(folder, "mapping.toml")
        columns = log.suggest_mapping(*paths, **reading, write_to=toml)
        return {"columns": columns, "mapping": toml.read_text(encoding="utf-8")}
