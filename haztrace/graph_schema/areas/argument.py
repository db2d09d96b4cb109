"""The elements that people add to the safety argument. The rest of it is built from the log."""

from haztrace.errors import InputError
from haztrace.graph_schema.declarations import ANY, Field, Kind, LinkColumn, LinkType
from haztrace.graph_schema.text import excerpt, key

ELEMENT = "ArgumentElement"
GOAL, STRATEGY, SOLUTION = "goal", "strategy", "solution"
CONTEXT, ASSUMPTION, JUSTIFICATION = "context", "assumption", "justification"
COUNTER_GOAL, COUNTER_SOLUTION = "counter goal", "counter solution"
MODULE = "module"  # the heading of an imported file, which is no part of the argument
CONTEXT_TYPES = (CONTEXT, ASSUMPTION, JUSTIFICATION)
COUNTER_TYPES = (COUNTER_GOAL, COUNTER_SOLUTION)
ELEMENT_TYPES = (GOAL, STRATEGY, SOLUTION, *CONTEXT_TYPES, *COUNTER_TYPES, MODULE)

_SPELLINGS = {name.replace(" ", ""): name for name in ELEMENT_TYPES} | {
    "claim": GOAL,
    "evidence": SOLUTION,
    "challenge": COUNTER_GOAL,
    "counterclaim": COUNTER_GOAL,
    "counterevidence": COUNTER_SOLUTION,
}


def parse_element_type(text: str) -> str:
    """The type that the text names. A claim is a goal, and a challenge is a counter goal."""
    name = _SPELLINGS.get(key(text).replace("_", ""))
    if name is None:
        raise InputError(f"'{excerpt(text)}' is not a type of element. Use one of {', '.join(ELEMENT_TYPES[:-1])}.")
    return name


KINDS = (
    Kind(
        ELEMENT,
        "A claim, strategy, solution, context or challenge that a person adds to the safety argument",
        (
            Field("element_type", choices=ELEMENT_TYPES, parse=parse_element_type, label="Type of element"),
            Field("under_top_claim", choices=("yes", "no"), meaningful=False, label="Hangs under the top claim"),
            Field("defeated", choices=("yes", "no"), meaningful=False, label="Marked as defeated"),
            Field("module", meaningful=False),
            Field("gsn_id", meaningful=False, label="Id in its gsn2x file"),
            Field("gsn_attributes", meaningful=False, label="Other attributes in its gsn2x file"),
        ),
        computed=("state",),
        stands_alone=True,  # the rule `claim-detached` takes the place of `orphan`
        link_columns=(
            LinkColumn("argues_for", "ARGUES_FOR"),
            LinkColumn("cites", "CITES"),
            LinkColumn("challenges", "CHALLENGES"),
        ),
        report=None,
    ),
)
LINK_TYPES = (
    LinkType(
        "ARGUES_FOR",
        ((ELEMENT, f"{ELEMENT} System Hazard Cause Mitigation Requirement"),),
        ("argues for", "argued by"),
    ),
    LinkType("CITES", ((ELEMENT, ANY),), ("cites", "cited by")),
    LinkType("CHALLENGES", ((ELEMENT, ANY),), ("challenges", "challenged by"), can_be_suspect=False),
)
