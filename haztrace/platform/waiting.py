"""Who holds the log, and what is said to those who wait for it."""

import os
from collections.abc import Mapping

from haztrace.errors import Problem, StoreError, in_terminal
from haztrace.graph_schema.text import excerpt
from haztrace.platform import clock
from haztrace.platform.notices import tell

SECONDS_IN_SILENCE = 2.0
UNKNOWN_HOLDER = "another program"


def this_writer(who: str) -> dict[str, str]:
    """What a writer leaves for others to find while it holds the log."""
    import socket

    since = clock.now().strftime("%Y-%m-%d %H:%M:%S %z")
    return {"who": who, "process": str(os.getpid()), "computer": socket.gethostname(), "since": since}


def describe_writer(note: object) -> str:
    """The words for what `this_writer` gave in another process."""
    if not isinstance(note, Mapping) or not {"who", "process", "computer", "since"} <= note.keys():
        return UNKNOWN_HOLDER
    said = {name: excerpt(str(text)) for name, text in note.items()}
    return f"{said['who'] or 'haztrace'} (process {said['process']} on {said['computer']}, since {said['since']})"


def announce_wait(log: str, holder: str, seconds: float) -> None:
    """Say who is being waited for."""
    tell(f"Waiting up to {seconds:g} seconds for {holder}, who is using {log}.")


def gave_up(log: str, holder: str, seconds: float) -> StoreError:
    """The error for a wait that ran out."""
    cause = f"{log} is held by {holder}. haztrace waited {seconds:g} seconds, and wrote nothing."
    remedy = "Try again later. If that program is suspended or stuck, resume it or close it."
    return StoreError(Problem(cause, remedy + in_terminal(" HAZTRACE_WAIT sets how many seconds to wait.")))
