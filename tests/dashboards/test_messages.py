"""A page never tells its reader to type a command or an option."""

import ast
import pickle
from pathlib import Path

import pytest

import haztrace
from haztrace.dashboards.parts.messages import BOXES, BUTTONS, page_text
from haztrace.errors import ConflictError, InputError, Problem, command, field_name, in_terminal, option
from haztrace.log.users import acting_as
from tests.dashboards.support import COMMAND_LINE_WORDS, name_the_team

SOURCE = Path(haztrace.__file__).parent
# Only someone at a terminal sees the messages of these.
TERMINAL_ONLY = (
    "api/application.py",
    "api/tokens.py",
    "cli/",
    "demo/",
    "dashboards/access/",
    "ingest/pipeline/standalone_trees.py",
    "platform/settings.py",
)
# These write text into a file, which is read without the pages.
FILE_WRITERS = (
    "ingest/pipeline/mapping_files.py",
    "reports/evidence/trace_matrix.py",
    "reports/fault_trees/study.py",
    "reports/formats/",
    "reports/stamping.py",
)
# The options that these name are those of test runners.
OF_OTHER_TOOLS = ("ingest/evidence/other_reports/formats.py", "ingest/evidence/other_reports/nunit.py")


def modules():
    for path in sorted(SOURCE.rglob("*.py")):
        name = path.relative_to(SOURCE).as_posix()
        if not name.startswith(("errors.py", *TERMINAL_ONLY, *FILE_WRITERS, *OF_OTHER_TOOLS)):
            yield name, ast.parse(path.read_text(encoding="utf-8"))


def calls(tree, function):
    return [node for node in ast.walk(tree) if isinstance(node, ast.Call) and ast.unparse(node.func) == function]


@pytest.mark.slow
def test_no_message_spells_out_a_command_or_an_option():
    found = []
    for name, tree in modules():
        allowed = [call.args[0] for call in calls(tree, "in_terminal")]
        allowed += [
            node for node in ast.walk(tree) if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        ]
        allowed += calls(tree, "command")
        exempt = {part for node in allowed for part in ast.walk(node)}
        for node in ast.walk(tree):
            is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
            if is_text and node not in exempt and COMMAND_LINE_WORDS.search(node.value):
                found.append(f"{name}:{node.lineno}: {node.value}")
    assert not found, "\n".join(found)


@pytest.mark.parametrize(("function", "labels"), [("command", BUTTONS), ("option", BOXES)])
@pytest.mark.slow
def test_the_pages_have_a_name_for_every_command_and_option(function, labels):
    named = set()
    for name, tree in modules():
        if not name.startswith("dashboards/"):
            named.update(call.args[0].value for call in calls(tree, function) if isinstance(call.args[0], ast.Constant))
    assert sorted(named - set(labels)) == []


def test_a_problem_is_one_string_that_keeps_its_parts():
    remedy = "Set " + field_name("interval_days") + ", add " + option("overwrite") + " or use " + command("link", "T1")
    error = InputError(
        "tests.csv: " + Problem("T1 is due.", remedy + in_terminal(" now", " soon"), field="interval_days")
    )
    (problem,) = pickle.loads(pickle.dumps(error)).problems
    assert problem == "tests.csv: T1 is due. Set interval_days, add --overwrite or use `haztrace link T1` now"
    assert (problem.field, problem.cause) == ("interval_days", "tests.csv: T1 is due.")
    assert page_text(problem.remedy) == "Set interval days, add \u201cOverwrite\u201d or use \u201cLink\u201d soon"


def test_what_a_user_typed_is_not_reworded(chain):
    with pytest.raises(InputError) as refused:
        chain.set("H1", {"threshold": "see `haztrace check`"})
    assert "`haztrace check`" in page_text(refused.value.message)


def test_a_refused_value_names_its_field(chain):
    with pytest.raises(InputError) as refused:
        chain.set("H1", {"residual_severity": "Huge"})
    (problem,) = refused.value.problems
    assert problem.field == "residual_severity"
    assert page_text(problem).startswith("residual severity: ")


def test_a_clash_and_a_rule_are_named_in_words(chain):
    seen = chain.show("H1").at_entry
    chain.set("H1", {"residual_severity": "IV"})
    with pytest.raises(ConflictError, match="residual_severity of H1") as clash:
        chain.set("H1", {"residual_severity": "II"}, based_on=seen)
    assert "residual severity of H1" in page_text(clash.value.message)
    with pytest.raises(InputError, match="report-overdue") as refused:
        chain.waive("report-overdue", "H1", why="Late")
    assert "\u201creport overdue\u201d" in page_text(refused.value.message)


REFUSALS = {
    "unknown item": lambda log: log.show("Nowhere"),
    "unknown case": lambda log: log.case("Nowhere"),
    "no such link": lambda log: log.unlink("T1", "VERIFIES", "M1"),
    "retired item": lambda log: (log.retire("M1"), log.set("M1", {"title": "Other"})),
    "ambiguous date": lambda log: log.add("TestRun", "RUN", {"outcome": "pass", "date": "01/02/2025"}),
    "no role": lambda log: (name_the_team(log), acting_as(log, "Viewer").set("H1", {"title": "Other"})),
    "not assigned": lambda log: log.submit("H1"),
    "no reason": lambda log: log.reopen("H1", why=""),
    "no transfer": lambda log: log.withdraw_transfer("H1", why="Mistake"),
    "no finding": lambda log: log.waive("orphan", "H1", why="Spare"),
    "no rule": lambda log: log.waive("zzz", "H1", why="Spare"),
    "no tree": lambda log: log.fault_tree("H1"),
    "not a change": lambda log: log.change("H1"),
    "no checksum": lambda log: log.record_evidence("D1", "T1", revision="A", location="Archive"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_a_refusal_reaches_the_page_with_its_terms(chain, name):
    with pytest.raises(InputError) as refused:
        REFUSALS[name](chain)
    assert COMMAND_LINE_WORDS.search(str(refused.value))
    assert not COMMAND_LINE_WORDS.search(page_text(refused.value.message))
