"""Project stories as an assessor would try them. Each is a paragraph of stories/*.txt, under its title."""

from pathlib import Path

import pytest

from tests.laws.telling import Teller


def stories(folder):
    for path in sorted(folder.glob("*.txt")):
        for paragraph in path.read_text().strip().split("\n\n"):
            title, _, script = paragraph.partition("\n")
            yield pytest.param(script, id=f"{path.stem}: {title.removeprefix('# ')}")


@pytest.mark.slow
@pytest.mark.parametrize("script", list(stories(Path(__file__).parent / "stories")))
def test_a_story_ends_rightly(local, files, time, script):
    Teller(local, files, time).tell(script if script.startswith("begin") else "begin\n" + script)
