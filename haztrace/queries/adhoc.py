"""Users' own Cypher."""

import json
import math
import re
from collections.abc import Mapping
from datetime import date, time
from typing import Any

from haztrace.errors import InputError
from haztrace.platform.cypher_guard import read_only
from haztrace.platform.store import Store
from haztrace.queries.results import QueryResult

MAX_ROWS = 100_000
MAX_SECONDS = 3600
_STATED_PARAMETER = re.compile(r"^// :param (\w+) => (?:'([^'\r\n]*)'|([0-9]{1,15}))[ \r]*$", re.MULTILINE)
_READING_THE_CLOCK = re.compile(r"^WITH datetime\(\)\.epochSeconds AS now\b", re.MULTILINE)


def run_cypher(store: Store, query: str, parameters: Mapping[str, Any], seconds: float) -> QueryResult:
    """Run a query that only reads. Its `// :param` comments give the parameters that the caller leaves out."""
    if not 0.001 <= seconds <= MAX_SECONDS:
        raise InputError(f"The time limit must be between 0.001 and {MAX_SECONDS} seconds.")
    text = read_only(query)
    if _READING_THE_CLOCK.search(text):  # a log that is read as of some day has a time of its own
        now = store.read(lambda transaction: transaction.now())
        text = _READING_THE_CLOCK.sub(f"WITH {now.timestamp():.6f} AS now", text)
    answer = store.ask(text, {**stated_parameters(query), **parameters}, seconds, MAX_ROWS + 1)
    if len(answer.rows) > MAX_ROWS:
        raise InputError(f"The query returns more than {MAX_ROWS:,} rows. Narrow it, or page with SKIP and LIMIT.")
    rows = tuple({column: _as_json(row[column]) for column in answer.columns} for row in answer.rows)
    return QueryResult(tuple(answer.columns), rows, tuple(answer.warnings))


def stated_parameters(query: str) -> dict[str, str | int]:
    """The values in comments such as `// :param hazard => 'H-01'` and `// :param days => 30`."""
    values: dict[str, str | int] = {}
    for name, text, number in _STATED_PARAMETER.findall(query):
        values[name] = int(number) if number else text
    return values


def is_path(value: object) -> bool:
    """Whether a value in a row is a path."""
    if not isinstance(value, dict) or value.keys() != {"nodes", "relationships"}:
        return False
    nodes = value["nodes"]
    links = value["relationships"]
    return _all_have(nodes, "id") and _all_have(links, "type") and len(nodes) == len(links) + 1


def shown_value(value: Any) -> Any:
    """A value in a row as a table shows it. A path becomes its ids, and a list of texts is joined with commas."""
    if is_path(value):
        return " - ".join(str(node["id"]) for node in value["nodes"])
    if isinstance(value, list) and all(isinstance(part, str) and "," not in part for part in value):
        return ", ".join(value)
    if isinstance(value, dict | list):
        return json.dumps(value, ensure_ascii=False)
    return value


def _all_have(maps: object, name: str) -> bool:
    return isinstance(maps, list) and all(isinstance(one, dict) and isinstance(one.get(name), str) for one in maps)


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
