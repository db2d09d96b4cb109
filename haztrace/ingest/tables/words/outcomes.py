"""How lists and trace matrices word a test's result. A pass must say nothing else; a failure may explain itself."""

import re

from haztrace.graph_schema.text import key
from haztrace.graph_schema.values import OUTCOMES
from haztrace.ingest.tables.words.spelling import unaccented

_SHORTHAND = {
    "fail": ("f", "ng", "nc", *"\u2717\u2718\u274c"),
    "skip": ("blocked", "not_tested", "not_executed", "nicht_durchgefuhrt", "non_execute", "non_teste"),
    "pass": ("p", "i_o", "io", "erfolgreich", "reussi", "succes", "conforme"),
}
_BY_SPELLING = {
    word: outcome for outcome, words in OUTCOMES.items() for word in (outcome, *words, *_SHORTHAND.get(outcome, ()))
}
_FAILURE = re.compile(
    r"\b(?:fail(?:ed)?(?![ -]?safe)|not (?:passed|ok)|n[./]? ?ok|ko|n\.? ?i\.? ?o|fehlgeschlagen|echec|echoue"
    r"|nicht (?:bestanden|erfolgreich|ok)|non[ -](?:conforme|ok))\b"
)


def outcome_of(cell: str) -> str:
    """Empty if the cell does not plainly say."""
    text = unaccented(cell)
    if _FAILURE.search(text):
        return "fail"
    return "" if "?" in text else _BY_SPELLING.get(key(text) or text, "")
