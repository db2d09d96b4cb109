"""What a case can ask of its log. In the reference data, a question is a name followed by its arguments."""

import shlex
from collections.abc import Callable

from haztrace.analysis.rulebook import RULES
from haztrace.errors import DamagedLogError
from haztrace.reports.plain_words import rule_in_words
from haztrace.validation.scratch import Scratch

Answer = str | float | bool | None
_Asker = Callable[..., Answer]
_QUESTIONS: dict[str, tuple[str, _Asker]] = {}


def wording(question: str) -> str:
    """The question in words."""
    name, *arguments = shlex.split(question)
    in_words = [rule_in_words(word) if word in RULES else word.replace("_", " ") for word in arguments]
    return _QUESTIONS[name][0].format(*in_words)


def ask(scratch: Scratch, question: str) -> Answer:
    """What the log answers."""
    name, *arguments = shlex.split(question)
    return _QUESTIONS[name][1](scratch, *arguments)


def _asks(words: str) -> Callable[[_Asker], _Asker]:
    def register(function: _Asker) -> _Asker:
        _QUESTIONS[function.__name__.removeprefix("_")] = (words, function)
        return function

    return register


# Items


@_asks("Risk class of cell {0}")
def _cell(scratch: Scratch, hazard: str) -> Answer:
    item = scratch.log.show(hazard).item
    return " / ".join(dict.fromkeys([str(item.initial_risk), str(item.residual_risk)]))


@_asks("Band of {1} per hour")
def _band(scratch: Scratch, hazard: str, _rate: str) -> Answer:
    return _field(scratch, hazard, "frequency")


@_asks("What '{0}' needs before service")
def _needs(scratch: Scratch, risk: str) -> Answer:
    return scratch.log.matrix().before_service[risk]


@_asks("The {1} of {0}")
def _field(scratch: Scratch, item: str, name: str) -> Answer:
    value: Answer = scratch.log.show(item).item.to_json().get(name)
    return value


@_asks("Items of the kind {0}")
def _count(scratch: Scratch, kind: str) -> Answer:
    return len(scratch.log.list(kind))


@_asks("Mitigations of {0}")
def _mitigations(scratch: Scratch, hazard: str) -> Answer:
    return ", ".join(sorted(item.title for item in scratch.log.sheet(hazard).mitigations))


# Assurance


@_asks("Verdict of {0}")
def _verdict(scratch: Scratch, item: str) -> Answer:
    return scratch.log.trace(item).verdict


@_asks("Is {0} closed?")
def _closed(scratch: Scratch, hazard: str) -> Answer:
    return scratch.log.show(hazard).item.status == "closed"


@_asks("Is the project ready?")
def _ready(scratch: Scratch) -> Answer:
    return scratch.log.readiness().ready


@_asks("Is system {0} ready?")
def _system_ready(scratch: Scratch, system: str) -> Answer:
    return scratch.log.readiness(system).ready


@_asks("Is H1 verified and closed, and the project ready?")
def _sound(scratch: Scratch) -> Answer:
    return _verdict(scratch, "H1") == "verified" and _closed(scratch, "H1") and _ready(scratch)


@_asks("Does this finding bar service? {0}")
def _barred(scratch: Scratch, rule: str) -> Answer:
    readiness = scratch.log.readiness()
    return not readiness.ready and any(blocker.rule == rule for blocker in readiness.blockers)


@_asks("Does readiness name {0}?")
def _named(scratch: Scratch, item: str) -> Answer:
    readiness = scratch.log.readiness()
    return any(item in f"{one.item} {one.message}" for one in (*readiness.blockers, *readiness.advice))


@_asks("Does the sheet of H1 show this finding? {0}")
def _on_sheet(scratch: Scratch, rule: str) -> Answer:
    return any(finding.rule == rule for finding in scratch.log.sheet("H1").outstanding)


@_asks("Is it refused?")
def _refused(scratch: Scratch) -> Answer:
    return scratch.was_refused


@_asks("Does the impact of {0} reach {1}?")
def _reaches(scratch: Scratch, item: str, hazard: str) -> Answer:
    impact = scratch.log.impact(item).to_json()
    return hazard in impact["hazards"] or any(one["id"] == hazard for one in impact["indirect_hazards"])


@_asks("Is an abbreviated assessment of {0} allowed?")
def _abbreviated(scratch: Scratch, change: str) -> Answer:
    comparison = scratch.log.significance(change, new_hazards=False, exposure=1).comparison
    return bool(comparison.abbreviated_allowed)


# Rates


def _figure(result: object, words: str) -> Answer:
    """The first word names the attribute, as in 'upper bound'."""
    value: Answer = getattr(result, words.split()[0].lower())
    return value


@_asks("Tree {0}: {1}")
def _tree(scratch: Scratch, top: str, figure: str) -> Answer:
    return _figure(scratch.log.fta(top), figure)


@_asks("Tree {0}: MTTHE over a life of {1} hours")
def _lifelong(scratch: Scratch, top: str, hours: str) -> Answer:
    return scratch.log.fta(top, mission_time=float(hours)).mtthe


@_asks("Branch {1}: {2}")
def _branch(scratch: Scratch, top: str, branch: str, figure: str) -> Answer:
    branches = {node.id: node for node in scratch.log.fault_tree(top).nodes}
    return _figure(branches[branch], figure)


@_asks("Rate apportioned to {1}")
def _apportioned(scratch: Scratch, top: str, event: str) -> Answer:
    return {node.id: node.allocated for node in scratch.log.apportion(top).nodes}[event]


@_asks("{0} in service: {1}")
def _service(scratch: Scratch, hazard: str, figure: str) -> Answer:
    return _figure({row.hazard: row for row in scratch.log.monitor()}[hazard], figure)


@_asks("Open exceedance cases")
def _cases(scratch: Scratch) -> Answer:
    return sum(case.is_open for case in scratch.log.cases())


# The log as a whole


@_asks("Is there a log?")
def _exists(scratch: Scratch) -> Answer:
    return scratch.log.exists()


@_asks("Does the log verify?")
def _intact(scratch: Scratch) -> Answer:
    try:
        return scratch.log.verify().ok
    except DamagedLogError:
        return False


@_asks("Is its journal head that of the backup?")
def _same_head(scratch: Scratch) -> Answer:
    return scratch.log.verify().head == scratch.head_backed_up
