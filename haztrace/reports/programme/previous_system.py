"""The report that sets the new system against the one that it replaces. The page shows the same blocks."""

from collections.abc import Sequence

from haztrace.analysis.monitoring.units import KM_PER_MILE
from haztrace.graph_schema.figures import three_figures
from haztrace.queries.programme.previous_system import ComparedRisk, SystemComparison, comparisons
from haztrace.reports import marks
from haztrace.reports.document import Cell, Facts, Mark, Paragraph, Section, Table, Tone
from haztrace.reports.source import Content, Source

NOTHING_TO_COMPARE = "No previous system is on record. Add one with its traffic, and then its hazards."
_UNKNOWN = Mark("unknown", "warn")
_TONES: dict[str, Tone] = {"removed": "good", "added": "warn", "unmatched": "warn"}


def content(source: Source, subjects: Sequence[str]) -> Content:
    """A section for each previous system."""
    sections = []
    for comparison in comparisons(source.transaction, subjects):
        title = marks.with_title(comparison.id, comparison.title)
        sections.append(Section(title, blocks(comparison), about=comparison.id, wide=True))
    empty = Section("Previous system", [Paragraph(NOTHING_TO_COMPARE)])
    return Content("Total risk, and the risks removed, added and altered", sections or [empty])


def blocks(comparison: SystemComparison) -> list[Paragraph | Table | Facts]:
    """The verdicts first, and then the figures behind them."""
    return [
        _verdict(comparison),
        Table("What is not known", ["What is missing"], [[text] for text in comparison.unknowns]),
        _abbreviated(comparison),
        _totals(comparison),
        _changes(comparison),
        _risks(comparison),
        _basis(comparison),
    ]


def _verdict(comparison: SystemComparison) -> Paragraph:
    if comparison.no_worse is None:
        return Paragraph("The log does not show whether the new system is worse than the previous one.", "warn")
    if comparison.no_worse:
        return Paragraph("In the planned traffic, the total risk is no higher than with the previous system.", "good")
    return Paragraph("In the planned traffic, the total risk is higher than with the previous system.", "bad")


def _abbreviated(comparison: SystemComparison) -> Paragraph:
    reasons = " ".join(comparison.abbreviated_reasons)
    step = comparison.concurrence
    if step:
        return Paragraph(f"{step.party} concurs in an abbreviated assessment ({step.reference}). {reasons}", "good")
    if comparison.abbreviated_allowed:
        return Paragraph(
            f"An abbreviated assessment needs the railway's concurrence in these figures. {reasons}", "warn"
        )
    if comparison.abbreviated_allowed is None:
        return Paragraph(f"It is not shown that an abbreviated assessment is allowed. {reasons}")
    return Paragraph(f"A full assessment is needed, as an abbreviated one is not allowed. {reasons}")


def _totals(comparison: SystemComparison) -> Table:
    conditions = (
        ("Previous system, previous traffic", comparison.traffic_before, comparison.risk_before),
        ("Previous system, planned traffic", comparison.traffic_after, comparison.risk_adjusted),
        ("New system, planned traffic", comparison.traffic_after, comparison.risk_after),
    )
    unit = comparison.traffic_unit
    columns = ["Condition", f"{marks.label(unit or 'traffic')} a year", "Loss a year"]
    columns += ["Loss per million train miles", "Loss per million train km"]
    if comparison.life_years:
        columns.append(f"Loss in {comparison.life_years:g} years")
    rows = []
    for name, traffic, loss in conditions:
        row: list[Cell] = [name, _amount(traffic), _amount(loss), _UNKNOWN, _UNKNOWN]
        if loss is not None and traffic and unit:
            million_km = traffic / 1e6 * (KM_PER_MILE if unit == "train miles" else 1)
            row[3:] = [_amount(loss / million_km * KM_PER_MILE), _amount(loss / million_km)]
        if comparison.life_years:
            row.append(_UNKNOWN if loss is None else _amount(loss * comparison.life_years))
        rows.append(row)
    return Table("Total risk", columns, rows)


def _changes(comparison: SystemComparison) -> Table:
    rows: list[list[Cell]] = []
    for cause, change in (
        ("Changed operations", comparison.due_to_operations),
        ("The new system", comparison.due_to_system),
    ):
        rows.append([cause, _amount(change, "+" if change and change > 0 else "")])
    return Table("The change, by its cause", ["Cause", "Change in the loss a year"], rows)


def _risks(comparison: SystemComparison) -> Table:
    columns = [
        "Change",
        "Hazard",
        "Rates",
        "Severity",
        "Loss before",
        "Loss before, in the planned traffic",
        "Loss after",
    ]
    return Table("Risks removed, added and altered", columns, [_risk(risk) for risk in comparison.risks])


def _risk(risk: ComparedRisk) -> list[Cell]:
    change = Mark(risk.change, _TONES[risk.change]) if risk.change in _TONES else risk.change
    severities = []
    if risk.previous_hazards:
        severities.append(risk.severity_before or "unknown")
    if risk.hazards:
        severities.append(risk.severity_after or "unknown")
    losses = [_amount(loss) for loss in (risk.risk_before, risk.risk_adjusted, risk.risk_after)]
    return [change, risk.title, "\n".join(risk.rates), " to ".join(dict.fromkeys(severities)), *losses]


def _basis(comparison: SystemComparison) -> Facts:
    costs = "; ".join(f"{severity}: {_amount(cost)}" for severity, cost in comparison.costs.items())
    whose = "Default loss per event (dollars)" if comparison.costs_are_default else "The railway's loss per event"
    pairs: list[tuple[str, Cell]] = [
        ("Replaced by", ", ".join(comparison.systems) or "every system of this log"),
        ("Hours a year, before", _amount(comparison.hours_before)),
        ("Hours a year, after", _amount(comparison.hours_after)),
        (whose, costs or _UNKNOWN),
    ]
    return Facts(pairs, "What the figures rest on")


def _amount(figure: float | None, sign: str = "") -> Cell:
    """Money and traffic are written out in full."""
    if figure is None:
        return _UNKNOWN
    return sign + (f"{figure:,.0f}" if abs(figure) >= 100 else three_figures(figure))
