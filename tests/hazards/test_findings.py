import pytest

from tests.hazards.support import by, prepare
from tests.support import pairs, refusal


@pytest.mark.parametrize(
    ("principle", "lacking"),
    [
        ("Code of practice: EN 14752", None),
        ("Code of practice (TBD)", "no acceptance_reference."),
        ("Explicit risk estimation (ALARP)", "no acceptance_reference."),
        ("Explicit risk estimation - QRA 7", "no acceptance_criterion"),
        ("ALARP, QRA 7", None),
        ("Code of practice, reference system", "is not understood"),
    ],
)
@pytest.mark.slow
def test_a_principle_may_bring_its_reference_and_criterion(local, files, principle, lacking):
    prepare(local, files)
    local.set("H1", {"acceptance_principle": principle, "acceptance_reference": None})
    assert [lacking in finding.message for finding in local.check()] == ([True] if lacking else [])


@pytest.mark.parametrize("fields", [{"precedence": "Cab warning light"}, {"Mitigation type": "Warning (audible)"}])
def test_a_warning_is_one_however_it_is_worded(local, files, fields):
    prepare(local, files)
    local.set("M1", {"precedence": None} | fields)
    assert ("warning-as-primary", "H1") in pairs(local.check())
    assert "relies on a warning" in refusal(by(local, "Dana Manager").approve, "H1")


def test_roles_need_no_quotes(local, files):
    prepare(local, files)
    local.set_roles("Eve", "Safety", "Authority", "engineer,administrator")
    assert local.roles_of("Eve") == ("engineer", "safety authority", "administrator")
