"""What a rule is, and how one is declared. Rule names are public and never change."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import Flag, auto
from types import ModuleType
from typing import Any, Literal, NamedTuple, TypedDict, Unpack

from haztrace.analysis.programme.requirements import RequirementName
from haztrace.graph_schema.records import Node

Verdict = Literal["failed", "incomplete", "stale", "verified"]
WORST_FIRST: tuple[Verdict, ...] = ("failed", "incomplete", "stale", "verified")
ClaimState = Literal["defeated", "undeveloped", "stale"]
View = Literal["readiness", "closing", "trace"]


class Needs(Flag):
    """What a rule must see of the graph to judge an item. Join several with `|`."""

    ITEM = auto()  # its own fields
    STEPS = auto()  # what people have recorded about it
    LINKS = auto()  # all its links, and the items at their other ends
    EVIDENCE = auto()  # all that lies below it, and whatever the verdicts of those items depend on
    PARENTS = auto()  # with EVIDENCE: the requirements from which those below it are derived
    PLACES = auto()  # the functions and systems in which it lies, at any depth
    FAULT_TREES = auto()  # every tree that it is in or is linked to, and the items linked to their events
    WHOLE_LOG = auto()


class Effects(TypedDict, total=False):
    """The keywords of a declaration. `Rule` explains them."""

    verdict: Verdict
    blocks_service: bool
    blocks_closing: bool
    waivable: bool
    only_in: View | None
    required_by: RequirementName | None
    claim_state: ClaimState | None


RuleFunction = Callable[..., Iterable[Any]]


@dataclass(frozen=True, eq=False)
class Rule:
    """A declaration and its function. `@rule` makes one."""

    name: str
    summary: str  # what is wrong, in one sentence
    source: str  # the standard or the principle behind it
    needs: Needs
    function: RuleFunction = field(repr=False)
    verdict: Verdict = "verified"  # the best that the item, and all that rests on it, can be
    blocks_service: bool = False
    blocks_closing: bool = False  # it bars the approval of the hazard too, and no waiver lifts that
    waivable: bool = True
    only_in: View | None = None  # set where `check` does not report it, to say what does
    required_by: RequirementName | None = None  # it finds nothing until the log adopts this requirement
    claim_state: ClaimState | None = None  # what it makes of a claim in the argument, if not what its verdict does
    each: tuple[str, ...] = ()  # the kinds of item that the function is called with, if any
    is_further_case: bool = False  # of a rule that is declared elsewhere

    def __post_init__(self) -> None:
        if self.required_by and (self.blocks_closing or self.verdict != "verified"):
            raise ValueError(f"Adopting a requirement changes no verdict or status, so {self.name} cannot.")

    def applies(self, adopted: Collection[str]) -> bool:
        """Whether it counts in a log that has adopted these requirements."""
        return self.required_by is None or self.required_by in adopted

    @property
    def area(self) -> str:
        """The folder of analysis/ in which it is declared."""
        return self.function.__module__.split(".")[2]

    def also(
        self, *, needs: Needs, each: str | tuple[str, ...] = (), **effects: Unpack[Effects]
    ) -> Callable[[RuleFunction], "Rule"]:
        """Declare a further case of this rule, under the same name, with its own function, needs and effects."""
        kinds = (each,) if isinstance(each, str) else each
        case = replace(self, needs=needs, each=kinds, is_further_case=True, **effects)
        return lambda function: replace(case, function=function)

    def find(self, log: Any) -> Iterator["Finding"]:
        """Call the function on a snapshot."""
        if self.required_by and not self.applies(log.adopted):
            return
        if not self.each:
            for item, message in self.function(log):
                yield Finding(self, item, message)
        for kind in self.each:
            for node in log.subjects_of_kind(kind):
                for message in self.function(log, node):
                    yield Finding(self, node.id, message)

    def find_on(self, log: Any, node: Node) -> list["Finding"]:
        """The same for one item, with no work on the others where the function takes an item."""
        if not self.each:
            return [finding for finding in log.findings_of(self) if finding.item == node.id]
        if node.kind not in self.each or (self.required_by and not self.applies(log.adopted)):
            return []
        return [Finding(self, node.id, message) for message in self.function(log, node)]


def rule(
    name: str, summary: str, source: str, *, needs: Needs, each: str | tuple[str, ...] = (), **effects: Unpack[Effects]
) -> Callable[[RuleFunction], Rule]:
    """Declare the function below as a rule, in a module of analysis/AREA/ whose name ends in `rules`.

    With `each`, a kind or several, the function takes the snapshot and one live item, and yields messages.
    Without, it takes the snapshot and yields pairs of an item's id and a message.
    A rule that is `required_by` a requirement blocks service, unless it says otherwise.
    """
    if effects.get("required_by"):
        effects.setdefault("blocks_service", True)
    kinds = (each,) if isinstance(each, str) else each
    return lambda function: Rule(name, summary, source, needs, function, each=kinds, **effects)


def declared_in(module: ModuleType) -> list[Rule]:
    """The rules of a module, in the order in which they are written."""
    rules = [value for value in vars(module).values() if isinstance(value, Rule)]
    return [one for one in rules if one.function.__module__ == module.__name__]


class Finding(NamedTuple):
    """What one rule found wrong with one item. The item is empty where it is the log as a whole."""

    rule: Rule
    item: str
    message: str

    def sort_key(self) -> tuple[int, str, str, str]:
        """Worst first."""
        return WORST_FIRST.index(self.rule.verdict), self.rule.name, self.item, self.message
