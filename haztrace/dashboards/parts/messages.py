"""The log's messages in the words of the pages: a button in place of a command, and a box in place of an option."""

from collections.abc import Iterable

from haztrace.dashboards.parts.markup import bullets, notice
from haztrace.errors import Message, Term

# The button or page that does what a command does.
BUTTONS = {
    "accept": "Accept",
    "agree": "Record agreement",
    "assess": "Sign an opinion",
    "assign": "Assign",
    "backup": "Back up",
    "baseline": "New baseline",
    "baselines": "Baselines",
    "case list": "Monitoring",
    "case show": "Monitoring",
    "case withdraw": "Withdraw",
    "change amend": "Amend",
    "change approve": "Approve",
    "change assess": "Assess",
    "change implement": "Implement",
    "change list": "Changes",
    "change reject": "Reject",
    "change show": "Edits and progress",
    "change significance": "Assess",
    "change verify": "Verify",
    "change what-if": "Before and after",
    "check": "Findings",
    "close": "Close a finding",
    "diff": "Baselines",
    "factor": "Convert a unit",
    "feedback": "Feed back",
    "fta": "Fault trees",
    "history": "History",
    "identification": "Record an identification",
    "import": "Import",
    "issued list": "Issued reports",
    "link": "Link",
    "list": "All items",
    "list hazards": "Hazard log",
    "notify": "Record written notice",
    "occurrence list": "Monitoring",
    "occurrence match": "Match",
    "people list": "People",
    "people set": "Give roles",
    "query": "Cypher",
    "readiness": "Readiness",
    "register": "Register",
    "reinstate": "Reinstate",
    "reopen": "Reopen",
    "restore": "Restore a backup",
    "review": "Suspect links",
    "safety-class": "Safety class",
    "search": "Find an id or words",
    "show": "Links",
    "srac export": "Export a condition",
    "srac pass": "Pass on",
    "transfer offer": "Offer to another organisation",
    "waive": "Waive",
}
# The box that does what an option does, by the first words of its label.
BOXES = {
    "attendee": "Who took part",
    "conditions": "Conditions",
    "date": "Date",
    "encoding": "Encoding",
    "file": "File",
    "location": "Where it is kept",
    "mapping": "How it is read",
    "method": "Method",
    "outcome": "Result",
    "overwrite": "Overwrite",
    "prefix": "Prefix",
    "ran-on": "Units that were tested",
    "reason": "Reason",
    "reference": "Reference",
    "revision": "Revision",
    "role": "Role",
    "roll-over": "A report is due after",
    "sha256": "SHA-256",
    "sheet": "Read it as",
    "target": "Target per hour",
    "to": "To",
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
