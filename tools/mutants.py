"""Checks that the tests in tests/rules notice faults in the code that decides an answer.

Usage: python tools/mutants.py [TOPIC or MODULE]...    for example, closing or latest_run

The mutants are mutmut's. Its own runner is not used, because that skips decorated functions, and every rule is one.
"""

import signal
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from types import CodeType, ModuleType

import pytest
from mutation import Mutant, mutants_of

TESTS = Path(__file__).parents[1] / "tests" / "rules"
LOWEST_SCORE = 0.9
MOST_SECONDS = 3  # of processor time for one test; a mutant that takes longer is in an endless loop
STORED = "stored"  # the parts of readiness and closing that need a store; only test_ready.py is run on them
MODULES = {  # by topic, then by package
    "verdicts": {
        "analysis.evidence": "verdicts verdict_rules dropped_failures replacements past pass_dependencies source_rules",
    },
    "runs": {
        "analysis.evidence": "runs latest_run standing_runs configurations configuration_rules unknown_version_rules"
    },
    "closing": {
        "analysis.hazards": "closing life_cycle lapses acceptance_rules control_rules controls reduction_rules risk "
        "rate_limits",
    },
    "readiness": {
        "analysis.hazards": "life_cycle_rules waivers scope retirement_rules duties independence_rules product_rules "
        "products rating_rules",
    },
    "monitoring": {
        "analysis.monitoring": "poisson signals early_warning updating crossing timeline tally demonstration exposure "
        "periods totals units occurrences single_points rate_rules",
    },
    STORED: {"queries.hazards": "readiness waivers", "analysis.fault_trees.assessment": "hazard_limits"},
}

Test = Callable[[], None]


class Collector:
    """A pytest plugin that keeps the tests as plain functions. They use no fixtures."""

    def __init__(self) -> None:
        self.tests: list[Test] = []

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        for item in session.items:
            parameters = item.callspec.params if hasattr(item, "callspec") else {}
            self.tests.append(partial(item.function, **parameters))


def collect_tests(with_a_store: bool) -> list[Test]:
    """The tests that open a store, or all the others."""
    files = [str(file) for file in sorted(TESTS.glob("test_*.py")) if (file.name == "test_ready.py") == with_a_store]
    collector = Collector()
    if pytest.main([*files, "--collect-only", "-p", "no:terminal", "--noconftest", "--assert=plain"], [collector]):
        sys.exit("The tests cannot be collected. Run pytest on tests/rules to see why.")
    return collector.tests


def clear_caches(modules: list[ModuleType]) -> None:
    """A cached result would hide a mutant, or keep its fault for the next one."""
    for module in modules:
        for member in vars(module).values():
            if hasattr(member, "cache_clear") and member.__module__ == module.__name__:
                member.cache_clear()


def tests_by_function(tests: list[Test], modules: list[ModuleType]) -> dict[CodeType, list[Test]]:
    """Run each test on the true code, and note which functions it reaches. A test that fails here stops the run."""
    reaching = defaultdict(list)
    seconds = {}
    called: set[CodeType] = set()
    for test in tests:
        clear_caches(modules)
        called.clear()
        start = time.process_time()
        sys.settrace(lambda frame, event, argument: called.add(frame.f_code))
        try:
            test()
        finally:
            sys.settrace(None)
        seconds[test] = time.process_time() - start
        for code in called:
            reaching[code].append(test)
    for tests_of_function in reaching.values():
        tests_of_function.sort(key=seconds.__getitem__)  # the quickest first
    return reaching


def is_killed(mutant: Mutant, tests: list[Test]) -> bool:
    """Whether a test fails. That test moves to the front, since it is likely to kill the next mutant too."""
    with mutant.in_place():
        for test in tests:
            try:
                signal.setitimer(signal.ITIMER_VIRTUAL, MOST_SECONDS)
                test()
            except (Exception, pytest.fail.Exception):
                tests.remove(test)
                tests.insert(0, test)
                return True
            finally:
                signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return False


def difference(mutant: Mutant) -> str:
    """The code around the place where the mutant begins to differ."""
    start = 0
    while start < len(mutant.before) and mutant.after.startswith(mutant.before[: start + 1]):
        start += 1
    shown = slice(max(start - 35, 0), start + 35)
    return f"{mutant.before[shown]}  ->  {mutant.after[shown]}"


def try_mutants(module: ModuleType, reaching: dict[CodeType, list[Test]]) -> tuple[int, int]:
    """Print the survivors. Returns how many mutants were killed, and how many there are."""
    killed = 0
    mutants = list(mutants_of(module))
    for mutant in mutants:
        clear_caches([module])
        if is_killed(mutant, reaching[mutant.function.__code__]):
            killed += 1
        else:
            print(f"  survived at line {mutant.line}: {difference(mutant)}")
    clear_caches([module])
    return killed, len(mutants)


def give_up(*_: object) -> None:
    """End a test that has run for too long."""
    raise TimeoutError


def modules_named(chosen: list[str]) -> dict[ModuleType, str]:
    """The chosen modules, or all of them, each with its topic."""
    modules = {}
    for topic, packages in MODULES.items():
        for package, names in packages.items():
            for name in names.split():
                if not chosen or topic in chosen or name in set(chosen) - set(MODULES):
                    modules[import_module(f"haztrace.{package}.{name}")] = topic
    return modules


def main(chosen: list[str]) -> int:
    """Returns the exit status."""
    modules = modules_named(chosen)
    if not modules:
        sys.exit(f"Name a module such as latest_run, or one of {', '.join(MODULES)}.")
    reaching = {}
    for with_a_store in {topic == STORED for topic in modules.values()}:
        reaching[with_a_store] = tests_by_function(collect_tests(with_a_store), list(modules))
    signal.signal(signal.SIGVTALRM, give_up)
    killed: dict[str, int] = defaultdict(int)
    tried: dict[str, int] = defaultdict(int)
    for module, topic in modules.items():
        print(module.__name__, flush=True)
        dead, count = try_mutants(module, reaching[topic == STORED])
        for name in (topic, "all"):
            killed[name] += dead
            tried[name] += count
    for name in sorted(tried, key=lambda name: name == "all"):
        print(f"{name}: {killed[name]} of {tried[name]} killed ({killed[name] / tried[name]:.1%})")
    return 0 if killed["all"] >= LOWEST_SCORE * tried["all"] else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
