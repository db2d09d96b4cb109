"""The Python interface: what `haztrace` exports, and what its methods promise."""

import ast
import inspect
import subprocess
import sys
from functools import cache, cached_property
from typing import ForwardRef, Literal, get_args, get_origin

import haztrace


def is_ours(thing):
    return isinstance(thing, type) and thing.__module__.startswith("haztrace.")


@cache
def names_in(module_name):
    """A module's names, with those that it imports only for the type checker."""
    module = sys.modules[module_name]
    names = dict(vars(module))
    for statement in ast.parse(inspect.getsource(module)).body:
        if isinstance(statement, ast.If) and ast.unparse(statement.test) == "TYPE_CHECKING":
            exec(ast.unparse(ast.Module(statement.body, [])), names)
    return names


def public_functions(cls):
    for name, member in inspect.getmembers(cls):
        if isinstance(member, property):
            member = member.fget
        elif isinstance(member, cached_property):
            member = member.func
        if not name.startswith("_") and inspect.isfunction(member):
            yield member


def classes_in(annotation, module_name):
    if isinstance(annotation, ForwardRef):
        annotation = annotation.__forward_arg__
    if isinstance(annotation, str):
        annotation = eval(annotation, names_in(module_name))
    outer = get_origin(annotation) or annotation
    if is_ours(outer):
        yield outer
    if outer is not Literal:
        for argument in get_args(annotation):
            yield from classes_in(argument, module_name)


def classes_given_by(cls):
    """Those that its public methods return, and its public attributes hold."""
    for function in public_functions(cls):
        if function.__name__ not in ("to_pandas", "to_networkx"):
            yield from classes_in(function.__annotations__["return"], function.__module__)
    for base in filter(is_ours, cls.__mro__):
        for name, annotation in inspect.get_annotations(base).items():
            if not name.startswith("_"):
                yield from classes_in(annotation, base.__module__)


def result_classes():
    found = set()
    waiting = [haztrace.HazardLog]
    while waiting:
        new = set(classes_given_by(waiting.pop())) - found
        found |= new
        waiting += new
    return found


def test_every_class_that_a_method_returns_is_exported_under_its_own_name():
    missing = [cls for cls in result_classes() if getattr(haztrace, cls.__name__, None) is not cls]
    assert missing == [], "list them in haztrace/log/results.py, each with a name of its own"


def test_nothing_else_is_exported():
    others = set(haztrace.__all__) - {cls.__name__ for cls in result_classes()}
    errors = {"ConflictError", "DamagedLogError", "HaztraceError", "InputError", "StoreError"}
    assert others == {"HazardLog", "open", *errors}


def test_the_classes_of_release_0_2_keep_their_names():
    released = "Details Event Finding ImportReport Item Link Network QueryResult Receipt Rows Trace Verification"
    assert set(released.split()) <= set(dir(haztrace))


def test_every_public_method_has_a_docstring():
    methods = list(public_functions(haztrace.HazardLog))
    assert len(methods) > 90
    assert [method.__name__ for method in methods if not method.__doc__] == []


def test_importing_the_package_loads_no_results():
    script = "import sys; from haztrace import InputError, cli; print('haztrace.log' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


def test_opening_a_log_loads_no_rule_and_no_reader_of_files():
    """Every command waits for what `haztrace.log` imports."""
    script = "import sys, haztrace.log; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    slow = ("haztrace.analysis.snapshot", "haztrace.ingest.batch", "haztrace.reports", "rich", "numpy")
    assert set(loaded).isdisjoint(slow)
