"""The reports that there are. This module is light, since the command line's help lists them."""

from dataclasses import dataclass

from haztrace.errors import InputError, did_you_mean
from haztrace.graph_schema.text import excerpt, key
from haztrace.queries.rows import Result, Rows

FORMATS = ("pdf", "html", "xlsx", "docx")


@dataclass(frozen=True)
class ReportKind(Result):
    name: str
    title: str
    summary: str
    subject: str  # what may be named, and what it covers when nothing is; empty where nothing may be
    subject_kinds: tuple[str, ...] = ()
    formats: tuple[str, ...] = FORMATS
    _module: str = ""  # below haztrace.reports

    def module(self) -> str:
        """The module whose `content` function writes it."""
        return f"haztrace.reports.{self._module}"


@dataclass(frozen=True)
class ReportFile(Result):
    report: str
    file: str
    format: str
    entry: int
    head: str
    warnings: tuple[str, ...]


DOSSIER = ReportKind("dossier", "Safety dossier", "All of these, with the backup and checksums.", "", formats=("zip",))
REPORTS = Rows(
    [
        ReportKind(
            "hazard-log",
            "Hazard log",
            "Risk matrices, the list, a sheet for each hazard, and the change log.",
            "Hazards; else all.",
            ("Hazard",),
            _module="hazards.hazard_log",
        ),
        ReportKind(
            "trace-matrix",
            "Trace matrix",
            "From hazards to test results and back, with every gap.",
            "Hazards; else all.",
            ("Hazard",),
            _module="evidence.trace_matrix",
        ),
        ReportKind(
            "impact",
            "Change impact assessment",
            "What a change touches and what must be done again, for the change board.",
            "A change; else each open one.",
            ("Change",),
            _module="changes.impact",
        ),
        ReportKind(
            "fault-tree",
            "Fault-tree analysis",
            "Diagrams, cut sets, allocated against verified rates, data and checks.",
            "Hazards or gates; else every tree.",
            ("Hazard", "FaultEvent"),
            _module="fault_trees.study",
        ),
        ReportKind(
            "monitoring",
            "Monitoring in service",
            "Rates with plots, and drafts of the 15-day and final reports.",
            "A case or a hazard; else all.",
            ("Exceedance", "Hazard"),
            _module="monitoring.rates",
        ),
        ReportKind(
            "readiness",
            "Readiness for service",
            "Blockers, open SRACs, and the notice of residual risks to the customer.",
            "A system; else the whole log.",
            ("System",),
            _module="hazards.readiness",
        ),
        ReportKind(
            "safety-case",
            "Safety case",
            "The six parts of a safety case, with the drawn argument and what is missing.",
            "A system; else the whole log.",
            ("System",),
            _module="argument.safety_case",
        ),
        ReportKind(
            "programme",
            "Safety programme",
            "Assessment, tests, maintenance, training, assumptions, human factors and thresholds, with the gaps.",
            "",
            _module="programme.report",
        ),
        ReportKind(
            "previous-system",
            "Comparison with the previous system",
            "Risks removed, added and altered, and the total risk before and after.",
            "A previous system; else each one.",
            ("PreviousSystem",),
            _module="programme.previous_system",
        ),
        ReportKind(
            "psp",
            "Product Safety Plan index",
            "The 20 parts of the plan, with what supports each.",
            "",
            _module="hazards.psp",
        ),
        ReportKind(
            "diff",
            "Changes between baselines",
            "What changed, field by field.",
            "Two baselines, dates or entries, or one and now; else since the last baseline.",
            _module="hazards.diff",
        ),
        DOSSIER,
    ]
)


def report_named(name: str) -> ReportKind:
    for kind in REPORTS:
        if key(kind.name) == key(name):
            return kind
    names = [kind.name for kind in REPORTS]
    hint = did_you_mean(name, names) or f" Use one of {', '.join(names)}."
    raise InputError(f"'{excerpt(name)}' is not a report.{hint}")
