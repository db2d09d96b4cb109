"""Splitting a worksheet cell into the things it names."""

import re
from typing import NamedTuple

from haztrace.graph_schema.text import is_filler, key, one_line
from haztrace.ingest.tables.words import phrases

_SHORT_ID = r"[A-Z][A-Za-z]{0,9}(?:[-_.][A-Z]{1,10}){0,4}[-_.]?\d+(?:[-_.]\d+){0,6}[a-z]?"
_LONG_ID = r"[A-Z][a-z]?[A-Z][A-Za-z\d]{0,9}(?:[-_.][A-Za-z\d]{1,12}){0,6}[-_.]\d+(?:\.?[A-Za-z])?(?!\w)"
_ID = rf"(?>{_LONG_ID}|{_SHORT_ID})"
_ONLY_IDS = re.compile(rf"\[?{_ID}(?:\]?\s*[,;/&|+\s]\s*(?:(?:and|und|et)\s+)?\[?{_ID})*\]?[,;.]?")
_ABRIDGED = re.compile(r"([A-Z][\w.-]{0,30}[-_])\d+((?:(?:, ?|/)\d+(?![\w.-]))+)")  # SR-4, 5, 6
_EXPLAINED = re.compile(rf"({_ID})(?: \([^()]*\)|(?::| [-\u2013\u2014]) (?!.*{_ID}).*)")
_RESERVATION = re.compile(r"\b(?:part|plan|draft|tb[acd]|not?\b|fail|pending|open|teil|geplant|offen|prévu)|\?", re.I)
_LABELLED = re.compile(rf"(?:\[({_ID})\]:?|({_ID})(?:\s*:|\s+[-\u2013\u2014]))\s+(?=\S)")
_NUMBERED = re.compile(r"(\d{1,4}(?:\.\d{1,4})+)\.?\s+(?:[-\u2013]\s*)?(?=\S)|\(?(\d{1,4})\s*[-\u2013.:)]\s+(?=\S)")
_BULLET = re.compile(r"[-*\u2013]\s+|[\u2022\u00b7\u25aa\uf0b7]\s*|\(?[a-z]\)\s+")
_NUMBER = re.compile(r"\d+(?:[.-]\d+)*[a-z.]?")
_SPACED_ID = re.compile(r"(?!(?:A?SIL|EN|ISO|IEC|DIN|UIC) )[A-Z]{1,6} \d+(?:[.-]\d+)*")
_RANGE = re.compile(
    r"(?:^|(?<=[,;] )|(?<=[,;]))(?P<stem>[A-Z]{1,6} [\d.]{0,12}?|[A-Z][\w.-]{0,30}?)(?P<first>\d{1,6})"
    r"(?: (?:to|through|bis|à|-) | ?(?:\.{2,3}|[\u2013\u2026]) ?)(?P=stem)(?P<last>\d{1,6})(?=[,;]|$)",
    re.MULTILINE,
)
_LONGEST_RANGE = 200
_LONGEST_EXPLANATION = 1000
_NONE = frozenset({"no", "none", "not", "nil", "nothing", "kein", "keine", "nicht", "aucun", "aucune", "pas", "non"})
_ABOUT_NONE = frozenset(phrases.ABOUT_NONE.split())
_HARMLESS = re.compile(
    r"(?:no|non|not|not_a|keine|aucun|pas_de)_(?:hazard|hazardous|safety_(?:effect|impact|related|relevant)|"
    r"gefährdung|danger)(?:_identified)?|(?:none_)?(?:safe|fail_?safe|right_side)(?:_failure|_state)?"
)
_PUT_OFF = re.compile(
    r"(?:(?:still |yet )?to be (?:determined|confirmed|defined|agreed|decided|advised|developed|identified)|tb[acd]|"
    r"under (?:review|investigation|discussion|consideration|development)|noch (?:festzulegen|zu klären|offen)|"
    r"à (?:définir|confirmer))(?: (?:at|in|by|during|with|after|later)\b[^.;:\n]{0,60})?\.?",
    re.IGNORECASE,
)
_POINTER = re.compile(rf"(?i:see|as|as for|as per|same as|refer to|siehe|wie|voir)(?i: hazard)? {_ID}\.?")
_DITTO = frozenset({"ditto", "idem", "as_above", "same_as_above", "see_above"})


class Mention(NamedTuple):
    id: str = ""  # 'SR-12: text', or 'SR-12' alone
    number: str = ""  # '3.1 - text'
    text: str = ""


