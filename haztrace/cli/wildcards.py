"""Windows shells leave wildcards to the program. Typer would expand every argument, and so alter titles and queries."""

import glob
from collections.abc import Sequence
from pathlib import Path


def expand(arguments: Sequence[str], takes_files: bool) -> list[str]:
    words = [str(Path.home() / word[2:]) if word.startswith(("~/", "~\\")) else word for word in arguments]
    return [match for word in words for match in _matches(word) or [word]] if takes_files else words


def _matches(word: str) -> list[str]:
    """Only * and ? are wildcards: brackets are common in the names of files."""
    return sorted(glob.glob(word.replace("[", "[[]"), recursive=True)) if "*" in word or "?" in word else []  # noqa: PTH207
