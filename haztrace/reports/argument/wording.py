"""The argument's states, texts and gaps, as its drawing, its page and the safety case give them."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from haztrace.analysis.argument.states import WORST_FIRST, State
from haztrace.graph_schema.areas.argument import CONTEXT_TYPES
from haztrace.queries.argument.results import Argument, ArgumentElement
from haztrace.reports.document import Tone
from haztrace.reports.plain_words import plain

STATE_TONES: dict[State, Tone] = {"defeated": "bad", "undeveloped": "warn", "stale": "doubt", "supported": "good"}
MEANINGS: dict[State, str] = {
    "defeated": "There is evidence against it, or against something that it rests on.",
    "undeveloped": "Work on it, or on something that it rests on, is still to do.",
    "stale": "Something has changed since it was shown.",
    "supported": "The log shows no gap in it, or in anything that it rests on.",
}
_QUOTING_FINDINGS = ("CSn:", "C:outstanding:")


class OwnGap(NamedTuple):
    """A reason, at the element where it starts."""

    element: ArgumentElement
    reason: str


def state_in_words(element: ArgumentElement) -> str:
    """Nothing for a context with no gap, since a context claims nothing."""
    if element.challenges:
        return "answered" if element.state == "supported" else "defeater"
    if element.type in CONTEXT_TYPES and element.state == "supported":
        return ""
    return element.state


def text_of(element: ArgumentElement) -> str:
    """A finding's advice on commands is left out. What people wrote stays as it is."""
    return plain(element.text) if element.id.startswith(_QUOTING_FINDINGS) else element.text


def standing(claim: ArgumentElement) -> str:
    """A sentence in which a claim that is not supported cannot be read as a fact."""
    return f"The claim \u201c{claim.text.removesuffix('.')}\u201d is {claim.state}."


def tally(elements: Iterable[ArgumentElement]) -> str:
    """Such as "2 defeated, 5 supported"."""
    counts = Counter(element.state for element in elements)
    return ", ".join(f"{counts[state]:,} {state}" for state in WORST_FIRST if counts[state])


def own_gaps(argument: Argument) -> list[OwnGap]:
    """Each reason once, with the worst elements first."""
    elements = argument.by_id()
    starts: dict[str, ArgumentElement] = {}
    lowest: dict[str, ArgumentElement] = {}  # in a loop, every element has the reason from another
    for element in argument:
        below = () if element.challenges else element.children
        inherited = {reason for child in below for reason in elements[child].reasons}
        for reason in element.reasons:
            lowest[reason] = element
            if reason not in inherited:
                starts.setdefault(reason, element)
    gaps = [OwnGap(starts.get(reason, element), reason) for reason, element in lowest.items()]
    return sorted(gaps, key=lambda gap: WORST_FIRST.index(gap.element.state))
