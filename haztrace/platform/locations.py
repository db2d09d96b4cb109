"""From a file name or a Neo4j address to its store."""

from dataclasses import replace
from pathlib import Path

from haztrace.errors import InputError
from haztrace.platform.settings import neo4j_login
from haztrace.platform.store import Deriver, Store

_NEO4J_SCHEMES = frozenset(scheme + tls for scheme in ("neo4j", "bolt") for tls in ("", "+s", "+ssc"))


def open_store(location: str, deriver: Deriver, auth: tuple[str, str] | None = None) -> Store:
    """Each engine is slow to import, so only the one in use is."""
    scheme, is_address, rest = location.partition("://")
    if not is_address:
        from haztrace.platform.embedded_store import EmbeddedStore

        return EmbeddedStore(Path(location).expanduser(), deriver)
    if "@" in rest:
        raise InputError("The log's address must not hold a password. Use NEO4J_USERNAME and NEO4J_PASSWORD.")
    if scheme.lower() not in _NEO4J_SCHEMES:
        raise InputError(f"{location} is neither a file nor a Neo4j address such as neo4j://server:7687.")
    from haztrace.platform.neo4j_store import Neo4jStore

    server, database = _split_address(location)
    login = neo4j_login(auth)
    return Neo4jStore(location, server, replace(login, database=database or login.database), deriver)


def _split_address(location: str) -> tuple[str, str | None]:
    """The server's address and the database's name, which the driver would ignore."""
    from urllib.parse import parse_qsl, unquote, urlencode, urlsplit

    try:
        address = urlsplit(location)
    except ValueError:
        raise InputError(f"{location} is not a Neo4j address. Write it like neo4j://server:7687.") from None
    names = {unquote(part) for part in address.path.split("/") if part}
    routing = []
    for name, value in parse_qsl(address.query):
        if name.lower() in ("database", "db"):
            names.add(value)
        else:
            routing.append((name, value))
    if len(names) > 1 or address.fragment:
        raise InputError(f"{location} does not name one database. Write it like neo4j://server:7687/project.")
    return address._replace(path="", query=urlencode(routing)).geturl(), next(iter(names), None)
