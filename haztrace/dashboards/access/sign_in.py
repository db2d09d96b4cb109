"""The sign-in form for local accounts. It is plain HTML, so nobody reaches Streamlit before signing in."""

from urllib.parse import parse_qsl

from markupsafe import Markup
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response
from starlette.routing import Route

from haztrace.dashboards import asset
from haztrace.dashboards.access.gate import SIGN_IN, SIGN_OUT, own_path
from haztrace.dashboards.access.sessions import COOKIE, SESSION_SECONDS, Sessions
from haztrace.errors import HaztraceError

_LARGEST_FORM = 20_000


def sign_in_routes(sessions: Sessions, over_https: bool) -> list[Route]:
    async def sign_in(request: Request) -> Response:
        if request.method != "POST":
            return _form()
        body = b""
        async for chunk in request.stream():
            if len(body := body + chunk) > _LARGEST_FORM:
                return _form("", "That is too long for a name and a password.")
        typed = dict(parse_qsl(body.decode(errors="replace")))
        try:
            token = await run_in_threadpool(sessions.sign_in, typed.get("name", ""), typed.get("password", ""))
        except HaztraceError as error:
            return _form(typed.get("name", ""), str(error))
        response = RedirectResponse(own_path(request.query_params.get("next", "/")), 303)
        response.set_cookie(COOKIE, token, max_age=SESSION_SECONDS, secure=over_https, httponly=True, samesite="lax")
        return response

    async def sign_out(request: Request) -> Response:
        sessions.sign_out(request.cookies.get(COOKIE))
        response = RedirectResponse(SIGN_IN, 303)
        response.delete_cookie(COOKIE)
        return response

    return [Route(SIGN_IN, sign_in, methods=["GET", "POST"]), Route(SIGN_OUT, sign_out)]


def _form(name: str = "", problem: str = "") -> Response:
    page = Markup(asset("sign_in.html")).format(logo=Markup(asset("logo.svg")), name=name, problem=problem)
    return HTMLResponse(page, 403 if problem else 200, {"Cache-Control": "no-store"})
