"""Where the dashboards listen, and how people prove who they are."""

import ipaddress
import socket
from dataclasses import dataclass
from urllib.parse import urlsplit

from haztrace.dashboards.access.accounts import Accounts
from haztrace.dashboards.access.oidc import Provider
from haztrace.errors import InputError

LOOPBACK = "127.0.0.1"
DEFAULT_PORT = 8501
_OWN_NAMES = frozenset({"localhost", LOOPBACK, "::1"})
_EVERY_INTERFACE = ("0.0.0.0", "::")
_PORTS_TO_TRY = 20


@dataclass(frozen=True)
class Hosting:
    address: str = LOOPBACK
    public_url: str | None = None
    accounts: Accounts | None = None
    provider: Provider | None = None
    first_administrator: str | None = None

    def __post_init__(self) -> None:
        if self.accounts and self.provider:
            raise InputError("Both local accounts and OpenID Connect are set. Keep --accounts or HAZTRACE_OIDC_ISSUER.")
        hosts = [self.address, *([_host_of(self.public_url)] if self.public_url else [])]
        if not self.signs_in and (exposed := [host for host in hosts if not is_loopback(host)]):
            raise InputError(
                f"At '{exposed[0]}' other computers could reach the log, so people must sign in. Name a file of local "
                "accounts with --accounts, or set HAZTRACE_OIDC_ISSUER for OpenID Connect."
            )

    @property
    def signs_in(self) -> bool:
        return bool(self.accounts or self.provider)

    def url(self, port: int) -> str:
        """What people type."""
        if self.public_url:
            return self.public_url.lower().rstrip("/")
        host = socket.gethostname().lower() if self.address in _EVERY_INTERFACE else self.address
        return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"

    def host_names(self, port: int) -> frozenset[str]:
        return _OWN_NAMES | {_host_of(self.url(port))}

    def listen(self, port: int | None) -> socket.socket:
        """Without a port, the first free one from the default, unless people were given an address."""
        if port is None and not self.signs_in and not self.public_url:
            for candidate in range(DEFAULT_PORT, DEFAULT_PORT + _PORTS_TO_TRY):
                try:
                    return self.listen(candidate)
                except InputError:
                    continue
        port = DEFAULT_PORT if port is None else port
        family = socket.AF_INET6 if ":" in self.address else socket.AF_INET
        try:
            return socket.create_server((self.address, port), family=family)
        except OSError as error:
            cause = str(error.strerror).partition(" (while")[0]
            raise InputError(
                f"The dashboards cannot listen on {self.address}, port {port}: {cause}. "
                "Choose another with --port or --address."
            ) from None


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _host_of(url: str) -> str:
    try:
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and not parts.path.strip("/"):
            return parts.hostname
    except ValueError:
        pass
    raise InputError(
        f"'{url}' is not an address for the dashboards. Write it like https://hazards.example, with no path."
    )
