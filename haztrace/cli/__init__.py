"""The command line. Commands only parse, call the log and print."""

import io
import sys

from haztrace.cli import (  # noqa: F401 (they register commands)
    changes,
    demo,
    editing,
    exchange,
    fault_trees,
    hazards,
    importing,
    keeping,
    reading,
    reporting,
    service,
    serving,
)
from haztrace.cli.app import app

__all__ = ["app", "main"]


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows code page cannot show every title
    app(prog_name="haztrace")
