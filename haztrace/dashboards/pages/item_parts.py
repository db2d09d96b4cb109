"""What the page of any item shows: its name, fields, links, gaps and history."""

from collections.abc import Collection, Sequence
from functools import partial

from markupsafe import Markup

from haztrace.dashboards.pages import item_forms
from haztrace.dashboards.parts.comparing import old_and_new
from haztrace.dashboards.parts.forms import action
from haztrace.dashboards.parts.markup import (
    badge,
    critical,
    facts,
    faint,
    id_link,
    join,
    lines,
    link,
    named,
    notice,
    outcome,
    section,
    show,
    spaced,
    tag,
    verdict,
    whole,
)
from haztrace.dashboards.parts.messages import page_text
from haztrace.dashboards.parts.risk import ranks
from haztrace.dashboards.parts.tables import grid, paged, table
from haztrace.dashboards.parts.words import rule_label, sentence
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.kinds import KINDS, PLACEHOLDER, field_named
from haztrace.graph_schema.links import LINK_TYPES, links_with
from haztrace.graph_schema.phrases import field_label, kind_label, link_phrase, moment
from haztrace.queries.results import Details, Event, Finding, Item, Link
from haztrace.queries.views import natural
from haztrace.reports.document import exact

_BOOKKEEPING = links_with("record")  # the pages show these records in their own way
_ACTIONS = {
    "link": "Linked",
    "unlink": "Unlinked",
    "review": "Reviewed",
    "retire": "Retired",
    "reinstate": "Reinstated",
}


def title(item: Item, *marks: object) -> None:
    above = spaced(faint(kind_label(item.kind)), id_link(item.id), critical(item.safety_critical))
    below = tag("div", join(tag("span", mark) for mark in marks if mark), "marks")
    show(lines(above, tag("h1", item.title or item.id, "title"), below))
    if item.retired:
        notice("This item is retired, so verdicts and checks ignore it.", "warn")
    elif PLACEHOLDER in item.fields:
        notice("A file cites this id, but the item itself is not in the log yet. Import it, or enter it.", "warn")


def elsewhere(item: Item) -> Markup:
    return join([link("Trace", "trace", id=item.id), link("Impact of changing it", "impact", ids=item.id)], " \u00b7 ")


def edit_buttons(visit: Visit, details: Details) -> None:
    item = details.item
    if not visit.may_edit or KINDS[item.kind].managed:
        return
    if item.retired:
        return action("Reinstate", lambda: item_forms.retirement(visit, item), icon="undo")
    if PLACEHOLDER in item.fields:
        action("Enter it", lambda: item_forms.new_item(visit, item.kind, item.id), icon="edit")
    else:
        action("Edit", lambda: item_forms.Draft(visit, item.id).form(), icon="edit")
    action("Link", lambda: item_forms.new_link(visit, item), icon="add_link")
    if any(not LINK_TYPES[one.type].managed for one in details.links):
        action("Unlink", lambda: item_forms.remove_link(visit, details), icon="link_off")
    action("Retire", lambda: item_forms.retirement(visit, item), icon="archive")


def field_facts(visit: Visit, item: Item, names: Collection[str]) -> list[tuple[object, object]]:
    def spelt_out(name: str) -> str:
        scale, text = field_named(item.kind, name).type, exact(item.fields[name])
        return ranks(visit.matrix, scale).get(text, text) if scale in ("severity", "frequency") else text

    return [(field_label(name), spelt_out(name)) for name in names if name in item.fields and name != PLACEHOLDER]


def fields(visit: Visit, item: Item) -> None:
    if known := field_facts(visit, item, item.fields):
        facts(*known)


def links(visit: Visit, details: Details) -> None:
    own = details.item.id

    def other_end(one: Link) -> str:
        return one.to_id if one.from_id == own else one.from_id

    def draw(page: Sequence[Link]) -> None:
        others = visit.items(map(other_end, page))
        rows = []
        for one in page:
            other = others[other_end(one)]
            suspect = link(badge("Suspect link", "old"), "suspects", id=own) if one.suspect else ""
            marks = badge("Retired") if other.retired else spaced(state_of(other), suspect)
            relation = whole(sentence(link_phrase(one.type, one.from_id == own)))
            rows.append((relation, named(other), faint(kind_label(other.kind)), marks))
        show(grid(["Relation", "Item", "Kind", "State"], rows))

    order = {name: position for position, name in enumerate(LINK_TYPES)}
    shown = [one for one in details.links if one.type not in _BOOKKEEPING]
    shown.sort(key=lambda one: (order[one.type], one.from_id == own, natural(other_end(one))))
    section("Links")
    paged("links", shown, draw, empty="It is linked to nothing yet.", size=25)


def state_of(item: Item) -> Markup:
    return outcome(item.fields.get("outcome")) if item.kind == "TestRun" else verdict(item.verdict)


def gaps(reasons: Sequence[Finding]) -> None:
    if reasons:
        section("Why it is not verified")
        table(
            ["Finding", "Where", "Reason"],
            reasons,
            lambda gap: (rule_label(gap.rule), id_link(gap.item), page_text(gap.message)),
            size=15,
        )


def history(visit: Visit, item: Item) -> None:
    events = [event for event in visit.ask(visit.log.history, item.id) if not _is_bookkeeping(event)]
    events.sort(key=lambda event: -event.entry)
    table(["When (UTC)", "Who", "What", "Before", "After", "Why"], events, partial(_event_cells, item))


def _is_bookkeeping(event: Event) -> bool:
    return any(f" {link_type} " in (event.link or "") for link_type in _BOOKKEEPING)


def _event_cells(item: Item, event: Event) -> Sequence[object]:
    when, why = whole(moment(event.time)), lines(event.why, faint(event.source))
    if event.field and event.item != item.id:  # of the record of a step, and not of this item
        return when, event.who, "Step" if event.field == "title" else "Remark", "", exact(event.new), why
    if event.field:
        before, after = old_and_new(event.old, event.new)
        return when, event.who, field_label(event.field), "" if event.action == "add" else before, after, why
    return when, event.who, _ACTIONS.get(event.action, "Entered"), "", event.link, why
