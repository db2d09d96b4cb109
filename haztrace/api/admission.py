"""The checks on every request, made before its body is read: the token, the rate, the role and the size."""

import logging
import math
import time

from limits import RateLimitItemPerMinute
from limits.storage import MemoryStorage
from limits.strategies import MovingWindowRateLimiter
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from haztrace.api import MOST_OTHER_BYTES, MOST_UPLOAD_BYTES, PREFIX, REQUESTS_A_MINUTE
from haztrace.api.answers import explain, refusal
from haztrace.api.tokens import Token, Tokens
from haztrace.errors import HaztraceError
from haztrace.log import HazardLog
from haztrace.log.users import acting_as

DESCRIPTION = f"{PREFIX}/openapi.json"
_RATE = RateLimitItemPerMinute(REQUESTS_A_MINUTE)


class Admission:
    """Middleware that gives each request the log under the name of its token's holder, or refuses it."""

    def __init__(self, app: ASGIApp, log: HazardLog, tokens: Tokens) -> None:
        self._app = app
        self._log = log
        self._tokens = tokens
        self._limiter = MovingWindowRateLimiter(MemoryStorage())

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        request = HTTPConnection(scope)
        answer = self._app
        try:
            if scope["path"] != DESCRIPTION:  # it says nothing about the log
                request.state.log = await run_in_threadpool(self._admit, request)
            receive = _limited(request, receive)
        except HTTPException as error:
            answer = refusal(error.status_code, error.detail, headers=error.headers)
        except HaztraceError as error:
            answer = explain(error)
        await answer(scope, receive, send)

    def _admit(self, request: HTTPConnection) -> HazardLog:
        token = self._token(request)
        if not self._limiter.hit(_RATE, token.id):
            free_at = self._limiter.get_window_stats(_RATE, token.id).reset_time
            seconds = max(1, math.ceil(free_at - time.time()))
            message = f"A token may make {REQUESTS_A_MINUTE} requests a minute. Try again in {seconds} s."
            raise HTTPException(429, message, {"Retry-After": str(seconds)})
        log = self._log
        if log.exists() and not log.roles_of(token.name) and log.people():
            raise HTTPException(403, f"{token.name} has no role in this log. Ask its administrator for one.")
        return acting_as(log, token.name)

    def _token(self, request: HTTPConnection) -> Token:
        scheme, _, secret = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() != "bearer" or not secret.strip():
            raise _unknown("The request has no token. Send one in the header 'Authorization: Bearer TOKEN'.")
        try:
            token = self._tokens.find(secret.strip())
        except HaztraceError as error:  # a stranger is not told the server's paths
            logging.getLogger(__name__).error("%s", error)
            raise HTTPException(503, "The server cannot read its tokens. Its own output says why.") from None
        if token is None:
            raise _unknown("The server does not know this token, or it was revoked. Make one on the People page.")
        if token.has_expired:
            raise _unknown(f"This token expired after {token.expires}. Make a new one on the People page.")
        return token


def _unknown(message: str) -> HTTPException:
    return HTTPException(401, message, {"WWW-Authenticate": "Bearer"})


def _limited(request: HTTPConnection, receive: Receive) -> Receive:
    """Refuses a body that is too large: at once if it declares its length, and otherwise as it arrives."""
    if request.scope["path"] == f"{PREFIX}/import":
        most = MOST_UPLOAD_BYTES
        message = f"An import may have {most // 2**20} MB at most. Send the files in several parts."
    else:
        most = MOST_OTHER_BYTES
        message = f"This request may have {most // 2**10} kB at most. Shorten it."
    if int(request.headers.get("content-length", 0)) > most:
        raise HTTPException(413, message)
    received = 0

    async def counting() -> Message:
        nonlocal received
        part = await receive()
        received += len(part.get("body", b""))
        if received > most:
            raise HTTPException(413, message)
        return part

    return counting
