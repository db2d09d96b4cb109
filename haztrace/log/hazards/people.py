"""People and their roles."""

from haztrace.log.base import LogBase
from haztrace.queries.hazards.people import Person, people, roles_of
from haztrace.queries.results import Receipt
from haztrace.queries.rows import Rows


class People(LogBase):
    def people(self) -> Rows[Person]:
        """List the people who have roles in this log."""
        return self._read(people)

    def roles_of(self, name: str) -> tuple[str, ...]:
        """Return the roles given to this person by name. Someone who is not listed has none."""
        return self._read(roles_of, name)

    def set_roles(self, name: str, *roles: str, organisation: str | None = None, why: str = "") -> Receipt:
        """Give a person these roles, in place of any others. With no roles, remove the person from the list.

        `organisation` says whom they work for. None keeps it as it is, and an empty text removes it.
        """
        from haztrace.workflow.hazards.settings import set_roles

        return self._step(why, set_roles, name, roles, organisation)
