"""The checks on every request, made before Streamlit sees it."""

from collections.abc import Collection
from urllib.parse import quote, unquote, urlencode, urlsplit

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from haztrace.dashboards.access.sessions import COOKIE, Sessions
from haztrace.errors import HaztraceError

SIGN_IN, SIGN_OUT = "/sign-in", "/sign-out"
_OPEN_TO_ALL = (SIGN_IN, "/_stcore/health")
_RETURN_COOKIE = "haztrace_return"
_HEADERS = {
    # The browser itself then refuses to fetch anything from elsewhere, and to show the pages inside another site.
    "Content-Security-Policy": "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; frame-ancestors 'self'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Gate:
    def __init__(self, app: ASGIApp, url: str, hosts: Collection[str], sessions: Sessions | None) -> None:
        self._app, self._url, self._hosts, self._sessions = app, url, hosts, sessions

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)
        request = HTTPConnection(scope)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                _keep_place(request, headers)
            await send(message)

        answer: ASGIApp | None = self._refusal(request)
        if answer and scope["type"] == "websocket":
            answer = WebSocketClose()
        await (answer or self._app)(scope, receive, send_with_headers)

    def _refusal(self, request: HTTPConnection) -> Response | None:
        """Streamlit checks the host only for its websocket, and on a foreign origin asks the internet who we are."""
        host, origin = request.headers.get("host", ""), request.headers.get("origin")
        if _host_name(host) not in self._hosts:
            advice = "Use the address that `haztrace serve` printed, or give it this one with --url."
            return PlainTextResponse(f"haztrace does not answer to this name. {advice}", 400)
        if origin not in (None, self._url, f"http://{host}", f"https://{host}"):
            return PlainTextResponse("haztrace does not answer requests from other sites.", 403)
        path, query = request.scope["path"], request.scope["query_string"].decode("latin-1")
        try:
            if not self._sessions or path in _OPEN_TO_ALL or self._sessions.name_of(request.cookies.get(COOKIE)):
                return None
        except HaztraceError as error:
            return PlainTextResponse(str(error), 503)
        return RedirectResponse(f"{SIGN_IN}?{urlencode({'next': f'{path}?{query}' if query else path})}", 303)


def own_path(target: str) -> str:
    """The target if it is a page of this site, else the first page."""
    safe = target.startswith("/") and not target.startswith("//") and "\\" not in target
    return target if safe and target.isascii() and target.isprintable() else "/"


def _keep_place(request: HTTPConnection, headers: MutableHeaders) -> None:
    """`st.login` always returns to the first page. Someone who followed a link to an item should reach the item."""
    if request.scope["path"] == "/auth/login":
        page = request.headers.get("referer", "").split("/", 3)[-1]
        headers.append("set-cookie", f"{_RETURN_COOKIE}={quote(f'/{page}', '')}; Max-Age=600; Path=/; HttpOnly")
    elif request.scope["path"] == "/oauth2callback" and _RETURN_COOKIE in request.cookies:
        headers["location"] = own_path(unquote(request.cookies[_RETURN_COOKIE]))
        headers.append("set-cookie", f"{_RETURN_COOKIE}=; Max-Age=0; Path=/")


def _host_name(host: str) -> str | None:
    try:
        return None if "@" in host else urlsplit(f"//{host}").hostname
    except ValueError:
        return None
