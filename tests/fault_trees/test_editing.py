"""Building a tree one gate or event at a time."""

import pytest

import haztrace
from haztrace.dashboards.pages.fault_trees.event_types import TYPES, change_of_type
from haztrace.graph_schema.areas.fault_trees import GATES
from haztrace.log.tree_editor import TreeEditor
from haztrace.workflow.fault_trees.editing import TreeEdit
from tests.support import refusal

CHANNEL = {"title": "Channel fails", "rate": "1e-7", "test_interval": "10000"}


def save(log, edit):
    return TreeEditor(log).save("FE-1", edit, "", log.show("H1").at_entry)


def inputs(log):
    return {node.id: node.inputs for node in log.fault_tree("H1").nodes if node.inputs}


@pytest.fixture
def tree(local, files):
    """FE-1 is FE-2 or FE-5, and FE-2 is FE-3 and FE-4."""
    local.import_files(*files.graph("H1"))
    TreeEditor(local).start("H1", with_causes=True)
    save(local, TreeEdit("add", "FE-1", {"title": "Both fail", "gate": "and"}))
    for gate in ("FE-2", "FE-2", "FE-1"):
        save(local, TreeEdit("add", gate, CHANNEL))
    return local


def test_a_tree_starts_from_the_causes_and_has_no_rate_until_they_have(log, files):
    log.import_files(*files.graph("C1 CAUSES H1; H2 CAUSES H1"))
    TreeEditor(log).start("H1", with_causes=True)
    top, *events = log.fault_tree("H1").nodes
    assert (top.symbol, top.verified) == ("or", None)
    assert [(event.symbol, event.models) for event in events] == [("undeveloped", ("C1",)), ("undeveloped", ("H2",))]
    assert "has a fault tree already" in refusal(TreeEditor(log).start, "H1", True)


@pytest.mark.parametrize(
    ("edit", "rate"),
    [
        (TreeEdit("edit", "FE-5", {"rate": "1e-9"}), 1.1e-9),
        (TreeEdit("edit", "FE-2", {"gate": "or"}), 3e-7),
        (TreeEdit("add", "FE-1", CHANNEL), 2e-7),
        (TreeEdit("reuse", "FE-1", other="FE-3"), 2e-7),
        (TreeEdit("move", "FE-5", parent="FE-1", other="FE-2"), 1e-13),
        (TreeEdit("remove", "FE-5", parent="FE-1"), 1e-10),
    ],
)
def test_the_rate_shown_before_saving_is_the_rate_afterwards(tree, edit, rate):
    before = tree.show("H1").at_entry
    preview = TreeEditor(tree).preview("FE-1", edit, before)
    assert tree.show("H1").at_entry == before
    assert save(tree, edit).entry == before + 1
    assert preview.comparison.rate == pytest.approx(rate, rel=0.01, abs=0)
    assert preview.comparison.rate == pytest.approx(tree.fta("H1").rate, abs=0)


def test_removing_a_branch_keeps_the_events_that_another_gate_uses(tree):
    save(tree, TreeEdit("reuse", "FE-1", other="FE-3"))
    save(tree, TreeEdit("remove", "FE-2", parent="FE-1"))
    assert [item.id for item in tree.list("FaultEvent", retired=True)] == ["FE-2", "FE-4"]
    assert inputs(tree) == {"FE-1": ("FE-3", "FE-5")}


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (TreeEdit("reuse", "FE-2", other="FE-1"), "would depend on itself"),
        (TreeEdit("move", "FE-2", parent="FE-1", other="FE-2"), "would depend on itself"),
        (TreeEdit("reuse", "FE-2", other="FE-3"), "already an input"),
        (TreeEdit("add", "FE-3", CHANNEL), "takes no inputs"),
        (TreeEdit("edit", "FE-2", {"gate": ""}), "must stay a gate"),
        (TreeEdit("edit", "FE-3", {"rate": "often"}), "often"),
        (TreeEdit("edit", "FE-2", {"gate": "not"}), "takes 1"),
    ],
)
def test_an_edit_that_would_break_the_tree_is_refused(tree, edit, message):
    assert message in refusal(save, tree, edit)
    assert inputs(tree) == {"FE-1": ("FE-2", "FE-5"), "FE-2": ("FE-3", "FE-4")}


def test_a_gate_that_lacks_inputs_is_drawn_but_gives_no_rate(tree):
    save(tree, TreeEdit("add", "FE-1", {"title": "Two of three fail", "gate": "atleast", "k": "2"}))
    save(tree, TreeEdit("add", "FE-6", CHANNEL))
    drawn = tree.fault_tree("H1")
    assert (len(drawn.nodes), drawn.nodes[0].verified) == (7, None)
    assert drawn.warnings == ("The gate FE-6 needs more inputs, so the tree has no rate yet.",)
    assert "fault-tree-invalid" in {finding.rule for finding in tree.check()}


def test_a_colleagues_later_value_is_not_overwritten(tree):
    seen = tree.show("FE-3").at_entry
    tree.set("FE-3", {"rate": 5e-7})
    with pytest.raises(haztrace.ConflictError):
        TreeEditor(tree).save("FE-1", TreeEdit("edit", "FE-3", {"rate": "2e-7"}), "", seen)


def test_another_type_clears_the_figures_that_no_longer_apply(tree):
    assert set(GATES) <= TYPES.keys()
    save(tree, TreeEdit("edit", "FE-3", change_of_type("rate", "probability") | {"probability": "0.01"}))
    assert tree.show("FE-3").item.fields == {"probability": 0.01}