def is_ditto(cell: str) -> bool:
    return cell in ('"', "''", "\u3003") or key(cell) in _DITTO


def is_nothing(cell: str) -> bool:
    """A filler, or the 0 that a formula makes of an empty cell."""
    return cell == "0" or is_filler(cell)


def is_no_control(cell: str) -> bool:
    """Also 'Under review' and 'No further action'. In a cause or hazard, such words are real text."""
    if _PUT_OFF.fullmatch(cell):
        return True
    words = set(key(cell).split("_")) if len(cell) < 60 else set()
    return is_nothing(cell) or (not _NONE.isdisjoint(words) and words - _NONE <= _ABOUT_NONE)


def is_a_pointer(text: str) -> bool:
    """Whether it only sends the reader elsewhere: 'See H-1', 'As for H-1'."""
    return _POINTER.fullmatch(text) is not None


def is_no_hazard(cell: str) -> bool:
    return _HARMLESS.fullmatch(key(cell)) is not None


def mention(text: str) -> Mention:
    text = one_line(text)
    bullet = _BULLET.match(text)
    if bullet:
        text = text[bullet.end() :]
    numbered = _NUMBERED.match(text)
    rest = text[numbered.end() :] if numbered else text
    if (labelled := _LABELLED.match(rest)) and not are_ids(rest):
        return Mention(id=labelled[1] or labelled[2], text=rest[labelled.end() :])
    if numbered and (numbered[2] or not rest[0].islower()):  # '2.5 m clearance' is a measure
        return Mention(number=numbered[1] or numbered[2], text=rest)
    return Mention(text=text)


def mentions(cell: str) -> list[Mention]:
    """One for each line, except that a line which reads as wrapped text belongs to the one before."""
    entries: list[str] = []
    in_list = False
    for line in filter(None, map(one_line, _without_ranges(cell).splitlines())):
        marked = any(marker.match(line) for marker in (_BULLET, _NUMBERED, _LABELLED)) or are_ids(line)
        if entries and not marked and (in_list or line[0].islower() or line[0] == "("):
            entries[-1] += f" {line}"
        else:
            entries.append(line)
            in_list = marked and not are_ids(line)
    found = []
    for entry in entries:
        one = mention(entry)
        if not one.id and are_ids(one.text):
            found += [Mention(id=item) for item in re.findall(_ID, one.text)]
        elif one.id or not is_nothing(one.text):
            found.append(one)
    return found


def cited_ids(cell: str) -> list[str]:
    """The ids in a column that holds nothing else, whatever they look like."""
    parts = _parts("\n".join(map(_unexplained, cell.splitlines())))
    ids = [item for part in map(_unexplained, parts) for item in (re.findall(_ID, part) if are_ids(part) else [part])]
    return [item for item in ids if not (is_no_control(item) or is_no_hazard(item))]


def are_ids(text: str) -> bool:
    return _ONLY_IDS.fullmatch(text) is not None


def are_references(cell: str) -> bool:
    """Ids, even with a space, or numbers such as 3.1, and nothing else."""
    return all(are_ids(part) or _NUMBER.fullmatch(part) or _SPACED_ID.fullmatch(part) for part in _parts(cell))


def _unexplained(text: str) -> str:
    """'SR-1 (braking)' cites SR-1, but 'SR-1 (in part)' does not."""
    explained = _EXPLAINED.fullmatch(one_line(text)) if len(text) < _LONGEST_EXPLANATION else None
    return explained[1] if explained and not _RESERVATION.search(text, explained.end(1)) else text


def _parts(cell: str) -> list[str]:
    in_full = _ABRIDGED.sub(lambda ids: ids[0].removesuffix(ids[2]) + re.sub(", ?|/", f", {ids[1]}", ids[2]), cell)
    return list(filter(None, map(one_line, re.split(r"[,;|\n]", _without_ranges(in_full)))))


def _without_ranges(cell: str) -> str:
    """'SR-1 to SR-3' cites SR-2 as well. In a sentence it stays as it is."""

    def spelled_out(found: re.Match[str]) -> str:
        numbers = range(int(found["first"]), int(found["last"]) + 1)
        ids = (f"{found['stem']}{number:0{len(found['first'])}}" for number in numbers)
        return ", ".join(ids) if 1 < len(numbers) <= _LONGEST_RANGE else found[0]

    return _RANGE.sub(spelled_out, cell)
