"""The command line. Commands only parse, call the log and print."""

import errno
import io
import os
import sys
from contextlib import suppress

import typer

from haztrace.cli import screen, wildcards
from haztrace.cli.app import REFUSED, app

__all__ = ["app", "load_app", "main"]

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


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
    try:
        _run(arguments)
    except OSError as error:
        if error.errno not in _NO_ROOM:
            raise
        _report_full_output(error)
        sys.exit(REFUSED)


def _run(arguments: list[str]) -> None:
    try:
        app(arguments, prog_name="haztrace")
    finally:
        if sys.stdout:
            with suppress(BrokenPipeError):  # the reader has seen enough
                sys.stdout.flush()  # here, where a failure can still be explained


def _report_full_output(error: OSError) -> None:
    with suppress(OSError):
        screen.error(
            f"The output cannot be written: {error.strerror}. Free some space, or send it elsewhere. "
            "If the command changed the log, that change was saved."
        )
    for stream in (sys.stdout, sys.stderr):  # else Python would try to write the rest as it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
