"""Who is signed in with a local account, and the waits that follow wrong passwords."""

import math
import secrets
import time
from collections.abc import Callable
from threading import Lock
from typing import NamedTuple

from haztrace.dashboards.access.accounts import Account, Accounts, name_key
from haztrace.errors import InputError
from haztrace.graph_schema.text import MAX_NAME_LENGTH

COOKIE = "haztrace_session"
SESSION_SECONDS = 12 * 3600
_FREE_TRIES = 3
_FIRST_WAIT, _LONGEST_WAIT = 5, 900
_FORGIVEN_AFTER = 4 * 3600


class _Session(NamedTuple):
    account: Account
    ends: float


class _Failures(NamedTuple):
    tries: int
    last: float

    @property
    def next_try(self) -> float:
        beyond = min(self.tries - _FREE_TRIES, 10)
        return self.last + (min(_FIRST_WAIT << beyond, _LONGEST_WAIT) if beyond >= 0 else 0)


class Sessions:
    def __init__(self, accounts: Accounts, clock: Callable[[], float] = time.time) -> None:
        self.accounts = accounts
        self._clock = clock
        self._sessions: dict[str, _Session] = {}
        self._failures: dict[str, _Failures] = {}
        self._one_at_a_time = Lock()  # or guesses sent together would all be tried before the first wait

    def confirm(self, name: str, password: str) -> Account:
        who = name_key(name)[:MAX_NAME_LENGTH]
        with self._one_at_a_time:
            now = self._clock()
            self._failures = {key: old for key, old in self._failures.items() if now < old.last + _FORGIVEN_AFTER}
            failures = self._failures.get(who, _Failures(0, now))
            if now < failures.next_try:
                raise InputError(f"Too many wrong passwords. Try again in {math.ceil(failures.next_try - now)} s.")
            if account := self.accounts.check(name, password):
                self._failures.pop(who, None)
                return account
            self._failures[who] = _Failures(failures.tries + 1, self._clock())
        raise InputError("The name or the password is wrong.")

    def sign_in(self, name: str, password: str) -> str:
        """The token for the browser's cookie."""
        account, token, now = self.confirm(name, password), secrets.token_urlsafe(32), self._clock()
        for old, session in list(self._sessions.items()):
            if session.ends <= now:
                self.sign_out(old)
        self._sessions[token] = _Session(account, now + SESSION_SECONDS)
        return token

    def sign_out(self, token: str | None) -> None:
        self._sessions.pop(token or "", None)

    def name_of(self, token: str | None) -> str | None:
        """A session ends early when its account is removed or gets a new password."""
        session = self._sessions.get(token or "")
        if session and self._clock() < session.ends and self.accounts.find(session.account.name) == session.account:
            return session.account.name
        return None
