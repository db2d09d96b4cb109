"""Signing a report as prepared, checked or approved. A signature holds while the report says the same."""

import hashlib
from collections.abc import Iterable
from dataclasses import replace

from haztrace.errors import InputError, Problem, in_terminal
from haztrace.graph_schema.text import excerpt, key
from haztrace.platform.store import Transaction
from haztrace.reports.control.covers import documents_of
from haztrace.reports.control.records import ReportRegister, ReportSignature, signature_record
from haztrace.reports.document import SIGNING_ROLES, Document
from haztrace.reports.dossier import Dossier
from haztrace.workflow.edits import Plan
from haztrace.workflow.permissions import APPROVERS, EDITORS, identity, require_role


def digest_of(made: Document | Dossier) -> str:
    """Of all that it says, apart from its cover."""
    digest = hashlib.sha256()
    for document in documents_of(made):
        digest.update(ascii((document.title, document.subtitle, list(document.sections))).encode())
    return digest.hexdigest()


def role_named(typed: str) -> str:
    """One of prepared, checked and approved."""
    if key(typed) not in SIGNING_ROLES:
        cause = f"A report cannot be signed as '{excerpt(typed)}'."
        raise InputError(Problem(cause, f"Use one of {', '.join(SIGNING_ROLES)}.", field="role"))
    return key(typed)


def require_signer(transaction: Transaction, who: str, role: str) -> None:
    """Refuse someone who may not sign in this role."""
    require_role(transaction, who, APPROVERS if role == "approved" else EDITORS, f"sign a report as {role}")


def sign(transaction: Transaction, signature: ReportSignature) -> Plan:
    """A signature with no digest withdraws the one in its role."""
    require_signer(transaction, signature.person, signature.role)
    given = ReportRegister(transaction).signatures(signature.report, signature.subjects)
    before = given.pop(signature.role, None)
    if not signature._digest:
        return Plan([signature_record(signature)] if before else [])
    if before and replace(before, date=signature.date) == signature:
        return Plan([])
    for other in given.values():
        is_same_person = identity(other.person) == identity(signature.person)
        if is_same_person and other._digest == signature._digest and "prepared" in (other.role, signature.role):
            cause = f"{signature.person} signed this report as {other.role}, and may not also sign as {signature.role}."
            raise InputError(Problem(cause, "Somebody other than its author must check and approve it."))
    warnings = []
    if before and identity(before.person) != identity(signature.person):
        warnings.append(f"This takes the place of the signature of {before.person}.")
    return Plan([signature_record(signature)], warnings)


def lapsed(signatures: Iterable[ReportSignature]) -> Problem:
    """Says that these were given for a report that said something else."""
    names = " and ".join(f"{one.person} signed it as {one.role} on {one.date}" for one in signatures)
    remedy = "Have it signed again, or withdraw the signature. A report of a baseline never changes"
    return Problem("The report has changed since " + names + ".", remedy + in_terminal(" (--as-of)") + ".")
