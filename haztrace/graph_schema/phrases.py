"""Words that every screen and report shares."""

import re
from collections.abc import Sequence

from haztrace.graph_schema.declared import KINDS, LINK_TYPES

SAFETY_CRITICAL_MARK = "SCI"
_ACRONYMS = re.compile(r"\b(sil|thr|mtthe|srac|ccf|ecn|psp|id)\b", re.IGNORECASE)
_STATED_LABELS = {
    "stated_initial_risk": "Initial risk in the worksheet",
    "stated_residual_risk": "Residual risk in the worksheet",
    "stated_status": "Status in the worksheet",
}


def kind_label(kind: str) -> str:
    """What people call an item of this kind."""
    return KINDS[kind].noun if kind in KINDS else kind


def field_label(name: str, kind: str = "") -> str:
    """What people call a field: the label in its declaration, or else its name in words."""
    declaring = [declared for declared in KINDS.values() if name in declared.fields]
    if kind in KINDS and name in KINDS[kind].fields:
        declaring = [KINDS[kind]]
    if declaring and declaring[0].fields[name].label:  # a later kind's label for a shared name is only its own
        return declaring[0].fields[name].label
    words = name.replace("_", " ")
    words = _ACRONYMS.sub(lambda word: word[0].upper(), words[:1].upper() + words[1:])
    return _STATED_LABELS.get(name, words)


def plural(noun: str) -> str:
    """The plural of an English noun, such as "Hazards", "Activities" or "Analyses"."""
    if noun.endswith("sis"):
        return noun.removesuffix("is") + "es"
    if noun.endswith(("s", "x", "ch", "sh")):
        return noun + "es"
    return re.sub(r"(?<=[^aeiou])y$", "ie", noun) + "s"


def link_phrase(link_type: str, from_its_start: bool) -> str:
    """How a link reads from one of its ends, such as "mitigates" or "mitigated by"."""
    if link_type not in LINK_TYPES:
        return link_type
    from_start, from_end = LINK_TYPES[link_type].phrases
    return from_start if from_its_start else from_end


def marked(name: str, is_safety_critical: bool) -> str:
    """The name, with the mark of a Safety Critical Item if it is one."""
    return f"{name} {SAFETY_CRITICAL_MARK}" if is_safety_critical else name


def counted(number: int, noun: str, plural: str = "") -> str:
    """A number with its noun, such as "1 hazard" or "1,200 hazards"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listing(names: Sequence[str], most: int = 8) -> str:
    """The first few, and how many more there are."""
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def moment(time: str | None) -> str:
    """An ISO time, to the minute."""
    return (time or "")[:16].replace("T", " ")
