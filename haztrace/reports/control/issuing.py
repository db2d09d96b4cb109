"""Issuing a revision of a report, and writing it again."""

import hashlib
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple
from zipfile import ZipFile

from haztrace.errors import ConflictError, InputError, Problem, command, option
from haztrace.graph_schema.text import excerpt, parse_text
from haztrace.platform.scratch_store import ScratchStore
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.baselines import Point
from haztrace.reports.catalogue import DOSSIER, FORMATS, ReportKind, report_named
from haztrace.reports.control import covers, numbering, signing
from haztrace.reports.control.house_style import Style, checksums_of, kept_style, remembering
from haztrace.reports.control.records import IssuedReport, ReportRegister, ReportSignature, Subjects, issue_record
from haztrace.reports.document import SIGNING_ROLES, Control, Document
from haztrace.reports.dossier import Dossier
from haztrace.reports.output import writing
from haztrace.reports.publishing import Order, format_of, prepare, write
from haztrace.reports.stamping import baseline_name
from haztrace.workflow.edits import Plan
from haztrace.workflow.permissions import EDITORS, identity, require_role

Read = Callable[..., Any]  # runs a function on one transaction of the log as it is now


class Issue(NamedTuple):
    """A revision that is typeset, but not yet recorded."""

    record: IssuedReport
    content: bytes
    warnings: list[str]
    given: Style
    seen: ReportRegister

    def plan(self, transaction: Transaction) -> Plan:
        """Its record, unless its cover has become untrue meanwhile."""
        record, now = self.record, ReportRegister(transaction)
        require_role(transaction, record.issued_by, EDITORS, "issue a report")
        document = record.report, record.subjects
        for part in (ReportRegister.revisions, ReportRegister.signatures):
            if part(now, *document) != part(self.seen, *document):
                raise ConflictError("Somebody signed or issued this report meanwhile, so nothing was written.")
        numbering.choose_number(now, *document, record.number)
        return Plan([*remembering(transaction, self.given), issue_record(record)], self.warnings)


def typeset_issue(read: Read, order: Order, point: Point, who: str, why: str) -> Issue:
    """The next revision of a report, of the log at `point`."""
    kind = order.kind
    extension = format_of(order)
    read(require_role, who, EDITORS, "issue a report")
    register: ReportRegister = read(ReportRegister)
    today = _today(read)
    style = read(kept_style, register.style) | order.style

    def typeset(then: Transaction) -> Issue:
        subjects = numbering.subjects_of(then, kind, order.subjects)
        earlier = register.revisions(kind.name, subjects)
        number, revision = _labels(register, order, subjects)
        _require_later(point, earlier)
        made = prepare(then, kind, subjects, order.project)
        author = ReportSignature(kind.name, subjects, "prepared", who, today, signing.digest_of(made))
        signatures = _signatures(register, author)
        record = IssuedReport(
            kind.name,
            subjects,
            number,
            revision,
            status="",
            baseline=baseline_name(then),
            entry=then.head.seq,
            head=then.head.hash,
            as_of=point.time.isoformat(),
            issued_by=who,
            date=today,
            why=parse_text(why),
            signatures=signatures,
            file=order.path.name,
            format=extension,
            sha256="",
            _project=order.project,
            _style=checksums_of(style),
        )
        content, warnings = _content(then, made, record, earlier, style)
        status = _control(record, {}).status
        parts = _reports_in(content) if kind is DOSSIER else {}
        record = replace(record, status=status, sha256=hashlib.sha256(content).hexdigest(), _parts=parts)
        if all(one.role != "approved" for one in signatures):
            warnings.append("Nobody has signed it as approved, and its cover says so.")
        return Issue(record, content, warnings, order.style, register)

    issue: Issue = at_point(read, point, typeset)
    return issue


