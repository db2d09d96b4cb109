"""The library of ready-made questions."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from haztrace.log.base import LogBase

if TYPE_CHECKING:
    from haztrace.queries.named_questions import Question
    from haztrace.queries.results import QueryResult
    from haztrace.queries.rows import Rows


class Questions(LogBase):
    def questions(self) -> Rows[Question]:
        """List the ready-made questions, each with its parameters and its Cypher."""
        from haztrace.queries import named_questions

        return named_questions.all_questions()

    def query(
        self, name: str, parameters: Mapping[str, str | int] | None = None, *, timeout: float = 10, **more: str | int
    ) -> QueryResult:
        """Answer one of the `questions`, as in query("horizontal-tracking", hazard="H-01").

        The parameters may also be given as a mapping. The query stops after `timeout` seconds.
        """
        from haztrace.queries import adhoc, named_questions

        question = named_questions.question_named(name)
        values = self._read(named_questions.checked_parameters, question, {**(parameters or {}), **more})
        return adhoc.run_cypher(self._store, question.cypher, values, timeout)
