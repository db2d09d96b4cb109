"""What an import did, or would do."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass

from haztrace.queries.results import Json


@dataclass(frozen=True)
class ImportReport:
    added: Mapping[str, int]
    changed: Mapping[str, int]
    absent: tuple[str, ...]
    links: int
    warnings: tuple[str, ...]
    tables: tuple[str, ...]  # what was recognised

    def to_json(self) -> Json:
        return {name: list(part) if isinstance(part, tuple) else part for name, part in asdict(self).items()}
