"""A column as the rules see it, and the parts of its term."""

from dataclasses import dataclass

from haztrace.ingest.tables.table import Table

MAY_HOLD_IDS = ("hazard", "requirement", "mitigation", "test", "cause", "failure_mode")
HAZARD_SUBJECTS = frozenset({"hazard", "hazardous_event", "failure_mode", "failure_condition", "deviation"})
TITLE_SUBJECTS = HAZARD_SUBJECTS | {"title"}


@dataclass(frozen=True)
class Column:
    """One column among the others of its table."""

    table: Table
    index: int
    terms: list[str]  # of all the columns; empty where a heading is not understood

    @property
    def term(self) -> str:
        return self.terms[self.index]

    @property
    def heading(self) -> str:
        return self.table.headings[self.index]


def subject_of(term: str) -> str:
    """The 'hazard' of hazard, hazard_id, hazard_title and hazard_description."""
    return term.removesuffix("_id").removesuffix("_title").removesuffix("_description")


def text_subjects(terms: list[str]) -> list[str]:
    """What the table gives in words, and not only by id, from left to right."""
    return [subject_of(term) for term in terms if not term.endswith("_id")]
