"""Who adopted or withdrew each requirement of the safety programme."""

from haztrace.analysis.programme.requirements import REQUIREMENTS
from haztrace.queries.adoption import decisions
from haztrace.reports.document import Cell, Mark, Table
from haztrace.reports.source import Source


def decisions_table(source: Source) -> Table:
    """A row for each entry of the journal that adopted or withdrew some."""
    titles: dict[str, str] = {requirement.name: requirement.title for requirement in REQUIREMENTS}
    rows: dict[int, list[Cell]] = {}
    for header, name, is_adopted in decisions(source.transaction):
        if header.seq in rows:
            rows[header.seq][2] = f"{rows[header.seq][2]}, {titles[name]}"
        else:
            decision = "adopted" if is_adopted else Mark("withdrawn", "warn")
            rows[header.seq] = [header.time[:10], decision, titles[name], header.who, header.why]
    columns = ["Date", "Decision", "Requirements", "By", "Reason"]
    return Table("Adoptions and withdrawals", columns, list(rows.values()), "No requirement was ever adopted.")
