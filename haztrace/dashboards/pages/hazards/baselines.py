"""Named baselines, and what changed between two of them."""

from collections.abc import Sequence

from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.comparing import old_and_new
from haztrace.dashboards.parts.forms import Form, Input, action, buttons, reason
from haztrace.dashboards.parts.markup import faint, heading, id_link, join, link, section, spaced, strong, whole
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import sentence
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.phrases import field_label, kind_label, link_phrase, moment
from haztrace.graph_schema.text import excerpt
from haztrace.queries.hazards.baselines import Baseline
from haztrace.queries.hazards.differences import Difference
from haztrace.reports.document import exact


def draw(visit: Visit) -> None:
    with buttons():
        heading(
            "Baselines",
            "A baseline is a permanent name for the log at one moment. You can make any report from a baseline.",
        )
        if visit.may_edit:
            action("New baseline", lambda: _new(visit), icon="bookmark_add", primary=True)
    baselines = visit.ask(visit.log.baselines)[::-1]
    headings = ["Baseline", "When (UTC)", "By", "Why", "Entry #", ""]
    table(headings, baselines, _baseline_cells, empty="There is none yet. Name one at each review or release.", size=10)
    if baselines:
        _compare(visit, {baseline.name: baseline for baseline in baselines})


def _baseline_cells(one: Baseline) -> Sequence[object]:
    links = [link("Changes since", "baselines", start=one.name), link("Reports", "reports", baseline=one.name)]
    return strong(one.name), whole(moment(one.time)), one.who, one.why, f"{one.entry:,}", whole(join(links, " \u00b7 "))


def _compare(visit: Visit, baselines: dict[str, Baseline]) -> None:
    names = {name: name for name in baselines}
    section("What changed")
    row = buttons()
    with row:
        start = controls.filter_by("From", "start", names, "Choose a baseline")
        end = controls.filter_by("To", "end", names, "Now") or None
    if not start:  # a comparison replays the journal, so it waits to be asked for
        return
    answers = visit.site.past if end else visit.site.answers
    question = "diff", baselines[start], end and baselines[end]
    differences = answers.get(question, lambda: visit.log.diff(start, end)).differences
    with row:
        kind = controls.filter_by("Kind", "kind", {one.kind: kind_label(one.kind) for one in differences if one.kind})
    shown = [one for one in differences if kind in ("", one.kind)]
    table(["Item", "Change", "What", "Before", "After"], shown, _difference_cells, empty="Nothing differs.")


def _difference_cells(one: Difference) -> Sequence[object]:
    item = spaced(id_link(one.item), faint(excerpt(one.title, 50))) if one.item else "The log's settings"
    change = "Follows" if one.change == "computed" else sentence(one.change)
    if one.change in ("linked", "unlinked"):
        return (
            item,
            change,
            sentence(link_phrase(one.field or "", True)),
            id_link(exact(one.old)),
            id_link(exact(one.new)),
        )
    before, after = old_and_new(one.old, one.new) if one.field and one.change != "added" else ("", exact(one.new))
    return item, change, field_label(one.field or ""), before, after


def _new(visit: Visit) -> Form:
    inputs = [Input("name", "Name", required=True, hint="Design review 2"), reason("What it marks")]
    return Form(
        "New baseline", inputs, lambda values: visit.log.baseline(**values), "The baseline is named.", "Name it"
    )
