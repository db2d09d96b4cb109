"""Finding the ids that a test case cites, however a programming language made it spell them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from haztrace.graph_schema.text import MAX_NAME_LENGTH, is_filler, one_line
from haztrace.ingest.evidence.junit.cases import Case
from haztrace.ingest.evidence.terms import term

_WORD = re.compile(r"\d+|[A-Z]+(?![a-z])|[A-Z]?[^\W\d_A-Z]+")
_MOST_WORDS = 12
_LONGEST_TEXT = 2000
_REQUIREMENT_PROPERTY = re.compile(r"(req|requirement)s?(_(id|key)s?)?|verif(y|ies)")
_CITING_PROPERTY = re.compile(
    _REQUIREMENT_PROPERTY.pattern + r"|covers|traces?(_to)?|mitigations?|test_?case|test(_?case)?_(id|key)s?"
)
_NOT_EVIDENCE = re.compile(r"(\w+_)?(bug|defect|issue|blocked_by|depends_on|see_also|related|hostname)s?(_\w+)?")
_LONGER_ON_THE_LEFT = re.compile(r"(?<![A-Za-z])(?!TEST-)[A-Z]+-$")  # SYS-REQ-12 is not REQ-12
_LONGER_ON_THE_RIGHT = re.compile(r"[-.]\d|[a-z]|[A-Z](?![A-Za-z])")  # nor are REQ-12.3 and REQ-12a


@dataclass
class Citations:
    in_name: set[str] = field(default_factory=set)
    in_properties: set[str] = field(default_factory=set)
    awaited: set[str] = field(default_factory=set)  # stated to be requirements, and not in the log
    unclear: set[str] = field(default_factory=set)  # text that looks like an id, and is not exactly one


class IdFinder:
    def __init__(self, kinds: Mapping[str, str]) -> None:
        self._kinds = kinds
        self._by_spelling: dict[str, list[str]] = defaultdict(list)
        for item in kinds:
            if item[0].isalpha() and any(map(str.isdigit, item)):
                self._by_spelling[_spelling(item)].append(item)
        self._series = {re.split(r"\d", spelling)[0] for spelling in self._by_spelling} - {"test"}

    def citations(self, case: Case) -> Citations:
        found = Citations()
        for text in (case.name, case.group):
            found.in_name |= self._within(text, found)
        bare_name = re.split(r"[\[(]", case.name)[0].strip()
        found.in_name |= {item for item in (bare_name, case.full_name) if item in self._kinds and not _is_number(item)}
        inherited = [named for named in case.suite_properties if _CITING_PROPERTY.fullmatch(term(named[0]))]
        for name, value in case.properties + inherited:
            if _CITING_PROPERTY.fullmatch(term(name)):
                self._read_list(value, _REQUIREMENT_PROPERTY.fullmatch(term(name)) is not None, found)
            elif not _NOT_EVIDENCE.fullmatch(term(name)):
                found.in_properties |= self._within(value, found)
        return found

    def _read_list(self, value: str, of_requirements: bool, found: Citations) -> None:
        """Here an id may look like anything, such as 3.5.3.4. A list may be written as Python prints one."""
        value = value.strip()
        listed = value[1:-1] if value[0] + value[-1] in ("[]", "()", "{}") else value
        parts = (
            [value] if value in self._kinds else (one_line(part).strip("'\"") for part in re.split("[,;\n]", listed))
        )
        for part in parts:
            is_several = part not in self._kinds and all(any(map(str.isdigit, word)) for word in part.split())
            for text in part.split() if is_several else [part]:
                if text in self._kinds:
                    found.in_properties.add(text)
                elif " " in text and (within := self._within(text, found)):
                    found.in_properties |= within
                elif len(alike := self._by_spelling.get(_spelling(text), [])) == 1:
                    found.in_properties.add(alike[0])
                elif of_requirements and not alike and _could_be_an_id(text):
                    found.awaited.add(text)
                elif not is_filler(text):
                    found.unclear.add(text)

    def _within(self, text: str, found: Citations) -> set[str]:
        """The longest id at each place, so that test_sys_req_1_2 cites SYS-REQ-1.2 and not REQ-1."""
        words = list(_WORD.finditer(text[:_LONGEST_TEXT]))
        cited = set()
        position = 0
        for first, word in enumerate(words):
            if word.start() < position or word[0].isdigit():
                continue
            spans = list(_spans(text, words[first : first + _MOST_WORDS]))
            spelling, end = next((span for span in reversed(spans) if span[0] in self._by_spelling), ("", 0))
            item = self._exactly(spelling, text, word.start(), end)
            if item:
                cited.add(item)
                position = end
            elif near_misses := [stop for one, stop in spans if one == spelling or self._is_of_a_series(one)]:
                position = max(near_misses)
                found.unclear.add(text[word.start() : position])
        return cited

    def _is_of_a_series(self, spelling: str) -> bool:
        """Such as req99, where the log has REQ-1."""
        letters = spelling.rstrip("0123456789.")
        return letters != spelling and letters in self._series

    def _exactly(self, spelling: str, text: str, start: int, end: int) -> str | None:
        items = self._by_spelling.get(spelling, [])
        if not items or _LONGER_ON_THE_RIGHT.match(text, end) or _LONGER_ON_THE_LEFT.search(text[:start][-20:]):
            return None
        return items[0] if len(items) == 1 else next((item for item in items if item == text[start:end]), None)


def _spelling(text: str) -> str:
    """REQ-1.2, req_1_2 and Req1_2 are all req1.2."""
    return re.sub(r"(?<!\d)\.|\.(?!\d)", "", ".".join(_WORD.findall(text))).casefold()


def _spans(text: str, words: list[re.Match[str]]) -> Iterator[tuple[str, int]]:
    """The spelling and the end of the first word, the first two and so on, for as long as they could be one id."""
    spelling = ""
    end = words[0].start()
    for word in words:
        between_numbers = spelling[-1:].isdigit() and word[0].isdigit()
        if text[end : word.start()] not in (("-", "_", ".") if between_numbers else ("", *"-_. /:#")):
            return
        spelling = spelling + "." * between_numbers + word[0].casefold()
        end = word.end()
        yield spelling, end


def _is_number(text: str) -> bool:
    return not any(map(str.isalpha, text))


def _could_be_an_id(text: str) -> bool:
    return " " not in text and any(map(str.isdigit, text)) and len(text) <= MAX_NAME_LENGTH
