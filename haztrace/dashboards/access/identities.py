"""Which account at the OpenID Connect provider each name belongs to."""

from dataclasses import dataclass

from pydantic import TypeAdapter

from haztrace.analysis.hazards.people import identity
from haztrace.api.private_files import PrivateFile, private_path
from haztrace.errors import InputError, did_you_mean


@dataclass(frozen=True)
class _Binding:
    name: str
    issuer: str
    subject: str


class Identities:
    """A name is bound at its first sign-in. Some providers let people edit their email, but never their subject."""

    def __init__(self, log_location: str) -> None:
        self.path = private_path("identities", log_location, None)
        self._file = PrivateFile(self.path, TypeAdapter(list[_Binding]))

    def names(self) -> list[str]:
        """The names that are bound."""
        return [binding.name for binding in self._file.read()]

    def name_of(self, issuer: str, subject: str) -> str | None:
        """The name under which this account first signed in."""
        return _name_among(self._file.read(), issuer, subject)

    def bind(self, name: str, issuer: str, subject: str) -> str:
        """Give the name to this account, unless another has it. Returns the account's name."""
        with self._file.editing() as bindings:
            if bound := _name_among(bindings, issuer, subject):  # by another window, a moment ago
                return bound
            if any(identity(binding.name) == identity(name) for binding in bindings):
                raise InputError(
                    f"The name {name} belongs to another account at the sign-in service. If your account was "
                    "replaced, ask an administrator to release the name on the People page."
                )
            bindings.append(_Binding(name, issuer, subject))
        return name

    def release(self, name: str) -> None:
        """Let the next account that signs in with this name have it."""
        with self._file.editing() as bindings:
            kept = [binding for binding in bindings if identity(binding.name) != identity(name)]
            if len(kept) == len(bindings):
                raise InputError(
                    f"Nobody has signed in as '{name}', says {self.path}.{did_you_mean(name, self.names())}"
                )
            bindings[:] = kept


def _name_among(bindings: list[_Binding], issuer: str, subject: str) -> str | None:
    for binding in bindings:
        if binding.issuer == issuer and binding.subject == subject:
            return binding.name
    return None
