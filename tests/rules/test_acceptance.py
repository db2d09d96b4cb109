"""Whether a residual risk can be accepted."""

import pytest

from haztrace.analysis.hazards.rate_limits import limit_in_service, limit_phrase, stated_limits, tolerable_rate
from haztrace.analysis.hazards.risk import cell_named, class_named, is_above_threshold
from haztrace.graph_schema.matrices import DEFAULT_MATRIX, MATRICES
from tests.rules.support import Project, rated, tell


def test_a_residual_risk_needs_both_ranks_and_a_justification():
    project = rated("I-A", residual_severity="I")
    assert project.says("residual-risk-unassessed").startswith("H-1 has no residual risk.")
    assert project.found("residual-risk-unjustified") == []
    project.set("H-1", residual_frequency="E", residual_justification="TBD")
    assert project.found("residual-risk-unassessed") == []
    assert project.found("residual-risk-unjustified") == ["H-1"]
    assert project.set("H-1", residual_justification="See the tree").found("residual-risk-unjustified") == []


@pytest.mark.parametrize(("residual", "found"), [("I-C", ["H-1"]), ("I-D", []), ("", [])])
def test_an_intolerable_risk_is_never_accepted(residual, found):
    assert rated("I-A", residual).found("residual-risk-unacceptable") == found


@pytest.mark.parametrize(
    ("matrix", "residual", "remedy", "notice_will_do"),
    [("en50126", "I-D", "agree", False), ("rspp", "II-D", "agree", False), ("arema", "2-D", "notify", True)],
)
def test_a_risk_needs_the_answer_that_its_class_asks_for(matrix, residual, remedy, notice_will_do):
    project = rated(residual=residual, matrix=matrix)
    assert f"haztrace {remedy}" in project.says("residual-risk-unagreed")
    assert tell(project, "notified").found("residual-risk-unagreed") == ([] if notice_will_do else ["H-1"])
    assert tell(project, "agreed").found("residual-risk-unagreed") == []
    assert project.change("H-1").found("residual-risk-unagreed") == ["H-1"]


@pytest.mark.parametrize("residual", ["", "I-E", "IV-F"])
def test_a_lower_risk_needs_no_agreement(residual):
    assert rated(residual=residual).found("residual-risk-unagreed") == []


def test_a_residual_band_must_not_begin_above_the_threshold():
    assert "is D, which begins at 1e-07 per hour, above its threshold of 9e-08" in rated(
        residual="I-D", threshold=9e-8
    ).says("rate-above-threshold")
    assert rated(residual="I-D", threshold=1e-7).found("rate-above-threshold") == []
    assert rated(residual="I-D").found("rate-above-threshold") == []
    assert rated(threshold=1e-9).found("rate-above-threshold") == []


def test_every_stated_limit_counts_and_the_strictest_comes_first():
    hazard = {"threshold": 1e-5, "mtthe": 1e6, "residual_frequency": "E"}
    limits = stated_limits(hazard, allocated=1e-4, matrix=DEFAULT_MATRIX)
    assert limits == [(1e-7, "residual_frequency"), (1e-6, "mtthe"), (1e-5, "threshold"), (1e-4, "allocated")]
    assert [limit.is_band for limit in limits] == [True, False, False, False]
    assert [tolerable_rate(hazard), tolerable_rate(hazard, allocated=1e-9), tolerable_rate({})] == [1e-6, 1e-9, None]
    assert stated_limits({"residual_frequency": "A"}, matrix=DEFAULT_MATRIX) == []
    assert stated_limits({}, matrix=DEFAULT_MATRIX) == []
    assert [limit_phrase("allocated"), limit_phrase(None), limit_phrase("other")] == ["the allocated rate", "", ""]


def test_an_older_log_may_hold_any_text_as_its_mtthe():
    assert [tolerable_rate({"mtthe": "1e6"}), tolerable_rate({"mtthe": "long"})] == [1e-6, None]


def test_in_service_the_band_counts_only_without_a_limit_of_the_hazards_own():
    assert limit_in_service({"residual_frequency": "E"}, DEFAULT_MATRIX) == (1e-7, "residual_frequency")
    assert limit_in_service({"residual_frequency": "E", "threshold": 1e-5}, DEFAULT_MATRIX) == (1e-5, "threshold")
    assert limit_in_service({}, DEFAULT_MATRIX) is None


def test_a_class_is_read_from_its_name_or_from_a_cell():
    texts = ["Tolerable (ALARP)", "Intolerable", "not tolerable", "II-D", "low"]
    assert [class_named(DEFAULT_MATRIX, text) for text in texts] == [
        "Tolerable",
        "Intolerable",
        None,
        "Undesirable",
        None,
    ]
    assert class_named(MATRICES["arema"], "Undesirable, or acceptable with review") == "Acceptable with review"
    for text in ("II-D", "D II", "II-D (Undesirable)", "Risk - II/D"):
        assert cell_named(DEFAULT_MATRIX, text) == ("II", "D")


