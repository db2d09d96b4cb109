import pytest


@pytest.fixture
def started(local):
    """H-1 is caused by C-1, which M-1 mitigates."""
    local.init()
    local.add("Hazard", "H-1", {"title": "Overrun", "severity": "II"})
    local.add("Cause", "C-1", {"title": "Late braking"})
    local.add("Mitigation", "M-1", {"title": "Train stop"})
    local.link("C-1", "CAUSES", "H-1")
    local.link("M-1", "MITIGATES", "C-1")
    return local
