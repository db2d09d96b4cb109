import pytest

from tests.argument.support import Arguer


@pytest.fixture
def story(local, files, time):
    return Arguer(local, files, time).start()
