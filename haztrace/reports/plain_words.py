"""The log's messages and terms, for a reader who has never used haztrace.

A waiver stores its finding's message word for word, so messages are put into these words only as they are shown.
"""

import re
from collections.abc import Iterable

from haztrace.analysis.rulebook import RULES
from haztrace.errors import Message, Term, in_terminal
from haztrace.graph_schema.declared import KINDS, LINK_TYPES
from haztrace.graph_schema.phrases import SAFETY_CRITICAL_MARK, link_phrase
from haztrace.reports import marks
from haztrace.reports.document import Cell, Table

_HOW = "\0"  # stands for a command or an option, which says how to do something; no text in a log has it
_COMMAND = re.compile(in_terminal("`haztrace [^`]*`"))  # in a stored message, which has no terms
_WITH_A_COMMAND = re.compile(f",? with {_HOW}")
_CLAUSE_END = re.compile(r"(?<=[.;]) ")
_FIELDS = sorted({name for kind in KINDS.values() for name in kind.fields if "_" in name})
_FIELD = re.compile(rf"(?<![\w.-])({'|'.join(_FIELDS)})(?![\w-])")
_LINK_TYPE = re.compile(rf"(?<= )({'|'.join(LINK_TYPES)})(?![\w-])")
_TERMS = {
    SAFETY_CRITICAL_MARK: "Safety Critical Item: a hazard whose severity makes it critical under the risk matrix.",
    "SRAC": "Safety-related application condition: a condition that one system passes to the system that uses it.",
    "failed": "Of evidence: a test that the hazard depends on has failed.",
    "incomplete": "Of evidence: a mitigation, a requirement, a test or a result is missing.",
    "stale": "Of evidence: it is out of date. For example, a requirement changed after its test passed.",
    "verified": "Of evidence: all of it is there, has passed, and is up to date.",
    "open": "Of a hazard: nobody is assigned to it yet.",
    "assigned": "Of a hazard: somebody is assigned to resolve it.",
    "pending": "Of a hazard: its resolution is submitted for review.",
    "controlled": "Of a hazard: its resolution is in a named release, or it was transferred. It is not yet closed.",
    "closed": "Of a hazard: its closure is approved.",
    "undemonstrated": "Of a rate in service: it is not above its limit, but more hours are needed to show that.",
    "suspect link": "A link between two items, one of which has changed since anybody reviewed the link.",
    "waiver": "An approver's recorded decision to accept one finding, with the reason.",
}


def plain(message: str) -> str:
    """Fields and links are named in words, and the advice on which command to type is left out."""
    parts = message.parts if isinstance(message, Message) else (message,)
    text = "".join(_name_of(part) if isinstance(part, Term) else part for part in parts)
    text = _without_commands(_COMMAND.sub(_HOW, text))
    text = _FIELD.sub(lambda found: marks.field_in_words(found[0]), text)
    return _LINK_TYPE.sub(_link_in_words, text)


def plain_points(messages: Iterable[str]) -> str:
    """Each message once, with bullets if there are several."""
    return marks.bullets(map(plain, messages))


def rule_in_words(name: str) -> str:
    """What the rule finds."""
    if name not in RULES:
        return marks.label(name.replace("-", " "))
    return plain(RULES[name].summary).replace("`", "")


def terms_table(*left_out: str) -> Table:
    """The words that a report uses in a special sense."""
    rows: list[list[Cell]] = []
    for term, meaning in _TERMS.items():
        if term not in left_out:
            rows.append([marks.judged(term), meaning])
    return Table("Terms used", ["Term", "Meaning"], rows)


def _name_of(term: Term) -> str:
    if term.kind == "field":
        return marks.field_in_words(term.name)
    return term.name if term.kind == "terminal" else _HOW


def _link_in_words(found: re.Match[str]) -> str:
    """A word in capitals may be the user's own, unless the message is about a link."""
    is_link = "_" in found[0] or "link" in found.string
    return link_phrase(found[0], from_its_start=True) if is_link else found[0]


def _without_commands(text: str) -> str:
    if _HOW not in text:
        return text
    first, *others = _CLAUSE_END.split(_WITH_A_COMMAND.sub("", text))
    kept = " ".join([first.replace(_HOW, "haztrace"), *(clause for clause in others if _HOW not in clause)])
    return kept.removesuffix(";") + "." if kept.endswith(";") else kept
