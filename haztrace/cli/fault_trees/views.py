"""Fault trees, for people."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from haztrace.analysis.hazards.rate_limits import limit_phrase
from haztrace.cli import screen
from haztrace.graph_schema.figures import all_figures, three_figures

if TYPE_CHECKING:
    from haztrace.queries.fault_trees.results import BowTie, Branch, Quantification, Tree, TreeSummary, Uncertainty

_STANDING_STYLES = {"met": "bold green", "missed": "bold red", "unknown": "bold yellow"}
_MOST_NAMES = 20
_DEEPEST_INDENT = 8


def print_trees(trees: Sequence[TreeSummary]) -> None:
    if not trees:
        screen.say("The log has no fault tree. Import one, or give `haztrace fta` a file.")
        return
    rows = []
    for tree in trees:
        rows.append((tree.top, tree.title, ", ".join(tree.hazards), _figure(tree.target), limit_phrase(tree.limit)))
    screen.table(["Top event", "Title", "Hazard", "Target /h", "Target is"], rows, wrap=["Title", "Target is"])


def print_quantification(result: Quantification) -> None:
    screen.warn(result.warnings)
    _heading(result)
    screen.say(*(f"{label:<19}{value}" for label, value in _summary(result)))
    if result.achieved:
        screen.say("")
        screen.table(
            ["Proof tests of", "Assumed, hours", "Achieved, hours"],
            ((one.event, f"{one.assumed:,.10g}", one.describe()) for one in result.achieved.intervals),
        )
    if result.branches:
        screen.say("")
        _print_branches(result.branches)
    if result.cut_sets:
        by_rate = result.cut_sets[0].rate is not None
        rows = (
            (
                ", ".join(one.events) or "(no failure is needed)",
                _figure(one.rate if by_rate else one.probability),
                _share(one.share),
            )
            for one in result.cut_sets
        )
        screen.say("")
        screen.table(
            ["Leading cut sets", "Rate /h" if by_rate else "Probability", "Share"], rows, wrap=["Leading cut sets"]
        )
    if result.importance:
        screen.say("")
        screen.table(
            ["Event", "Probability", "Birnbaum", "Fussell-Vesely", "RAW", "RRW"],
            (
                (
                    row.event,
                    *(
                        _figure(one) or "-"
                        for one in (row.probability, row.birnbaum, row.fussell_vesely, row.raw, row.rrw)
                    ),
                )
                for row in result.importance
            ),
        )
    if result.sensitivity:
        screen.say("")
        screen.table(
            ["Test intervals", "Rate /h"], ((f"x {row.factor:g}", _figure(row.rate)) for row in result.sensitivity)
        )
    if result.uncertainty:
        _print_uncertainty(result.uncertainty)


def print_shares(tree: Tree) -> None:
    screen.warn(tree.warnings)
    _heading(tree)
    _print_branches(tree.nodes)
    screen.say("", "Nothing was written. Add --write to keep these as the allocated rates.")


def print_bow_tie(tie: BowTie) -> None:
    screen.warn(tie.warnings)
    screen.say(screen.text(f"{tie.hazard}  {tie.title}", "bold"))
    if tie.rate is not None:
        screen.say(f"Rate: {_figure(tie.rate)} per hour, from its {tie.rate_from}")
    if tie.mitigations:
        screen.say(f"Mitigated by: {', '.join(tie.mitigations)}")
    tables: dict[tuple[str, ...], Sequence[Sequence[object]]] = {
        ("Cause", "Title", "Mitigated by"): [(one.id, one.title, ", ".join(one.mitigations)) for one in tie.causes],
        ("Barrier", "Title", "Fails with probability"): [(b.id, b.title, _figure(b.probability)) for b in tie.barriers],
        ("Accident", "Title", "Path", "Rate /h", "Risk"): [
            (
                one.accident,
                one.title,
                ", ".join(f"{step.barrier} {'holds' if step.holds else 'fails'}" for step in one.steps) or "no barrier",
                _figure(one.rate),
                one.risk,
            )
            for one in tie.outcomes
        ],
    }
    for headings, rows in tables.items():
        screen.say("")
        if rows:
            screen.table(headings, rows, wrap=["Title", "Path"])
        else:
            screen.say(f"No {headings[0].lower()} is linked to {tie.hazard}.")


def _heading(result: Quantification | Tree) -> None:
    title = f"  {result.title}" if result.title not in ("", result.top) else ""
    hazards = f"  (hazard {', '.join(result.hazards)})" if result.hazards else ""
    screen.say(screen.text(f"{result.top}{title}{hazards}", "bold"))


def _summary(result: Quantification) -> list[tuple[str, str]]:
    lines = []
    if result.rate is not None:
        lines.append(("Rate", f"{_figure(result.rate)} per {result.unit}"))
    if result.mtthe:
        lines.append(("MTTHE", f"{_figure(result.mtthe)} hours"))
    if result.target:
        margin = f", with a margin of {_figure(result.margin)}" if result.margin else ""
        standing = "not shown to be met" if result.standing == "unknown" else result.standing
        lines.append(("Target", f"{_figure(result.target)} ({_sil(result.sil)}): {standing}{margin}"))
        lines.append(("Target is", limit_phrase(result.limit)))
    if result.achieved:
        lines.append(("As proof tested", result.achieved.describe()))
    mean = "" if result.mean_probability is None else f"; {_figure(result.mean_probability)} on average"
    probability = all_figures(float(f"{result.probability:.6g}"))
    lines.append(("Probability", f"{probability} at {result.mission_time:,.10g} hours{mean}"))
    if result.cut_set_count is not None:
        singles, more = result.single_points[:_MOST_NAMES], len(result.single_points) - _MOST_NAMES
        lines.append(("Minimal cut sets", f"{result.cut_set_count:,}"))
        lines.append(("Single points", (", ".join(singles) or "none") + (f" and {more:,} more" if more > 0 else "")))
    return lines


def _print_branches(branches: Sequence[Branch]) -> None:
    from rich.text import Text

    rows = (
        (
            Text("  " * min(one.depth, _DEEPEST_INDENT)) + screen.text(one.id),
            one.title,
            _figure(one.allocated),
            _sil(one.sil),
            _figure(one.verified),
            _figure(one.margin),
            _share(one.share),
            screen.text(one.standing, _STANDING_STYLES[one.standing]) if one.allocated else "",
        )
        for one in branches
    )
    screen.table(["Branch", "Title", "Allocated", "SIL", "Verified", "Margin", "Share", "Target"], rows, wrap=["Title"])
    if branches and branches[0].limit not in (None, "allocated"):
        screen.say(f"The figure under Allocated for {branches[0].id} is {limit_phrase(branches[0].limit)}.")


def _print_uncertainty(uncertainty: Uncertainty) -> None:
    bands = {"Rate /h": uncertainty.rate, "Probability": uncertainty.probability}
    screen.say("")
    screen.table(
        [f"{uncertainty.trials:,} trials, seed {uncertainty.seed}", "Mean", "5%", "Median", "95%"],
        ((name, *map(_figure, (one.mean, one.low, one.median, one.high))) for name, one in bands.items() if one),
    )


def _figure(number: float | None) -> str:
    return "" if number is None else three_figures(number)


def _share(share: float | None) -> str:
    return "" if share is None else "<0.1%" if 0 < share < 0.001 else f"{share:.1%}"


def _sil(sil: int | None) -> str:
    return "" if sil is None else f"SIL {sil}" if sil else "no SIL"
