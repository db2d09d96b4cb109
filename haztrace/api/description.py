"""What the OpenAPI description says about responses. FastAPI derives the rest from the routes."""

from typing import Any

from haztrace.api import MOST_FILES, MOST_OTHER_BYTES, MOST_UPLOAD_BYTES, REQUESTS_A_MINUTE

Responses = dict[int | str, dict[str, Any]]

INTRODUCTION = (
    "Each route gives the JSON that the command of the same name prints. Later releases may add keys. "
    f"An import may have {MOST_FILES} files and {MOST_UPLOAD_BYTES // 2**20} MB in all, and any other request "
    f"{MOST_OTHER_BYTES // 2**10} kB. A token may make {REQUESTS_A_MINUTE} requests a minute."
)
_ERROR = {
    "type": "object",
    "required": ["error", "problems"],
    "properties": {"error": {"type": "string"}, "problems": {"type": "array", "items": {"type": "string"}}},
}
_CAUSES: dict[int | str, str] = {
    400: "Bad input. Nothing was written.",
    401: "The token is missing, unknown, revoked or expired.",
    403: "The token's holder does not have the role.",
    404: "There is no such item, report or query.",
    409: "Someone else changed the same thing first. Nothing was written.",
    413: "The request is too large.",
    429: "Too many requests. Retry-After gives the seconds to wait.",
    503: "The log cannot be reached, read or written.",
    "4XX": "Another refusal.",
}
_PAGING = {
    "X-Total-Count": {"description": "The rows in the whole list.", "required": True, "schema": {"type": "integer"}},
    "Link": {"description": 'The next page, as rel="next", if there is one.', "schema": {"type": "string"}},
}


def _json(description: str, schema: dict[str, Any]) -> dict[str, Any]:
    return {"description": description, "content": {"application/json": {"schema": schema}}}


def _with_keys(keys: dict[str, str]) -> dict[str, Any]:
    properties = {name: {"type": types.split(" or ")} for name, types in keys.items()}
    return {"type": "object", "required": list(keys), "properties": properties}


def one(description: str, /, **keys: str) -> Responses:
    """An object that has at least these keys, each with its JSON type, such as "string or null"."""
    return {200: _json(description, _with_keys(keys))}


def many(description: str, /, **keys: str) -> Responses:
    """A page of such objects."""
    return {200: _json(description, {"type": "array", "items": _with_keys(keys)}) | {"headers": _PAGING}}


ERRORS: Responses = {status: _json(cause, _ERROR) for status, cause in _CAUSES.items()}
