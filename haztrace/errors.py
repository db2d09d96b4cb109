"""The errors haztrace raises on purpose. Each message names the cause and the remedy."""

from collections.abc import Iterable

RESTORE_ADVICE = "Restore the log from a backup."


class HaztraceError(Exception):
    """Something a user can put right."""


class InputError(HaztraceError):
    """Bad input or a refused request. Nothing was written."""

    def __init__(self, *problems: str) -> None:
        self.problems = problems
        listing = "".join(f"\n  {problem}" for problem in problems)
        super().__init__(problems[0] if len(problems) == 1 else f"{len(problems)} problems:{listing}")


class ConflictError(HaztraceError):
    """Someone else changed the same thing first. Nothing was written."""


class StoreError(HaztraceError):
    """The log cannot be reached, read or written."""


class DamagedLogError(StoreError):
    """The journal is not what haztrace wrote."""


def did_you_mean(typed: str, choices: Iterable[str]) -> str:
    """A sentence offering the nearest choices, with a leading space, or nothing."""
    from difflib import get_close_matches

    by_lower = {choice.lower(): choice for choice in sorted(choices)}
    nearest = [by_lower[match] for match in get_close_matches(typed.lower(), by_lower, n=3, cutoff=0.7)]
    return f" Did you mean {' or '.join(nearest)}?" if nearest else ""
