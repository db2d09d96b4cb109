"""People and their roles."""

from haztrace.log.base import LogBase
from haztrace.queries.hazards.people import Person, people, roles_of
from haztrace.queries.results import Receipt
from haztrace.queries.rows import Rows


class People(LogBase):
    def people(self) -> Rows[Person]:
        return self._read(people)

    def roles_of(self, name: str) -> tuple[str, ...]:
        """The roles given to this person by name: none for someone whom the log does not know."""
        return self._read(roles_of, name)

    def set_roles(self, name: str, *roles: str, why: str = "") -> Receipt:
        """Give a person exactly these roles. With none, the person leaves the log's register."""
        from haztrace.workflow.hazards.settings import set_roles

        return self._act(lambda transaction: set_roles(transaction, self._who, name, roles), why)
