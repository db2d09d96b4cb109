"""Signing and issuing reports, the list of those issued, and the company's logo and template."""

from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

import streamlit as st

from haztrace.dashboards.identity import require_still_admitted
from haztrace.dashboards.parts.downloads import download
from haztrace.dashboards.parts.forms import Form, Input, Values, action, buttons, reason, refusal
from haztrace.dashboards.parts.markup import faint, lines, note, notice, section, show, strong
from haztrace.dashboards.parts.tables import grid
from haztrace.dashboards.visit import Visit
from haztrace.errors import HaztraceError, InputError
from haztrace.reports.catalogue import ReportKind
from haztrace.reports.control.records import IssuedReport
from haztrace.workflow.permissions import APPROVERS

T = TypeVar("T")


def signing_and_issuing(visit: Visit, kind: ReportKind, subjects: Sequence[str], baseline: str, extension: str) -> None:
    """What can be done with the report that is chosen."""
    section("Sign and issue", "A signature holds for as long as the report says the same.")
    for one in visit.ask(visit.log.report_signatures):
        if one.report == kind.name and set(one.subjects) == set(subjects):
            note(f"{one.person} signed it as {one.role} on {one.date}.")
    if not visit.may_edit:
        return note("Your role does not let you sign or issue a report.")
    action("Sign", lambda: _signature_form(visit, kind, subjects, baseline), icon="draw")
    with st.expander("Issue a revision"):
        left, right = st.columns(2)
        number = left.text_input("Document number", key=f"number of {kind.name}", placeholder="As last time")
        revision = right.text_input("Revision", key=f"revision of {kind.name}", placeholder="The next")
        why = st.text_input("Reason for issue", key=f"reason for {kind.name}")
        is_meant = st.checkbox("Record this revision in the journal, for good", key=f"issue at {visit.seen}")

        def issue(path: Path) -> object:
            require_still_admitted()
            if not is_meant:  # the box is new after every write, so a double click cannot issue twice
                raise InputError("Tick the box first. An issued revision cannot be taken back.")
            options: dict[str, Any] = {"number": number, "revision": revision, "why": why}
            issued = visit.log.issue_report(kind.name, path, *subjects, as_of=baseline or None, **options)
            notice(f"Issued {issued.name}. You can get it again under Issued reports.", "good")
            return issued

        download("Issue", f"{kind.name}.{extension}", issue, key="issue")


def _signature_form(visit: Visit, kind: ReportKind, subjects: Sequence[str], baseline: str) -> Form:
    roles = {"prepared": "I prepared it", "checked": "I checked it"}
    if visit.holds(*APPROVERS):
        roles["approved"] = "I approve it"

    def submit(values: Values) -> object:
        return visit.log.sign_report(kind.name, values.pop("role"), *subjects, as_of=baseline or None, **values)

    inputs = [
        Input("role", "Signature", "choice", options=roles, required=True),
        Input("withdraw", "Withdraw this signature instead", "tick"),
        reason(),
    ]
    intro = f"You sign the report as the log {f'stood at {baseline}' if baseline else 'stands now'}. Read it first."
    return Form(f"Sign: {kind.title}", inputs, submit, "Recorded.", "Sign", intro)


def issued_reports(visit: Visit) -> None:
    """The list, a copy of any of them, and the check of a file."""
    revisions = visit.ask(visit.log.issued_reports)[::-1]
    if not revisions:
        return note("No report has been issued.")
    titles = {kind.name: kind.title for kind in visit.log.reports()}
    rows = (_row(one, titles[one.report]) for one in revisions)
    show(grid(["Document", "Revision", "Status", "Issued", "From", "Reason"], rows))
    left, right = st.columns(2, gap="large")
    with left:
        section("Get a copy", "It is the very file that was issued.")
        chosen = st.selectbox("Revision", revisions, format_func=lambda one: one.name)
        name = f"{chosen.report}{Path(chosen.file).suffix}"
        download("Make the copy", name, lambda path: visit.log.copy_issued(chosen.number, chosen.revision, path))
    with right:
        section("Check a file", "Is it exactly what was issued?")
        upload = st.file_uploader("File to check")
        if upload:
            try:
                checked = _with_files({"file": upload}, visit.log.check_issued)
            except HaztraceError as error:
                return refusal(error)
            tone = "warn" if checked.superseded_by else "good"
            notice(checked.in_words, tone if checked.issued else "bad")


def _row(one: IssuedReport, title: str) -> list[object]:
    document = lines(strong(one.number), faint(" ".join([title, *one.subjects])))
    signed = (faint(f"{signature.role} by {signature.person}") for signature in one.signatures)
    issued = lines(one.date, faint(one.issued_by))
    return [document, one.revision, lines(one.status, *signed), issued, one.state, one.why]


def style_button(visit: Visit) -> None:
    """Opens the form for the logo and template."""

    def submit(values: Values) -> object:
        uploads = {name: values[name] for name in ("logo", "template") if values[name]}
        return _with_files(uploads, lambda **paths: visit.log.set_report_style(clear=values["clear"], **paths))

    inputs = [
        Input("logo", "Logo", "file", note="PNG, JPEG or SVG. It goes on every cover."),
        Input("template", "Word template", "file", note="Its styles, headers and footers are used, but not its text."),
        Input("clear", "Forget the present logo and template", "tick"),
    ]
    if visit.may_edit:
        with buttons():
            action("Logo and template", lambda: Form("Logo and template", inputs, submit, "Saved."), icon="palette")


def _with_files(uploads: dict[str, Any], work: Callable[..., T]) -> T:
    """Call `work` with a path for each upload. The browser's name for a file is not trusted."""
    with TemporaryDirectory() as folder:
        paths = {}
        for name, upload in uploads.items():
            safe = "".join(letter for letter in upload.name if letter.isalnum() or letter in " .-_")[-60:]
            paths[name] = Path(folder, name, safe.strip(" .") or name)
            paths[name].parent.mkdir()
            paths[name].write_bytes(upload.getvalue())
        return work(**paths)
