"""A waiver ends when what lay behind its finding changes, and only then."""

import pytest

from tests.hazards.support import blockers, by, prepare
from tests.support import CHAIN

pytestmark = pytest.mark.usefixtures("time")
FINDING = ("procedure-unapproved", "M1")


@pytest.fixture
def waived(local, files):
    prepare(local, files, f"{CHAIN}; H1 LEADS_TO A1; H2; A2; E2; U1")
    local.set("M1", {"precedence": "procedure"})
    by(local, "Sam Authority").waive(*FINDING, why="The railway's letter is on its way")
    return local


@pytest.mark.parametrize(
    ("method", "arguments", "ends"),
    [
        ("set", ("A1", {"severity": "I"}), True),
        ("set", ("H1", {"threshold": "1e-9"}), True),
        ("set", ("R1", {"title": "Another requirement"}), True),
        ("link", ("H1", "LEADS_TO", "A2"), True),
        ("link", ("M1", "MITIGATES", "H2"), True),
        ("unlink", ("T1", "VERIFIES", "R1"), True),
        ("retire", ("T1",), True),
        ("set", ("R1", {"owner": "Signalling"}), False),
        ("set", ("H2", {"severity": "I"}), False),
        ("link", ("U1", "INSTANCE_OF", "E1"), False),
        ("comment", ("H1", "Noted"), False),
    ],
)
def test_edits_behind_a_waiver(waived, method, arguments, ends):
    getattr(waived, method)(*arguments)
    assert (FINDING in blockers(waived)) == ends
    assert waived.waivers()[0].state == ("basis changed" if ends else "in force")


def test_a_failure_ends_it_and_a_pass_does_not(waived, files):
    waived.import_files(files.runs("T1 pass 2025-06-02"))
    assert FINDING not in blockers(waived)
    waived.import_files(files.runs("T1 fail 2025-06-03", "T1 pass 2025-06-04"))
    assert waived.waivers()[0].ended_because.startswith("A failure of T1 was recorded")


def test_a_wider_supplier_notice(waived):
    notice = ("supplier-notice-open", "N1")
    waived.add("Change", "N1", {"title": "A lamp fails", "change_type": "supplier notice"})
    waived.link("N1", "CHANGES", "E2")
    by(waived, "Sam Authority").waive(*notice, why="It is only the yard lamp")
    assert notice not in blockers(waived)
    waived.link("N1", "CHANGES", "E1")
    assert notice in blockers(waived)
