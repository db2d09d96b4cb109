"""Readiness for service: what blocks it, the open SRACs, and the written notice to the customer."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from haztrace.analysis.hazards.scope import Scope
from haztrace.analysis.ordering import natural
from haztrace.analysis.programme.requirements import not_applied
from haztrace.analysis.rulebook import RULES
from haztrace.analysis.subgraph import reach
from haztrace.errors import InputError
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.phrases import counted, listing
from haztrace.queries.hazards.readiness import Blocker, Notice, Readiness, readiness
from haztrace.queries.hazards.sracs import Srac, sracs
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Facts, Mark, Paragraph, Section, Table, exact
from haztrace.reports.hazards.records import waiver_tables
from haztrace.reports.plain_words import plain, plain_points, rule_in_words, terms_table
from haztrace.reports.programme.decisions import decisions_table
from haztrace.reports.source import Content, Source

_FINDINGS = ("Findings", "Owner")
_SRACS = ("Condition", "Route", "Held by", "State")
_RISKS = ("Hazard", "Status", "Evidence", "Residual risk", "Why you are told", "Notice already given")


def content(source: Source, subjects: Sequence[str]) -> Content:
    if len(subjects) > 1:
        raise InputError(f"The readiness report is about one system, not {', '.join(subjects)}. Name one, or none.")
    result = readiness(source.transaction, subjects[0] if subjects else None)
    scope = Scope(source.log, result.system) if result.system else None
    conditions = [srac for srac in sracs(source.transaction, None, False) if scope is None or srac.id in scope]
    still_open = [srac for srac in conditions if not srac.accepted]
    product = source.named(result.system) or "every system in the log"
    open_sracs = Table("Open SRACs", _SRACS, [_srac(source, srac) for srac in still_open], "None is open.")
    return Content(
        f"For {product}",
        [
            Section("Summary", summary(result, len(still_open))),
            _findings_section(source, result.blockers, "Blockers", "Nothing blocks service."),
            Section("Open SRACs", [open_sracs]),
            Section("Waivers", waiver_tables(source, result.waived, "No blocker or recommendation is waived.")),
            Section("Safety programme", [decisions_table(source)]),
            _findings_section(source, result.advice, "Recommendations", "None."),
            Section("Terms used", [terms_table("undemonstrated")]),
            Section("Notice of residual risks", _notice(source, product, result.notices, conditions), new_page=True),
        ],
    )


def summary(result: Readiness, open_sracs: int) -> list[Block]:
    """The answer, the requirements that were not applied, and the kinds of blocker."""
    waived = f", given {counted(len(result.waived), 'waiver')}" if result.waived else ""
    answer = (
        Paragraph(
            f"Ready: the log shows nothing that blocks service{waived}. The duty holder makes the decision.", "good"
        )
        if result.ready
        else Paragraph(f"Not ready for service: {counted(len(result.blockers), 'blocker')}.", "bad")
    )
    figures = [
        ("Hazards", result.hazards),
        ("Closed", result.closed),
        ("Open SRACs", open_sracs),
        ("Risks to notify", len(result.notices)),
        ("Of those, not yet notified", sum(not notice.given for notice in result.notices)),
    ]
    in_words: list[list[Cell]] = []
    by_name: list[list[Cell]] = []
    for name, count in Counter(blocker.rule for blocker in result.blockers).items():
        in_words.append([rule_in_words(name), count, RULES[name].source])
        by_name.append([name, count, rule_in_words(name), RULES[name].source])
    by_rule = [
        Table("What blocks service", ["Kind of blocker", "Number", "Source"], in_words, only_in="pages"),
        Table("Blockers by rule", ["Rule", "Blockers", "Meaning", "Source"], by_name, only_in="workbook"),
    ]
    left_out = [Paragraph(not_applied(result.not_required), "warn")] if result.not_required else []
    return [answer, *left_out, Facts(figures), *by_rule, marks.CRITICAL_KEY]


def _findings_section(source: Source, findings: Sequence[Blocker], title: str, if_none: str) -> Section:
    """A workbook also has a row for each finding, to filter and to count."""
    rows: list[list[Cell]] = []
    for one in findings:
        message = source.without_names(plain(one.message))
        rows.append([marks.strong(source.marked(one.item)), message, one.owner or Mark("nobody", "quiet"), one.rule])
    each = Table(title, ["Item", "Finding", "Owner", "Rule"], rows, only_in="workbook")
    return Section(title, [each, *findings_tables(source, findings, title, if_none)])


def findings_tables(source: Source, findings: Sequence[Blocker], title: str, if_none: str) -> list[Block]:
    """A row for each hazard, in the order of the list, and then one for each other item."""
    by_item: dict[str, list[Blocker]] = defaultdict(list)
    for finding in findings:
        by_item[finding.item].append(finding)
    hazards = [_row(source, by_item[hazard]) for hazard in source.hazards if hazard in by_item]
    others = []
    for item in sorted(by_item.keys() - source.hazards.keys(), key=natural):
        others.append([*_row(source, by_item[item]), _hazards_affected(source, item)])
    return [
        Table(f"{title} by hazard", ["Hazard", *_FINDINGS], hazards, "" if others else if_none),
        Table(f"Other {title.lower()}", ["Item", *_FINDINGS, "Hazards affected"], others),
    ]


def _row(source: Source, findings: Sequence[Blocker]) -> list[Cell]:
    first = findings[0]
    points = source.without_names(plain_points(finding.message for finding in findings))
    return [marks.strong(source.named(first.item) or "The log"), points, first.owner or Mark("nobody", "quiet")]


def _hazards_affected(source: Source, item: str) -> str:
    above = reach([item], lambda below: source.log.graph.ends(below, links_with("impact")))
    return listing(sorted(above & source.hazards.keys(), key=natural))


def _srac(source: Source, srac: Srac) -> list[Cell]:
    return [
        source.named(srac.id),
        " \u2192 ".join(source.title(one) or one for one in srac.route),
        source.named(srac.holder),
        Mark(srac.state, "warn"),
    ]


def _notice(source: Source, product: str, notices: Sequence[Notice], conditions: Sequence[Srac]) -> list[Block]:
    opening = (
        "This is written notice of the hazards that are not resolved, or whose residual risk you must agree to or be "
        f"told of. It covers {product}, as the hazard log stood on {source.transaction.now():%Y-%m-%d}."
    )
    nodes = (source.log.graph.nodes[item] for item in dict.fromkeys(srac.id for srac in conditions))
    by_hazard = {notice.hazard: notice for notice in notices}
    risks = [_risk(source, by_hazard[hazard]) for hazard in source.hazards if hazard in by_hazard]
    stated = [[node.id, f"{node.title}\n{exact(node.fields.get('description'))}".strip()] for node in nodes]
    return [
        Paragraph("Draft, until it is signed and sent.", "quiet"),
        Facts([("To (the customer)", marks.BLANK), ("From", marks.BLANK), ("Reference", marks.BLANK)]),
        Paragraph(opening),
        Table("Risks", _RISKS, risks, "The log holds no such hazard."),
        *[marks.CRITICAL_KEY] * any(notice.safety_critical for notice in notices),
        Table("Conditions of safe use (SRACs)", ["SRAC", "Condition"], stated),
        marks.signatures("Issued by", "Acknowledged for the customer"),
    ]


def _risk(source: Source, notice: Notice) -> list[Cell]:
    hazard, given = source.hazards[notice.hazard], notice.given
    return [
        marks.titled(hazard),
        marks.status(hazard),
        marks.judged(hazard.verdict),
        marks.ranked_risk(source.log.matrix, hazard, "residual"),
        notice.reason,
        f"{given.time[:10]}, {given.party}, {given.reference}" if given else "no",
    ]
