"""Starting the dashboards and the API, with each of Streamlit's unsafe defaults overridden."""

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from importlib.metadata import distribution
from pathlib import Path
from urllib.parse import urlsplit

import streamlit as st
import uvicorn
from starlette.responses import FileResponse
from starlette.routing import Route
from streamlit.web.bootstrap import load_config_options

from haztrace.api.application import application
from haztrace.dashboards.access.gate import Gate
from haztrace.dashboards.access.hosting import Hosting
from haztrace.dashboards.access.sign_in import sign_in_routes
from haztrace.dashboards.page_files import page_files
from haztrace.dashboards.site import Site
from haztrace.log import HazardLog

SCRIPT = Path(__file__).with_name("script") / "main.py"
_VIS_NETWORK = "pyvis/lib/vis-9.1.2/vis-network.min.js"
# These outrank the user's own Streamlit files and environment.
_SETTINGS = {
    "browser.gatherUsageStats": False,
    "client.showErrorDetails": "none",
    "client.showErrorLinks": "false",
    "client.toolbarMode": "minimal",
    "global.developmentMode": False,
    "logger.level": "warning",
    "runner.magicEnabled": False,
    "runner.fastReruns": False,  # or a second click could start a run beside one that is still writing
    "runner.postScriptGC": False,  # a full collection after every click is slow beside a large log
    "server.baseUrlPath": "",
    "server.enableAgentApi": False,
    "server.enableCORS": True,
    "server.enableStaticServing": False,
    "server.enableXsrfProtection": True,
    "server.fileWatcherType": "none",
    "server.headless": True,
    "server.trustedUserHeaders": "{}",
}
_THEME = {
    "theme.base": "light",
    "theme.font": "sans-serif",
    "theme.baseFontSize": 14,
    "theme.baseRadius": "5px",
    "theme.primaryColor": "#1f5488",
    "theme.linkColor": "#1f5488",
    "theme.linkUnderline": False,
    "theme.textColor": "#1c2733",
    "theme.secondaryBackgroundColor": "#f4f6f8",
    "theme.borderColor": "#d9dfe6",
    "theme.showWidgetBorder": True,
}


def serve(log: HazardLog, hosting: Hosting, port: int | None, on_ready: Callable[[str], None]) -> None:
    """Run until interrupted. `on_ready` gets the address."""
    log.exists()  # a log that cannot be opened is reported now, in the terminal
    with hosting.listen(port) as listener, suppress(KeyboardInterrupt):
        port = int(listener.getsockname()[1])
        url = hosting.url(port)
        place = {"server.address": hosting.address, "server.port": port}
        load_config_options(_SETTINGS | _THEME | place | {"browser.serverAddress": urlsplit(url).hostname})
        site = Site.current = Site(log, hosting)
        gate = Gate(_pages(site, url, on_ready), application(log, site.tokens), site, url, hosting.host_names(port))
        settings = uvicorn.Config(gate, log_level="warning", server_header=False, timeout_graceful_shutdown=2)
        uvicorn.Server(settings).run([listener])


def _pages(site: Site, url: str, on_ready: Callable[[str], None]) -> st.App:
    @asynccontextmanager
    async def lifespan(_: st.App) -> AsyncIterator[None]:
        on_ready(url)
        yield

    library = str(distribution("pyvis").locate_file(_VIS_NETWORK))
    routes = [Route("/vis-network.js", lambda _: FileResponse(library, media_type="text/javascript"))]
    routes.append(page_files())
    if site.sessions:
        routes += sign_in_routes(site.sessions, over_https=url.startswith("https:"))
    provider = site.hosting.provider
    secrets = {"auth": provider.streamlit_secrets(url)} if provider else None
    return st.App(SCRIPT, routes=routes, secrets=secrets, lifespan=lifespan)
