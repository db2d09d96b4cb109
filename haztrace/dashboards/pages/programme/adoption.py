"""The forms that adopt and withdraw requirements, and the remark on those that are not applied."""

from collections.abc import Sequence

from haztrace.analysis.hazards.people import SAFETY_AUTHORITY
from haztrace.analysis.programme.requirements import REQUIREMENTS, not_applied
from haztrace.dashboards.parts.forms import Form, Input, Values, action, reason
from haztrace.dashboards.parts.markup import link, notice, spaced
from haztrace.dashboards.visit import Visit
from haztrace.errors import InputError


def say_not_applied(names: Sequence[str]) -> None:
    """Beside an answer on readiness."""
    if names:
        notice(spaced(not_applied(names), link("See the safety programme", "programme")))


def decision_buttons(visit: Visit) -> None:
    """For the safety authority, or for anyone while the log names nobody."""
    if not visit.holds(SAFETY_AUTHORITY, or_alone=True):
        return
    requirements = visit.ask(visit.log.programme)
    required = [one.name for one in requirements if one.required]
    others = [one.name for one in requirements if not one.required]
    if others:
        action("Adopt requirements", lambda: _adopt_form(visit, others), icon="add_task", primary=True)
    if required:
        action("Withdraw requirements", lambda: _withdraw_form(visit, required))


def ticks(names: Sequence[str], is_ticked: bool) -> list[Input]:
    """A box to tick for each of these requirements."""
    chosen = [one for one in REQUIREMENTS if one.name in names]
    return [Input(one.name, one.title, "tick", is_ticked, note=one.summary, half=True) for one in chosen]


def ticked(values: Values) -> list[str]:
    """The names of the requirements that are ticked in a form."""
    return [one.name for one in REQUIREMENTS if values.get(one.name)]


def _adopt_form(visit: Visit, names: Sequence[str]) -> Form:
    def submit(values: Values) -> object:
        return visit.log.require(*_some_ticked(values), why=values["why"])

    intro = "From now on, a gap in a ticked requirement blocks service. No hazard is reopened."
    inputs = [*ticks(names, is_ticked=True), reason()]
    return Form("Adopt requirements", inputs, submit, "The requirements are adopted.", "Adopt", intro)


def _withdraw_form(visit: Visit, names: Sequence[str]) -> Form:
    def submit(values: Values) -> object:
        return visit.log.require(*_some_ticked(values), withdraw=True, why=values["why"])

    intro = "The gaps in a ticked requirement will no longer block service. The readiness report gives your reason."
    inputs = [*ticks(names, is_ticked=False), reason(required=True)]
    return Form("Withdraw requirements", inputs, submit, "The requirements are withdrawn.", "Withdraw", intro)


def _some_ticked(values: Values) -> list[str]:
    names = ticked(values)
    if not names:
        raise InputError("Tick one or more requirements.")
    return names
