from collections import defaultdict

import pytest

from haztrace import demo
from haztrace.queries import survey
from haztrace.queries.hazards.findings import findings_on
from tests.hazards.support import by, prepare
from tests.support import pairs, refusal


def test_an_items_surroundings_give_the_findings_of_the_whole_log(local, files, monkeypatch):
    demo.load(local)
    tree = ("G1,,and,,,1e-9,", "G2,G1,,1e-5,1000,1e-7,a guess", "G3,G1,or,,,,", "G4,G3,,1e-5,1000,,")
    local.import_files(files.csv("tree.csv", "id,parent,gate,rate,test_interval,allocated,source", *tree))
    local.link("C-ODO", "MODELLED_BY", "G2")
    local.retire("H-22")

    def compare(transaction):
        expected, transaction.frozen_at = defaultdict(dict), transaction.now()
        for (rule, item), messages in findings_on(transaction, []).items():
            expected[item][rule] = messages
        monkeypatch.setattr(survey, "kept_graph", None)
        nodes = [node for node in transaction.graph.nodes(expected).values() if node.kind != "System"]
        for node in nodes:
            found = findings_on(transaction, [node])
            own = {rule: messages for (rule, item), messages in found.items() if item == node.id}
            assert own == expected[node.id]
        return {rule for node in nodes for rule in expected[node.id]}

    compared = local._read(compare)
    assert len(compared) >= 10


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
def test_a_principle_may_bring_its_reference_and_criterion(local, files, principle, lacking):
    prepare(local, files)
    local.set("H1", {"acceptance_principle": principle, "acceptance_reference": None})
    assert [lacking in finding.message for finding in local.check()] == ([True] if lacking else [])


@pytest.mark.parametrize("fields", [{"precedence": "Cab warning light"}, {"Mitigation type": "Warning (audible)"}])
def test_a_warning_is_one_however_it_is_worded(local, files, fields):
    prepare(local, files)
    local.set("M1", fields)
    assert ("warning-as-primary", "H1") in pairs(local.check())
    assert "relies on a warning" in refusal(by(local, "Dana Manager").approve, "H1")


def test_roles_need_no_quotes(local, files):
    prepare(local, files)
    local.set_roles("Eve", "Safety", "Authority", "engineer,administrator")
    assert local.roles_of("Eve") == ("engineer", "safety authority", "administrator")
