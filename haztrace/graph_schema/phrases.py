"""Words that every screen and report shares."""

from collections.abc import Sequence

from haztrace.graph_schema.areas import LINK_TYPES

SAFETY_CRITICAL_MARK = "SCI"


def link_phrase(link_type: str, from_its_start: bool) -> str:
    """How a link reads from one of its ends, such as "mitigates" or "mitigated by"."""
    if link_type not in LINK_TYPES:
        return link_type
    from_start, from_end = LINK_TYPES[link_type].phrases
    return from_start if from_its_start else from_end


def marked(name: str, is_safety_critical: bool) -> str:
    return f"{name} {SAFETY_CRITICAL_MARK}" if is_safety_critical else name


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listing(names: Sequence[str], most: int = 8) -> str:
    """The first few, and how many more there are."""
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def moment(time: str | None) -> str:
    """An ISO time, to the minute."""
    return (time or "")[:16].replace("T", " ")
