"""What a hazard's causes and mitigations must be like."""

import pytest

from haztrace.analysis.hazards.controls import mitigations_of, precedence_of
from haztrace.graph_schema.kinds import PLACEHOLDER
from tests.rules.support import Project, rated, tell


def human_error(initial, residual, matrix="arema"):
    return rated(initial, residual, "C-1 CAUSES H-1, C-2 CAUSES H-1", matrix).set("C-1", human_error="Y")


def test_under_arema_human_error_is_frequent():
    assert human_error("1-B", "").says("human-error-underrated") == (
        "H-1 is caused by human error (C-1), which counts as A Frequent, but its frequency is B."
    )
    assert human_error("1-A", "1-A").found("human-error-underrated") == []
    assert human_error("1-B", "1-B").set("C-1", human_error="no").found("human-error-underrated") == []
    assert human_error("I-B", "I-B", "en50126").found("human-error-underrated") == []


@pytest.mark.parametrize(("mitigated", "found"), [("H-1", []), ("C-1", []), ("C-2", ["H-1"])])
def test_only_a_mitigation_makes_human_error_less_frequent(mitigated, found):
    project = human_error("1-A", "1-D")
    assert "by unmitigated human error (C-1)" in project.says("human-error-underrated")
    assert project.link(f"M-1 MITIGATES {mitigated}").found("human-error-underrated") == found


def ranked(project):
    for number, precedence in enumerate(("design", "safety device", "warning", "procedure"), 1):
        project.set(f"M-{number}", precedence=precedence)
    return project


@pytest.mark.parametrize(
    ("links", "relies_on_warning"),
    [
        ("M-3 MITIGATES H-1", True),
        ("M-4 MITIGATES H-1", False),
        ("M-3 MITIGATES H-1, M-4 MITIGATES H-1", True),
        ("M-3 MITIGATES H-1, M-1 MITIGATES H-1", False),
        ("C-1 CAUSES H-1, M-3 MITIGATES C-1", True),
        ("C-1 CAUSES H-1, M-3 MITIGATES C-1, M-2 MITIGATES H-1", False),
        ("C-1 CAUSES H-1, M-2 MITIGATES C-1, M-3 MITIGATES H-1", False),
        ("C-1 CAUSES H-1, M-2 MITIGATES C-1, M-3 MITIGATES H-1, C-2 CAUSES H-1", True),
        ("C-1 CAUSES H-1, M-3 MITIGATES C-1, M-4 MITIGATES C-2, C-2 CAUSES H-1", True),
        ("C-1 CAUSES H-1, M-3 MITIGATES C-1, M-3 MITIGATES H-1", True),
    ],
)
def test_a_catastrophic_hazard_must_not_rely_on_a_warning(links, relies_on_warning):
    message = ranked(rated("I-C")).link(links).says("warning-as-primary")
    assert message.startswith("H-1 is Catastrophic, and relies on a warning: M-3.") == relies_on_warning
    assert bool(message) == relies_on_warning


@pytest.mark.parametrize(
    ("initial", "residual", "accident", "is_catastrophic"),
    [
        ("I-C", "II-E", "II", True),
        ("II-C", "I-E", "II", True),
        ("II-C", "II-E", "I", True),
        ("II-C", "II-E", "II", False),
    ],
)
def test_either_severity_or_an_accident_makes_a_hazard_catastrophic(initial, residual, accident, is_catastrophic):
    project = ranked(rated(initial, residual)).set("A-1", severity=accident)
    project.link("H-1 LEADS_TO A-1, M-3 MITIGATES H-1, M-5 MITIGATES H-1")
    assert bool(project.found("warning-as-primary")) == is_catastrophic
    assert bool(project.found("precedence-missing")) == is_catastrophic


def test_the_mitigations_of_a_catastrophic_hazard_need_their_precedence():
    project = ranked(rated("I-C")).set("M-6", **{PLACEHOLDER: "yes"})
    project.link("M-4 MITIGATES H-1, M-6 MITIGATES H-1, R-1 MITIGATES H-1")
    assert project.found("precedence-missing") == []
    message = project.link("M-5 MITIGATES H-1").says("precedence-missing")
    assert message.startswith("H-1 is Catastrophic, so")
    assert " of M-5 to one of" in message
    assert project.link("M-1 MITIGATES H-1").found("precedence-missing") == []


@pytest.mark.parametrize(
    ("fields", "precedence"),
    [({"type": "Device"}, "safety device"), ({"type": "Cab alarm tone"}, "warning"), ({"type": "Other"}, None)],
)
def test_precedence_is_read_from_a_type_too(fields, precedence):
    assert precedence_of(Project().set("M-1", **fields).items["M-1"]) == precedence


def test_the_mitigations_of_a_sub_hazard_are_its_own():
    links = "M-1 MITIGATES H-1, C-1 CAUSES H-1, M-2 MITIGATES C-1, H-2 CAUSES H-1, M-3 MITIGATES H-2"
    assert mitigations_of(Project(links).graph(), "H-1") == {"M-1", "M-2"}


@pytest.mark.parametrize(
    ("fields", "noun"),
    [
        ({"precedence": "procedure"}, "procedure"),
        ({"precedence": "training"}, "training"),
        ({"precedence": "training", "new_procedure": "yes"}, "procedure"),
        ({"precedence": "design", "new_procedure": "yes"}, "procedure"),
    ],
)
def test_a_new_procedure_or_training_needs_the_railways_approval(fields, noun):
    project = Project().set("M-1", **fields)
    assert tell(project, "notified", "M-1").says("procedure-unapproved").startswith(f"The {noun} M-1 lacks")
    assert tell(project, "agreed", "M-1").found("procedure-unapproved") == []


@pytest.mark.parametrize("fields", [{"precedence": "procedure", "new_procedure": "no"}, {"precedence": "design"}])
def test_other_mitigations_need_none(fields):
    assert Project().set("M-1", **fields).found("procedure-unapproved") == []


def test_an_undetected_failure_needs_an_analysis_of_second_failures():
    project = Project().set("C-1", detection="Not detected").set("C-2", detection="Self test").set("C-3")
    assert project.found("undetected-failure") == ["C-1"]
    assert project.set("C-1", second_failure_analysis="Report 3").found("undetected-failure") == []