@pytest.mark.parametrize(
    ("cell", "threshold", "is_above"),
    [
        ("II-D", "Tolerable", True),
        ("II-E", "Tolerable", False),
        ("IV-F", "Tolerable", False),
        ("II-D", "II-D", False),
        ("I-D", "II-D", True),
        ("II-C", "II-D", True),
        ("II-D", "II-C", False),
        ("I-E", "II-D", False),
        ("II-B", "I-D", True),
        ("I-D", "II-D (Intolerable)", True),
        ("I-A", "low", False),
        ("I-None", "Tolerable", False),
    ],
)
def test_a_threshold_is_a_class_or_a_cell(cell, threshold, is_above):
    assert is_above_threshold(DEFAULT_MATRIX, tuple(cell.split("-")), threshold) is is_above


def test_the_finding_names_cells_where_the_class_is_the_same():
    def says(residual, threshold):
        return rated(residual=residual, risk_threshold=threshold).says("risk-above-threshold")

    assert "is Undesirable, above its threshold of Tolerable." in says("I-D", "Tolerable")
    assert "is Undesirable, above its threshold of Tolerable." in says("I-D", "I-E")
    assert "is I-D, above its threshold of II-D." in says("I-D", "II-D")
    assert says("I-E", "Tolerable") == says("I-A", "TBD") == ""


def test_a_term_that_is_not_understood_is_a_finding():
    assert "of M-1, 'magic', is not" in Project().set("M-1", precedence="magic").says("term-not-understood")
    assert Project().set("M-1", precedence="Design").found("term-not-understood") == []
    assert "of H-1, 'low', is no class" in rated(risk_threshold="low").says("term-not-understood")
    assert rated(risk_threshold="II-D").found("term-not-understood") == []
    assert rated().found("term-not-understood") == []


@pytest.mark.parametrize(
    ("principle", "fields", "lacking"),
    [
        ("code of practice", {}, ["reference"]),
        ("code of practice", {"acceptance_reference": "EN 14752"}, []),
        ("Code of practice: EN 14752", {}, []),
        ("explicit risk estimation", {}, ["reference", "criterion"]),
        ("explicit risk estimation", {"acceptance_criterion": "ALARP"}, ["reference"]),
        ("explicit risk estimation: ALARP", {}, ["reference"]),
        ("explicit risk estimation: ALARP (report 7)", {}, []),
        ("ALARP: report 7", {}, []),
        ("magic", {}, []),
    ],
)
def test_a_principle_needs_its_reference_and_an_estimate_its_criterion(principle, fields, lacking):
    project = rated(acceptance_principle=principle, **fields)
    message = project.says("acceptance-unsupported")
    assert [name for name in ("reference", "criterion") if f"acceptance_{name}" in message] == lacking
    assert bool(message) == bool(lacking)
    assert project.found("acceptance-principle-missing") == []


def test_a_hazard_needs_a_principle():
    assert rated(acceptance_principle="n/a").found("acceptance-principle-missing") == ["H-1"]


def test_risk_does_not_fall_without_a_mitigation():
    message = rated("I-C", "II-D").says("risk-falls-unmitigated")
    assert "its severity falls from I to II and its frequency falls from C to D." in message
    for initial, residual in (("II-C", "II-C"), ("II-C", "I-A"), ("", "II-D"), ("II-C", "")):
        assert rated(initial, residual).found("risk-falls-unmitigated") == []
    for links in ("M-1 MITIGATES H-1", "H-2 CAUSES H-1, C-1 CAUSES H-2, M-1 MITIGATES C-1"):
        assert rated("I-C", "II-D", links).found("risk-falls-unmitigated") == []


@pytest.mark.parametrize(
    ("residual", "bars_closing"), [("III-D", [True]), ("II-D", [False]), ("I-D", []), ("", []), ("II-x", [False])]
)
def test_a_severity_below_the_worst_accidents_bars_closing_if_it_hides_a_worse_class(residual, bars_closing):
    project = rated(residual=residual, links="H-1 LEADS_TO A-1, H-1 LEADS_TO A-2, H-1 LEADS_TO A-3")
    assert project.found("residual-severity-below-accident") == []
    findings = project.set("A-1", severity="IV").set("A-3", severity="I").findings("residual-severity-below-accident")
    assert [finding.rule.blocks_closing for finding in findings] == bars_closing


def test_the_finding_gives_the_risk_at_the_accidents_severity():
    project = rated(residual="III-D", links="H-1 LEADS_TO A-1").set("A-1", severity="II")
    assert project.says("residual-severity-below-accident").startswith(
        "H-1 has the residual severity III, but its accident A-1 has II. At that severity its residual risk is Undes"
    )


def test_a_residual_rank_above_the_initial_one_is_a_finding():
    assert "severity of H-1 rises from its initial II to I." in rated("II-C", "I-D").says("residual-above-initial")
    assert "frequency of H-1 rises from its initial C to B." in rated("II-C", "II-B").says("residual-above-initial")
    assert rated("II-C", "II-C").says("residual-above-initial") == rated("", "I-A").says("residual-above-initial") == ""
