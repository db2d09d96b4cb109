"""The routes that only read. Each calls the log as the command of the same name does."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Literal

from fastapi import APIRouter, Query
from fastapi import Path as InPath
from starlette.responses import Response

from haztrace.api.answers import Log, Page, as_json, looking_up
from haztrace.api.description import Responses, many, one
from haztrace.errors import InputError
from haztrace.reports.catalogue import report_named

router = APIRouter()

_Id = Annotated[str, InPath(examples=["H-1"])]
_ITEMS = many("The items.", id="string", kind="string")
_MEDIA_TYPES = {
    "pdf": "application/pdf",
    "html": "text/html",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "zip": "application/zip",
}
_FILE: Responses = {
    200: {
        "description": "The report.",
        "content": {media_type: {} for media_type in _MEDIA_TYPES.values()},
        "headers": {"X-Report": {"description": "The JSON of the report command.", "schema": {"type": "string"}}},
    }
}


@router.get("/items", responses=_ITEMS)
def list_items(
    log: Log,
    page: Page,
    kind: Annotated[str, Query(examples=["Hazard"])],
    retired: Annotated[bool, Query(description="List the retired ones instead.")] = False,
) -> Response:
    """List the items of one kind."""
    return page.of(log.list(kind, retired=retired).to_json())


@router.get("/items/{id:path}", responses=one("The item.", id="string", kind="string"))
def show(log: Log, id: _Id) -> Response:
    """Show one item's fields and links."""
    with looking_up():
        return as_json(log.show(id).to_json())


@router.get("/search", responses=_ITEMS)
def search(
    log: Log,
    page: Page,
    q: Annotated[str, Query(description="Only items that contain all these words are found.", examples=["brake"])],
    kind: Annotated[str | None, Query(description="Only items of this kind.")] = None,
) -> Response:
    """Find items by the text in any field."""
    return page.of(log.search(q, kind=kind).to_json())


@router.get("/trace/{id:path}", responses=one("The trace.", id="string", verdict="string or null", reasons="array"))
def trace(log: Log, id: _Id) -> Response:
    """Trace an item down to its evidence and up to its hazards."""
    with looking_up():
        return as_json(log.trace(id).to_json())


@router.get("/impact", responses=one("The impact.", hazards="array"))
def impact(
    log: Log,
    id: Annotated[list[str], Query(description="A change, or the items that would change.", examples=[["H-1"]])],
) -> Response:
    """Show which items a change affects, and which tests and approvals must be repeated."""
    return as_json(log.impact(*id).to_json())


@router.get("/check", responses=many("The findings.", rule="string", message="string"))
def check(log: Log, page: Page) -> Response:
    """List the findings. The status is 200 whether or not there are any."""
    return page.of(log.check().to_json())


@router.get(
    "/readiness",
    responses=one("The answer, with what blocks service.", ready="boolean", blockers="array", not_required="array"),
)
def readiness(
    log: Log, system: Annotated[str | None, Query(description="Leave out for the whole log.")] = None
) -> Response:
    """Say whether the project, or one system, is ready for service. The status is 200 either way."""
    return as_json(log.readiness(system).to_json())


@router.get("/monitor", responses=many("The rates.", hazard="string or null", verdict="string or null"))
def monitor(
    log: Log, page: Page, on: Annotated[str | None, Query(description="Leave out what happened after this day.")] = None
) -> Response:
    """Compare rates in service with their thresholds."""
    return page.of(log.monitor(on).to_json())


@router.get("/reports", responses=many("The reports.", name="string", formats="array"))
def list_reports(log: Log, page: Page) -> Response:
    """List the reports, with their formats."""
    return page.of(log.reports().to_json())


@router.get("/reports/{name}", responses=_FILE)
def report(
    log: Log,
    name: Annotated[str, InPath(examples=["hazard-log"])],
    format: Annotated[
        Literal["pdf", "html", "xlsx", "docx", "zip"] | None, Query(description="Default: its first.")
    ] = None,
    subject: Annotated[list[str] | None, Query(description="A change, a hazard or two baselines.")] = None,
    project: Annotated[str | None, Query(description="The project's name. Default: taken from the log.")] = None,
) -> Response:
    """Download a report."""
    with looking_up():
        kind = report_named(name)
    extension = format or kind.formats[0]
    if extension not in kind.formats:
        raise InputError(f"The {kind.name} report has no {extension} format. Ask for {' or '.join(kind.formats)}.")
    with TemporaryDirectory() as folder:
        path = Path(folder, f"{kind.name}.{extension}")
        written = log.report(kind.name, path, *subject or (), project=project)
        content = path.read_bytes()
    headers = {
        "Content-Disposition": f'attachment; filename="{path.name}"',
        "X-Report": json.dumps(written.to_json() | {"file": path.name}),
    }
    return Response(content, headers=headers, media_type=_MEDIA_TYPES[extension])
