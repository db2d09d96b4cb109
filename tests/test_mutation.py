"""The mutants that `make mutants` tries."""

from mutation import mutants_of

from haztrace.analysis.hazards import acceptance_rules
from tests.rules.support import rated


def mutants_of_rule(rule):
    return [mutant for mutant in mutants_of(acceptance_rules) if mutant.function is rule.function]


def test_a_mutant_takes_the_place_of_a_rule_only_for_a_while():
    project = rated(residual="I-D", threshold=1e-7)
    [mutant] = [one for one in mutants_of_rule(acceptance_rules.rate_above_threshold) if one.after == ">= limit"]
    with mutant.in_place():
        assert project.found("rate-above-threshold") == ["H-1"]
    assert project.found("rate-above-threshold") == []


def test_text_is_mutated_where_it_decides_and_not_where_it_is_wording():
    mutated = {mutant.before for mutant in mutants_of_rule(acceptance_rules.acceptance_unsupported)}
    assert '"explicit risk estimation"' in mutated
    assert '" and no "' not in mutated
