"""Telling organisations apart. In doubt, two names are one organisation, so that no spelling makes it independent."""

import unicodedata
from collections.abc import Iterable
from difflib import SequenceMatcher

from haztrace.graph_schema.text import clean, key

_IGNORED_WORDS = frozenset(
    {"the", "and", "ltd", "limited", "plc", "llc", "llp", "inc", "incorporated", "corp", "corporation", "co", "pty"}
    | {"gmbh", "mbh", "ag", "kg", "se", "sa", "sas", "sarl", "spa", "srl", "bv", "nv", "ab", "oy", "group"}
)
_SHORTEST_MISSPELT = 4
_NEARLY_THE_SAME = 0.85


def is_same_organisation(first: str, second: str) -> bool:
    """'ACME Rail Limited' is 'Acme-Rail Ltd.', and so are 'Acme', 'Acme Rail Assurance' and 'Acme Rial'."""
    first_words = _words(first)
    second_words = _words(second)
    if "".join(first_words) == "".join(second_words):
        return True
    pairs = list(zip(first_words, second_words, strict=False))
    return bool(pairs) and all(_is_same_word(one, other) for one, other in pairs)


def why_not_independent(organisation: str, developers: Iterable[str]) -> str:
    """A clause that says why an organisation is not known to be independent of the developer's, or nothing."""
    names = sorted(developers)
    if not names:
        return "the developer's organisation was not on record"
    for developer in names:
        if is_same_organisation(organisation, developer):
            if developer == organisation:
                return f"{organisation} is the developer's organisation"
            return f"{organisation} is taken to be the developer's organisation, {developer}"
    return ""


def _words(name: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", clean(name).replace(".", ""))
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    words = key(unaccented).split("_")
    return [word for word in words if word not in _IGNORED_WORDS] or words


def _is_same_word(first: str, second: str) -> bool:
    if min(len(first), len(second)) < _SHORTEST_MISSPELT or not (first + second).isalpha():
        return first == second
    if len(first) == len(second):
        differing = sum(one != other for one, other in zip(first, second, strict=True))
        return differing <= 1 or sorted(first) == sorted(second)
    return SequenceMatcher(None, first, second).ratio() >= _NEARLY_THE_SAME
