"""What every report states about the log that it was made from."""

from dataclasses import replace
from datetime import datetime
from importlib.metadata import version

from haztrace.graph_schema.phrases import counted
from haztrace.graph_schema.text import excerpt, one_line
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.baselines import Baseline, baselines
from haztrace.queries.views import by_id
from haztrace.reports.control.records import ReportRegister
from haztrace.reports.document import LONGEST_HEADING, Document, Facts
from haztrace.reports.source import Content, Source

_NOTICE = (
    "This report presents what the log holds. It is not a certificate, and does not state compliance with any "
    "standard or regulation. The journal is the log's history, and its head is a checksum of all of it. To confirm "
    "that a log contains the state reported here, give the journal head to haztrace verify --head."
)
_NAMES_IN_A_PROJECT = 3
_UNNAMED = "Unnamed project"


def stamped(source: Source, title: str, content: Content, project: str | None) -> Document:
    """Nothing here depends on the machine, the user or the hour, so the same baseline gives the same bytes."""
    transaction, head = source.transaction, source.transaction.head
    written = datetime.fromisoformat(next(transaction.entries(after=head.seq - 1)).header.time)
    own_name = excerpt(_project_name(source), LONGEST_HEADING)
    project = excerpt(one_line(project or ""), LONGEST_HEADING) or own_name
    subtitle = excerpt(content.subtitle, LONGEST_HEADING)
    stamp = [
        ("Project", project),
        ("Baseline", _baseline(transaction)),
        ("As at", f"{transaction.now():%Y-%m-%d}"),
        ("Risk matrix", transaction.matrix().name),
        ("Made with", f"haztrace {version('haztrace')}"),
        ("Journal entry", f"{head.seq}, written {written.isoformat(' ', 'minutes')}"),
        ("Journal head", head.hash),
    ]
    document = Document(title, subtitle, project, written, *head, Facts(stamp), _NOTICE, content.sections)
    return document if own_name in (project, _UNNAMED) else replace(document, project_in_the_log=own_name)


def _project_name(source: Source) -> str:
    """The project that the hazards name, or else the systems that are part of no other."""
    log = source.log
    names = sorted(
        {one_line(str(node.fields["project"])) for node in log.of_kind("Hazard") if "project" in node.fields}
    )
    names = names or [
        one_line(node.title or node.id)
        for node in by_id(log.of_kind("System"))
        if not log.graph.ends(node.id, ("PART_OF",))
    ]
    more = " and others" if names[_NAMES_IN_A_PROJECT:] else ""
    return ", ".join(names[:_NAMES_IN_A_PROJECT]) + more or _UNNAMED


def baseline_name(transaction: Transaction) -> str | None:
    """The baseline at which the log stands, on the day that it was named."""
    named = baselines(transaction)
    return named[-1].name if named and not _departure(transaction, named[-1]) else None


def _baseline(transaction: Transaction) -> str:
    named = baselines(transaction)
    if not named:
        return "None"
    return _departure(transaction, named[-1]) or named[-1].name


def _departure(transaction: Transaction, last: Baseline) -> str:
    """Why the log does not stand at its last baseline. Signing and issuing reports leaves it there."""
    records = ReportRegister(transaction).entries
    since = transaction.head.seq - last.entry - sum(entry > last.entry for entry in records)
    if since:
        return f"None: {counted(since, 'entry', 'entries')} after {last.name}"
    if transaction.now().date() != datetime.fromisoformat(last.time).date():  # tests and deadlines fall due
        return f"None: the items of {last.name}, judged on a later day"
    return ""
