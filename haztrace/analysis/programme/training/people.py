"""Who is in each audience, and whose each training record is."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from haztrace.analysis.hazards.people import identity
from haztrace.analysis.hazards.terms import filled
from haztrace.analysis.ordering import by_id
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.areas.programme.wordings import SEPARATOR
from haztrace.graph_schema.records import Node


@dataclass(eq=False)
class Person:
    """Somebody on the list of trainees, or known only from their records."""

    name: str
    staff_number: str
    is_listed: bool = False  # then the list gives their audiences, and their records do not
    left_as: str = ""  # the id of the trainee that was retired
    audiences: set[str] = field(default_factory=set)
    records: list[Node] = field(default_factory=list)

    @property
    def has_left(self) -> bool:
        """Whether they were on the list, and have been retired."""
        return bool(self.left_as)


def is_failure(record: Node) -> bool:
    """Whether the record says that the training was not passed."""
    return record.fields.get("result") == "not passed"


def failed_records(graph: Subgraph) -> dict[str, Node]:
    """By id, whether live or retired."""
    records = _of_kind(graph, "TrainingRecord") + _of_kind(graph.past, "TrainingRecord")
    return {record.id: record for record in records if is_failure(record)}


def audiences_of(node: Node) -> list[str]:
    """Those that a requirement, a trainee or a record names."""
    return [audience for audience in str(node.fields.get("audience", "")).split(SEPARATOR) if audience]


class People:
    """A record is matched by staff number, or else by name. A pass under a shared name counts for neither."""

    def __init__(self, graph: Subgraph, retired_failures: Iterable[Node] = ()) -> None:
        self.everyone: list[Person] = []
        self._by_number: dict[str, list[Person]] = defaultdict(list)
        self._by_name: dict[str, list[Person]] = defaultdict(list)
        for trainee in _of_kind(graph, "Trainee"):
            self._add(Person(trainee.title, _number(trainee), is_listed=True, audiences=set(audiences_of(trainee))))
        for trainee in _of_kind(graph.past, "Trainee"):
            if not self._matches(trainee.title, _number(trainee)):
                self._add(Person(trainee.title, _number(trainee), is_listed=True, left_as=trainee.id))
        records = [*_of_kind(graph, "TrainingRecord"), *retired_failures]
        for record in sorted(records, key=lambda record: not _number(record)):
            self._take(record)

    def find(self, text: str) -> Person | None:
        """The one person who has this staff number or name."""
        found = self._by_number.get(_comparable(text)) or self._by_name.get(identity(text), [])
        return found[0] if len(found) == 1 else None

    def _add(self, person: Person) -> Person:
        self.everyone.append(person)
        self._by_name[identity(person.name)].append(person)
        if person.staff_number:
            self._by_number[_comparable(person.staff_number)].append(person)
        return person

    def _matches(self, name: str, number: str) -> list[Person]:
        namesakes = self._by_name.get(identity(name), [])
        if not number:
            return namesakes
        return self._by_number.get(_comparable(number)) or [one for one in namesakes if not one.staff_number]

    def _take(self, record: Node) -> None:
        matches = self._matches(record.title, _number(record))
        if len(matches) > 1:
            for namesake in matches if is_failure(record) else ():
                namesake.records.append(record)
            return
        person = matches[0] if matches else self._add(Person(record.title, _number(record)))
        person.records.append(record)
        if not person.is_listed:
            person.audiences.update(audiences_of(record))


def _of_kind(graph: Subgraph, kind: str) -> list[Node]:
    return by_id(graph.by_kind().get(kind, ()))


def _number(node: Node) -> str:
    return filled(node, "staff_number")


def _comparable(number: str) -> str:
    """A spreadsheet may have dropped the leading zeros."""
    return identity(number).lstrip("0")
