"""What the pages ask beyond the public methods: long lists cheaply, and one page of them in full."""

from collections.abc import Collection, Mapping

from haztrace.errors import InputError
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import LinkKey
from haztrace.graph_schema.values import Value
from haztrace.log.base import LogBase
from haztrace.platform.journal import Head
from haztrace.platform.store import Transaction
from haztrace.queries import named_questions
from haztrace.queries.browsing import drawn_links, lists, overview, suspects
from haztrace.queries.results import Finding, Item, Link
from haztrace.queries.rows import Rows
from haztrace.workflow.permissions import require_role


class Browser:
    """Reads a log for the pages. It is internal, so it can follow their needs while HazardLog stays as released."""

    def __init__(self, log: LogBase) -> None:
        self._log = log

    def head(self) -> Head:
        """The latest entry of the journal, or EMPTY if there is no log yet."""
        return self._log._store.read(lambda transaction: transaction.head)

    def holds(self, who: str, roles: Collection[str], or_alone: bool) -> bool:
        """Whether this person has one of the roles, to decide whether to offer a button. The step checks again."""
        try:
            self._log._read(require_role, who, roles, "do this", or_alone=or_alone)
        except InputError:
            return False
        return True

    def matrix(self) -> Matrix:
        """The risk matrix, in the form that the rules use."""
        return self._log._read(Transaction.matrix)

    def settings(self) -> dict[str, Value]:
        """The log's settings, by name."""
        return self._log._read(Transaction.settings)

    def kind_counts(self) -> dict[str, int]:
        """How many live items there are of each kind."""
        return self._log._read(lists.kind_counts)

    def titles(self, kind: str, retired: bool) -> dict[str, str]:
        """The title of each item of a kind, by id."""
        return self._log._read_in_bulk(lists.titles, kind, retired)

    def texts(self, kind: str, retired: bool) -> dict[str, str]:
        """All the text of each item of a kind, by id, to search in."""
        return self._log._read_in_bulk(lists.texts, kind, retired)

    def unjudged(self, kind: str) -> Rows[Item]:
        """The live items of a kind without their verdicts, which take time to work out."""
        return self._log._read_in_bulk(lists.unjudged, kind)

    def judged(self, ids: Collection[str]) -> dict[str, Item]:
        """Those of these items that exist, with their verdicts."""
        return self._log._read(lists.judged, ids)

    def links_along(self, steps: Collection[tuple[str, str, str]]) -> list[Link]:
        """The links that these steps follow. A step is an id, a link type and an id, in either direction."""
        return self._log._read(drawn_links.links_along, steps)

    def question_parameters(self, name: str, typed: Mapping[str, str]) -> dict[str, str | int]:
        """The checked parameters of a ready-made question, for a query that started from it."""
        return self._log._read(named_questions.checked_parameters, named_questions.question_named(name), typed)

    def overview(self) -> overview.Overview:
        """The hazards, the coverage and the readiness of the whole log, from one reading."""
        return self._log._judge(overview.overview)

    def findings(self) -> Rows[Finding]:
        """What `check` finds, sooner after a write."""
        return self._log._judge(overview.findings)

    def suspect_links(self) -> list[LinkKey]:
        """The links that someone must review."""
        return self._log._read_in_bulk(suspects.suspect_links)

    def rewordings(self, links: Collection[LinkKey]) -> dict[LinkKey, list[suspects.Rewording]]:
        """The edits that made each of these links suspect."""
        return self._log._read(suspects.rewordings, links)
