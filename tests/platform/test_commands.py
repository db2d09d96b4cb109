"""The table of commands, and loading each only when it is wanted."""

import pkgutil
import subprocess
import sys
from importlib import import_module

import pytest

from haztrace import cli
from haztrace.cli.catalogue import DEFINED, SECTIONS, modules_by_command
from tests.support import Cli


def test_the_catalogue_lists_every_command_that_is_defined():
    for module in pkgutil.walk_packages(cli.__path__, "haztrace.cli."):
        import_module(module.name)
    assert sorted(DEFINED) == sorted(modules_by_command(*SECTIONS))


def test_each_command_is_defined_by_the_module_that_the_catalogue_names():
    for name, module in modules_by_command(*SECTIONS).items():
        import_module(module)
        assert DEFINED[name].registered_commands[0].callback.__module__ == module


@pytest.mark.slow
def test_a_command_loads_no_other_and_leaves_the_interpreter_as_it_was():
    script = """
import atexit, gc, sys
from haztrace.cli import catalogue, main
before = gc.get_threshold()
atexit.register(lambda: print(sorted(catalogue.DEFINED), gc.get_threshold() == before, gc.isenabled()))
main()
"""
    result = subprocess.run([sys.executable, "-c", script, "--as", "import", "init"], capture_output=True, text=True)
    assert result.stdout.splitlines()[-1] == "['backup', 'init', 'restore', 'verify'] True True"


def test_a_mistyped_command_gets_a_suggestion():
    assert "Did you mean 'readiness'?" in Cli("log.db")("redyness", code=2).stderr
