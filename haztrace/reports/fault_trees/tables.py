"""The tables of a fault tree's report."""

from collections.abc import Iterator, Sequence

from haztrace.analysis.fault_trees.study import Study
from haztrace.analysis.hazards.rate_limits import limit_phrase
from haztrace.queries.fault_trees.results import Branch, Quantification
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Mark, Paragraph, Share, Table, exact
from haztrace.reports.drawing.tree_symbols import symbol_name

_MOST_IMPORTANT = 30
_ALLOCATIONS = ("Branch", "Allocated, per hour", "Verified, per hour", "Margin", "Share", "SIL", "Against allocation")
_IMPORTANCE = ("Event", "Probability", "Fussell-Vesely", "Birnbaum", "Risk achievement worth", "Risk reduction worth")
_MODEL = (
    "rate",
    "unit",
    "probability",
    "test_interval",
    "repair_time",
    "diagnostic_coverage",
    "expression",
    "error_factor",
    "state",
)
_COMMON_CAUSE = ("ccf_group", "beta", "ccf_model", "ccf_factors")
_REMARKS = (
    "ccf_analysis",
    "justification",
    "margin_reason",
    "developed_sil",
    "authorities",
    "requantify_days",
    "quantified_on",
    "allocation_reviewed",
)


def allocations(branches: Sequence[Branch]) -> Table:
    rows: list[list[Cell]] = [
        [
            marks.with_title(branch.id, _title_with_limit(branch)),
            *(branch.allocated, branch.verified, branch.margin),
            None if branch.share is None else Share(branch.share),
            branch.sil or None,
            marks.judged(branch.standing),
        ]
        for branch in branches
        if branch.allocated
    ]
    return Table("Allocated against verified", _ALLOCATIONS, rows, "No rate is allocated.")


def _title_with_limit(branch: Branch) -> str:
    if branch.limit == "allocated":
        return branch.title
    return f"{branch.title} (held against {limit_phrase(branch.limit)})".strip()


def contributions(result: Quantification) -> Iterator[Block]:
    sets: list[list[Cell]] = [
        [rank, ", ".join(one.events) or "(no event)", len(one.events), one.rate, one.probability, Share(one.share)]
        for rank, one in enumerate(result.cut_sets, start=1)
    ]
    columns = ["Rank", "Events", "Order", "Rate per hour", "Probability", "Share"]
    yield Table("Minimal cut sets", columns, sets, "None: the top event cannot occur.")
    yield from _shortened(len(sets), result.cut_set_count or 0, "cut sets")
    measures: list[list[Cell]] = [
        [marks.with_title(one.event, one.title), one.probability, one.fussell_vesely, one.birnbaum, one.raw, one.rrw]
        for one in result.importance[:_MOST_IMPORTANT]
    ]
    yield Table("Importance", _IMPORTANCE, measures)
    yield from _shortened(len(measures), len(result.importance), "events")
    factors: list[list[Cell]] = [[f"\u00d7 {one.factor:g}", one.rate] for one in result.sensitivity]
    yield Table("Sensitivity to proof testing", ["Every test interval", "Rate per hour"], factors)


def _shortened(shown: int, total: int, things: str) -> Iterator[Paragraph]:
    if shown < total:
        yield Paragraph(f"These are the most important {shown} of {total:,} {things}.", "quiet")


def data(study: Study, branches: Sequence[Branch]) -> Iterator[Block]:
    def fields(branch: Branch, names: Sequence[str]) -> str:
        given = study.forest.events[branch.id]
        return marks.in_a_line({name: given[name] for name in names if name in given})

    events: list[list[Cell]] = [
        [
            marks.with_title(branch.id, branch.title),
            fields(branch, _MODEL) or Mark("no figure", "warn"),
            fields(branch, _COMMON_CAUSE),
            _source(study, branch),
            ", ".join(branch.models),
        ]
        for branch in branches
        if not branch.inputs
    ]
    yield Table("Data sources", ["Event", "Rates per hour, times in hours", "Common cause", "Source", "Models"], events)
    gates: list[list[Cell]] = [
        [
            marks.with_title(branch.id, branch.title),
            _gate(branch),
            ", ".join(branch.inputs),
            fields(branch, _COMMON_CAUSE),
            branch.verified,
        ]
        for branch in branches
        if branch.inputs
    ]
    yield Table("Gates", ["Gate", "Logic", "Inputs", "Common cause", "Rate per hour"], gates)
    parameters = study.forest.parameters
    yield Table(
        "Parameters",
        ["Parameter", "Value"],
        [[name, exact(parameters[name].get("expression"))] for name in sorted(parameters)],
    )
    remarks = [[branch.id, text] for branch in branches if (text := fields(branch, _REMARKS))]
    yield Table("Justifications and reviews", ["Event or gate", "Recorded"], remarks)


def _source(study: Study, branch: Branch) -> Cell:
    population = study.forest.text(branch.id, "population")
    cited = "; ".join(filter(None, [branch.source, population and f"population: {population}"]))
    return cited or (None if branch.symbol == "house" else Mark("none cited", "warn"))


def _gate(branch: Branch) -> str:
    if branch.symbol == "atleast":
        return f"{branch.k} of {len(branch.inputs)}"
    return "Transfer" if branch.symbol == "transfer" else symbol_name(branch.symbol)
