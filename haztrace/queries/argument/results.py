"""The safety argument, as `argument` gives it."""

from dataclasses import dataclass

from haztrace.analysis.argument.states import State
from haztrace.analysis.subgraph import reach
from haztrace.errors import InputError, did_you_mean
from haztrace.graph_schema.text import excerpt, one_line
from haztrace.queries.rows import Result, Rows


@dataclass(frozen=True)
class ArgumentElement(Result):
    """One element of Goal Structuring Notation."""

    id: str
    type: str  # goal, strategy, solution, context, assumption, justification, counter goal or counter solution
    text: str
    state: State  # of a challenge, the state that it gives to what it challenges
    supported_by: tuple[str, ...]
    reasons: tuple[str, ...]  # worst first: its own gaps, and the worst few beneath it
    in_context_of: tuple[str, ...]
    challenges: tuple[str, ...]
    challenged_by: tuple[str, ...]
    module: str | None  # a system, or the module of a person's element; None for the main module
    item: str | None  # the item of the log that it is about
    generated: bool  # false for an element that a person added

    @property
    def children(self) -> tuple[str, ...]:
        """The ids of all the elements that hang from it."""
        return (*self.in_context_of, *self.challenged_by, *self.supported_by)


@dataclass(frozen=True)
class AffectedClaim(Result):
    """A claim of the safety argument that a change would unsettle."""

    id: str
    text: str
    item: str | None


class Argument(Rows[ArgumentElement]):
    """The elements, depth first from the top claim. People's drafts that hang under nothing come last."""

    @property
    def top(self) -> ArgumentElement:
        """The claim that is supported exactly when `readiness` says ready."""
        return self[0]

    def by_id(self) -> dict[str, ArgumentElement]:
        """A new dictionary of the elements."""
        return {element.id: element for element in self}

    def roots(self) -> list[ArgumentElement]:
        """The top claim, then the first element of each draft."""
        elements = self.by_id()
        roots = []
        seen: set[str] = set()
        for element in self:
            if element.id not in seen:
                roots.append(element)
                seen |= reach([element.id], lambda parent: elements[parent].children, skip=seen)
        return roots

    def beneath(self, claim: str) -> "Argument":
        """One element and all that hangs from it. `claim` is its id, or the id of the item that it is about."""
        elements = self.by_id()
        typed = one_line(claim)
        first = elements.get(typed) or next((element for element in self if element.item == typed), None)
        if first is None:
            hint = did_you_mean(typed, {element.item or element.id for element in self})
            raise InputError(f"This argument has no claim about '{excerpt(typed)}'.{hint or ' Check the id.'}")
        wanted = reach([first.id], lambda parent: elements[parent].children) - {first.id}
        return Argument([first, *(element for element in self if element.id in wanted)])
