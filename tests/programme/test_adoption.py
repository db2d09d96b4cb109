"""A requirement of the safety programme counts only once the log has adopted it."""

from tests.programme.support import ready_project


def test_a_log_that_requires_nothing_is_ready_as_before(local, files):
    assert ready_project(local, files).readiness().ready
