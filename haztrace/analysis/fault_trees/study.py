"""A tree together with what it is measured against. It holds no store, so it is solved outside any transaction."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from haztrace.analysis.fault_trees.expressions import Call, Expression, to_text
from haztrace.analysis.fault_trees.forest import Fields, Forest
from haztrace.analysis.hazards.rate_limits import RateLimit, stated_limits
from haztrace.errors import InputError, did_you_mean
from haztrace.graph_schema.areas.fault_trees import FAULT_EVENT, read_number
from haztrace.graph_schema.declarations import Value
from haztrace.graph_schema.matrices import DEFAULT_MATRIX, Matrix
from haztrace.graph_schema.text import key
from haztrace.graph_schema.values import parse_value

Trial = Mapping[str, Mapping[str, Value]]  # by event, the fields to try with other values


@dataclass(frozen=True)
class Study:
    forest: Forest
    top: str
    hazards: Mapping[str, Fields] = field(default_factory=dict)  # those whose top event it is
    matrix: Matrix = DEFAULT_MATRIX
    subjects: Mapping[str, list[str]] = field(default_factory=dict)  # what each event models
    warnings: tuple[str, ...] = ()
    doubts: Mapping[str, str] = field(default_factory=dict)  # by gate or event, why its rate may be too low

    @property
    def unit(self) -> str:
        """The hours that the hazards' limits count."""
        return self.matrix.unit

    @property
    def title(self) -> str:
        return self.forest.text(self.top, "title")

    @property
    def joins_trees(self) -> bool:
        """Whether its top is a hazard that has several top events."""
        return self.top in self.hazards

    @property
    def top_events(self) -> list[str]:
        """Its top, or the top events that it joins."""
        return self.forest.inputs[self.top] if self.joins_trees else [self.top]

    def limits(self, name: str) -> list[RateLimit]:
        """Every limit on a gate or an event, the strictest first. The top has those of its hazards too."""
        allocated = self.forest.number(name, "allocated")
        if name != self.top or not self.hazards:
            return stated_limits({}, allocated=allocated)
        limits = []
        for hazard in self.hazards.values():
            limits += stated_limits(hazard, allocated=allocated, matrix=self.matrix)
        return sorted(limits, key=lambda limit: limit.rate)

    def target(self, name: str) -> float | None:
        """The rate of the strictest limit."""
        limits = self.limits(name)
        return limits[0].rate if limits else None

    def tolerable_rate(self, name: str) -> float | None:
        """The same without the residual band, which is a claim about the risk and apportions no SIL."""
        return next((limit.rate for limit in self.limits(name) if not limit.is_band), None)

    @property
    def readable_limit(self) -> RateLimit | None:
        """The strictest on the top. It is for lists, which one broken tree must not stop."""
        with suppress(InputError):
            return next(iter(self.limits(self.top)), None)
        return None

    @property
    def readable_target(self) -> float | None:
        """The rate of that limit."""
        return self.readable_limit.rate if self.readable_limit else None

    def trying(self, test_interval: float | None, beta: float | None, changes: Trial | None) -> "Study":
        """A copy with every test interval or every beta replaced, and then the changes made."""
        if test_interval is None and beta is None and not changes:
            return self
        events = {name: dict(fields) for name, fields in self.forest.events.items()}
        warnings = list(self.warnings)
        names = self.forest.under(self.top)
        for name, value in (("test_interval", test_interval), ("beta", beta)):
            if value is not None:
                number = read_number(name, f"{value:.15e}")
                replaced = {event for event in events if self._replace(event, events[event], name, number)}
                if replaced.isdisjoint(names):
                    warnings.append(f"No event has a {name}, so trying another changes nothing.")
        for event, tried in (changes or {}).items():
            if event not in events:
                raise InputError(f"There is no event '{event}' in this tree.{did_you_mean(event, events)}")
            for name, text in tried.items():
                _try_field(events[event], name, text)
        return replace(self, forest=replace(self.forest, events={**events}), warnings=tuple(warnings))

    def with_test_intervals(self, intervals: Mapping[str, float]) -> "Study":
        """A copy in which some events are tested at other intervals, in hours. Events of other trees are ignored."""
        events = dict(self.forest.events)
        for event in intervals.keys() & events.keys():
            fields = dict(events[event])
            if not self._replace(event, fields, "test_interval", float(intervals[event])) and "rate" in fields:
                fields["test_interval"] = float(intervals[event])
            events[event] = fields
        return replace(self, forest=replace(self.forest, events=events))

    def _replace(self, event: str, fields: dict[str, Value], name: str, number: float) -> bool:
        if name in fields:
            fields[name] = number
            return True
        if name != "test_interval" or "periodic_test" not in str(fields.get("expression")):
            return False
        fields["expression"] = to_text(_with_interval(self.forest.expression(event, fields), number))
        return True


def _try_field(fields: dict[str, Value], name: str, text: Value) -> None:
    declared = FAULT_EVENT.fields.get(key(name))
    if declared is None:
        raise InputError(f"A fault-tree event has no field '{name}'.{did_you_mean(name, FAULT_EVENT.fields)}")
    value = parse_value(declared, text if isinstance(text, str) else f"{text:.15e}", DEFAULT_MATRIX)
    if value is None:
        fields.pop(declared.name, None)
    else:
        fields[declared.name] = value


def _with_interval(expression: Expression, hours: float) -> Expression:
    if not isinstance(expression, Call):
        return expression
    arguments = tuple(_with_interval(argument, hours) for argument in expression.arguments)
    if expression.function == "periodic_test":
        *rates, interval, first, time = arguments
        arguments = (*rates, hours, Call("mul", (hours, Call("div", (first, interval)))), time)
    return Call(expression.function, arguments)
