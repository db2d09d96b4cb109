"""Reports, exports and the backup, as files to download."""

from functools import partial
from pathlib import Path

import streamlit as st

from haztrace.dashboards.pages import report_control
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.downloads import download
from haztrace.dashboards.parts.forms import OPEN_LIST, buttons, literal
from haztrace.dashboards.parts.markup import faint, heading, lines, link, note, notice, section, show, strong
from haztrace.dashboards.parts.messages import points
from haztrace.dashboards.parts.picking import options_of
from haztrace.dashboards.parts.tables import grid
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.areas.programme.training import PERSONAL_KINDS
from haztrace.reports.catalogue import FORMATS, ReportKind

_FORMATS = {"pdf": "PDF", "html": "Web page", "xlsx": "Excel", "docx": "Word", "zip": "Archive"}
_EXPORTS = {
    "log.xlsx": ("Workbook", "To edit in Excel and import again. Only the cells that you edit are imported."),
    "requirements.reqifz": ("ReqIF", "For DOORS, Polarion and other requirements tools."),
    "log.graphml": ("GraphML", "For graph tools such as Gephi and yEd."),
    "argument.gsn.yaml": ("Safety argument", "The argument in the YAML of the drawing tool gsn2x."),
}


def draw(visit: Visit) -> None:
    heading("Reports", "Documents for the assessor, the change board and the regulator.")
    tabs = {"Reports": _reports, "Issued reports": report_control.issued_reports, "Exports and backup": _exports}
    tabs["Tool validation"] = _validation
    controls.tabs({name: partial(draw_tab, visit) for name, draw_tab in tabs.items()})


def _reports(visit: Visit) -> None:
    kinds = {kind.name: kind for kind in visit.log.reports()}
    chosen = kinds.get(controls.parameter("report")) or next(iter(kinds.values()))
    baseline = controls.parameter("baseline")
    left, right = st.columns([3, 2], gap="large")
    with left:
        names = {kind: link(kind.title, "reports", report=kind.name, baseline=baseline) for kind in kinds.values()}
        names[chosen] = strong(f"\u25b8 {chosen.title}")
        show(grid(["Report", "What it holds"], ((name, kind.summary) for kind, name in names.items())))
        report_control.style_button(visit)
    with right, st.container(border=True):
        _order(visit, chosen)


def _order(visit: Visit, kind: ReportKind) -> None:
    section(kind.title, kind.summary)
    baselines = {baseline.name: baseline.name for baseline in visit.ask(visit.log.baselines)}
    subjects = []
    if kind.subject:
        options = options_of(visit, *kind.subject_kinds) if kind.subject_kinds else baselines
        wanted = [name for name in [controls.parameter("subject")] if name]
        subjects = st.multiselect(
            literal(kind.subject.replace("; else ", "; if left empty, ").removesuffix(".")),
            list(dict.fromkeys([*options, *wanted])),
            wanted,
            lambda name: options.get(name, name),
            f"subjects of {kind.name} {wanted}",
            placeholder="Choose, or type",
            **OPEN_LIST,
        )
    baseline = controls.filter_by("As the log stood at", "baseline", baselines, "Now")
    extension = controls.switch("Format", "format", {name: _FORMATS.get(name, name) for name in kind.formats})
    names = _names_wanted(visit)

    def write(path: Path) -> object:
        if not baseline:
            return visit.log.report(kind.name, path, *subjects, names=names)
        with visit.log.as_of(baseline) as past:
            return past.report(kind.name, path, *subjects, names=names)

    download("Make the report", f"{kind.name}.{extension}", write)
    report_control.signing_and_issuing(visit, kind, subjects, baseline, extension)


def _names_wanted(visit: Visit) -> bool:
    has_people = any(visit.counts.get(kind) for kind in PERSONAL_KINDS)
    return has_people and st.checkbox("Name the people in training records", help="Otherwise they are only counted.")


def _exports(visit: Visit) -> None:
    names = _names_wanted(visit)
    for file_name, (title, about) in _EXPORTS.items():
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            show(lines(strong(title), faint(about)))
            download("Export", file_name, partial(visit.log.export, names=names))
    with st.container(horizontal=True, vertical_alignment="center", border=True):
        show(
            lines(
                strong("Backup"),
                faint("The whole journal, with any names of trainees. Restore it into a file or into Neo4j."),
            )
        )
        download("Back up", "backup.jsonl", visit.log.backup)
    with buttons():
        wanted = st.button("Verify the log", icon=":material/verified:")
        note("Checks that no entry of the journal was altered, and that the graph agrees with the journal.")
    if wanted:
        result = visit.log.verify()
        intact = f"All {result.entries:,} entries are intact. The head is {result.head}."
        notice(intact if result.ok else points(result.problems), "good" if result.ok else "bad")


def _validation(visit: Visit) -> None:
    from haztrace.validation.report import validate_to

    def write(path: Path) -> object:
        validation = validate_to(path)
        notice(validation.conclusion, "good" if validation.passed else "bad")
        return validation

    note("Runs reference cases on this installation of haztrace, in under a minute. Your log is not used.")
    extension = controls.switch("Format", "format", {name: _FORMATS[name] for name in FORMATS})
    download("Validate haztrace", f"validation.{extension}", write)
