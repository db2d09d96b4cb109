"""The command line. Commands only parse, call the log and print."""

import io
import sys

from haztrace.cli import editing, keeping, reading
from haztrace.cli.app import app

__all__ = ["app", "editing", "keeping", "main", "reading"]


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows code page cannot show every title
    app(prog_name="haztrace")
