"""The checks on every request, made before Streamlit or the API sees it."""

import secrets
from collections.abc import Collection
from urllib.parse import quote, unquote, urlencode, urlsplit

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from haztrace.api import PREFIX
from haztrace.api.answers import refusal
from haztrace.dashboards.access.provider_sessions import PROVIDER_SESSION_SECONDS
from haztrace.dashboards.access.sessions import COOKIE
from haztrace.dashboards.site import Site
from haztrace.errors import HaztraceError

SIGN_IN, SIGN_OUT = "/sign-in", "/sign-out"
_OPEN_TO_ALL = (SIGN_IN, "/_stcore/health")
_DOWNLOADS = "/media/"
_CALLBACK = "/oauth2callback"
_RETURN_COOKIE = "haztrace_return"
_HEADERS = {
    # The browser itself then refuses to fetch anything from elsewhere, and to show the pages inside another site.
    "Content-Security-Policy": "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; frame-ancestors 'self'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Gate:
    """Passes a request to the pages or to the API, unless it must be refused."""

    def __init__(self, pages: ASGIApp, api: ASGIApp, site: Site, url: str, hosts: Collection[str]) -> None:
        self._pages = pages
        self._api = api
        self._site = site
        self._url = url
        self._hosts = hosts

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._pages(scope, receive, send)
        request = HTTPConnection(scope)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                if scope["path"].startswith(_DOWNLOADS) or _is_for_api(request):
                    headers["Cache-Control"] = "no-store"
                _keep_place(request, headers)
                self._follow_provider(request, headers)
            await send(message)

        answer = await self._answerer(request)
        if answer is not self._pages and scope["type"] == "websocket":
            answer = WebSocketClose()
        await answer(scope, receive, send_with_headers)

    async def _answerer(self, request: HTTPConnection) -> ASGIApp:
        """Streamlit checks the host only for its websocket, and on a foreign origin asks the internet who we are."""
        host = request.headers.get("host", "")
        if _host_name(host) not in self._hosts:
            advice = "Use the address that `haztrace serve` printed, or give it this one with --url."
            return _refusal(request, 400, f"haztrace does not answer to this name. {advice}")
        if request.headers.get("origin") not in (None, self._url, f"http://{host}", f"https://{host}"):
            return _refusal(request, 403, "haztrace does not answer requests from other sites.")
        if _is_for_api(request):
            return self._api  # which takes a token, and never a cookie
        try:
            return await self._kept_out(request) or self._pages
        except HaztraceError as error:
            return PlainTextResponse(str(error), 503)

    async def _kept_out(self, request: HTTPConnection) -> Response | None:
        site = self._site
        cookie = request.cookies.get(COOKIE)
        path = request.scope["path"]
        if site.sessions and path not in _OPEN_TO_ALL and not site.sessions.name_of(cookie):
            query = request.scope["query_string"].decode("latin-1")
            return RedirectResponse(f"{SIGN_IN}?{urlencode({'next': f'{path}?{query}' if query else path})}", 303)
        sessions = site.sessions or site.provider_sessions
        if sessions and path.startswith(_DOWNLOADS):
            name = sessions.name_of(cookie)
            if name is None or not await run_in_threadpool(site.admits, name):
                return PlainTextResponse("To download this file, sign in as someone who has a role in the log.", 403)
        return None

    def _follow_provider(self, request: HTTPConnection, headers: MutableHeaders) -> None:
        """Streamlit signs people in and out at the provider. Each time, the browser's last session ends."""
        sessions = self._site.provider_sessions
        path = request.scope["path"]
        if sessions is None or path not in (_CALLBACK, "/auth/logout"):
            return
        sessions.sign_out(request.cookies.get(COOKIE))
        if path == _CALLBACK:
            cookie = f"{COOKIE}={secrets.token_urlsafe(32)}; Max-Age={PROVIDER_SESSION_SECONDS}; Path=/"
            secure = "; Secure" if self._url.startswith("https:") else ""
            headers.append("set-cookie", f"{cookie}; HttpOnly; SameSite=lax{secure}")


def _is_for_api(request: HTTPConnection) -> bool:
    return f"{request.scope['path']}/".startswith(f"{PREFIX}/")


def _refusal(request: HTTPConnection, status: int, message: str) -> Response:
    return refusal(status, message) if _is_for_api(request) else PlainTextResponse(message, status)


def own_path(target: str) -> str:
    """The target if it is a page of this site, else the first page."""
    safe = target.startswith("/") and not target.startswith("//") and "\\" not in target
    return target if safe and target.isascii() and target.isprintable() else "/"


def _keep_place(request: HTTPConnection, headers: MutableHeaders) -> None:
    """`st.login` always returns to the first page. Someone who followed a link to an item should reach the item."""
    if request.scope["path"] == "/auth/login":
        page = request.headers.get("referer", "").split("/", 3)[-1]
        headers.append("set-cookie", f"{_RETURN_COOKIE}={quote(f'/{page}', '')}; Max-Age=600; Path=/; HttpOnly")
    elif request.scope["path"] == _CALLBACK and _RETURN_COOKIE in request.cookies:
        headers["location"] = own_path(unquote(request.cookies[_RETURN_COOKIE]))
        headers.append("set-cookie", f"{_RETURN_COOKIE}=; Max-Age=0; Path=/")


def _host_name(host: str) -> str | None:
    try:
        return None if "@" in host else urlsplit(f"//{host}").hostname
    except ValueError:
        return None