def write_again(read: Read, number: str, revision: str, path: Path) -> IssuedReport:
    """Write the very file that was issued."""
    register: ReportRegister = read(ReportRegister)
    numbered = [one for one in register.issued if identity(one.number) == identity(number)]
    record = numbering.find_revision(numbered, revision)
    if record is None:
        cause = f"{excerpt(number)} revision {excerpt(revision)} was not issued."
        raise InputError(Problem(cause, "See " + command("issued list") + "."))
    if path.suffix.lower() != Path(record.file).suffix.lower():
        raise InputError(f"{record.name} was issued as {record.file}. Give the copy the same extension.")
    revisions = register.revisions(record.report, record.subjects)
    style = read(kept_style, record._style)

    def typeset(then: Transaction) -> bytes:
        made = prepare(then, report_named(record.report), record.subjects, record._project)
        return _content(then, made, record, revisions[: revisions.index(record)], style)[0]

    content = at_point(read, covers.point_of(record), typeset)
    if hashlib.sha256(content).hexdigest() != record.sha256:
        cause = f"{record.name} does not come out exactly as it was issued, so it was not written."
        raise InputError(Problem(cause, "Use the versions of haztrace, its libraries and the fonts that issued it."))
    with writing(path) as output:
        output.write(content)
    return record


def signature_on(
    read: Read, kind: ReportKind, typed: Sequence[str], point: Point | None, who: str, role: str
) -> ReportSignature:
    """A signature on what the report says at `point`. With no point, it withdraws one."""
    read(signing.require_signer, who, role)
    subjects = read(numbering.subjects_of, kind, typed)
    digest = at_point(read, point, lambda then: signing.digest_of(prepare(then, kind, subjects, None))) if point else ""
    return ReportSignature(kind.name, subjects, role, who, _today(read), digest)


def _today(read: Read) -> str:
    return str(read(lambda now: now.now().date()))


def at_point(read: Read, point: Point, work: Callable[[Transaction], Any]) -> Any:
    """Run `work` on a copy of the log in memory, so that nobody waits for it."""
    with closing(read(lambda now: ScratchStore("", now, point.entry, point.time))) as copy:
        return copy.read(work)


def _labels(register: ReportRegister, order: Order, subjects: Subjects) -> tuple[str, str]:
    name = order.kind.name
    number = numbering.choose_number(register, name, subjects, order.number)
    if not number:
        own = excerpt(" ".join([name.upper(), *subjects]), numbering.LONGEST_NUMBER)
        number = numbering.choose_number(register, name, subjects, own)
    earlier = register.revisions(name, subjects)
    revision = numbering.choose_revision(earlier, order.revision)
    if not revision:
        cause = f"It is not clear which revision follows {earlier[-1].revision}."
        raise InputError(Problem(cause, "Give it with " + option("revision") + ".", field="revision"))
    return number, revision


def _require_later(point: Point, earlier: Sequence[IssuedReport]) -> None:
    if earlier and point.entry < earlier[-1].entry:
        cause = f"{earlier[-1].name} reports entry {earlier[-1].entry}, which is later than {point.name}."
        raise InputError(Problem(cause, "A new revision cannot go back. Choose a later baseline."))


def _signatures(register: ReportRegister, author: ReportSignature) -> tuple[ReportSignature, ...]:
    """If nobody signed as its author, that is whoever issues it, unless they checked or approved it."""
    given = register.signatures(author.report, author.subjects)
    outdated = [one for one in given.values() if one._digest != author._digest]
    if outdated:
        raise InputError(signing.lapsed(outdated))
    if all(identity(one.person) != identity(author.person) for one in given.values()):
        given.setdefault("prepared", author)
    return tuple(given[role] for role in SIGNING_ROLES if role in given)


def _control(record: IssuedReport, style: Style) -> Control:
    control = covers.control_of(record.number, record.revision, record.signatures, style)
    return replace(control, issued=f"{record.issued_by}, on {record.date}")


def _content(
    then: Transaction, made: Document | Dossier, record: IssuedReport, earlier: Sequence[IssuedReport], style: Style
) -> tuple[bytes, list[str]]:
    output = BytesIO()
    made = covers.covered(made, _control(record, style), covers.revision_sections(then, earlier, record))
    warnings = write(made, record.format, output)
    return output.getvalue(), warnings


def _reports_in(dossier: bytes) -> dict[str, str]:
    """The name of each, by its checksum."""
    with ZipFile(BytesIO(dossier)) as archive:
        names = [name for name in archive.namelist() if name.endswith(FORMATS)]
        return {hashlib.sha256(archive.read(name)).hexdigest(): name for name in names}
