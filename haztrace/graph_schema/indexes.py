"""Constraints and indexes, derived from the declarations."""

from dataclasses import dataclass

from haztrace.graph_schema.kinds import KINDS


@dataclass(frozen=True)
class Index:
    label: str
    property: str
    unique: bool = False

    def statement(self) -> str:
        head = f"haztrace_{self.label}_{self.property} IF NOT EXISTS FOR (n:{self.label})"
        if self.unique:
            return f"CREATE CONSTRAINT {head} REQUIRE n.{self.property} IS UNIQUE"
        return f"CREATE INDEX {head} ON (n.{self.property})"


ITEM_INDEXES = (Index("Item", "id", unique=True), Index("Item", "source_file"))
KIND_INDEXES = (Index("Item", "kind"), *(Index(kind, "id") for kind in KINDS))
DERIVED_INDEXES = (Index("Item", "verdict_since"), Index("Item", "verdict_until"), Index("Hazard", "old_approval"))
