"""The API as one ASGI application."""

from collections.abc import Mapping
from importlib.metadata import version
from typing import Any

from fastapi import Depends, FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.security import HTTPBearer
from starlette.exceptions import HTTPException
from starlette.responses import Response

from haztrace.api import PREFIX, importing, occurrences, queries, reading
from haztrace.api.admission import DESCRIPTION, Admission
from haztrace.api.answers import explain, refusal
from haztrace.api.description import ERRORS, INTRODUCTION
from haztrace.api.tokens import Tokens
from haztrace.errors import HaztraceError, InputError, did_you_mean
from haztrace.graph_schema.text import excerpt
from haztrace.log import HazardLog

_PROBLEMS_SHOWN = 20


def application(log: HazardLog, tokens: Tokens) -> FastAPI:
    """The routes under /api/v1, on this log."""
    api = FastAPI(
        title="haztrace",
        version=version("haztrace"),
        description=INTRODUCTION,
        openapi_url=DESCRIPTION,
        docs_url=None,  # these two pages would load their scripts from the internet
        redoc_url=None,
        redirect_slashes=False,
        default_response_class=Response,
        generate_unique_id_function=lambda route: route.name,
    )
    bearer = HTTPBearer(scheme_name="token", auto_error=False)  # for the description; Admission checks the token
    checks = [Depends(bearer), Depends(_refuse_unknown_parameters)]
    for module in (importing, reading, queries, occurrences):
        api.include_router(module.router, prefix=PREFIX, responses=ERRORS, dependencies=checks)
    api.add_middleware(Admission, log=log, tokens=tokens)
    for kind in (HaztraceError, HTTPException, RequestValidationError, Exception):
        api.add_exception_handler(kind, _as_refusal)
    return api


def _refuse_unknown_parameters(request: Request) -> None:
    """A mistyped parameter must not silently give the answer to another question, or turn a dry run into a write."""
    schemas = {}
    for operations in request.app.openapi()["paths"].values():
        for operation in operations.values():
            if operation["operationId"] == request.scope["endpoint"].__name__:
                schemas = {
                    one["name"]: one["schema"] for one in operation.get("parameters", []) if one["in"] == "query"
                }
    for name in request.query_params:
        if name not in schemas:
            remedy = did_you_mean(name, schemas) or f" {DESCRIPTION} says what it takes, and where."
            raise InputError(f"The address of this route takes no parameter '{excerpt(name, 60)}'.{remedy}")
        forms = schemas[name].get("anyOf", [schemas[name]])
        if len(request.query_params.getlist(name)) > 1 and all(form.get("type") != "array" for form in forms):
            raise InputError(f"The parameter '{name}' is given more than once. Give it once.")


def _as_refusal(request: Request, error: Exception) -> Response:
    if isinstance(error, HaztraceError):
        return explain(error)
    if isinstance(error, RequestValidationError):
        problems = [_in_words(problem) for problem in error.errors()[:_PROBLEMS_SHOWN]]
        return explain(InputError(*problems))
    if isinstance(error, HTTPException):
        message = error.detail
        if "endpoint" not in request.scope or error.status_code == 405:
            message = f"The API has no such route. {DESCRIPTION} lists the routes and their methods."
        return refusal(error.status_code, message, headers=error.headers)
    return refusal(500, "This is a fault in haztrace. The server's own output has the details.")


def _in_words(problem: Mapping[str, Any]) -> str:
    """One of pydantic's complaints, with the remedy for the usual slips with curl."""
    place = tuple(problem["loc"])
    if place[:2] in (("body", "files"), ("body", "mapping")):
        return f"Send a multipart form with the file itself in '{place[1]}', as curl --form {place[1]}=@FILE does."
    if place == ("body",) and problem["type"] == "model_attributes_type":
        return "Send a JSON object, with the header 'Content-Type: application/json'."
    return f"{excerpt(' '.join(map(str, place)), 80)}: {problem['msg']}."
