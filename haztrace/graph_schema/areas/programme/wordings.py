"""Fields that take one or more of a few terms, however a railway words them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from haztrace.errors import InputError
from haztrace.graph_schema.declarations import Field
from haztrace.graph_schema.text import excerpt, key

SEPARATOR = "; "  # between the terms of a stored list
_BETWEEN_TERMS = re.compile(r"[;,/&+\n]|\b(?:and|or)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Wordings:
    """Some terms, each with its other spellings. The log stores the term."""

    what: str
    spellings: Mapping[str, str]

    def find(self, text: str) -> str | None:
        """The term that the text names, in the singular or the plural."""
        word = key(text).removesuffix("s")
        for term, others in self.spellings.items():
            if any(word == spelling.removesuffix("s") for spelling in (key(term), *others.split())):
                return term
        return None

    def parse(self, text: str) -> str:
        """The same, and other text is refused."""
        term = self.find(text)
        if term is None or "?" in text:
            raise InputError(f"'{excerpt(text)}' is not {self.what}. Use one of: {SEPARATOR.join(self.spellings)}.")
        return term

    def parse_several(self, text: str) -> str:
        """A list of terms, in the order of their declaration. 'All' names every one."""
        if key(text) == "all":
            return SEPARATOR.join(self.spellings)
        named: set[str] = set()
        for part in re.split(r"[;\n]", text):
            pieces = [part] if self.find(part) else _BETWEEN_TERMS.split(part)
            named.update(self.parse(piece) for piece in pieces if piece.strip())
        if not named:
            return self.parse(text)
        return SEPARATOR.join(term for term in self.spellings if term in named)

    def field(self, name: str, label: str = "") -> Field:
        """A field that holds one of the terms."""
        return Field(name, choices=tuple(self.spellings), parse=self.parse, label=label)
