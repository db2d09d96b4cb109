"""The figures of a fault tree, as tables."""

from collections.abc import Callable, Sequence

from markupsafe import Markup

from haztrace.analysis.hazards.rate_limits import limit_phrase
from haztrace.dashboards.parts.markup import badge, faint, id_link, join, note, spaced
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import figure, sentence
from haztrace.queries.fault_trees.results import Branch, CutSet, Importance, Quantification, Sensitivity, Tree
from haztrace.reports.document import Share, shown

_DEEPEST_INDENT = 8


def standing(name: str) -> Markup:
    return badge(sentence(name), {"met": "good", "missed": "bad"}.get(name, "plain"))


def allocations(tree: Tree) -> None:
    def cells(node: Branch) -> Sequence[object]:
        name = spaced(id_link(node.id), node.title)
        indented = Markup('<div style="margin-left: {}em">{}</div>').format(min(node.depth, _DEEPEST_INDENT), name)
        figures = map(figure, (node.allocated, node.verified, node.margin))
        return (
            indented,
            *figures,
            _percent(node.share),
            node.sil or "",
            standing(node.standing) if node.allocated else "",
            faint(node.source),
        )

    table(
        ["Gate or event", "Allocated #", "Verified #", "Margin #", "Share #", "SIL #", "Allocation", "Source"],
        tree.nodes,
        cells,
    )
    if tree.nodes and tree.nodes[0].limit not in (None, "allocated"):
        note(f"The figure under Allocated for {tree.top} is {limit_phrase(tree.nodes[0].limit)}.")


def _event(tree: Tree) -> Callable[[str], object]:
    """A common cause is an event of the calculation, and no item of the log."""
    titles = {node.id: node.title for node in tree.nodes}
    return lambda event: spaced(id_link(event), titles[event]) if event in titles else event


def cut_sets(tree: Tree, solved: Quantification) -> None:
    named = _event(tree)

    def cells(cut: CutSet) -> Sequence[object]:
        events = join(map(named, cut.events), "\n")
        single = badge("Single point", "warn") if len(cut.events) == 1 else ""
        return events, single, figure(cut.rate), figure(cut.probability), _percent(cut.share)

    if (solved.cut_set_count or 0) > len(solved.cut_sets):
        note(f"These are the most important {len(solved.cut_sets)} of {solved.cut_set_count:,}.")
    table(
        ["Events that together cause it", "", "Rate per hour #", "Probability #", "Share #"],
        solved.cut_sets,
        cells,
        size=25,
    )


def importance(tree: Tree, solved: Quantification) -> None:
    named = _event(tree)

    def cells(one: Importance) -> Sequence[object]:
        return named(one.event), *map(figure, (one.probability, one.fussell_vesely, one.birnbaum, one.raw, one.rrw))

    headings = ["Event", "Probability #", "Fussell-Vesely #", "Birnbaum #", "Risk achievement #", "Risk reduction #"]
    table(headings, solved.importance, cells, size=25)


def sensitivity(solved: Quantification) -> None:
    def cells(one: Sensitivity) -> Sequence[object]:
        return "As they are" if one.factor == 1 else f"\u00d7 {one.factor:g}", figure(one.rate)

    table(
        ["Every proof-test interval", "Rate per hour #"],
        solved.sensitivity,
        cells,
        empty="No event has a proof-test interval.",
    )


def _percent(share: float | None) -> str:
    return "" if share is None else shown(Share(share))
