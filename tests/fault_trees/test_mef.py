"""Open-PSA models: other people's, SCRAM's answers, the export, and damaged files."""

import csv
import re
from random import Random

import pytest
from pytest import approx

import haztrace
from tests.fault_trees.support import RandomTree, call, event, gate, mef, needs_scram, redundant, scram, table, tree
from tests.support import refusal

TIME = "<system-mission-time/>"
QUICK = ("examples/", "baobab", "chinese", "das920", "das9601", "edf9201", "edf9206", "ftr10", "isp96")
PAIR = gate("top", "and", "a", "b") + event("b", 0.5)


def group(model, factors, members="abc", total=0.1):
    listed = "".join(f'<basic-event name="{name}"/>' for name in members)
    body = (
        call("members", listed) + call("distribution", total) + call("factors", *(call("factor", f) for f in factors))
    )
    return f'<define-CCF-group name="G" model="{model}">{body}</define-CCF-group>'


def parameter(name, expression, more=""):
    return f'<define-parameter name="{name}" {more}>{expression}</define-parameter>\n'


@pytest.mark.slow
def test_the_expected_figures_of_the_quick_trees(local, shared_data):
    folder = shared_data / "fault_trees"
    with (folder / "expected.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if any(part in row["files"] for part in QUICK)]
    results = {row["files"]: local.fta([folder / name for name in row["files"].split()]) for row in rows}
    assert len(results) > 25
    assert {files: (one.top, one.probability, one.cut_set_count) for files, one in results.items()} == {
        row["files"]: (row["top"], approx(float(row["probability"]), rel=1e-5, abs=0), int(row["cut_sets"]))
        for row in rows
    }


@needs_scram
@pytest.mark.parametrize("name", ["baobab2", "chinese", "das9208", "das9601", "isp9606", "ftr10"])
@pytest.mark.slow
def test_random_probabilities_agree_with_scram(local, shared_data, tmp_path, name):
    random, text = Random(name), (shared_data / "fault_trees" / "aralia" / f"{name}.xml").read_text()
    path = tmp_path / "random.xml"
    path.write_text(re.sub('<float value=".*?"', lambda _: f'<float value="{10 ** random.uniform(-5, -0.7)}"', text))
    result = local.fta(path)
    assert (result.probability, result.cut_set_count) == approx(scram(path), rel=1e-5, abs=0)


@pytest.mark.slow
@needs_scram
@pytest.mark.parametrize(
    "definitions",
    [
        PAIR + event("a", expression)
        for expression in (
            call("exponential", 1e-5, 24),
            call("GLM", 0.02, 1e-4, 1e-4, TIME),
            call("Weibull", 2e4, 1.7, 100, TIME),
            call("periodic-test", 1e-5, 4380, 0, TIME),
            call("periodic-test", 1e-5, 700, 250, TIME),
            call("periodic-test", 1e-5, 700, 9000, TIME),
            call("periodic-test", 1e-3, 4e-3, 700, 250, TIME),
            call("periodic-test", 1e-3, 1e-3, 4000, 250, TIME),
            call("sub", 1, call("exp", call("neg", call("mul", 1e-5, TIME)))),
            call("div", call("add", call("pow", 0.5, 3), call("max", 0.1, 0.2), call("min", 0.3, 0.4)), "<pi/>"),
            call("mean", call("uniform-deviate", 0.1, 0.2), call("beta-deviate", 2, 30), call("sqrt", 0.01)),
            call("mul", call("gamma-deviate", 2, 0.001), call("normal-deviate", 0.5, 0.01)),
            call("lognormal-deviate", -7, 0.5),
        )
    ]
    + [
        gate("top", 'atleast min="2"', "a", "b", "c") + group("alpha-factor", [0.9, 0.07, 0.03]),
        gate("top", "and", "a", "b") + group("MGL", [0.2, 0.3], "abcd", call("exponential", 1e-5, TIME)),
        gate("top", "nand", "a", gate("", "nor", "b", "c")[21:-15])
        + event("a", 0.1)
        + event("b", 0.2)
        + event("c", 0.3),
    ],
)
def test_each_construct_agrees_with_scram_as_read_and_as_exported_from_the_log(local, files, definitions):
    path = mef(files, tree(definitions))
    probability, count = scram(path)
    result = local.fta(path)
    assert (result.probability, result.cut_set_count) == (approx(probability, rel=1e-5), count)
    local.import_files(path)
    local.export_mef("top", "out.xml")
    assert local.fta("top").probability == approx(result.probability)
    assert scram("out.xml") == (approx(probability, rel=1e-5), count)


@pytest.mark.slow
@needs_scram
def test_exported_plain_trees_give_scram_and_ourselves_the_same_answer(local, files):
    odd = ["1.a/b<TOP rate=1e-5 repair_time=8", "1_a_b<TOP rate=2e-5 test_interval=500 repair_time=30 error_factor=3"]
    trees = [
        [*redundant(3, "gate=atleast k=2", "rate=1e-6 test_interval=1e3 ccf_group=G beta=0.1 allocated=1e-6"), *odd]
    ]
    for seed in range(12):
        random = RandomTree(Random(seed), is_coherent=False)
        trees.append(random.rows({name: f"rate={at}e-5" for at, name in enumerate(random.events, 1)}))
    for number, rows in enumerate(trees):
        with haztrace.open(f"{number}.db") as log:
            log.import_files(table(files, *rows))
            result = log.fta(top := rows[0].split()[0].strip("<"))
            log.export_mef(top, path := files.folder / "out.xml")
        again = local.fta(path)
        assert scram(path)[0] == approx(result.probability, rel=1e-5), number
        assert (again.probability, again.rate) == approx((result.probability, result.rate), rel=1e-9, abs=0), number


def test_another_test_interval_reaches_into_an_expression(local, files):
    path = mef(files, tree(gate("top", "or", "a"), event("a", call("periodic-test", 1e-7, 1000, 500, TIME))))
    assert local.fta(path, test_interval=100).mean_probability == approx(5e-6, rel=1e-4)
    assert "changes nothing" in local.fta(path, beta=0.1).warnings[0]


def test_xftas_names_for_the_root_and_the_time(local, files):
    body = tree(PAIR, event("a", call("exponential", 1e-7, "<mission-time/>")))
    path = files.csv("xfta.xml", "<!DOCTYPE open-psa>", f"<open-psa>{body}</open-psa>")
    local.import_files(path)
    assert local.fta(path).rate == local.fta("top").rate == approx(5e-8, rel=1e-3)


def test_rates_of_the_open_psa_laws(local, files):
    def rate(expression):
        return local.fta(mef(files, tree(PAIR, event("a", expression)))).rate

    assert rate(call("Weibull", 1e7, 0.5, 0, TIME)) == approx(0.5 * (8760 / 1e7) ** 0.5 / 8760, rel=1e-3)
    assert rate(call("mul", 0.1, call("GLM", 0, 1e-6, 0.1, TIME))) == approx(5e-8, rel=1e-4)
    assert rate(call("exponential", 1e-9, call("mul", 20, TIME))) == approx(1e-8, rel=1e-3)
    assert rate(call("Weibull", 1e7, 0.5, 0, call("mul", 20, TIME))) is None
    assert rate(call("mul", 1e-6, TIME)) is None
    assert "none of the failure laws" in local.fta(files.folder / "model.xml").warnings[0]


@pytest.mark.parametrize(
    ("definitions", "message"),
    [
        (
            gate("top", "or", "g") + gate("g", "or", "h") + gate("h", "or", "g"),
            "line 5: g depends on itself, in the loop g > h > g",
        ),
        (gate("top", "or", "top"), "top > top"),
        (PAIR, "line 4: top uses the undefined event a"),
        (PAIR + event("a", 1.5), "line 6: a has a probability of 1.5"),
        (PAIR + event("a", ""), "a has no rate and no probability"),
        (PAIR + event("a", "NaN".join(('<float value="', '"/>'))), "'NaN' is not a number"),
        (PAIR + event("a", call("exponential", -1, TIME)), "exponential(-1, 8760) has no value"),
        (PAIR + event("a", call("div", 1, 0)), "div(1, 0) has no value"),
        (PAIR + event("a", 0.1) + event("a", 0.2), "line 7: a is defined twice"),
        (PAIR + event("a", call("histogram", 0)), "<histogram> is not supported"),
        (PAIR + event("a", call("periodic-test", *[1] * 11)), "periodic-test with 11 arguments is not supported"),
        (PAIR + event("a", '<parameter name="p"/>'), "undefined parameter p"),
        (PAIR + event("a", '<parameter name="p"/>') + parameter("p", '<parameter name="p"/>'), "depends on itself"),
        (PAIR + event("a", 0.1) + parameter("p", '<float value="1"/>', 'unit="days-1"'), "'days-1' would be mixed"),
        (PAIR + event("a", 0.1) + '<define-substitution name="s"/>', "<define-substitution> is not supported"),
        (gate("top", "imply", "a", "b"), "<imply> is not supported"),
        (gate("top", 'atleast min="3"', "a", "b") + event("a", 0.1) + event("b", 0.1), "k from 1 to 2"),
        (gate("top", 'atleast min="2"', "a", "a", "b") + event("a", 0.1) + event("b", 0.1), "same input twice"),
        (gate("top", "or", '<gate name="b"/>') + event("b", 0.1), "used as a gate but is a basic event"),
        (gate("top", "or", "a") + group("MGL", [0.1, 0.1, 0.1]), "levels of these factors"),
        (gate("top", "or", "a") + group("phi-factor", [0.5, 0.2, 0.1]), "add up to"),
        (gate("top", "or", "a") + group("MGL", [1.2, 0.1], total=0.001), "between 0 and 1"),
        (
            PAIR + event("a", 0.1) + gate("other", "or", "a"),
            "2 top events in model.xml: top, other. Choose one with --top",
        ),
    ],
)
def test_a_wrong_or_unsupported_model_is_refused_by_place(local, files, definitions, message):
    assert message in refusal(local.fta, mef(files, tree(definitions)))


def test_models_that_share_names_stay_apart_in_the_log(log, shared_data):
    folder = shared_data / "fault_trees" / "examples"
    paths = [*folder.glob("TwoTrain/*"), *folder.glob("CCF/*"), *folder.glob("Small*/*"), *folder.glob("Three*/*")]
    paths += folder.glob("Baobab/baobab2*")
    log.import_files(*paths[:2])
    assert "already in use" in log.import_files(*paths[2:]).warnings[0]
    expected = [0.7225, 0.0622587, 0.0430804, 0.0410393, 0.0162948, 0.0267768, 0.0211538, 0.0208686]
    assert sorted(log.fta(one.top).probability for one in log.fault_trees()) == approx(sorted(expected), rel=1e-5)
    assert log.fta("two_train.TopEvent").probability == approx(0.7225)
    again = log.import_files(*paths)
    assert (again.added, again.changed, again.links, again.absent) == ({}, {}, 0, ())


def test_a_parameter_lives_in_the_log_and_reaches_its_events(log, files):
    law = call("exponential", '<parameter name="a"/>', TIME)
    log.import_files(mef(files, tree(gate("top", "or", "a"), event("a", law), parameter("a", '<float value="1e-9"/>'))))
    log.set("parameter.a", {"expression": "3e-9"})
    assert log.fta("top").rate == approx(3e-9, rel=1e-4)
    assert "top" in {item.id for item in log.trace("parameter.a").items}


def test_a_revised_model_replaces_inputs_and_figures(local, files):
    local.import_files(mef(files, tree(PAIR, event("a", 0.1))))
    local.import_files(mef(files, tree(gate("top", "and", "a"), event("a", call("exponential", 1e-9, TIME)))))
    assert local.fta("top").rate == approx(1e-9, rel=1e-4)


def test_a_revised_group_cannot_keep_a_member_that_it_has_dropped(local, files):
    top = gate("top", "and", "a", "b")
    local.import_files(mef(files, tree(top, group("MGL", [0.1], "abc"))))
    revised = mef(files, tree(top, group("MGL", [0.1], "ab")))
    assert "c is in the log's group" in refusal(local.import_files, revised)
    local.retire("c")
    local.import_files(revised)
    assert local.fta("top").probability == approx(local.fta(revised).probability)


@pytest.mark.slow
def test_damaged_models_are_solved_or_refused_and_never_crash(local, files):
    spread = call("lognormal-deviate", 1e-5, 3, 0.95)
    sound = tree(
        gate("top", 'atleast min="2"', "a", "g", "d", "e", "<not><event name='h'/></not>"),
        gate("g", "xor", "b", "c"),
        group("MGL", [0.1, 0.2]),
        event("d", call("periodic-test", '<parameter name="p"/>', 0.1, 720, 10, TIME)),
        event("e", call("mul", call("Weibull", 1e5, 2, 0, TIME), call("pow", 0.5, 2))),
        parameter("p", spread),
        '<define-house-event name="h"><label>x</label><constant value="true"/></define-house-event>',
    )
    numbers = ["0", "-1", "1", "2", "1e308", "1e-320", "0.5", "1e9", "1e-9", "", "inf", "9" * 30]
    tags, names = re.findall(r"<([\w-]+)", sound), re.findall('name="(.*?)"', sound)
    outcomes = set()
    for seed in range(300):
        random, text = Random(seed), sound
        for _ in range(random.randint(1, 2)):
            pattern, choices = random.choice(
                [(r'(?<=value=")[^"]*', numbers)] * 3
                + [(r'(?<=name=")[^"]*', names), (r"<[^<>]*/>", ["", TIME, "<and/>", spread]), (r".", list('<>&"/'))]
            )
            found = random.choice(list(re.finditer(pattern, text)))
            text = text[: found.start()] + random.choice(choices) + text[found.end() :]
        if seed % 5 == 0:
            text = re.sub(rf"(</?){random.choice(tags)}\b", rf"\1{random.choice(tags)}", text)
        try:
            result = local.fta(mef(files, text), importance=True, sensitivity=True, trials=10)
            assert 0 <= result.probability <= 1 and 0 <= (result.rate or 0) < float("inf"), seed
            outcomes.add("solved")
        except haztrace.InputError:
            outcomes.add("refused")
    assert outcomes == {"solved", "refused"}
