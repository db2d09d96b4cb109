"""How text is tidied on its way into the log."""

import re
import unicodedata
from functools import lru_cache

from haztrace.errors import InputError

MAX_NAME_LENGTH = 200
MAX_TEXT_LENGTH = 100_000

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\u00ad\u200b\u200e\u200f\u2060\ufeff\ud800-\udfff]")
_LINE_BREAK = re.compile("\r\n?|[\x0b\x0c\u2028\u2029]")
_NOT_WORD = re.compile(r"[\W_]+")
_FILLERS = frozenset(
    {"", "n_a", "na", "nil", "no", "none", "none_required", "none_identified", "not_applicable", "not_required"}
    | {"open", "pending", "tba", "tbc", "tbd", "to_be_confirmed", "to_be_defined", "to_be_determined", "unknown"}
    | {"keine", "kein", "nein", "entfällt", "k_a", "offen", "unbekannt", "nicht_erforderlich", "nicht_zutreffend"}
    | {"aucun", "aucune", "non", "néant", "ras", "s_o", "sans_objet", "non_applicable", "à_définir", "à_compléter"}
)


def clean(text: str) -> str:
    """Text without control characters or outer space, with one kind of line break."""
    if text.isascii() and text.isprintable():
        return text.strip()
    text = _INVISIBLE.sub("", _LINE_BREAK.sub("\n", text)).replace("\u00a0", " ")
    return unicodedata.normalize("NFC", text).strip()


def bare_version(text: str) -> str:
    """A version in a form fit for comparing: 'V 2.1' is the same version as '2.1'."""
    text = one_line(text).casefold()
    number = text.removeprefix("v").lstrip()
    return number if number[:1].isdigit() else text


def one_line(text: str) -> str:
    return " ".join(clean(text).split())


@lru_cache(maxsize=1024)
def key(text: str) -> str:
    """The form in which headings and names are compared: 'Residual Severity' is residual_severity."""
    return _NOT_WORD.sub("_", text.casefold()).strip("_")


def is_filler(text: str) -> bool:
    """What people type so as not to leave a cell empty: a dash, 'n/a', 'TBD'."""
    return key(text) in _FILLERS


def excerpt(text: str, length: int = 60) -> str:
    text = one_line(text)
    return text if len(text) <= length else text[: length - 3] + "..."


def parse_name(text: str, what: str) -> str:
    """An id or a field name."""
    is_one_word = text.isascii() and text.isprintable() and " " not in text  # as most ids are
    name = str(text) if is_one_word else one_line(text)
    if not name:
        raise InputError(f"The {what} is empty. Fill it in.")
    if len(name) > MAX_NAME_LENGTH:
        raise InputError(f"The {what} '{excerpt(name)}' is longer than {MAX_NAME_LENGTH} characters. Shorten it.")
    return name


def parse_text(text: str) -> str:
    if len(text) > MAX_TEXT_LENGTH:
        raise InputError(f"The text is longer than {MAX_TEXT_LENGTH:,} characters. Keep it in a document and cite it.")
    return clean(text)
