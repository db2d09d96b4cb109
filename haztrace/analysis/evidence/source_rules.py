"""What an item's own source says about it, where that contradicts the log."""

import re
from collections.abc import Iterator
from functools import lru_cache

from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, key

_KINDS = (
    *("Hazard", "Cause", "Mitigation", "Barrier", "Requirement", "Test"),
    *("Function", "Component", "Document", "Assumption", "FaultEvent"),
)
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])")
_STATUS_FIELD = re.compile(
    r"(\w+_)?(status|life_?cycle|disposition)(_\w+)?|(\w+_)?(zustand|statut|[eé]tat|estado|stato)"
    r"|((stated|req_?if|foreign|object|item|req|requirement|workflow|approval|implementation|review)_)*state"
)
_FLAG_FIELD = re.compile(r"((req_?if|foreign|is)_)*(deleted|obsolete|rejected|withdrawn)")
_IMPLEMENTED_FIELD = re.compile(r"(is_)?implemented")
_WITHDRAWN = re.compile(
    r"(\d+_)?((marked|proposed)_(as|for)_|to_be_)?"
    r"(deleted?|deletion|removed|rejected|declined|refused|obsoleted?|deprecated|withdrawn|cancell?ed|superseded"
    r"|superceded|retired|descoped|de_scoped|dropped|abandoned|discarded|void|invalid|unimplemented"
    r"|(not|never)_?(yet_|to_be_)?implemented|(will_not|won_?t)_(be_)?(implement(ed)?|do|fix)"
    r"|no_longer_(valid|required|applicable|needed)"
    r"|gel(ö|oe?)scht|abgelehnt|verworfen|veraltet|obsolet|entfallen|entf(ä|ae?)llt|nicht_(umgesetzt|implementiert)"
    r"|supprim[eé]e?|rejet[eé]e?|obsol[eè]te|annul[eé]e?|non_impl[eé]ment[eé]e?)(_\w+)?"
)
_GONE = r"(intentionally )?(deleted|obsolete|withdrawn|void)"
_WITHDRAWN_TEXT = re.compile(rf"\s*({_GONE}\.?\s*$|[\[(<]{_GONE}[\])>])", re.IGNORECASE)


@rule(
    "source-withdrawn",
    "An item is in use, and its source says that it is deleted, rejected, obsolete or not implemented.",
    "The log must not contradict itself",
    needs=Needs.ITEM,
    each=_KINDS,
    blocks_service=True,
)
def source_withdrawn(log: LogSnapshot, node: Node) -> Iterator[str]:
    """A status only organises the work, so changing it makes no link suspect. These few say much more."""
    for name, value in sorted(node.fields.items()):
        if _says_withdrawn(name, value):
            yield (
                f"{node.kind} {node.id} is in use in the log, but its field '{name}' says '{excerpt(str(value))}'. "
                "Retire it, or correct that field."
            )


@source_withdrawn.also(needs=Needs.LINKS, each=("Mitigation", "Requirement", "Test"))
def text_withdrawn(log: LogSnapshot, node: Node) -> Iterator[str]:
    """A specification keeps the number of a deleted clause. That matters only if something rests on the clause."""
    if _WITHDRAWN_TEXT.match(node.title) and log.graph.ends(node.id, links_with("evidence")):
        yield (
            f"{node.kind} {node.id} is in use in the log, but it reads '{excerpt(node.title)}'. "
            "Retire it, or correct its title."
        )


def _says_withdrawn(name: str, value: object) -> bool:
    pattern = _withdrawn_values(name)
    return pattern is not None and pattern.fullmatch(_words(str(value)[:200])) is not None


@lru_cache(maxsize=4096)
def _withdrawn_values(name: str) -> re.Pattern[str] | None:
    field = _words(name)
    if _FLAG_FIELD.fullmatch(field):
        return re.compile("yes|y|true|x|1")
    if _IMPLEMENTED_FIELD.fullmatch(field):
        return re.compile("no|n|false")
    return _WITHDRAWN if _STATUS_FIELD.fullmatch(field) else None


def _words(text: str) -> str:
    return key(_CAMEL_CASE.sub(" ", text))
