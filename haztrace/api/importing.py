"""The route that imports files."""

from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from typing import Annotated, Any

from fastapi import APIRouter, File, UploadFile
from pydantic import BaseModel, ConfigDict, Field
from starlette.exceptions import HTTPException
from starlette.responses import Response

from haztrace.api import MOST_FILES
from haztrace.api.answers import Log, as_json, writing
from haztrace.api.description import one
from haztrace.api.uploads import saved
from haztrace.log import HazardLog

router = APIRouter()
_ONE_AT_A_TIME = Lock()  # bounds the memory, and a retry that overtakes its first attempt finds that written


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
    reworded: list[str] = Field([], description="The items whose reworded rows without ids are edits, or 'all'.")
    date: str | None = Field(None, description="When the tests ran, if the report does not say: a date, or 'now'.")
    ran_on: list[str] = Field([], description="The configuration items that a report tested.")
    stage: str | None = Field(None, description="The stage of the runs, such as factory or field.")
    tester: str | None = Field(None, description="Who carried out the runs.")
    procedure: str | None = Field(None, description="The test procedure that the runs followed.")
    dry_run: bool = Field(False, description="Say what would change, and write nothing.")
    details: bool = Field(False, description="Add `details`: how the columns were read, and what would change.")
    why: str = Field("", description="The reason, kept in the history.")


@router.post("/import", responses=one("What was done.", added="object", changed="object", warnings="array"))
def import_files(log: Log, upload: Annotated[Upload, File()]) -> Response:
    """Import files as one entry. If one has an error, nothing is imported."""
    if len(upload.files) > MOST_FILES:
        raise HTTPException(413, f"An import may have {MOST_FILES} files at most. Send them in several parts.")
    options = upload.model_dump(exclude={"files", "mapping", "details"})
    uploads = [*upload.files, upload.mapping] if upload.mapping else upload.files
    with nullcontext() if upload.dry_run else writing(log), saved(uploads) as paths, _ONE_AT_A_TIME:
        options["mapping"] = paths.pop() if upload.mapping else None
        details: dict[str, Any] = {"new_log": not log.exists()}
        if upload.details and upload.dry_run:
            details |= _columns(log, paths, options)
        report = log.import_files(*paths, **options)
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
