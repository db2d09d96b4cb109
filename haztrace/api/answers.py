"""How results and refusals become responses."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import Depends, Query, Request
from starlette.exceptions import HTTPException
from starlette.responses import Response

from haztrace.errors import ConflictError, HaztraceError, InputError
from haztrace.log import HazardLog
from haztrace.log.browser import Browser
from haztrace.log.users import user_of
from haztrace.workflow.permissions import EDITORS


def as_json(content: Any, status: int = 200, headers: Mapping[str, str] | None = None) -> Response:
    """The same JSON that the command line prints."""
    return Response(json.dumps(content), status, headers, media_type="application/json")


def refusal(
    status: int, message: str, problems: Sequence[str] = (), headers: Mapping[str, str] | None = None
) -> Response:
    """Every error has this one form."""
    return as_json({"error": message, "problems": list(problems or [message])}, status, headers)


class Forbidden(InputError):
    """The token's holder may not write."""


def explain(error: HaztraceError) -> Response:
    """The response to one of haztrace's own errors."""
    if isinstance(error, InputError):
        return refusal(403 if isinstance(error, Forbidden) else 400, str(error), error.problems)
    return refusal(409 if isinstance(error, ConflictError) else 503, str(error))


@contextmanager
def looking_up() -> Iterator[None]:
    """Around a call that is given only a name from the path, so that a refusal means there is no such thing."""
    try:
        yield
    except InputError as error:
        raise HTTPException(404, str(error)) from None


@contextmanager
def writing(log: HazardLog) -> Iterator[None]:
    """Around a write. The log decides who may write; this only gives its refusal the right status."""
    try:
        yield
    except InputError as error:
        if log.exists() and not Browser(log).holds(user_of(log), EDITORS, or_alone=False):
            raise Forbidden(*error.problems) from None
        raise


class _Paging:
    """The part of a list that was asked for. Headers say where the rest is, so that the JSON stays a plain list."""

    def __init__(
        self,
        request: Request,
        limit: Annotated[int | None, Query(ge=1, description="The most rows to give. Default: all.")] = None,
        offset: Annotated[int, Query(ge=0, description="How many rows to skip.")] = 0,
    ) -> None:
        self._url = request.url
        self._path = quote(request.url.path)
        self._limit = limit
        self._offset = offset

    def of(self, rows: Sequence[Any]) -> Response:
        """The page of these rows of JSON."""
        end = len(rows) if self._limit is None else self._offset + self._limit
        headers = {"X-Total-Count": str(len(rows))}
        if end < len(rows):
            headers["Link"] = f'<{self._path}?{self._url.include_query_params(offset=end).query}>; rel="next"'
        return as_json(rows[self._offset : end], headers=headers)


def _log_of(request: Request) -> HazardLog:
    log: HazardLog = request.state.log
    return log


Page = Annotated[_Paging, Depends()]
Log = Annotated[HazardLog, Depends(_log_of)]  # it writes under the name of the token's holder
