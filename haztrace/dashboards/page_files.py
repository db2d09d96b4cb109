"""Serving the scripts and styles of the pages that work in the browser."""

from starlette.requests import Request
from starlette.responses import FileResponse, PlainTextResponse, Response
from starlette.routing import Route

from haztrace.dashboards import ASSETS

_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css"}  # Windows often has a wrong type on record for scripts


def page_files() -> Route:
    """A route that serves those files and no others. A browser asks again each time, so an upgrade takes effect."""
    files = {path.relative_to(ASSETS).as_posix(): path for path in ASSETS.glob("*/**/*") if path.suffix in _MEDIA_TYPES}

    def serve(request: Request) -> Response:
        path = files.get(request.path_params["name"])
        if path is None:
            return PlainTextResponse("There is no such file.", 404)
        return FileResponse(path, media_type=_MEDIA_TYPES[path.suffix], headers={"Cache-Control": "no-cache"})

    return Route("/page-files/{name:path}", serve)
