"""The argument agrees with readiness and obeys the laws, on random projects and at the end of the stories."""

import os
import random
from pathlib import Path

import pytest

from tests.argument.support import Arguer, checked_argument, states
from tests.laws import test_stories
from tests.laws.projects import Project
from tests.laws.test_laws import ANY_STEP, BAD_NEWS

pytestmark = pytest.mark.slow
SEEDS = int(os.environ.get("HAZTRACE_LAW_SEEDS", "2"))
RANKS = {"defeated": 0, "undeveloped": 1, "stale": 1, "supported": 2}
ARGUING = (
    "claim {new} claim argues_for={hazard}; claim {new}S solution argues_for={new} cites={test}",
    "claim {new} solution argues_for={system} cites={top}",
    "claim {new} solution argues_for={requirement} cites={design}",
    "claim {new} challenge challenges={event}",
    "claim {new} challenge challenges={mitigation}; waive claim-challenged {new}",
    "hazard {new} {system} severity=IV residual_severity=IV no_mitigation_reason=Rare; link {new} CAUSES {hazard}",
    "hazard {new} {system} severity=IV residual_severity=IV; Dana do notify {new} party=Railway reference=L1",
)


class ArguedProject(Project, Arguer):
    pass


@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_argument_agrees_with_readiness_and_bad_news_never_helps(local, files, time, seed):
    project = ArguedProject(local, files, time, f"argument {seed}").build()
    assert set(states(local).values()) == {"supported"}
    for _ in range(4):
        project.attempt(project.random.choice(ARGUING))
        before = states(local)
        project.attempt(project.random.choice(BAD_NEWS))
        after = states(local)
        improved = [name for name in before.keys() & after.keys() if RANKS[after[name]] > RANKS[before[name]]]
        assert not improved, project.story()
        project.attempt(project.random.choice(ANY_STEP))
        project.sign_what_can_be_signed()
        checked_argument(local, project.random.choice([None, *(system.id for system in local.list("System"))]))


def some_stories():
    """More seeds bring more stories, and twenty bring them all."""
    stories = list(test_stories.stories(Path(test_stories.__file__).parent / "stories"))
    return random.Random(0).sample(stories, min(len(stories), len(stories) * SEEDS // 20))


@pytest.mark.parametrize("script", some_stories())
def test_the_argument_agrees_at_the_end_of_a_story(local, files, time, script):
    Arguer(local, files, time).tell(script if script.startswith("begin") else "begin\n" + script)
    checked_argument(local)
    for system in local.list("System"):
        checked_argument(local, system.id)
