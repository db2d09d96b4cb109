"""How the same thing is marked wherever it is shown."""

from collections.abc import Iterable, Mapping

from haztrace.graph_schema.matrices import RANK_FIELDS, Matrix
from haztrace.graph_schema.phrases import SAFETY_CRITICAL_MARK, field_label, marked, moment
from haztrace.graph_schema.values import Value
from haztrace.queries.results import Item
from haztrace.queries.views import natural
from haztrace.reports.document import Cell, Mark, Paragraph, Table, Tone, exact
from haztrace.reports.risk_colours import shade

CRITICAL_KEY = Paragraph(f"{SAFETY_CRITICAL_MARK} marks a Safety Critical Item.", "quiet")
BLANK = Mark("[to be completed]", "quiet")

_TONES: dict[Tone, tuple[str, ...]] = {
    "bad": ("failed", "fail", "error", "exceeded", "missed"),
    "warn": ("incomplete", "skip", "overtaken", "undemonstrated", "unknown"),
    "doubt": ("stale",),
    "good": ("verified", "pass", "demonstrated", "closed", "met"),
}
_TONE_OF_WORD = {word: tone for tone, words in _TONES.items() for word in words}


def judged(word: str | None, text: str | None = None) -> Cell:
    """A verdict, an outcome or a status, or other text in its colour."""
    return Mark(text or word, _TONE_OF_WORD[word]) if word in _TONE_OF_WORD else text or word


def status(hazard: Item) -> str | Mark:
    name = hazard.status or ""
    if hazard.needs_review:
        return Mark(f"{name}, needs review", "warn")
    return Mark(name, "good") if name == "closed" else name


def strong(text: str | None) -> Cell:
    return Mark(text, "strong") if text else None


def hazard_id(hazard: Item) -> str:
    return marked(hazard.id, hazard.safety_critical)


def has_severity(hazard: Item) -> bool:
    """Without one, nobody knows whether it is a Safety Critical Item."""
    return any(severity in hazard.fields for severity, _ in RANK_FIELDS.values())


def risk(matrix: Matrix, name: str | None, text: str | None = None) -> Cell:
    """A risk class in the colour of what it needs before service."""
    if name is None:
        return Mark(text or "not assessed", "quiet")
    return Mark(text or name, shade(matrix, name))


def label(field: str) -> str:
    words = field.replace("_", " ")
    return words[:1].upper() + words[1:]


def field_in_words(name: str) -> str:
    """A field's label, for the middle of a sentence."""
    words = field_label(name)
    return words if words[:2].isupper() else words[:1].lower() + words[1:]


def listed(ids: Iterable[str | None]) -> str:
    return ", ".join(sorted(set(filter(None, ids)), key=natural))


def bullets(sentences: Iterable[str]) -> str:
    listing = list(dict.fromkeys(sentences))
    return "\n".join(f"\u2022 {sentence}" for sentence in listing) if listing[1:] else "".join(listing)


def ranked_risk(matrix: Matrix, hazard: Item, stage: str) -> Cell:
    """Such as 'I-E Tolerable'."""
    ranks = [exact(hazard.fields.get(name)) for name in RANK_FIELDS[stage]]
    name = matrix.risk(*ranks)
    return risk(matrix, name, name and f"{'-'.join(ranks)} {name}")


def titled(item: Item) -> str:
    return with_title(hazard_id(item), item.title if item.title != item.id else "")


def with_title(item: str, title: str) -> str:
    return f"{item}: {title}" if title not in ("", item) else item


def in_a_line(fields: Mapping[str, Value]) -> str:
    return "; ".join(f"{name.replace('_', ' ')}: {exact(value)}" for name, value in fields.items())


def signatures(*roles: str) -> Table:
    return Table(
        "Signatures",
        ["Role", "Name", "Signature", "Date"],
        [[f"{role}\n ", "", "", ""] for role in roles],
        is_grid=True,
    )


def result(outcome: str | None, date: str | None) -> Cell:
    """A pass is left plain, since it may be stale."""
    if not outcome:
        return Mark("never run", "warn")
    text = f"{outcome}\n{moment(date)}"
    return text if outcome == "pass" else judged(outcome, text)
