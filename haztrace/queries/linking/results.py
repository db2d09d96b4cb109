"""What `suggest` returns."""

from dataclasses import dataclass

from haztrace.queries.rows import Json


@dataclass(frozen=True)
class LinkSuggestion:
    """A link that may be missing. It is no evidence of anything until a person makes it."""

    from_id: str
    type: str
    to_id: str
    score: float  # how far it stands out from the other candidates; it is not a probability
    words: tuple[str, ...]  # those that the two items share, rarest first

    def to_json(self) -> Json:
        ends = {"from": self.from_id, "type": self.type, "to": self.to_id}
        return ends | {"score": self.score, "words": list(self.words)}
