"""Stories of a railway's safety programme, each told on a copy of the ready SIL 4 project."""

from pathlib import Path

import pytest

from tests.laws.test_stories import stories


@pytest.mark.slow
@pytest.mark.parametrize("script", list(stories(Path(__file__).parent / "stories")))
def test_a_story_ends_rightly(sil4, script):
    sil4.tell(script)
