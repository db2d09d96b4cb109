"""The command line. Commands only parse, call the log and print."""

import io
import os
import sys

import typer

from haztrace.cli import wildcards
from haztrace.cli.app import app

__all__ = ["app", "load_app", "main"]


def load_app() -> typer.Typer:
    """The application. It loads each command when that is first used."""
    return app


def main() -> None:
    """Run the command that the program's arguments name."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows code page cannot show every title
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy's idle threads would spin at start-up
    arguments = sys.argv[1:]
    if os.name == "nt":
        arguments = wildcards.expand_home(arguments)
    app(arguments, prog_name="haztrace")
