"""The validation report, in any format that other reports have."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from haztrace.errors import InputError
from haztrace.reports.document import Block, Cell, Control, Document, Facts, Mark, Paragraph, Section, Table
from haztrace.reports.making import RENDERERS
from haztrace.reports.output import writing
from haztrace.validation import statements
from haztrace.validation.cases import Group
from haztrace.validation.questions import Answer
from haztrace.validation.results import Validation, validate
from haztrace.validation.running import Check, Outcome


@dataclass(frozen=True)
class _Result(Control):
    """The report belongs to no log, so it cannot be signed or issued. Its result stands where a status would."""

    passed: bool = False

    @property
    def status(self) -> str:
        return "All cases passed" if self.passed else "CASES MISSED"

    @property
    def facts(self) -> Facts:
        return Facts([("Result", Mark(self.status, "good" if self.passed else "bad"))])


def validate_to(path: Path) -> Validation:
    """Run the cases and write their report, whether they pass or not. The extension chooses the format."""
    extension = path.suffix.lower().removeprefix(".")
    render = RENDERERS.get("html" if extension == "htm" else extension)
    if render is None:
        choices = " or ".join(f".{name}" for name in RENDERERS)
        raise InputError(f"{path} does not name a format of the validation report. End its name with {choices}.")
    with writing(path) as output:  # opened first, so that a wrong folder is refused before the work
        validation = validate()
        content, warnings = render(document_of(validation))
        output.write(content)
    return replace(validation, _warnings=tuple(warnings))


def document_of(validation: Validation) -> Document:
    """What the report says."""
    date = datetime.fromisoformat(validation.date)
    stamp = [
        ("Run on", f"{date:%Y-%m-%d at %H:%M} ({date.tzname()})"),
        ("System", validation.versions["System"]),
        ("Source checksum", validation.source_checksum),
    ]
    sections = [
        Section("Summary", list(_summary(validation))),
        Section("Intended use", [Paragraph(text) for text in statements.INTENDED_USE]),
        Section("Versions", [Facts(list(validation.versions.items())), Paragraph(statements.CHECKSUM)]),
        _listing("Known limits", ("Subject", "Limit"), statements.LIMITS),
        _listing("How a wrong output would be noticed", ("Wrong output", "How to notice it"), statements.NOTICING),
        *(_group(group, outcomes) for group, outcomes in validation.by_group()),
    ]
    return Document(
        title="Tool validation report",
        subtitle="Reference cases, run on this installation",
        project=f"haztrace {validation.versions['haztrace']}",
        date=date,
        entry=0,
        head=validation.source_checksum,
        head_label="Source checksum",
        stamp=Facts(stamp),
        notice=statements.NOTICE,
        sections=sections,
        control=_Result(passed=validation.passed),
    )


def _listing(title: str, columns: tuple[str, str], rows: tuple[tuple[str, str], ...]) -> Section:
    return Section(title, [Table(title, columns, rows)])


def _summary(validation: Validation) -> Iterator[Block]:
    yield Paragraph(validation.conclusion, "good" if validation.passed else "bad")
    counts: list[list[Cell]] = []
    for group, outcomes in validation.by_group():
        checks = sum(len(outcome.checks) for outcome in outcomes)
        misses = sum(not outcome.passed for outcome in outcomes)
        counts.append([group.title, len(outcomes), checks, misses])
    yield Table("Summary", ("Group", "Cases", "Answers compared", "Cases missed"), counts)
    misses_in_words = [(case.id, case.title, what_missed(case)) for case in validation.misses]
    yield Table("Cases that missed", ("Case", "What is tried", "First miss"), misses_in_words)
    yield Paragraph(statements.METHOD)


def _group(group: Group, outcomes: list[Outcome]) -> Section:
    rows: list[list[Cell]] = []
    for outcome in outcomes:
        tried = f"{outcome.title}\nSource: {outcome.source}"
        for check in outcome.checks:
            rows.append([outcome.id, tried, check.question, *_comparison(check, outcome.tolerance)])
            tried = ""
        if outcome.error:
            rows.append([outcome.id, "", "Does the case run to its end?", "yes", outcome.error, _judged(False)])
    columns = ("Case", "What is tried", "Question", "Expected", "Actual", "Result")
    return Section(group.title, [Paragraph(group.about), Table(group.title, columns, rows)], wide=True)


def _comparison(check: Check, tolerance: float) -> list[Cell]:
    return [_expected(check, tolerance), _in_words(check.actual), _judged(check.passed)]


def _judged(passed: bool) -> Mark:
    return Mark("pass", "good") if passed else Mark("MISS", "bad")


def what_missed(case: Outcome) -> str:
    """The first wrong answer, or else the error that stopped the case."""
    for check in case.checks:
        if not check.passed and not (case.error and check.actual is None):
            return f"{check.question} (expected {_expected(check, case.tolerance)}, actual {_in_words(check.actual)})"
    return f"It stopped with {case.error}"


def _expected(check: Check, tolerance: float) -> str:
    if isinstance(check.expected, float):
        return f"{_in_words(check.expected)} ± {tolerance * 100:.7f}".rstrip("0").rstrip(".") + "%"
    return _in_words(check.expected)


def _in_words(answer: Answer) -> str:
    """A figure has more digits than in other reports, so that a reader can check it against its tolerance."""
    if answer is None:
        return "no answer"
    if isinstance(answer, bool):
        return "yes" if answer else "no"
    if isinstance(answer, float):
        return f"{answer:.7g}".replace("e-0", "e-")
    return str(answer)
