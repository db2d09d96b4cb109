"""Which document a report is, and its number and revision."""

import re
from collections.abc import Sequence

from haztrace.analysis.hazards.people import identity
from haztrace.analysis.ordering import natural
from haztrace.errors import InputError, Problem
from haztrace.graph_schema.text import excerpt, one_line
from haztrace.platform.store import Transaction
from haztrace.queries.items import require_node
from haztrace.reports.catalogue import ReportKind
from haztrace.reports.control.records import IssuedReport, ReportRegister, Subjects

LONGEST_NUMBER, LONGEST_REVISION = 60, 20
_LAST_FIGURES = re.compile(r"[0-9]+$")
_LAST_LETTER = re.compile(r"(?<![A-Za-z])[A-Ya-y]$")
_LEADING_ZEROS = re.compile(r"(?<![0-9])0+(?=[0-9])")


def subjects_of(transaction: Transaction, kind: ReportKind, typed: Sequence[str]) -> Subjects:
    """A report on other subjects is another document. How they are spelt or ordered makes no difference."""
    if not kind.subject_kinds:
        return tuple(map(one_line, typed))
    return tuple(sorted({require_node(transaction.graph, one).id for one in typed}, key=natural))


def choose_number(register: ReportRegister, report: str, subjects: Subjects, typed: str | None) -> str:
    """The one typed, or else that of the last revision, or else none."""
    earlier = register.revisions(report, subjects)
    number = _label(typed, "number", LONGEST_NUMBER) or (earlier[-1].number if earlier else "")
    for other in register.issued:
        if identity(other.number) == identity(number) and (other.report, other.subjects) != (report, subjects):
            cause = f"{other.number} is the number of the {' '.join([other.report, *other.subjects])} report."
            raise InputError(Problem(cause, "Give this one another number.", field="number"))
    return number


def choose_revision(earlier: Sequence[IssuedReport], typed: str | None) -> str:
    """The one typed, or else the one after the last. It is empty if there is no telling what follows the last."""
    revision = _label(typed, "revision", LONGEST_REVISION)
    if not revision:
        following = _after(earlier[-1].revision) if earlier else "1"
        return "" if find_revision(earlier, following) else following
    same = find_revision(earlier, revision)
    if same:
        cause = f"{same.name} was issued by {same.issued_by} on {same.date}, and cannot be issued twice."
        raise InputError(Problem(cause, "Give another revision, or none for the next.", field="revision"))
    return revision


def find_revision(earlier: Sequence[IssuedReport], revision: str) -> IssuedReport | None:
    """'b' is revision B, and '02' is revision 2."""
    for issued in earlier:
        if _LEADING_ZEROS.sub("", identity(issued.revision)) == _LEADING_ZEROS.sub("", identity(revision)):
            return issued
    return None


def _after(revision: str) -> str:
    figures = _LAST_FIGURES.search(revision)
    if figures:
        return revision[: figures.start()] + str(int(figures[0]) + 1).zfill(len(figures[0]))
    if _LAST_LETTER.search(revision):
        return revision[:-1] + chr(ord(revision[-1]) + 1)
    return ""


def _label(typed: str | None, what: str, longest: int) -> str:
    label = one_line(typed or "")
    if len(label) > longest:
        cause = f"The {what} '{excerpt(label)}' is longer than {longest} characters."
        raise InputError(Problem(cause, "Shorten it.", field=what))
    return label
