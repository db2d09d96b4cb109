"""A small project to start the stories of the safety programme from."""

from haztrace.analysis.programme.requirements import REQUIREMENTS, SETTING
from haztrace.platform.change_sets import THE_LOG, Operation
from haztrace.workflow.edits import Plan
from tests.hazards.support import close, prepare
from tests.support import CHAIN

ALL = tuple(requirement.name for requirement in REQUIREMENTS)


def ready_project(log, files):
    """H1 arises in S1, rests on M1, R1, E1 and T1, and is closed. The log is ready, and requires nothing.

    Dana Manager and Sam Authority are its approvers, Eve is an engineer and Vic a viewer.
    """
    prepare(log, files, f"{CHAIN}; H1 ARISES_IN S1")
    log.set_safety_class("S1", "safety-critical", why="It sets routes", topics={"human error": "None can defeat it"})
    close(log)
    return log


def require(log, *names):
    """Adopt these requirements, whoever is signed in."""
    fields = {SETTING + name: (None, "adopted") for name in names}
    log._act(lambda _: Plan([Operation("configure", THE_LOG, fields=fields)]), "Adopt requirements")
