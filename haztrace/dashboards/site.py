"""What all browser sessions share: the open log, who is signed in, and answers already worked out."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from threading import Lock
from typing import Any, ClassVar, TypeVar

from haztrace.analysis.hazards.people import identity
from haztrace.api.tokens import Tokens
from haztrace.dashboards.access.hosting import Hosting
from haztrace.dashboards.access.identities import Identities
from haztrace.dashboards.access.provider_sessions import ProviderSessions
from haztrace.dashboards.access.sessions import Sessions
from haztrace.log import HazardLog
from haztrace.platform import clock
from haztrace.platform.journal import Head

T = TypeVar("T")
_ANSWERS_KEPT = 200


class Answers:
    """Kept until the journal moves, or the hour does: evidence and deadlines also expire with time alone."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._state: Hashable = None
        self._answers: OrderedDict[Hashable, Future[Any]] = OrderedDict()

    def catch_up(self, head: Head) -> None:
        """Before each page."""
        state = head, clock.now().strftime("%F %H")
        with self._lock:
            if state != self._state:
                self._state, self._answers = state, OrderedDict()

    def get(self, question: Hashable, work: Callable[[], T]) -> T:
        """Sessions that ask the same thing at once share one computation."""
        mine: Future[T] = Future()
        with self._lock:
            answers = self._answers
            answer: Future[T] = answers.setdefault(question, mine)
            answers.move_to_end(question)
            if len(answers) > _ANSWERS_KEPT:
                answers.popitem(last=False)
        if answer is mine:
            try:
                mine.set_result(work())
            except BaseException as error:
                with self._lock:
                    answers.pop(question, None)
                mine.set_exception(error)
        return answer.result()


class Site:
    current: ClassVar["Site"]  # Streamlit runs a script, which can be given no argument

    def __init__(self, log: HazardLog, hosting: Hosting) -> None:
        self.log, self.hosting = log, hosting
        self.sessions = Sessions(hosting.accounts) if hosting.accounts else None
        self.provider_sessions: ProviderSessions | None = None
        if hosting.provider:
            self.provider_sessions = ProviderSessions(hosting.provider, Identities(log.location))
        self.tokens = Tokens(log.location, hosting.accounts.path if hosting.accounts else None)
        self.answers = Answers()
        self.past = Answers()  # about baselines, which never change: it does not catch up
        self.saved_drafts: dict[str, str] = {}  # for each draft of a worksheet, the last request that saved it

    def admits(self, name: str) -> bool:
        """Whether this person may see the log. Without sign-in, whoever sits here could open the file anyway."""
        if not self.hosting.signs_in:
            return True
        if self.log.exists() and self.log.people():
            return bool(self.log.roles_of(name))
        return identity(name) == identity(self.hosting.first_administrator or "")
