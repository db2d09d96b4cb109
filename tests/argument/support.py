"""What must hold for every argument, and a short way to add one's own claims."""

from haztrace.analysis.argument.states import WORST_FIRST
from tests.laws.telling import Teller

STATE_BY_VERDICT = {"failed": "defeated", "incomplete": "undeveloped", "stale": "stale", "verified": "supported"}


def checked_argument(log, system=None):
    """The argument, once it is seen to be well formed and to agree with readiness."""
    argument = log.argument(system)
    readiness = log.readiness(system)
    elements = argument.by_id()
    assert len(elements) == len(argument)
    assert (argument.top.state == "supported") == readiness.ready, argument.top.reasons
    reasons = {reason for element in argument.beneath("G:top") for reason in element.reasons}
    assert {blocker.message for blocker in readiness.blockers} <= reasons
    for element in argument:
        assert bool(element.reasons) == (element.state != "supported")
        for child in () if element.challenges else element.children:
            assert WORST_FIRST.index(element.state) <= WORST_FIRST.index(elements[child].state)
        if element.generated and element.type in ("goal", "strategy") and element.state == "supported":
            assert element.supported_by, element.id
    return argument


def states(log, system=None):
    return {element.id: element.state for element in checked_argument(log, system)}


class Arguer(Teller):
    """A teller of stories who can also argue."""

    def start(self):
        """H1 is closed, and the log is ready."""
        self.tell("begin; wait 5; run T1 pass @1; close H1")
        return self

    def claim(self, item, element_type, *links):
        """Each link is a word such as cites=T1."""
        self.add("ArgumentElement", item, f"element_type={element_type}")
        for link in links:
            self.link(item, *link.split("="))

    def state(self, element, expected, system=None):
        assert states(self.log, system)[element] == expected

    def absent(self, element, system=None):
        assert element not in states(self.log, system)
