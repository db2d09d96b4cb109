"""A small project to start the stories of the safety programme from."""

from haztrace.analysis.programme.requirements import REQUIREMENTS
from tests.hazards.support import by, close, prepare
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
    """Adopt these requirements as the safety authority of `ready_project`, or as anyone if the log names nobody."""
    by(log, "Sam Authority").require(*names)
