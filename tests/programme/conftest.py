"""The ready SIL 4 project, which is built once and copied for each test."""

import shutil

import pytest

import haztrace
from haztrace.platform import clock
from tests.conftest import FakeClock
from tests.programme.sil4_project import ProgrammeTeller
from tests.support import Files


@pytest.fixture(scope="session")
def sil4_original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sil4")
    time = FakeClock()
    with pytest.MonkeyPatch.context() as patch, haztrace.open(folder / "log.db") as log:
        patch.setattr(clock, "now", time.now)
        teller = ProgrammeTeller(log, Files(folder), time).begin_sil4()
    return folder / "log.db", time.time, teller._files_written


@pytest.fixture
def sil4(sil4_original, files, time):
    path, time.time, files_written = sil4_original
    with haztrace.open(shutil.copy(path, files.folder)) as log:
        teller = ProgrammeTeller(log, files, time)
        teller._files_written = files_written  # the ids of runs count on from it
        yield teller
