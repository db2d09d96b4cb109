"""The log's messages, which it shares with the command line, reworded for someone who has no terminal."""

import re
from collections.abc import Iterable

from haztrace.dashboards.parts.markup import bullets, notice
from haztrace.graph_schema.kinds import KINDS

# The button or page that stands for a command, by the command's first words.
_PLACES = {
    "accept": "Accept",
    "agree": "Record agreement",
    "assign": "Assign",
    "case withdraw": "Withdraw",
    "case": "Monitoring",
    "change amend": "Amend",
    "change approve": "Approve",
    "change assess": "Assess",
    "change implement": "Implement",
    "change show": "Edits and progress",
    "change verify": "Verify",
    "change what-if": "Before and after",
    "check": "Findings",
    "fta": "Fault trees",
    "identification": "Record an identification",
    "import": "Import",
    "link": "Link",
    "list": "All items",
    "notify": "Record written notice",
    "people": "People",
    "readiness": "Readiness",
    "register": "Register",
    "reinstate": "Reinstate",
    "reopen": "Reopen",
    "safety-class": "Safety class",
    "search": "Find an id or words",
    "srac export": "Export a condition",
    "srac pass": "Pass on",
}
_COMMAND = re.compile(rf"`haztrace ({'|'.join(_PLACES)})(?: [^`]*)?`")
_FIELD_NAMES = sorted({name for kind in KINDS.values() for name in kind.fields if "_" in name})
_FIELD = re.compile(rf"(?<= )({'|'.join(_FIELD_NAMES)})(?=[ ,.]|$)")


def reworded(message: str) -> str:
    message = _COMMAND.sub(lambda command: f"\u201c{_PLACES[command[1]]}\u201d", message)
    return _FIELD.sub(lambda name: name[0].replace("_", " "), message)


def points(messages: Iterable[str]) -> object:
    return bullets(map(reworded, dict.fromkeys(messages)))


def warn(messages: Iterable[str]) -> None:
    if listed := list(messages):
        notice(points(listed), "warn")
