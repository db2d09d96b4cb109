"""Users' own Cypher."""

import math
from collections.abc import Mapping
from datetime import date, time
from typing import Any

from haztrace.errors import InputError
from haztrace.platform.cypher_guard import read_only
from haztrace.platform.store import Store
from haztrace.queries.results import QueryResult

MAX_ROWS = 100_000
MAX_SECONDS = 3600


def run_cypher(store: Store, query: str, parameters: Mapping[str, Any], seconds: float) -> QueryResult:
    if not 0.001 <= seconds <= MAX_SECONDS:
        raise InputError(f"The time limit must be between 0.001 and {MAX_SECONDS} seconds.")
    answer = store.ask(read_only(query), dict(parameters), seconds, MAX_ROWS + 1)
    if len(answer.rows) > MAX_ROWS:
        raise InputError(f"The query returns more than {MAX_ROWS:,} rows. Narrow it, or page with SKIP and LIMIT.")
    rows = tuple({column: _as_json(row[column]) for column in answer.columns} for row in answer.rows)
    return QueryResult(tuple(answer.columns), rows, tuple(answer.warnings))


def _as_json(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _as_json(value[name]) for name in sorted(value)}
    if isinstance(value, list):
        return [_as_json(part) for part in value]
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value if value is None or isinstance(value, str | int | float) else str(value)
