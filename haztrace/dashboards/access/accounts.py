"""Local accounts: names and argon2 hashes in a file of their own, never in the log."""

import json
import unicodedata
from pathlib import Path
from threading import Lock
from typing import NamedTuple

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from haztrace.errors import InputError, StoreError, did_you_mean
from haztrace.graph_schema.text import one_line, parse_name
from haztrace.platform.files import replacing

SHORTEST_PASSWORD, LONGEST_PASSWORD = 10, 1000
_HASHER = PasswordHasher()


class Account(NamedTuple):
    name: str
    hash: str


class Accounts:
    """The file is read at every use, so a change made from the command line counts at once."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._writing = Lock()

    def names(self) -> list[str]:
        return sorted((account.name for account in self._load().values()), key=str.casefold)

    def find(self, name: str) -> Account | None:
        return self._load().get(name_key(name))

    def check(self, name: str, password: str) -> Account | None:
        """An unknown name takes as long as a wrong password."""
        account = self.find(name)
        if account is None:
            _HASHER.hash(_normal(password))
            return None
        try:
            _HASHER.verify(account.hash, _normal(password))
        except (VerificationError, InvalidHashError):
            return None
        return account

    def set_password(self, name: str, password: str) -> None:
        if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
            raise InputError(
                f"A password needs {SHORTEST_PASSWORD} to {LONGEST_PASSWORD:,} characters. A few words make a good one."
            )
        account = Account(parse_name(name, "name"), _HASHER.hash(_normal(password)))
        with self._writing:
            self._save(self._load() | {name_key(name): account})

    def remove(self, name: str) -> None:
        with self._writing:
            accounts = self._load()
            if accounts.pop(name_key(name), None) is None:
                raise InputError(f"There is no account '{name}' in {self.path}.{did_you_mean(name, self.names())}")
            self._save(accounts)

    def _load(self) -> dict[str, Account]:
        try:
            hashes = json.loads(self.path.read_bytes())["accounts"]
            if all(digest.isascii() for digest in hashes.values()):
                return {name_key(name): Account(name, digest) for name, digest in hashes.items()}
        except FileNotFoundError:
            return {}
        except OSError as error:
            raise StoreError(f"{self.path} cannot be read: {error.strerror}. Check who may read it.") from None
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            pass
        raise StoreError(f"{self.path} is not a file of haztrace accounts. Name another with --accounts.")

    def _save(self, accounts: dict[str, Account]) -> None:
        try:
            with replacing(self.path) as file:
                Path(file.name).chmod(0o600)
                file.write(json.dumps({"accounts": dict(accounts.values())}, indent=2).encode())
        except OSError as error:
            raise StoreError(f"{self.path} cannot be written: {error.strerror}. Check its folder.") from None


def name_key(name: str) -> str:
    return one_line(name).casefold()


def _normal(password: str) -> bytes:
    """Keyboards differ in how they compose an accent."""
    return unicodedata.normalize("NFKC", password).encode(errors="replace")
