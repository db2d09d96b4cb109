"""Earlier names, for queries/monitoring/before_after.py."""

from haztrace.queries.changes.loading import all_changes as all_dossiers
from haztrace.queries.changes.lookup import load_change

__all__ = ["all_dossiers", "load_change"]
