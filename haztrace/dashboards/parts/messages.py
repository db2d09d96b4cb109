"""The log's messages in the words of the pages: a button in place of a command, and a box in place of an option."""

from collections.abc import Iterable

from haztrace.dashboards.parts.markup import bullets, notice
from haztrace.errors import Message, Term

# The button or page that does what a command does.
BUTTONS = {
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
# The label of the box that does what an option does.
BOXES = {
    "why": "Reason",
}


def page_text(message: str) -> str:
    """A message as a page says it. Only its terms change, so text that a user typed stays as it is."""
    if not isinstance(message, Message):
        return message
    return "".join(_name_of(part) if isinstance(part, Term) else part for part in message.parts)


def _name_of(term: Term) -> str:
    if term.kind == "field":
        return term.name.replace("_", " ")
    if term.kind == "terminal":
        return term.name
    labels = BUTTONS if term.kind == "command" else BOXES
    return f"\u201c{labels[term.name]}\u201d" if term.name in labels else term.text


def points(messages: Iterable[str]) -> object:
    """Messages as a list with bullets, each once."""
    return bullets(dict.fromkeys(map(page_text, messages)))


def warn(messages: Iterable[str]) -> None:
    """Show warnings, if there are any."""
    listed = list(messages)
    if listed:
        notice(points(listed), "warn")
