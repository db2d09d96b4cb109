"""Results other than traces, for people."""

from collections import Counter
from datetime import datetime
from itertools import groupby

from rich.text import Text

from haztrace.cli import screen
from haztrace.cli.evidence.trace_view import marked_id, phrase
from haztrace.graph_schema.declarations import Kind
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.phrases import SAFETY_CRITICAL_MARK, counted
from haztrace.queries.results import Details, Event, Finding, Item, QueryResult
from haztrace.queries.rows import Json, Rows

_LISTED_FIELDS = ("status", "version", "location", "outcome", "date")


def print_items(items: Rows[Item]) -> None:
    if not items:
        screen.say("None found.")
        return
    rows = [_for_people(item) for item in items]
    kinds = {item.kind for item in items}
    wanted = ["kind", "verdict"] if len(kinds) > 1 else _columns_of(KINDS[kinds.pop()])
    names = ["id", "title", *(name for name in wanted if any(row.get(name) for row in rows))]
    screen.table(
        [name.replace("_", " ").capitalize() for name in names],
        ([row.get(name) for name in names] for row in rows),
        wrap=["Title"],
    )
    key = f". {SAFETY_CRITICAL_MARK}: Safety Critical Item" if any(item.safety_critical for item in items) else ""
    screen.say("", counted(len(items), "item") + key)


def _columns_of(kind: Kind) -> list[str]:
    """A kind that reports show as a plain table is listed with all its fields. Others show the main ones."""
    if kind.report:
        return ["verdict", *(field.name for field in kind.own_fields)]
    return ["initial_risk", "residual_risk", "verdict", *_LISTED_FIELDS]


def print_details(details: Details) -> None:
    item = details.item
    fields = [(name, "not assessed" if value is None else value) for name, value in _for_people(item).items()]
    fields += [("needs review", reason) for reason in item.needs_review]
    screen.table(["Field", "Value"], fields, wrap=["Value"])
    items = {other.id: other for other in details.items}
    rows = []
    for link in details.links:
        other = items[link.to_id if link.from_id == item.id else link.from_id]
        state = ""
        if other.retired:
            state = "retired"
        elif link.suspect:
            state = "suspect"
        rows.append((phrase(link, item.id), link.type, marked_id(other), other.title, state))
    if rows:
        screen.say("")
        screen.table(["Link", "Type", "Item", "Title", "Note"], sorted(rows), wrap=["Title"])


def print_findings(findings: Rows[Finding]) -> None:
    for rule, group in groupby(findings, key=lambda finding: finding.rule):
        messages = [finding.message for finding in group]
        screen.say(Text(f"{rule} ({len(messages)})", "bold"))
        screen.say(Text("\n".join(f"  {screen.text(message)}" for message in messages)), "")
    screen.say(f"{counted(len(findings), 'finding')}." if findings else "No gaps found.")


def print_history(events: Rows[Event]) -> None:
    for _, group in groupby(events, key=lambda event: event.entry):
        entry = list(group)
        first = entry[0]
        when = f"{datetime.fromisoformat(first.time):%Y-%m-%d %H:%M %z}"
        screen.say(screen.text(f"Entry {first.entry}  {when}  {first.who}  {first.why}", "bold"))
        lines = []
        for heading, steps in groupby(entry, key=_what_happened):
            lines.append(f"  {screen.text(heading)}")
            lines += [f"    {screen.text(_field_change(event))}" for event in steps if event.field]
        screen.say(Text("\n".join(lines)))


def print_query(result: QueryResult) -> None:
    from haztrace.queries.adhoc import shown_value

    screen.table(result.columns, ([shown_value(row[column]) for column in result.columns] for row in result.rows))
    screen.say("", counted(len(result.rows), "row"))


def print_verdict_counts(hazards: Rows[Item]) -> None:
    counts = Counter(str(hazard.verdict) for hazard in hazards)
    parts = [
        Text.assemble(f"{counts[name]} ", screen.verdict(name)) for name in screen.VERDICT_STYLES if name in counts
    ]
    screen.say(Text.assemble(f"{counted(len(hazards), 'hazard')}: ", Text(", ").join(parts)))


def _for_people(item: Item) -> Json:
    row = {name: value for name, value in item.to_json().items() if name not in ("safety_critical", "needs_review")}
    row["id"] = marked_id(item)
    if item.verdict:
        row["verdict"] = screen.verdict(item.verdict)
    if item.needs_review:
        row["status"] = f"{item.status} (needs review)"
    return row


def _what_happened(event: Event) -> str:
    return f"{event.action} {event.link or event.item}" + (f"  ({event.source})" if event.source else "")


def _field_change(event: Event) -> str:
    old, new = (f"'{screen.text(value)}'" if value is not None else "empty" for value in (event.old, event.new))
    return f"{event.field}: {old} -> {new}" if event.action == "edit" else f"{event.field}: {new}"
