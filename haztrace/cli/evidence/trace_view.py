"""A trace as a tree."""

from collections.abc import Mapping

from rich.console import Console
from rich.text import Text

from haztrace.cli import screen
from haztrace.graph_schema.phrases import link_phrase, marked
from haztrace.graph_schema.text import excerpt
from haztrace.queries.results import Item, Link, Trace, branches_above, branches_below

_DEEPEST_INDENT = 12
_TITLE_LENGTH = 200


def phrase(link: Link, seen_from: str) -> str:
    return link_phrase(link.type, from_its_start=link.from_id == seen_from)


def marked_id(item: Item) -> str:
    return marked(item.id, item.safety_critical)


def print_trace(trace: Trace) -> None:
    items = {item.id: item for item in trace.items}
    root = items[trace.id]
    screen.say(Text.assemble(screen.text(f"{root.kind} {marked_id(root)}", "bold"), "  ", screen.text(root.title)))
    if root.kind == "Hazard":
        screen.say(f"Risk: {root.initial_risk or 'not assessed'}; residual: {root.residual_risk or 'not assessed'}")
    if root.retired:
        screen.say("It is retired, so it has no verdict and counts for nothing.")
    elif not trace.links:
        screen.say("It is linked to nothing.")
    for heading, branches in (("Above it", branches_above(trace)), ("Below it", branches_below(trace))):
        if trace.id in branches:
            screen.say("", Text(heading, "bold"))
            _print_tree(trace.id, branches, items)
    if trace.verdict:
        screen.say("", Text.assemble(("Verdict: ", "bold"), screen.verdict(trace.verdict)))
    if "no_mitigation_reason" in root.fields:
        screen.say(f"No mitigation is needed because: {root.fields['no_mitigation_reason']}")
    out = screen.console()
    for reason in trace.reasons:
        _print_hanging(out, "  - ", "    ", screen.text(reason.message))


def _print_tree(root: str, branches: Mapping[str, list[tuple[Link, str]]], items: Mapping[str, Item]) -> None:
    """Each item is opened once, however many ways lead to it."""
    out = screen.console()
    fork, corner, bar = (
        ("|- ", "`- ", "|  ") if out.options.ascii_only else ("\u251c\u2500 ", "\u2514\u2500 ", "\u2502  ")
    )
    opened = {root}
    mitigated = {link.to_id for steps in branches.values() for link, _ in steps if link.type == "MITIGATES"}
    stack = [(root, "", list(reversed(branches[root])))]
    while stack:
        parent, indent, waiting = stack[-1]
        if not waiting:
            stack.pop()
            continue
        link, child = waiting.pop()
        has_branches, is_new = child in branches, child not in opened
        label = _label(link, parent, items[child], has_branches and not is_new, is_mitigated=child in mitigated)
        if len(stack) > _DEEPEST_INDENT:
            label = Text.assemble(screen.text(f"(under {parent})", "dim"), " ", label)
        inner = indent + (bar if waiting else "   ")
        opens = has_branches and is_new
        _print_hanging(out, indent + (fork if waiting else corner), inner + (bar if opens else "   "), label)
        if opens:
            opened.add(child)
            stack.append((child, inner if len(stack) < _DEEPEST_INDENT else indent, list(reversed(branches[child]))))


def _label(link: Link, parent: str, item: Item, see_above: bool, is_mitigated: bool) -> Text:
    if item.kind == "TestRun" and link.type == "RESULT_OF":
        outcome = str(item.fields["outcome"])
        when = str(item.fields["date"]).replace("T", " ")
        return Text.assemble(("latest run ", "dim"), (outcome, "green" if outcome == "pass" else "red"), f" on {when}")
    parts = [Text(phrase(link, parent), "dim")]
    if item.kind == "Hazard" and link.type == "CAUSES":
        parts.append(Text("hazard", "dim"))
    parts.append(screen.text(marked_id(item), "bold"))
    if item.kind == "Cause" and item.verdict and not is_mitigated:
        parts.append(Text("[no mitigation of its own]"))
    elif item.verdict:
        parts.append(Text.assemble("[", screen.verdict(item.verdict), "]"))
    if link.suspect:
        parts.append(Text("[suspect link]", screen.VERDICT_STYLES["stale"]))
    if see_above:
        parts.append(Text("(see above)", "dim"))
    elif item.title != item.id:
        parts.append(screen.text(excerpt(item.title, _TITLE_LENGTH) or "(no title)"))
    return Text(" ").join(parts)


def _print_hanging(out: Console, first: str, rest: str, label: Text) -> None:
    for number, line in enumerate(label.wrap(out, max(30, out.width - len(rest)))):
        line.rstrip()
        out.print(Text.assemble((rest if number else first, "dim"), line), soft_wrap=True)
