"""What a report says about a whole suite, class or module, and which of its passes that puts in doubt."""

from collections.abc import Mapping

from haztrace.graph_schema.text import excerpt, one_line
from haztrace.graph_schema.values import FAILURES
from haztrace.ingest.evidence.junit.cases import Case, is_from_jest
from haztrace.ingest.files.xml_files import Element, tag

_NAMES_FOR_A_CLASS = ("", "initializationError", "classMethod", "executionError")
_JEST_HOOK = "Test execution failure:"
_JEST_FILE = "Test suite failed to run"
_GTEST_ENVIRONMENT = "NonTestSuiteFailure"
_PYTEST_CRASH = "pytest.internal"
_MAY_BE_TODO = "its suite has a test.todo, which Jest reports as just such a pass"


def judge_suites(root: Element, cases: Mapping[Element, Case]) -> None:
    """Sets each case's `scope` and `doubt`."""
    broken = _broken_suites(root, cases)
    for element, case in cases.items():
        if case.outcome != "pass":
            case.scope = _scope(element)
        elif (suite := next(filter(broken.__contains__, element.iterancestors()), None)) is not None:
            case.doubt = f"the suite '{excerpt(suite.get('name', ''))}' failed outside its cases"
    for suite in filter(is_from_jest, root.iter("{*}testsuite")):
        _doubt_todos(suite, cases)


def aborted_suites(root: Element, cases: Mapping[Element, Case]) -> list[Element]:
    """The innermost suites that ran no case, though they report a failure or say that they have cases."""
    started: set[Element] = set()
    crashed: set[Element] = set()
    for element, case in cases.items():
        (crashed if _is_a_crash(element, case) else started).update(element.iterancestors())
    aborted = []
    for suite in reversed(list(root.iter("{*}testsuites", "{*}testsuite"))):  # inner ones first
        has_totals = any(_total(suite, name) for name in ("tests", "failures", "errors"))
        has_error = any(tag(child) in ("error", "failure") for child in suite)
        if suite not in started and (has_totals or has_error or suite in crashed):
            aborted.append(suite)
            started.update(suite.iterancestors())
    return aborted


def _is_a_crash(element: Element, case: Case) -> bool:
    """A case that is no test, and tells only that the tool itself failed."""
    is_nameless = not element.get("name") and not element.get("classname")
    is_of_gtest = element.getparent().get("name") == _GTEST_ENVIRONMENT  # `_broken_suites` deals with that
    return case.outcome in FAILURES and not is_of_gtest and (is_nameless or case.full_name == _PYTEST_CRASH)


def is_unloaded_jest_file(case: Case) -> bool:
    return case.group == _JEST_FILE


def _scope(element: Element) -> str:
    """The module or class that a case stands in for, when that as a whole failed or was skipped."""
    name, group = (one_line(element.get(attribute, "")) for attribute in ("name", "classname"))
    if not group and any(child.get("message", "").startswith("collection ") for child in element):  # pytest
        return name
    return group if name in _NAMES_FOR_A_CLASS or name == group == element.getparent().get("name") else ""


def _broken_suites(root: Element, cases: Mapping[Element, Case]) -> set[Element]:
    """A crash, or a failure in setting up or tearing down, is told by the suite itself or by a case of no test."""
    broken = set()
    explained = set()
    for element, case in cases.items():
        if case.outcome in FAILURES or case.flaky:
            explained.update(element.iterancestors())
        is_nameless = not element.get("name") and not element.get("classname")
        if case.outcome in FAILURES and (is_nameless or case.name.startswith(_JEST_HOOK)):
            suite = element.getparent()
            broken.add(root if suite.get("name") == _GTEST_ENVIRONMENT else suite)
    for suite in reversed(list(root.iter("{*}testsuites", "{*}testsuite"))):  # inner ones first
        counts_a_failure = any(_total(suite, name) for name in ("failures", "errors"))
        if (counts_a_failure and suite not in explained) or any(tag(one) in ("error", "failure") for one in suite):
            broken.add(suite)
            explained.update(suite.iterancestors())
    return broken


def _doubt_todos(suite: Element, cases: Mapping[Element, Case]) -> None:
    """Jest writes a test that is only planned as a pass that took no time, and leaves it out of the total."""
    tests = {one: cases[one] for one in suite if one in cases and not cases[one].name.startswith(_JEST_HOOK)}
    if len(tests) > _total(suite, "tests"):
        for element, case in tests.items():
            if case.outcome == "pass" and element.get("time") == "0":
                case.doubt = case.doubt or _MAY_BE_TODO


def _total(suite: Element, name: str) -> int:
    text = suite.get(name, "").strip()
    return int(text[:9]) if text.isdecimal() else 0
