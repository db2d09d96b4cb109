"""Windows shells leave wildcards to the program. Typer would expand every argument, and so alter titles and queries."""

import glob
from collections.abc import Sequence
from pathlib import Path

_COMMANDS_THAT_TAKE_FILES = (["import"], ["fta"], ["change", "attach"])


def expand_home(arguments: Sequence[str]) -> list[str]:
    """Put the user's home folder in place of the ~ that starts a path."""
    return [str(Path.home() / word[2:]) if word.startswith(("~/", "~\\")) else word for word in arguments]


def expand_files(words: list[str]) -> list[str]:
    """Put the matching files in place of each pattern, if the words start with a command that takes files."""
    if not any(words[: len(command)] == command for command in _COMMANDS_THAT_TAKE_FILES):
        return words
    expanded = []
    for word in words:
        expanded += _matches(word) or [word]
    return expanded


def _matches(word: str) -> list[str]:
    """Only * and ? are wildcards: brackets are common in the names of files."""
    if "*" not in word and "?" not in word:
        return []
    return sorted(glob.glob(word.replace("[", "[[]"), recursive=True))  # noqa: PTH207
