import pytest

from tests.monitoring.support import Field


@pytest.fixture
def field(log, files, time):
    """On both stores, on 2025-06-15."""
    return Field(log, files)


@pytest.fixture
def desk(local, files, time):
    """For tests of files: hazards H1 and H2 in S1, with thresholds that nothing here reaches."""
    return Field(local, files).project("H1 ARISES_IN S1; H2 ARISES_IN S1; U1 INSTANCE_OF E1", H1=1, H2=1)
