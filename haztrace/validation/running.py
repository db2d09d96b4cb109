"""Running the reference cases, each in a scratch log of its own."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from haztrace.errors import InputError
from haztrace.graph_schema.text import excerpt, one_line
from haztrace.queries.rows import Result, Rows
from haztrace.validation.cases import Case, Group
from haztrace.validation.questions import Answer, ask, wording
from haztrace.validation.scratch import Scratch

_LONGEST_ERROR = 400  # characters


@dataclass(frozen=True)
class Check(Result):
    question: str
    expected: Answer
    actual: Answer  # None if there was no answer
    passed: bool


@dataclass(frozen=True)
class Outcome(Result):
    """How one case ended."""

    id: str
    group: str
    title: str
    source: str
    tolerance: float
    passed: bool
    error: str | None  # what stopped it
    checks: Rows[Check]


def run_case(group: Group, case: Case) -> Outcome:
    """Whatever a case raises makes it a miss, and the other cases still run."""
    answers: list[Answer] = []
    error = None
    with _scratch_folder() as folder:
        try:
            for answer in _answers(case, folder):
                answers.append(answer)
        except (KeyboardInterrupt, SystemExit):
            raise
        except BaseException as raised:  # a panic in a library written in Rust is no Exception
            error = excerpt(one_line(f"{type(raised).__name__}: {raised}"), _LONGEST_ERROR)
    checks = Rows(_checks(case, iter(answers)))
    passed = error is None and all(check.passed for check in checks)
    return Outcome(case.id, group.title, case.title, case.source, case.tolerance, passed, error, checks)


@contextmanager
def _scratch_folder() -> Iterator[Path]:
    try:
        folder = TemporaryDirectory(prefix="haztrace-validate-", ignore_cleanup_errors=True)
    except OSError as error:
        remedy = "Free some space, or set TEMP (TMPDIR on Linux and macOS) to a folder that you can write in."
        raise InputError(f"No temporary folder can be made for the scratch logs: {error.strerror}. {remedy}") from None
    with folder as name:
        yield Path(name)


def _answers(case: Case, folder: Path) -> Iterator[Answer]:
    scratch = Scratch(folder)
    try:
        for stage in case.stages:
            scratch.tell(stage.steps)
            for question in stage.expected:
                yield ask(scratch, question)
    finally:
        scratch.disconnect()


def _checks(case: Case, answers: Iterator[Answer]) -> Iterator[Check]:
    for stage in case.stages:
        for question, expected in stage.expected.items():
            words = f"{stage.label}: {wording(question)}" if stage.label else wording(question)
            actual = next(answers, None)
            yield Check(words, expected, actual, agrees(expected, actual, case.tolerance))


def agrees(expected: Answer, actual: Answer, tolerance: float) -> bool:
    """Only a figure has a tolerance. Words, counts, and yes or no must be the same."""
    if isinstance(expected, float):
        return isinstance(actual, float) and abs(actual - expected) <= tolerance * abs(expected)
    return isinstance(actual, bool) == isinstance(expected, bool) and actual == expected
