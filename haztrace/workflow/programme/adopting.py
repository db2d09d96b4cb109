"""Adopting a requirement of the safety programme, and withdrawing it."""

from collections.abc import Sequence

from haztrace.analysis.hazards.people import SAFETY_AUTHORITY
from haztrace.analysis.programme.requirements import REQUIREMENTS, SETTING, adopted_in
from haztrace.errors import InputError, did_you_mean
from haztrace.graph_schema.text import excerpt, key
from haztrace.platform.change_sets import THE_LOG, FieldChanges, Operation
from haztrace.platform.store import Transaction
from haztrace.workflow.edits import Plan
from haztrace.workflow.hazards.recording import required
from haztrace.workflow.permissions import require_role

_NAMES = [requirement.name for requirement in REQUIREMENTS]
_ADOPTED = "required"  # the value of the setting


def adopt(transaction: Transaction, who: str, typed: Sequence[str]) -> Plan:
    """Those that are adopted already stay as they are."""
    require_role(transaction, who, (SAFETY_AUTHORITY,), "adopt a requirement", or_alone=True)
    adopted = adopted_in(transaction.settings())
    return _plan({SETTING + name: (None, _ADOPTED) for name in _names_in(typed) if name not in adopted})


def withdraw(transaction: Transaction, who: str, typed: Sequence[str], reason: str) -> Plan:
    """The records and the waivers stay, and count again if the requirement is adopted again."""
    require_role(transaction, who, (SAFETY_AUTHORITY,), "withdraw a requirement", or_alone=True)
    names = _names_in(typed)
    required(reason, "The reason", "reason")
    adopted = adopted_in(transaction.settings())
    return _plan({SETTING + name: (_ADOPTED, None) for name in names if name in adopted})


def _plan(changes: FieldChanges) -> Plan:
    return Plan([Operation("configure", THE_LOG, fields=changes)] if changes else [])


def _names_in(typed: Sequence[str]) -> list[str]:
    """They may be separated by commas."""
    names: set[str] = set()
    for text in ",".join(typed).split(","):
        if key(text) == "all":
            names.update(_NAMES)
        elif text.strip():
            names.add(_name_of(text))
    if not names:
        raise InputError(f"Name one or more of {', '.join(_NAMES)}, or all.")
    return [name for name in _NAMES if name in names]


def _name_of(text: str) -> str:
    for requirement in REQUIREMENTS:
        if key(text) in (key(requirement.name), key(requirement.title)):
            return requirement.name
    hint = did_you_mean(text, _NAMES) or f" Use one of {', '.join(_NAMES)}, or all."
    raise InputError(f"'{excerpt(text)}' is not a requirement of the safety programme.{hint}")
