"""The example project."""

import re
import shutil
import sys
from pathlib import Path
from typing import Annotated

import typer
from rich.text import Text

from haztrace import demo as example
from haztrace.cli import screen, views
from haztrace.cli.app import Invocation, command
from haztrace.cli.evidence.trace_view import print_trace
from haztrace.cli.serving import announce, at_a_terminal
from haztrace.platform.settings import log_location
from haztrace.queries.results import Trace


@command("demo")
def demo(
    call: Invocation,
    files: Annotated[Path | None, typer.Option(metavar="FOLDER", help="Also copy the example's files here.")] = None,
    setup: Annotated[
        str, typer.Option(metavar="COMMAND", help="Print this before the next steps.", show_default=False)
    ] = "",
) -> None:
    """Load a fictional ETCS project and trace a hazard. At a terminal, then open its dashboards."""
    call.location = log_location(call.location, default=example.DEFAULT_LOG)
    if files:
        example.copy_files(files)
    example.load(call.log)

    def for_people(trace: Trace) -> None:
        screen.say(f"{example.TITLE} is in {call.log.location}.")
        views.print_verdict_counts(call.log.list("Hazard"))
        screen.say("")
        print_trace(trace)
        start = f"{_quoted(_program())} --log {_quoted(call.log.location)}"
        steps = [setup, *(f"{start} {step}" for step in example.NEXT_STEPS)]
        screen.say("", "Try next:", *(Text(f"  {step}") for step in steps if step))

    call.present(call.log.trace(example.SHOWN_HAZARD), for_people)
    if at_a_terminal(call):
        from haztrace.dashboards.access.hosting import Hosting
        from haztrace.dashboards.server import serve

        screen.say("")
        serve(call.log, Hosting(), None, lambda url: announce(call, url))


def _program() -> str:
    """`make demo` runs haztrace from an environment that is not on the user's PATH."""
    if Path(sys.argv[0]).stem == "haztrace" and not shutil.which("haztrace"):
        return sys.argv[0]
    return "haztrace"


def _quoted(word: str) -> str:
    return f'"{word}"' if re.search(r"[\s&?;()']", word) else word
