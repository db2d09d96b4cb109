"""Bearer tokens. Only their hashes are kept, so a token can be seen only when it is made."""

import hashlib
import secrets
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from haztrace.analysis.hazards.people import ANYONE, identity
from haztrace.api.private_files import PrivateFile, private_path
from haztrace.errors import InputError, Problem, command
from haztrace.graph_schema.dates import parse_date
from haztrace.graph_schema.text import one_line, parse_name
from haztrace.platform import clock


@dataclass(frozen=True)
class Token:
    id: str  # the start of the token, which is no secret
    name: str
    created: date
    expires: date | None  # the last day on which it works
    hash: str

    @property
    def has_expired(self) -> bool:
        return self.expires is not None and self.expires < clock.now().date()

    def cells(self) -> tuple[str, str, str, str]:
        """Its row in a table: id, name, day of creation and expiry."""
        expiry = f"{self.expires} (expired)" if self.has_expired else str(self.expires or "never")
        return self.id, self.name, str(self.created), expiry

    def to_json(self) -> dict[str, Any]:
        """Everything but the hash."""
        return {
            "id": self.id,
            "name": self.name,
            "created": self.created.isoformat(),
            "expires": self.expires and self.expires.isoformat(),
            "expired": self.has_expired,
        }


class Tokens:
    """The tokens of the server that has this log and this file of accounts."""

    def __init__(self, log_location: str, accounts: Path | None) -> None:
        self.path = private_path("tokens", log_location, accounts)
        self._file = PrivateFile(self.path, TypeAdapter(list[Token]))

    def all(self) -> list[Token]:
        """The tokens that have not been revoked, oldest first."""
        return self._file.read()

    def held_by(self, name: str) -> list[Token]:
        """One person's tokens."""
        return [token for token in self.all() if identity(token.name) == identity(name)]

    def add(self, name: str, expires: str | None = None) -> str:
        """Make a token that acts as this person, up to the end of the day `expires`."""
        name = parse_name(name, "name")
        if identity(name) == ANYONE:
            raise InputError(f"A token belongs to one person or job. Give it a name other than '{name}'.")
        token_id = f"hzt_{secrets.token_hex(4)}"
        secret = f"{token_id}_{secrets.token_hex(32)}"
        token = Token(token_id, name, clock.now().date(), _last_day(expires), _hash(secret))
        with self._file.editing() as tokens:
            tokens.append(token)
        return secret

    def revoke(self, id_or_name: str) -> list[Token]:
        """Remove one token, or all those of one person. Returns what was removed."""
        revoked = []
        with self._file.editing() as tokens:
            for token in list(tokens):
                if token.id == one_line(id_or_name) or identity(token.name) == identity(id_or_name):
                    tokens.remove(token)
                    revoked.append(token)
            if not revoked:
                cause = f"No token in {self.path} has that id or belongs to that name."
                raise InputError(Problem(cause, "See " + command("token list") + "."))
        return revoked

    def find(self, secret: str) -> Token | None:
        """The token that a request showed, even if it has expired."""
        shown = _hash(secret).encode()
        for token in self.all():
            if secrets.compare_digest(token.hash.encode(), shown):
                return token
        return None


def _hash(secret: str) -> str:
    """A token has 256 random bits, so unlike a password it needs no slow hash."""
    return hashlib.sha256(secret.encode()).hexdigest()


def _last_day(typed: str | None) -> date | None:
    if typed is None:
        return None
    try:
        day = date.fromisoformat(parse_date(typed)[:10])
    except (InputError, ValueError):
        raise InputError(f"'{typed}' is not a clear date of expiry. Write it as YYYY-MM-DD.") from None
    if day < clock.now().date():
        raise InputError(f"{day} has passed, so the token would never work. Give a later date.")
    return day
