"""Neo4j's errors in words that say what to do."""

import socket
import ssl
from urllib.parse import urlsplit

from neo4j.exceptions import AuthError, DriverError, Neo4jError

from haztrace.errors import Problem, StoreError, command

_DEFAULT_PORT = 7687


def explain(error: Neo4jError | DriverError, name: str) -> StoreError:
    """The error to show for one that the driver raised, about the log called `name`."""
    if isinstance(error, DriverError):
        check = "When the server is back, " + command("history") + " shows whether your change arrived."
        return StoreError(Problem(f"The connection to Neo4j at {name} was lost.", check))
    if isinstance(error, AuthError):
        return StoreError(
            f"Neo4j at {name} refused the user name or password. Check NEO4J_USERNAME and NEO4J_PASSWORD."
        )
    if is_out_of_memory(error):
        remedy = (
            "If it is an import, split it into smaller files and import them one after another. "
            "Or have the server's heap raised (server.memory.heap.max_size)."
        )
        return StoreError(Problem(f"This is too large for the memory of Neo4j at {name}. Nothing was written.", remedy))
    said = " ".join(str(error.message).split())
    if "DatabaseNotFound" in str(error.code):
        return StoreError(f"Neo4j at {name} has no such database. Check its name in the address or NEO4J_DATABASE.")
    return StoreError(f"Neo4j at {name} refused: {said}")


def is_out_of_memory(error: Neo4jError) -> bool:
    """Whether the transaction outgrew the server's heap, or its limit for transactions."""
    return "Memory" in str(error.code)


def unreachable(uri: str, name: str) -> StoreError:
    """The error for a server that gave no connection. The driver reports an untrusted certificate in the same way."""
    fault = _certificate_fault(uri)
    if fault is None:
        return StoreError(f"Cannot reach Neo4j at {name}. Check the address and that it is running.")
    return StoreError(
        Problem(
            f"The certificate of Neo4j at {name} is not trusted: {fault.rstrip('.')}.",
            "Use the server's name as the certificate gives it, and set SSL_CERT_FILE to the certificate of the "
            "authority that issued it. With +ssc in place of +s, any certificate is accepted unchecked.",
        )
    )


def _certificate_fault(uri: str) -> str | None:
    address = urlsplit(uri)
    if not address.scheme.endswith("+s"):
        return None
    try:
        with socket.create_connection((address.hostname, address.port or _DEFAULT_PORT), timeout=5) as connection:
            ssl.create_default_context().wrap_socket(connection, server_hostname=address.hostname).close()
    except ssl.SSLCertVerificationError as error:
        return error.verify_message
    except (OSError, ValueError):
        pass
    return None
