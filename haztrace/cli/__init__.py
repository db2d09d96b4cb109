"""The command line. Commands only parse, call the log and print."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

import typer

from haztrace.cli.app import app
from haztrace.cli.sections import SECTIONS

__all__ = ["app", "load_app", "main"]

# Commands that scripts run again and again start without loading the others.
_MODULE_OF = {"check": "reading", "list": "reading", "show": "reading", "trace": "reading", "set": "editing"}
_MODULE_OF |= {
    "import": "importing",
    "impact": "changes.commands",
    "fta": "fault_trees.commands",
    "monitor": "monitoring.commands",
}
_OPTIONS_WITH_A_VALUE = ("--log", "--as", "--as-of")


def load_app(arguments: Sequence[str] = ()) -> typer.Typer:
    """The application, with at least the command that the arguments name."""
    name = _command_name(arguments)
    for module in [_MODULE_OF[name]] if name in _MODULE_OF else SECTIONS:
        import_module(f"haztrace.cli.{module}")
    return app


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows code page cannot show every title
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy's idle threads would spin at start-up
    arguments = sys.argv[1:]
    name = _command_name(arguments)
    gc.set_threshold(5_000_000 if name in _MODULE_OF else 500_000)  # a short run has little garbage to find
    if os.name == "nt":
        from haztrace.cli import wildcards

        arguments = wildcards.expand(arguments, takes_files=name in ("import", "fta") or "attach" in arguments)
    try:
        load_app(arguments)(arguments, prog_name="haztrace")
    except SystemExit as end:
        if name not in _MODULE_OF or not isinstance(end.code, int):
            raise
        # The log is closed by now, and unloading the interpreter would take a tenth of such a command's time.
        with suppress(BrokenPipeError):
            sys.stdout.flush()
            sys.stderr.flush()
        os._exit(end.code)


def _command_name(arguments: Sequence[str]) -> str:
    pairs = zip(["", *arguments], arguments, strict=False)
    words = (word for before, word in pairs if before not in _OPTIONS_WITH_A_VALUE)
    return next((word for word in words if word not in (*_OPTIONS_WITH_A_VALUE, "--json")), "")
