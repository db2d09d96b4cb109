"""What a person could do next. Each step is planned and thrown away, so that no rule is stated twice."""

from collections.abc import Callable
from contextlib import suppress

from haztrace.analysis.hazards.people import APPROVERS
from haztrace.errors import InputError
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.life_cycles import load_life_cycles
from haztrace.queries.items import require_kind
from haztrace.workflow.edits import Plan
from haztrace.workflow.hazards import approving, assigning, external_parties

_ANY = "any text"


def next_steps(transaction: Transaction, who: str, typed: str) -> tuple[str, ...]:
    hazard = require_kind(transaction, typed, "Hazard")
    transfer = load_life_cycles(transaction, [hazard])[hazard.id].transfer
    awaited = transfer.awaited(hazard) if transfer else []
    trials: list[tuple[str, Callable[..., Plan], tuple[object, ...]]] = [
        ("assign", assigning.comment, (_ANY,)),  # open to the same people, whoever the assignee is to be
        ("accept", assigning.accept, ("",)),
        ("decline", assigning.decline, (_ANY,)),
        ("submit", assigning.submit, ("",)),
        ("control", assigning.control, (_ANY, "")),
        *(("approve", approving.approve, (role, "", transaction.head.seq)) for role in APPROVERS),
        ("close", approving.close, ("",)),
        ("reject", approving.reject, (_ANY,)),
        ("reopen", approving.reopen, (_ANY,)),
        ("comment", assigning.comment, (_ANY,)),
        ("offer_transfer", external_parties.offer_transfer, (_ANY, (), "")),
        ("evaluate_transfer", external_parties.evaluate_transfer, (_ANY, "")),
        *(("agree_transfer", external_parties.agree_transfer, (party, _ANY, "")) for party in awaited[:1]),
        ("withdraw_transfer", external_parties.withdraw_transfer, (_ANY,)),
        ("agree", external_parties.agree, (_ANY, _ANY, "")),
        ("notify", external_parties.notify, (_ANY, _ANY, "")),
    ]
    possible = []
    for name, plan, arguments in trials:
        with suppress(InputError):
            subject = [hazard.id] if name in ("agree", "notify") else hazard.id
            possible += [name] if plan(transaction, who, subject, *arguments).operations else []
    return tuple(dict.fromkeys(possible))
