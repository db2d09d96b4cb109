"""Words that every screen and report shares."""

from collections.abc import Sequence

SAFETY_CRITICAL_MARK = "SCI"

# How a link reads from its start, and from its end.
_PHRASES = {
    "CAUSES": ("causes", "caused by"),
    "LEADS_TO": ("leads to", "follows from"),
    "ARISES_IN": ("arises in", "gives rise to"),
    "MITIGATES": ("mitigates", "mitigated by"),
    "IMPLEMENTS": ("implements", "implemented by"),
    "REFINES": ("refines", "refined by"),
    "VERIFIES": ("verifies", "tested by"),
    "RESULT_OF": ("result of", "has run"),
    "RAN_ON": ("ran on", "used in"),
    "SATISFIES": ("satisfies", "allocated to"),
    "PERFORMS": ("performs", "performed by"),
    "FAILS_AS": ("fails as", "failure of"),
    "PART_OF": ("part of", "contains"),
    "INSTANCE_OF": ("instance of", "installed as"),
    "SUPPORTS": ("supports", "supported by"),
    "CHANGES": ("changes", "changed by"),
    "OCCURRENCE_OF": ("occurrence of", "occurred as"),
    "INVOLVES": ("involves", "involved in"),
    "RELATES_TO": ("relates to", "related from"),
    "MODELLED_BY": ("modelled by", "models"),
    "INPUT_OF": ("input of", "has input"),
    "TOP_EVENT_OF": ("top event of", "has fault tree"),
    "EXPOSURE_OF": ("exposure of", "has exposure"),
    "CASE_OF": ("case of", "has case"),
    "ANSWERS": ("answers", "answered by"),
    "EXAMINED": ("examined", "examined in"),
    "IDENTIFIED": ("identified", "identified in"),
    "STEP_OF": ("step of", "step"),
    "LISTED_UNDER": ("listed under", "lists"),
    "INSTALLATION_OF": ("earlier installation of", "was installed as"),
    "EDIT_OF": ("edit of", "proposes"),
    "PROGRESS_OF": ("step of", "has step"),
    "GUARDS": ("guards", "guarded by"),
    "PREVENTS": ("prevents", "prevented by"),
    "LIMITS_TO": ("limits the harm to", "milder outcome of"),
}


def link_phrase(link_type: str, from_its_start: bool) -> str:
    words = link_type.lower().replace("_", " ")
    return _PHRASES.get(link_type, (words, f"{words} (from)"))[not from_its_start]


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
